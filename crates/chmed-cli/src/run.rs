//! The process: arguments, files, the clock, and the exit status.

use std::{
    ffi::OsString,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    process::ExitCode,
    time::{SystemTime, UNIX_EPOCH},
};

use chmed::{Products, QrStrings, calendar::Zone, model::printable};
use clap::{CommandFactory, Parser};

use crate::{
    args::{Cli, Command},
    bulk, draw,
    explain::explain,
    files::{self, Output, tell},
    job::Job,
    reply::Position,
    stop::Stop,
};

pub fn main() -> ExitCode {
    main_with(std::env::args_os()).into()
}

/// The exit status for these arguments, of which the first is the command's name.
pub fn main_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match run(Cli::parse_from(arguments)) {
        Ok(true) | Err(Stop::ClosedPipe) => 0,
        Ok(false) => 1,
        Err(Stop::Misuse(message)) => {
            tell(&format!("error: {}\n", printable(&message)));
            2
        }
    }
}

/// Whether all went well.
fn run(cli: Cli) -> Result<bool, Stop> {
    let show =
        |text: &[u8]| Output::to(None).and_then(|mut output| output.write(text)).map(|()| true).map_err(Stop::writing);
    let zone = match &cli.command {
        Command::Explain { code } => return show(explain(code.as_deref())?.as_bytes()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "chmed", &mut script);
            return show(&script);
        }
        Command::Schedule(args) => args.zone,
        Command::Supply(args) => args.zone,
        _ => Zone::default(),
    };
    let now = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs().cast_signed());
    let mut job = Job::new(cli, zone.date_at(now).unwrap_or_default());
    job.check()?;
    if job.common.output.is_none()
        && let Some((terminal_size::Width(width), _)) = terminal_size::terminal_size_of(io::stdout())
    {
        job.width = width;
    }
    let mut lists = job.common.products.clone();
    if lists.is_empty() && !matches!(job.command, Command::Decode(_) | Command::Parse(_)) {
        let default = std::env::var_os("CHMED_PRODUCTS").unwrap_or_default();
        lists = std::env::split_paths(&default).filter(|path| !path.as_os_str().is_empty()).collect();
    }
    if !lists.is_empty() {
        let Some(products) = products(&lists)? else { return Ok(false) };
        job = job.with_products(products);
    }
    let paths = if job.common.files.is_empty() { vec![PathBuf::from("-")] } else { job.common.files.clone() };
    if job.common.files.is_empty() && job.typed_input().is_none() && io::stdin().is_terminal() {
        tell("reading standard input; paste or scan, then end with Ctrl-D\n");
    }
    let output = Output::to(job.common.output.as_deref()).map_err(Stop::writing)?;
    match (&job.command, &paths[..]) {
        (Command::Diff(_), [old, new]) => diff(&job, old, new, output),
        _ if job.bulk.lines => bulk::run(&job, &paths, output),
        _ => each_file(&job, &paths, output),
    }
}

/// `None` once it has told why a list cannot be used.
fn products(paths: &[PathBuf]) -> Result<Option<Products>, Stop> {
    let mut all = Products::default();
    for path in paths {
        // A pipe cannot be searched, so it is read whole.
        let list = match std::fs::File::open(path).ok().filter(|_| path.is_file()) {
            Some(file) => Products::read_from(io::BufReader::new(file)),
            None => Products::read(&files::read(path)?),
        };
        match list {
            Ok(list) => {
                for warning in list.findings() {
                    tell(&format!(
                        "warning[{}]: {}: {}\n",
                        warning.code(),
                        printable(&files::name(path)),
                        warning.message()
                    ));
                }
                all.extend(list);
            }
            Err(error) => {
                tell(&draw::findings(error.findings(), &files::name(path), || error.source_text()));
                return Ok(None);
            }
        }
    }
    Ok(Some(all))
}

fn diff(job: &Job, old: &Path, new: &Path, mut output: Output) -> Result<bool, Stop> {
    let reply = job.run_diff([(&files::read(old)?, &files::name(old)), (&files::read(new)?, &files::name(new))]);
    tell(&reply.messages);
    if !reply.is_result {
        output = Output::to(None).map_err(Stop::writing)?;
    }
    output.write(&reply.output).and_then(|()| output.commit()).map_err(Stop::writing)?;
    Ok(!reply.failed)
}

fn each_file(job: &Job, paths: &[PathBuf], mut output: Output) -> Result<bool, Stop> {
    let documents = match job.typed_input() {
        Some(text) => vec![("<text>".to_owned(), text.into())],
        None => documents(paths)?,
    };
    if documents.len() > 1 && job.takes_one_document() {
        return Err(Stop::Misuse("this output holds one document; give one file at a time".into()));
    }
    let (mut is_done, mut is_whole) = (true, true);
    for (index, (name, bytes)) in documents.iter().enumerate() {
        let reply =
            job.run_at(bytes, if documents.len() > 1 { Position::File(name) } else { Position::Alone(name) })?;
        if documents.len() > 1 && job.titles_files() {
            output
                .write(format!("{}==> {} <==\n", if index > 0 { "\n" } else { "" }, printable(name)).as_bytes())
                .map_err(Stop::writing)?;
        }
        tell(&reply.messages);
        let is_diverted = !reply.is_result && output.is_file();
        if is_diverted {
            Output::to(None).and_then(|mut stream| stream.write(&reply.output))
        } else {
            output.write(&reply.output)
        }
        .map_err(Stop::writing)?;
        (is_done, is_whole) = (is_done && !reply.failed, is_whole && reply.is_result);
    }
    if is_whole {
        output.commit().map_err(Stop::writing)?;
    }
    Ok(is_done)
}

/// Each file is a document, except that files with only some chunks of a plan are put together.
fn documents(paths: &[PathBuf]) -> Result<Vec<(String, Vec<u8>)>, Stop> {
    let mut documents: Vec<(String, Vec<u8>)> = Vec::new();
    let mut chunked: Option<usize> = None;
    for path in paths {
        let (name, mut bytes) = (files::name(path), files::read(path)?);
        let mut is_partial = false;
        if paths.len() > 1
            && let Some(strings) = QrStrings::of(&bytes)
        {
            // A picture is scanned only once.
            (bytes, is_partial) = (strings.text.into_bytes(), strings.is_partial);
        }
        match chunked.filter(|_| is_partial).and_then(|index| documents.get_mut(index)) {
            Some((_, earlier)) => earlier.extend([b'\n'].into_iter().chain(bytes)),
            None => {
                chunked = if is_partial { Some(documents.len()) } else { chunked };
                documents.push((name, bytes));
            }
        }
    }
    Ok(documents)
}
