use std::io::{BufRead, BufReader, Write};

use serde_json::Value;

use crate::{DAILY, chmed, command, fixture};

#[test]
fn lines_keep_their_order_on_any_number_of_threads_and_a_bad_one_stops_nothing() {
    let line = |dose| if dose == 1234 { "{\n".to_owned() } else { format!("{{\"t\":1,\"ds\":[{dose},0,0,0]}}\r\n") };
    let input: String = (1..=3000).map(line).collect();
    let ran = chmed("text --lines --style compact --jobs 3", &input);
    assert_eq!((ran.status, ran.err.as_str()), (1, "3000 lines: 2999 done, 1 failed\n"));
    for (number, line) in (1..).zip(ran.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap())) {
        match number {
            1234 => assert_eq!(line["diagnostics"][0]["line"], 1234),
            _ => assert_eq!(line["items"][0]["text"], format!("{number}-0-0-0")),
        }
    }
    assert_eq!(
        (ran.out.lines().count(), &ran.out),
        (3000, &chmed("text --lines --style compact --jobs 1", &input).out)
    );
}

#[test]
fn every_bulk_command_takes_mixed_formats() {
    let input = format!("{DAILY}\n\n{}", fixture("plan-chmed16a.txt"));
    for (call, key) in [("validate", "valid"), ("supply --days 2", "items"), ("convert --to fhir-r4", "dosage")] {
        let ran = chmed(&format!("{call} --lines"), &input);
        let lines: Vec<Value> = ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(ran.status == 0 && lines.len() == 2 && lines[0].get(key).is_some(), "{call}: {}", ran.err);
    }
}

#[test]
fn a_line_is_answered_at_once_and_a_closed_pipe_ends_the_run_quietly() {
    let mut child = command("text --lines").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    writeln!(input, "{DAILY}").unwrap();
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap().contains("1 tablet"));
    while writeln!(input, "{DAILY}").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
