//! The `chmed` process, as its users call it.
#![allow(clippy::unwrap_used)]

mod bulk;
mod files;

mod refusals;

use std::{
    io::Write,
    process::{Command, Stdio},
};

use serde_json::Value;

const DAILY: &str = r#"{"po":{"t":1,"ds":[1,0,0.5,0]},"unit":"tablet"}"#;

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| Value::from(format!("no JSON: {}{}", self.out, self.err)))
    }
}

fn command(call: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chmed"));
    command.args(call.split(' ')).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures"));
    command.env_remove("CLICOLOR_FORCE").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs in the folder of the fixtures.
fn chmed(call: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut child = command(call).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
