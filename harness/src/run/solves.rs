//! The solves of a run.

use std::fs;

use anyhow::Result;
use reports::{SolveRecord, Status};

use super::{Run, fingerprint, rounded};
use crate::folder::answer_path;
use crate::job::{Finding, Outcome, Task};

impl Run {
    pub(super) fn solve_job(&self, system: &str, solver: &str) -> SolveRecord {
        let mut row = SolveRecord::default();
        (row.system, row.solver) = (system.into(), solver.into());
        let hash = self.manifest.systems.get(system).map(|entry| &entry.sha256);
        // The system's own share comes first, so that a row can be matched to its system whatever the settings were.
        row.fingerprint = format!(
            "{}-{}",
            fingerprint(&hash),
            fingerprint(&(solver, &self.options, self.threads, self.manifest.binary()))
        );
        row
    }

    /// Whether an earlier row must go: its system has changed, or this run asks for the job and could get another result.
    pub(super) fn is_stale(&self, row: &SolveRecord) -> bool {
        let expected = self.solve_job(&row.system, &row.solver).fingerprint;
        if !self.systems.contains(&row.system) || !self.solvers.contains(&row.solver.as_str()) {
            return expected.split('-').next() != row.fingerprint.split('-').next();
        }
        row.fingerprint != expected
            || match row.status {
                Status::Ok => !self.folder.root().join(answer_path(&row.system, &row.solver)).exists(),
                Status::Timeout => row.timeout_s < self.limits.seconds,
                Status::Memory => row.memory_mb < self.limits.megabytes(),
                Status::Error => true,
                _ => false,
            }
    }

    pub(super) fn solve(&self, mut row: SolveRecord) -> Result<SolveRecord> {
        let answer = answer_path(&row.system, &row.solver);
        let task = Task::Solve { solver: row.solver.clone(), options: self.options.clone(), answer: answer.clone() };
        let (outcome, usage) = self.job(&row.system, task).run(self.limits)?;
        (row.wall_s, row.cpu_s, row.peak_mb) =
            (rounded(usage.wall_s, 4), rounded(usage.cpu_s, 4), rounded(usage.peak_mb, 1));
        (row.timeout_s, row.memory_mb) = (self.limits.seconds, self.limits.megabytes());
        (row.status, row.reason) = match outcome {
            Outcome::Found(Finding::Solved { facts, components }) => {
                (row.dimension, row.components) = (facts.dimension, Some(components));
                (row.degree, row.distinct, row.real) = (facts.degree, facts.distinct, facts.real);
                (Status::Ok, String::new())
            }
            Outcome::Found(Finding::NotApplicable(reason)) => (Status::NotApplicable, reason),
            Outcome::Found(_) => (Status::Error, "the worker answered another question".into()),
            Outcome::Timeout => (Status::Timeout, String::new()),
            Outcome::Memory => (Status::Memory, String::new()),
            Outcome::Crash(reason) => (Status::Error, reason),
        };
        if row.status != Status::Ok {
            // An answer of an earlier run, or half of one, must not pass for this one's. Mostly there is none.
            for path in [answer.with_extension("partial"), answer] {
                let _ = fs::remove_file(self.folder.root().join(path));
            }
        }
        Ok(row)
    }
}
