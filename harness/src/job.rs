//! One solve or check in a worker process: what it is asked, and what comes back.

use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use algebra::{Facts, Form};
use anyhow::{Context, Result, bail};
use reports::{Status, Verdict};
use serde::{Deserialize, Serialize};
use verifier::{Accuracy, Side};

use crate::backend::Backend;
use crate::process::{self, Finished, Limits, Usage, Watch};

/// What Rust, GMP, FLINT and the C library say when an allocation or a thread's stack is refused.
const OUT_OF_MEMORY: [&str; 6] = [
    "memory allocation of",
    "Cannot allocate memory",
    "Cannot reallocate memory",
    "Unable to allocate",
    "cannot allocate",
    "Can't allocate",
];

/// Reading another program's output is not counted against it, and may take this long beyond its own limit.
const IMPORT_SECONDS: f64 = 60.0;

pub const OUT_OF_TIME: &str = "timeout";
pub const NO_MEMORY: &str = "memory";

#[derive(Serialize, Deserialize)]
pub struct Job {
    /// The folder that the other paths start from; the worker runs in it.
    #[serde(skip)]
    pub folder: PathBuf,
    pub system: PathBuf,
    pub threads: usize,
    pub limits: Limits,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    Solve {
        backend: Backend,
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
    /// A parameter homotopy; it leaves a file for each row of values.
    Sweep {
        options: solvers::Options,
        values: PathBuf,
    },
    /// Random systems through built-in backends, one after the other, each under the time limit. It reports each that passes.
    Fuzz {
        cases: Vec<(u64, u32)>,
        solvers: Vec<String>,
        options: solvers::Options,
        seconds: f64,
    },
}

/// The claims that a check proved, and those that it left without a proof.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Scope {
    pub proved: Vec<String>,
    pub unchecked: Vec<String>,
}

/// What a worker found. It prints one a line, and the last one counts.
#[derive(Serialize, Deserialize)]
pub enum Finding {
    Solved {
        facts: Facts,
        components: u64,
        form: Form,
        digest: String,
    },
    /// Any other end of a solve, with its reason.
    Unsolved(Status, String),
    /// Any verdict but `differ`, with its reason.
    Checked(Verdict, String, Option<Accuracy>, Scope),
    Differ {
        wrong: Option<Side>,
        point: String,
    },
    /// So many cases are through.
    Passed(usize),
    /// A file could not be read or written, which says nothing about the system.
    Storage(String),
}

#[derive(Serialize, Deserialize)]
pub enum Report {
    Progress(String),
    Found {
        finding: Box<Finding>,
        /// The kernel's figure for the worker alone; that of `wait4` starts from the size of the parent.
        peak_mb: Option<f64>,
        /// Of the external program, if there was one.
        usage: Option<Usage>,
    },
}

pub enum Outcome {
    Found(Box<Finding>),
    Timeout,
    Memory,
    Crash(String),
}

/// A check, whatever became of its process.
pub struct Checked {
    pub verdict: Verdict,
    pub reason: String,
    pub wrong: Option<Side>,
    pub accuracy: Option<Accuracy>,
    pub scope: Scope,
}

const OFF_TOPIC: &str = "the worker answered another question";

impl Outcome {
    pub fn status(&self) -> (Status, String) {
        match self {
            Self::Found(finding) => match &**finding {
                Finding::Solved { .. } | Finding::Passed(_) => (Status::Ok, String::new()),
                Finding::Unsolved(status, reason) => (*status, reason.clone()),
                _ => (Status::Error, OFF_TOPIC.into()),
            },
            Self::Timeout => (Status::Timeout, String::new()),
            Self::Memory => (Status::Memory, String::new()),
            Self::Crash(reason) => (Status::Error, reason.clone()),
        }
    }

    pub fn into_check(self) -> Checked {
        let plain = |verdict, reason| Checked { verdict, reason, wrong: None, accuracy: None, scope: Scope::default() };
        match self {
            Self::Found(finding) => match *finding {
                Finding::Checked(verdict, reason, accuracy, scope) => {
                    Checked { accuracy, scope, ..plain(verdict, reason) }
                }
                Finding::Differ { wrong, point } => Checked { wrong, ..plain(Verdict::Differ, point) },
                _ => plain(Verdict::Error, OFF_TOPIC.into()),
            },
            Self::Timeout => plain(Verdict::Unknown, OUT_OF_TIME.into()),
            Self::Memory => plain(Verdict::Unknown, NO_MEMORY.into()),
            Self::Crash(reason) => plain(Verdict::Error, reason),
        }
    }
}

impl Job {
    /// Fails only if the machine does: a worker that crashes is an outcome.
    pub fn run(&self, watch: &Watch<'_>) -> Result<(Outcome, Usage)> {
        let mut command = Command::new(own_binary()?);
        command
            .arg0("trivet")
            .arg("worker")
            .arg(serde_json::to_string(self)?)
            .current_dir(&self.folder)
            .env("RUST_BACKTRACE", "0");
        let limits = match &self.task {
            Task::Solve { backend, .. } if backend.is_external() => {
                Limits { seconds: 2.0 * self.limits.seconds + IMPORT_SECONDS, bytes: self.limits.bytes.max(1 << 30) }
            }
            _ => self.limits,
        };
        let on_line = |line: &str| {
            if let Ok(Report::Progress(text)) = serde_json::from_str(line) {
                (watch.on_line)(&text);
            }
        };
        let finished = process::run(command, limits, &Watch { on_line: &on_line, ..*watch })
            .context("cannot start a worker process")?;
        let found = finished.stdout.lines().rev().find_map(|line| match serde_json::from_str(line) {
            Ok(Report::Found { finding, peak_mb, usage }) => Some((finding, peak_mb, usage)),
            _ => None,
        });
        let is_out_of_memory =
            || OUT_OF_MEMORY.iter().any(|sign| finished.stderr.contains(sign) || finished.stdout.contains(sign));
        let is_stopped = || finished.status.is_none() || is_out_of_memory();
        if let Some((mut finding, peak_mb, usage)) = found {
            let stands = match &*finding {
                Finding::Storage(cause) => bail!("in {}: {cause}", self.folder.display()),
                _ if finished.status.is_some_and(|status| status.success()) => true,
                // These hold whatever became of the work that followed them.
                Finding::Differ { .. } | Finding::Passed(_) => true,
                Finding::Checked(Verdict::Consistent | Verdict::Unknown, ..) => is_stopped(),
                _ => false,
            };
            // What was proved before the limit stays on record, beside the reason that the rest was not.
            if let Finding::Checked(Verdict::Unknown, reason, ..) = &mut *finding
                && is_stopped()
            {
                *reason = if finished.status.is_none() { OUT_OF_TIME } else { NO_MEMORY }.into();
            }
            if stands {
                let own = Usage {
                    peak_mb: peak_mb.filter(|_| finished.status.is_some()).unwrap_or(finished.usage.peak_mb),
                    ..finished.usage
                };
                return Ok((Outcome::Found(finding), usage.unwrap_or(own)));
            }
        }
        let outcome = match finished.status {
            None => Outcome::Timeout,
            Some(_) if is_out_of_memory() => Outcome::Memory,
            Some(status) => Outcome::Crash(format!("{status}{}", worker_last_words(&finished))),
        };
        Ok((outcome, finished.usage))
    }
}

/// On Linux this is the running program even after a rebuild has replaced its file.
pub fn own_binary() -> Result<OsString> {
    if cfg!(target_os = "linux") { Ok("/proc/self/exe".into()) } else { Ok(std::env::current_exe()?.into()) }
}

fn worker_last_words(finished: &Finished) -> String {
    last_words(if finished.stderr.trim().is_empty() { &finished.stdout } else { &finished.stderr })
}

/// The last two lines, each after a colon.
pub fn last_words(text: &str) -> String {
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("note: ")).collect();
    let printable =
        |line: &&str| ": ".chars().chain(line.chars().filter(|c| !c.is_control()).take(300)).collect::<String>();
    lines[lines.len().saturating_sub(2)..].iter().map(printable).collect()
}
