//! The checks of a run.

use std::collections::HashMap;
use std::fs;

use anyhow::Result;
use reports::{CheckRecord, SolveRecord, Status, Ties, Verdict};

use super::{Run, fingerprint, form_of, node, rounded};
use crate::backend::Backend;
use crate::folder::{Ledger, answer_path, witness_path};
use crate::job::{NO_MEMORY, OUT_OF_TIME, Task};
use crate::process::Watch;

const INPUT: &str = CheckRecord::INPUT;

impl Run {
    /// Every pair of answers, and the first answer against the input. Once those are settled, each answer that no proof
    /// of another would cover faces the input too, one at a time.
    pub(super) fn check_jobs(
        &self,
        system: &str,
        solves: &Ledger<SolveRecord>,
        checks: &Ledger<CheckRecord>,
        is_done: impl Fn(&CheckRecord) -> bool,
    ) -> Vec<CheckRecord> {
        let answers = self.solvers.iter().filter_map(|backend| self.answer_row(system, backend.name(), solves));
        let mut solved: Vec<SolveRecord> = answers.cloned().collect();
        // Closures and approximate points say less, so such answers are the last choice to face the input.
        solved.sort_by_key(|row| {
            (form_of(row), self.backend(&row.solver).is_some_and(Backend::is_external), row.solver.clone())
        });

        let jobs_for = |left: &SolveRecord, right: &str, form, is_countable| -> Vec<CheckRecord> {
            let verifiers = self.verifiers.for_check(form, is_countable).into_iter();
            verifiers.filter_map(|verifier| self.check_job(system, verifier, &left.solver, right, solves)).collect()
        };
        let mut jobs = Vec::new();
        for (place, left) in solved.iter().enumerate() {
            jobs.extend(
                solved[place + 1..].iter().flat_map(|right| jobs_for(left, &right.solver, form_of(right), false)),
            );
        }

        // Decomposing the input is the work of regular-chains; if that did not finish, counting is the better hope.
        let is_hard = solved.iter().all(|row| row.solver != "regular-chains");
        for (place, row) in solved.iter().enumerate() {
            if place > 0 && !jobs.iter().all(&is_done) {
                break;
            }
            let rows: Vec<CheckRecord> = jobs.iter().filter_map(|job| checks.get(job)).cloned().collect();
            let ties = Ties::new(&solved, &rows);
            let is_covered = || {
                let mut faced = rows.iter().filter(|check| check.right == INPUT);
                ties.is_blamed(&row.solver) || faced.any(|check| ties.speaks_for(&check.left, &row.solver))
            };
            if place == 0 || !is_covered() {
                jobs.extend(jobs_for(row, INPUT, form_of(row), (is_hard || place > 0) && row.degree.is_some()));
            }
        }
        jobs
    }

    fn answer_row<'a>(&self, system: &str, solver: &str, solves: &'a Ledger<SolveRecord>) -> Option<&'a SolveRecord> {
        solves.get(&self.solve_job(system, solver)).filter(|row| row.status == Status::Ok)
    }

    /// `None` if a side has no answer.
    fn check_job(
        &self,
        system: &str,
        verifier: &str,
        left: &str,
        right: &str,
        solves: &Ledger<SolveRecord>,
    ) -> Option<CheckRecord> {
        let side = |name: &str| {
            if name == INPUT {
                Some(("", ""))
            } else {
                self.answer_row(system, name, solves).map(|row| (row.fingerprint.as_str(), row.digest.as_str()))
            }
        };
        let mut row = CheckRecord::default();
        (row.system, row.verifier, row.left, row.right) = (system.into(), verifier.into(), left.into(), right.into());
        row.fingerprint = fingerprint(&(side(left)?, side(right)?));
        Some(row)
    }

    /// Whether an earlier row speaks of answers that are gone.
    pub(super) fn is_stale_check(&self, row: &CheckRecord, solves: &Ledger<SolveRecord>) -> bool {
        self.check_job(&row.system, &row.verifier, &row.left, &row.right, solves)
            .is_none_or(|job| job.fingerprint != row.fingerprint)
    }

    /// Whether the job has a row that this run's limits would not improve on.
    pub(super) fn is_settled(&self, job: &CheckRecord, checks: &Ledger<CheckRecord>) -> bool {
        checks.get(job).is_some_and(|row| match (row.verdict, row.reason.as_str()) {
            (Verdict::Unknown, OUT_OF_TIME) => row.timeout_s >= self.limits.seconds,
            // The proof, or the search for the blame, was cut short.
            (Verdict::Consistent, _) => row.wall_s < row.timeout_s || row.timeout_s >= self.limits.seconds,
            (Verdict::Differ, _) if row.wrong.is_none() => {
                row.wall_s < row.timeout_s || row.timeout_s >= self.limits.seconds
            }
            (Verdict::Unknown, NO_MEMORY) => row.memory_mb >= self.limits.megabytes(),
            (verdict, _) => verdict != Verdict::Error,
        })
    }

    pub(super) fn check(&self, mut row: CheckRecord) -> Result<CheckRecord> {
        let names = [row.left.clone(), row.right.clone()];
        let witness = witness_path(&row.system, &row.verifier, &row.left, &row.right);
        // Mostly there is no earlier witness to remove.
        let _ = fs::remove_file(self.root.join(&witness));
        let (left, right) =
            (answer_path(&row.system, &row.left), (row.right != INPUT).then(|| answer_path(&row.system, &row.right)));
        let task = Task::Check { verifier: row.verifier.clone(), left, right, names: names.clone(), witness };
        let (outcome, usage) = self.job(&row.system, task).run(&Watch::NONE)?;
        (row.wall_s, row.cpu_s, row.peak_mb) =
            (rounded(usage.wall_s, 4), rounded(usage.cpu_s, 4), rounded(usage.peak_mb, 1));
        (row.timeout_s, row.memory_mb) = (self.limits.seconds, self.limits.megabytes());
        let checked = outcome.into_check();
        (row.verdict, row.reason, row.node) = (checked.verdict, checked.reason, node());
        row.wrong = checked.wrong.map(|side| names[side as usize].clone());
        row.proved = checked.scope.proved.join(" ");
        row.unchecked = checked.scope.unchecked.join(" ");
        row.accuracy =
            checked.accuracy.map(|accuracy| serde_json::to_string(&accuracy)).transpose()?.unwrap_or_default();
        Ok(row)
    }
}

/// Rows to replace those where one verifier says `equal` and another `differ`. Neither can be believed then.
pub(super) fn contradictions<'a>(rows: impl Iterator<Item = &'a CheckRecord>) -> Vec<CheckRecord> {
    let mut by_sides: HashMap<[&str; 3], Vec<&CheckRecord>> = HashMap::new();
    for row in rows.filter(|row| matches!(row.verdict, Verdict::Equal | Verdict::Differ)) {
        by_sides.entry([&row.system, &row.left, &row.right]).or_default().push(row);
    }
    let contradicted = |row: &CheckRecord, rows: &[&CheckRecord]| {
        let other = rows.iter().find(|other| other.verdict != row.verdict)?;
        let mut error = row.clone();
        error.reason = format!("it said {}, but {} said {}", row.verdict, other.verifier, other.verdict);
        (error.verdict, error.wrong) = (Verdict::Error, None);
        Some(error)
    };
    by_sides.values().flat_map(|rows| rows.iter().filter_map(|row| contradicted(row, rows))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opposite_verdicts_on_one_pair_both_become_errors() {
        let row = |system: &str, verifier: &str, verdict| {
            let mut row = CheckRecord::default();
            (row.system, row.verifier, row.verdict) = (system.into(), verifier.into(), verdict);
            row
        };
        let rows = [
            row("a", "difference", Verdict::Equal),
            row("a", "groebner", Verdict::Differ),
            row("b", "difference", Verdict::Differ),
            row("b", "groebner", Verdict::Unknown),
        ];
        let found: Vec<_> =
            contradictions(rows.iter()).into_iter().map(|row| (row.system, row.verdict, row.reason)).collect();
        let error = |reason: &str| ("a".to_string(), Verdict::Error, reason.to_string());
        assert_eq!(
            found,
            [error("it said equal, but groebner said differ"), error("it said differ, but difference said equal")]
        );
    }
}
