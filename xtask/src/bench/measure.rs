//! Time and memory of the command, as a whole process.

use std::{
    fs,
    path::Path,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};

pub fn chmed(arguments: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?.with_file_name("chmed"));
    command.args(arguments.split(' ')).stdout(Stdio::null()).stderr(Stdio::null());
    Ok(command)
}

/// The least of several runs in this folder, in seconds: noise only ever adds time.
pub fn time(runs: usize, arguments: &str, folder: &Path) -> Result<f64> {
    let mut least = f64::MAX;
    for _ in 0..runs {
        let mut command = chmed(arguments)?;
        let start = Instant::now();
        let status = command.current_dir(folder).status()?;
        least = least.min(start.elapsed().as_secs_f64());
        ensure!(matches!(status.code(), Some(0 | 1)), "chmed {arguments}: {status}");
    }
    Ok(least)
}

/// Watches `/proc` until the process ends. Where there is none, the result is no number.
pub fn peak_megabytes(mut child: Child) -> Result<f64> {
    let mut peak = f64::NAN;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
        peak = kilobytes.map_or(peak, |kilobytes: f64| kilobytes / 1000.0);
        std::thread::sleep(Duration::from_micros(100));
    }
    Ok(peak)
}
