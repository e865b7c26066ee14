//! The checks of a run.

use std::collections::HashMap;
use std::fs;

use anyhow::Result;
use reports::{CheckRecord, SolveRecord, Status, Verdict};

use super::{Run, fingerprint, form_of, node, rounded};
use crate::folder::{Ledger, answer_path, witness_path};
use crate::job::{NO_MEMORY, OUT_OF_TIME, Task};
use crate::process::Watch;

const INPUT: &str = CheckRecord::INPUT;

impl Run {
    /// Every pair of answers, and the first answer against the input; where the pairs agree, that one speaks for all.
    pub(super) fn check_jobs(&self, system: &str, solves: &Ledger<SolveRecord>) -> Vec<CheckRecord> {
        let mut solved: Vec<&SolveRecord> =
            self.solvers.iter().filter_map(|backend| self.answer_row(system, backend.name(), solves)).collect();
        // Closures and approximate points say less, so such answers are the last choice to face the input.
        solved.sort_by_key(|row| {
            (form_of(row), self.backend(&row.solver).is_some_and(|backend| backend.is_external()), &row.solver)
        });
        let pairs = (0..solved.len()).flat_map(|i| (i + 1..solved.len()).map(move |j| (i, Some(j))));
        // Decomposing the input is the work of regular-chains; if that did not finish, counting is the better hope.
        let (mut jobs, is_hard) = (Vec::new(), solved.iter().all(|row| row.solver != "regular-chains"));
        for (left, right) in pairs.chain((!solved.is_empty()).then_some((0, None))) {
            let form = form_of(solved[right.unwrap_or(left)]);
            let (left, right) = (solved[left], right.map_or(INPUT, |j| &solved[j].solver));

            for verifier in self.verifiers.for_check(form, right == INPUT && is_hard && left.degree.is_some()) {
                jobs.extend(self.check_job(system, verifier, &left.solver, right, solves));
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
            // The proof was cut short.
            (Verdict::Consistent, _) => row.wall_s < row.timeout_s || row.timeout_s >= self.limits.seconds,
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
