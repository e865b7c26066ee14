//! Calling Slurm's commands, which fail now and then.

use std::env;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};

use super::refusal::Refusal;
use crate::process::{self, Limits, Watch};

/// For a question whose answer a run can do without.
const QUESTION: Limits = Limits { seconds: 20.0, bytes: u64::MAX };
const QUESTION_ATTEMPTS: usize = 4;

/// Ever longer pauses, to spare the controller.
pub(super) struct Pause {
    first: f64,
    growth: f64,
    taken: usize,
}

impl Pause {
    /// In multiples of the first.
    const LONGEST: f64 = 30.0;

    pub fn between_polls() -> Self {
        Self::new(1.02)
    }

    pub fn between_attempts() -> Self {
        Self::new(1.3)
    }

    fn new(growth: f64) -> Self {
        let chosen = env::var("TRIVET_SLURM_POLL").ok().and_then(|text| text.parse().ok());
        let first = chosen.filter(|seconds| (0.001..=3600.0).contains(seconds)).unwrap_or(1.0);
        Self { first, growth, taken: 0 }
    }

    pub fn take(&mut self) {
        let factor = self.growth.powf(self.taken as f64).min(Self::LONGEST);
        std::thread::sleep(Duration::from_secs_f64(self.first * factor));
        self.taken += 1;
    }

    pub fn taken(&self) -> usize {
        self.taken
    }
}

pub(super) fn require(program: &str) -> Result<()> {
    let found = solvers::peers::find_program(program);
    found.map(drop).with_context(|| format!("cannot run {program}; --slurm needs Slurm's commands on the PATH"))
}

/// A command on this cluster, or else the local one, without the variables that would filter or reshape its output.
pub(super) fn command(program: &str, cluster: Option<&str>) -> Command {
    let prefix = format!("{}_", program.to_uppercase());
    let mut command = Command::new(program);
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with(&prefix)) {
        command.env_remove(name);
    }

    command.env_remove("SLURM_CLUSTERS").args(cluster.map(|name| format!("--clusters={name}")));
    command
}

/// Empty if the command is missing, or has no answer.
pub(super) fn ask(program: &str, cluster: Option<&str>, arguments: &[&str]) -> String {
    let mut pause = Pause::between_attempts();
    loop {
        let mut command = command(program, cluster);
        command.args(arguments);
        let Ok(finished) = process::run(command, QUESTION, &Watch::NONE) else { return String::new() };
        if finished.status.is_some_and(|status| status.success()) {
            return finished.stdout;
        }

        let may_pass = !finished.stderr.is_empty() && Refusal::of(&finished.stderr).may_pass();
        if !may_pass || pause.taken() + 1 == QUESTION_ATTEMPTS {
            return String::new();
        }
        pause.take();
    }
}

/// What a command said, on one line.
pub(super) fn one_line(text: &str) -> String {
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("; ")
}
