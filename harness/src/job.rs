//! One solve or check in a worker process: what it is asked, and what comes back.

use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use algebra::Facts;
use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};
use verifier::Side;

use crate::process::{self, Finished, Limits, Usage};

/// What Rust, GMP, FLINT and the C library say when an allocation or a thread's stack is refused.
const OUT_OF_MEMORY: [&str; 6] = [
    "memory allocation of",
    "Cannot allocate memory",
    "Cannot reallocate memory",
    "Unable to allocate",
    "cannot allocate",
    "Can't allocate",
];

#[derive(Serialize, Deserialize)]
pub struct Job {
    /// The folder that the other paths start from; the worker runs in it.
    #[serde(skip)]
    pub folder: PathBuf,
    pub system: PathBuf,
    pub threads: usize,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    Solve {
        solver: String,
        options: solvers::Options,
        answer: PathBuf,
    },
    /// `names` are those of the two sides, for the witness.
    Check {
        verifier: String,
        left: PathBuf,
        right: Option<PathBuf>,
        names: [String; 2],
        witness: PathBuf,
    },
}

/// What a worker found. It prints one a line, and the last one counts.
#[derive(Serialize, Deserialize)]
pub enum Finding {
    Solved {
        facts: Facts,
        components: u64,
    },
    NotApplicable(String),
    Equal,
    Differ {
        wrong: Option<Side>,
        point: String,
    },
    Unknown(String),
    /// A file could not be read or written, which says nothing about the system.
    Storage(String),
}

#[derive(Serialize, Deserialize)]
pub struct Report {
    pub finding: Finding,
    /// The kernel's figure for the worker alone; that of `wait4` starts from the size of the parent.
    pub peak_mb: Option<f64>,
}

pub enum Outcome {
    Found(Finding),
    Timeout,
    Memory,
    Crash(String),
}

impl Job {
    /// Fails only if the machine does: a worker that crashes is an outcome.
    pub fn run(&self, limits: Limits) -> Result<(Outcome, Usage)> {
        let mut command = Command::new(own_binary()?);
        command
            .arg0("trivet")
            .arg("worker")
            .arg(serde_json::to_string(self)?)
            .current_dir(&self.folder)
            .env("RUST_BACKTRACE", "0");
        let finished = process::run(command, limits).context("cannot start a worker process")?;
        let report = finished.stdout.lines().rev().find_map(|line| serde_json::from_str::<Report>(line).ok());
        let mut usage = finished.usage;
        let outcome = match (report, finished.status) {
            (Some(Report { finding: Finding::Storage(cause), .. }), _) => {
                bail!("in {}: {cause}", self.folder.display())
            }
            (Some(report), Some(status)) if status.success() => {
                usage.peak_mb = report.peak_mb.unwrap_or(usage.peak_mb);
                Outcome::Found(report.finding)
            }
            // A witness stands, whatever became of the attempt to complete it.
            (Some(Report { finding: finding @ Finding::Differ { .. }, .. }), _) => Outcome::Found(finding),
            (_, None) => Outcome::Timeout,
            (_, Some(_))
                if OUT_OF_MEMORY
                    .iter()
                    .any(|sign| finished.stderr.contains(sign) || finished.stdout.contains(sign)) =>
            {
                Outcome::Memory
            }
            (_, Some(status)) => Outcome::Crash(format!("{status}{}", last_words(&finished))),
        };
        Ok((outcome, usage))
    }
}

/// On Linux this is the running program even after a rebuild has replaced its file.
pub fn own_binary() -> Result<OsString> {
    if cfg!(target_os = "linux") { Ok("/proc/self/exe".into()) } else { Ok(std::env::current_exe()?.into()) }
}

fn last_words(finished: &Finished) -> String {
    let text = if finished.stderr.trim().is_empty() { &finished.stdout } else { &finished.stderr };
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("note: ")).collect();
    lines[lines.len().saturating_sub(2)..].iter().flat_map(|line| ": ".chars().chain(line.chars().take(300))).collect()
}
