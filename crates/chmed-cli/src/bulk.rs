//! `--lines`: one thread reads batches and deals them out in turn, and the results are collected in the same turn.
//! The channels are short, so memory does not grow with the input.

use std::{
    io::{self, BufRead, BufReader, IsTerminal, Read},
    path::PathBuf,
    sync::mpsc::{Receiver, SyncSender, sync_channel},
    thread,
};

use chmed::model::MAX_DOCUMENT_BYTES;
use indicatif::{ProgressBar, ProgressStyle};
use memchr::memchr_iter;

use crate::{
    files::{self, Output, tell},
    job::Job,
    reply::Position,
    stop::Stop,
};

const BATCH_BYTES: usize = 128 << 10;
const BATCH_LINES: usize = 512;
const MAX_THREADS: usize = 256;

struct Batch {
    name: String,
    first_line: usize,
    /// Whole lines.
    bytes: Vec<u8>,
}

#[derive(Default)]
struct Done {
    output: Vec<u8>,
    messages: String,
    documents: u64,
    failed: u64,
}

pub fn run(job: &Job, paths: &[PathBuf], mut output: Output) -> Result<bool, Stop> {
    let threads = job.bulk.jobs.or(thread::available_parallelism().ok()).map_or(1, usize::from).min(MAX_THREADS);
    let (mut inboxes, mut outboxes) = (Vec::new(), Vec::new());
    // The threads are not joined: after a closed pipe, the reader may be blocked on input that never comes.
    let spawn = |work: Box<dyn FnOnce() + Send>| {
        thread::Builder::new()
            .stack_size(8 << 20)
            .spawn(work)
            .map_err(|error| Stop::Misuse(format!("cannot start a thread: {error}")))
    };
    let mut workers = Vec::new();
    for _ in 0..threads {
        let ((inbox, batches), (results, outbox)) = (sync_channel(2), sync_channel(2));
        let job = job.clone();
        workers.push(spawn(Box::new(move || work(&job, &batches, &results)))?);
        inboxes.push(inbox);
        outboxes.push(outbox);
    }
    let paths = paths.to_vec();
    spawn(Box::new(move || deal(&paths, &inboxes)))?;

    let is_watched = io::stderr().is_terminal() && (output.is_file() || !io::stdout().is_terminal());
    let progress = if is_watched { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
    progress.set_style(
        ProgressStyle::with_template("{spinner} {human_pos} lines, {per_sec}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    let (mut documents, mut failed) = (0, 0);
    for done in outboxes.iter().cycle().map_while(|outbox| outbox.recv().ok()) {
        let done = done?;
        progress.suspend(|| tell(&done.messages));
        output.write(&done.output).map_err(Stop::writing)?;
        (documents, failed) = (documents + done.documents, failed + done.failed);
        progress.set_position(documents);
    }
    progress.finish_and_clear();
    drop(outboxes);
    if workers.into_iter().any(|worker| worker.join().is_err()) {
        return Err(Stop::Misuse(format!("a thread failed after {documents} lines")));
    }
    output.commit().map_err(Stop::writing)?;
    tell(&format!("{documents} lines: {} done, {failed} failed\n", documents - failed));
    Ok(failed == 0)
}

fn deal(paths: &[PathBuf], inboxes: &[SyncSender<Result<Batch, Stop>>]) {
    let mut turns = inboxes.iter().cycle();
    let mut send = |batch| turns.next().is_some_and(|inbox| inbox.send(batch).is_ok());
    for path in paths {
        let read_all = files::open(path).and_then(|source| {
            let mut reader = BufReader::with_capacity(BATCH_BYTES, source);
            let mut first_line = 1;
            while let Some((bytes, lines)) = next_lines(&mut reader)? {
                if !send(Ok(Batch { name: files::name(path), first_line, bytes })) {
                    break;
                }
                first_line += lines;
            }
            Ok(())
        });
        if let Err(error) = read_all {
            send(Err(files::unreadable(path, &error)));
            return;
        }
    }
}

/// The lines that have arrived, so that a slow pipe is answered at once. Of an overlong line only the start is kept.
fn next_lines(reader: &mut BufReader<impl Read>) -> io::Result<Option<(Vec<u8>, usize)>> {
    let mut bytes = Vec::new();
    if matches!(reader.fill_buf()?, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return Err(io::Error::other("it is UTF-16, and --lines takes UTF-8"));
    }
    if reader.take(MAX_DOCUMENT_BYTES as u64 + 2).read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    if bytes.last() != Some(&b'\n') {
        reader.skip_until(b'\n')?;
        bytes.push(b'\n');
    }
    let ends = memchr_iter(b'\n', reader.buffer()).take(BATCH_LINES);
    let (more, length) = ends.fold((0, 0), |(lines, _), end| (lines + 1, end + 1));
    bytes.extend_from_slice(&reader.buffer()[..length]);
    reader.consume(length);
    Ok(Some((bytes, 1 + more)))
}

fn work(job: &Job, batches: &Receiver<Result<Batch, Stop>>, results: &SyncSender<Result<Done, Stop>>) {
    let process = |batch: Batch| {
        let mut done = Done { output: Vec::with_capacity(batch.bytes.len()), ..Done::default() };
        let mut start = 0;
        for (number, end) in (batch.first_line..).zip(memchr_iter(b'\n', &batch.bytes)) {
            let line = batch.bytes[std::mem::replace(&mut start, end + 1)..end].trim_ascii_end();
            if line.is_empty() || line == "\u{FEFF}".as_bytes() {
                continue;
            }
            let reply = job.run_at(line, Position::Line(&batch.name, number))?;
            done.output.extend(reply.output);
            done.messages += &reply.messages;
            (done.documents, done.failed) = (done.documents + 1, done.failed + u64::from(reply.failed));
        }
        Ok(done)
    };
    _ = batches.iter().try_for_each(|batch| results.send(batch.and_then(process)));
}
