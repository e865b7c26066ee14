//! How the jobs of a run ended, for its closing summary.

use crate::summing::names;
use crate::table::Table;
use crate::{CheckRecord, SolveRecord, Status, Verdict};

/// How each backend's solves ended.
pub fn solver_summary(solves: &[SolveRecord]) -> Table {
    use Status::*;
    let occurs = |status: &Status| *status == Ok || solves.iter().any(|row| row.status == *status);
    let statuses: Vec<Status> =
        [Ok, Timeout, Memory, NotApplicable, Incomplete, Error].into_iter().filter(occurs).collect();
    let mut table = Table::new(
        "Solves",
        ["solver".into()].into_iter().chain(statuses.iter().map(Status::to_string)).chain(["seconds on ok".into()]),
        "",
    );

    for solver in names(solves.iter().map(|row| &row.solver)) {
        let rows = |status: Status| solves.iter().filter(move |row| row.solver == solver && row.status == status);
        let seconds = format!("{:.2}", rows(Ok).fold(0.0, |sum, row| sum + row.wall_s));
        table.rows.push(
            [solver.into()]
                .into_iter()
                .chain(statuses.iter().map(|&s| rows(s).count().into()))
                .chain([seconds.into()])
                .collect(),
        );
    }
    table
}

/// How each verifier's checks ended, on pairs of answers and against the input.
pub fn verifier_summary(checks: &[CheckRecord]) -> Table {
    use Verdict::*;
    let occurs = |verdict: &Verdict| {
        matches!(verdict, Equal | Differ | Unknown) || checks.iter().any(|row| row.verdict == *verdict)
    };
    let verdicts: Vec<Verdict> =
        [Equal, Certified, Consistent, Differ, Unknown, Error].into_iter().filter(occurs).collect();
    let mut table =
        Table::new("Checks", ["verifier".into()].into_iter().chain(verdicts.iter().map(Verdict::to_string)), "");

    for verifier in names(checks.iter().map(|row| &row.verifier)) {
        for (what, against_input) in [("pairs", false), ("against the input", true)] {
            let rows = || {
                checks
                    .iter()
                    .filter(|row| row.verifier == verifier && (row.right == CheckRecord::INPUT) == against_input)
            };
            let counts = verdicts.iter().map(|&verdict| rows().filter(|row| row.verdict == verdict).count().into());
            if rows().next().is_some() {
                table.rows.push([format!("{verifier}, {what}").into()].into_iter().chain(counts).collect());
            }
        }
    }
    table
}
