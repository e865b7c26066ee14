//! The solves of a run.

use std::fs;

use anyhow::Result;
use reports::{SolveRecord, Status};

use super::{Run, fingerprint, rounded};
use crate::folder::answer_path;
use crate::host::machine::node;
use crate::job::{Backend, Finding, Outcome, Task, record_of};
use crate::process::{Usage, Watch};

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

impl Run {
    pub(super) fn backend(&self, solver: &str) -> Option<&Backend> {
        self.solvers.iter().find(|backend| backend.name() == solver)
    }

    pub(super) fn solve_job(&self, system: &str, solver: &str) -> SolveRecord {
        let mut row = SolveRecord::default();
        row.system = system.into();
        row.solver = solver.into();
        let hash = self.manifest.systems.get(system).map(|entry| &entry.sha256);
        // The system's own share comes first, so that a row can be matched to its system whatever the settings were.
        let settings = (self.backend(solver), &self.options, self.threads, self.manifest.binary());
        row.fingerprint = format!("{}-{}", fingerprint(&hash), fingerprint(&settings));
        row
    }

    /// Whether an earlier row must go: its system has changed, or this run asks for the job and could get another result.
    pub(super) fn is_stale(&self, row: &SolveRecord) -> bool {
        let expected = self.solve_job(&row.system, &row.solver).fingerprint;
        if !self.systems.contains(&row.system) || self.backend(&row.solver).is_none() {
            return expected.split('-').next() != row.fingerprint.split('-').next();
        }
        row.fingerprint != expected
            || match row.status {
                Status::Ok => {
                    row.times().len() < self.repeat || !self.root.join(answer_path(&row.system, &row.solver)).exists()
                }
                Status::Timeout => row.timeout_s < self.limits.seconds,
                Status::Memory => row.memory_mb < self.limits.megabytes(),
                Status::Error => true,
                _ => false,
            }
    }

    /// Repeats a solve while it succeeds. A repetition that runs out of time counts with the time that it had.
    pub(super) fn solve(&self, job: SolveRecord, watch: &Watch<'_>) -> Result<SolveRecord> {
        let answer = answer_path(&job.system, &job.solver);
        let backend = self.backend(&job.solver).expect("a backend of this run");
        let process = self.job(
            &job.system,
            Task::Solve { backend: backend.clone(), options: self.options.clone(), answer: answer.clone() },
        );
        let (mut outcome, usage) = process.run(watch)?;
        let mut usages = vec![usage];

        while outcome.status().0 == Status::Ok && usages.len() < self.repeat {
            let (next, usage) = process.run(watch)?;
            usages.push(usage);
            if next.status().0 != Status::Timeout {
                outcome = next;
            }
        }

        let mut row = SolveRecord::default();
        if let Outcome::Found(finding) = &outcome
            && let Finding::Solved { facts, components, form, digest } = &**finding
        {
            row = record_of(facts);
            row.components = Some(*components);
            row.digest = digest.clone();
            row.form = serde_json::to_value(form)?.as_str().unwrap_or_default().into();
        }

        let middle = |part: fn(&Usage) -> f64, decimals| rounded(median(usages.iter().map(part).collect()), decimals);
        row.wall_s = middle(|u| u.wall_s, 4);
        row.cpu_s = middle(|u| u.cpu_s, 4);
        row.peak_mb = middle(|u| u.peak_mb, 1);
        if usages.len() > 1 {
            row.samples = usages.iter().map(|usage| rounded(usage.wall_s, 4).to_string()).collect::<Vec<_>>().join(" ");
        }
        row.system = job.system;
        row.solver = job.solver;
        row.fingerprint = job.fingerprint;
        (row.status, row.reason) = outcome.status();
        row.timeout_s = self.limits.seconds;
        row.memory_mb = self.limits.megabytes();
        row.threads = self.threads;
        row.node = node();
        if row.status != Status::Ok {
            // An answer of an earlier run, or half of one, must not pass for this one's. Mostly there is none.
            for path in [answer.with_extension("partial"), answer] {
                let _ = fs::remove_file(self.root.join(path));
            }
        }
        Ok(row)
    }
}
