//! Runs `chmed` inside this process.

use anyhow::{Context, Result, anyhow, ensure};
use chmed::{Document, Products};
use chmed_cli::{Cli, Job};
use chmed_model::{NaiveDate, json::Value};
use clap::Parser;

/// A Monday, which stands for "today" so that generated files do not depend on the clock.
pub const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 3, 2).unwrap();

pub struct Ran {
    pub output: Vec<u8>,
    pub messages: String,
    pub failed: bool,
}

impl Ran {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    /// Both streams, as a terminal shows them.
    pub fn shown(&self) -> String {
        self.messages.clone() + &self.text()
    }

    pub fn done(self) -> Result<Self> {
        ensure!(
            !self.failed,
            "{}",
            self.messages.lines().find(|line| line.starts_with("error")).unwrap_or(&self.text())
        );
        Ok(self)
    }
}

pub fn job(arguments: &str) -> Result<Job> {
    let words = shlex::split(arguments).context("unbalanced quotes")?;
    Ok(Job::new(Cli::try_parse_from(["chmed".to_owned()].into_iter().chain(words))?, TODAY))
}

/// `load` gives the files that the arguments name; `input` is used where they name none.
pub fn run_with(arguments: &str, input: &[u8], load: &dyn Fn(&std::path::Path) -> Result<Vec<u8>>) -> Result<Ran> {
    let mut job = job(arguments)?;
    if let Some(path) = job.common.products.first() {
        let products = Products::read(&load(path)?)?;
        job = job.with_products(products);
    }
    let is_diff = arguments.starts_with("diff ");
    let reply = match &job.common.files[..] {
        [old, new] if is_diff => {
            job.run_diff([(&load(old)?, &old.to_string_lossy()), (&load(new)?, &new.to_string_lossy())])
        }
        [path, ..] => job.run(&load(path)?, &path.to_string_lossy())?,
        [] => job.run(job.typed_input().map_or(input, str::as_bytes), "input")?,
    };
    Ok(Ran {
        output: reply.output,
        messages: anstream::adapter::strip_str(&reply.messages).to_string(),
        failed: reply.failed,
    })
}

pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Result<Ran> {
    run_with(arguments, input.as_ref(), &|path| Err(anyhow!("no file {} here", path.display())))
}

/// The JSON that a command writes when it succeeds.
pub fn json(arguments: &str, input: impl AsRef<[u8]>) -> Result<Value> {
    Ok(run(arguments, input)?.done()?.text().parse()?)
}

pub fn read(input: impl AsRef<[u8]>) -> Result<Document> {
    Ok(chmed::read(input)?)
}
