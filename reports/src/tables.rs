//! The tables of a run.

use std::collections::{BTreeMap, HashMap};

use crate::table::{Cell, Table};
use crate::{CheckRecord, SolveRecord, Status, Verdict, names};

/// Wall times, with a row for each system and a column for each backend.
pub fn timing_table(solves: &[SolveRecord], checks: &[CheckRecord]) -> Table {
    let solvers = names(solves.iter().map(|row| &row.solver));
    let mut table = Table::new(["system", "dimension"].iter().chain(&solvers).chain(&["checks"]));
    let mut by_system: BTreeMap<&str, Vec<&SolveRecord>> = BTreeMap::new();
    solves.iter().for_each(|row| by_system.entry(&row.system).or_default().push(row));
    let mut verdicts: HashMap<&str, Vec<Verdict>> = HashMap::new();
    checks.iter().for_each(|row| verdicts.entry(&row.system).or_default().push(row.verdict));

    for (system, rows) in by_system {
        let best =
            rows.iter().filter(|row| row.status == Status::Ok).map(|row| row.wall_s).fold(f64::INFINITY, f64::min);
        let time = |solver: &&str| match rows.iter().find(|row| row.solver == *solver) {
            Some(row) if row.status == Status::Ok => {
                Cell { text: format!("{:.3}", row.wall_s), bold: row.wall_s == best }
            }
            Some(row) if row.status == Status::Timeout => format!("> {}", row.timeout_s).into(),
            Some(row) if row.status == Status::NotApplicable => "n/a".into(),
            Some(row) => row.status.into(),
            None => Cell::default(),
        };
        let dimension = rows.iter().find_map(|row| row.dimension).map(Cell::from).unwrap_or_default();
        let checks = verdicts.get(system).map(|verdicts| overall(verdicts)).unwrap_or_default();
        table
            .rows
            .push([system.into(), dimension].into_iter().chain(solvers.iter().map(time)).chain([checks]).collect());
    }
    table.notes.push(
        "Wall time of the whole process in seconds, the best in bold. `> t`: stopped after t seconds. `memory`: stopped at \
         the memory limit. `n/a`: the method does not cover the system. `checks`: the worst finding, or how many checks proved equality."
            .into(),
    );
    table
}

fn overall(verdicts: &[Verdict]) -> Cell {
    match [Verdict::Differ, Verdict::Error].into_iter().find(|bad| verdicts.contains(bad)) {
        Some(bad) => bad.into(),
        None => format!(
            "{} of {} equal",
            verdicts.iter().filter(|&&verdict| verdict == Verdict::Equal).count(),
            verdicts.len()
        )
        .into(),
    }
}

/// How each backend's solves ended.
pub fn solver_summary(solves: &[SolveRecord]) -> Table {
    use Status::*;
    let occurs = |status: &Status| *status == Ok || solves.iter().any(|row| row.status == *status);
    let statuses: Vec<Status> =
        [Ok, Timeout, Memory, NotApplicable, Incomplete, Error].into_iter().filter(occurs).collect();
    let mut table = Table::new(
        ["solver".into()].into_iter().chain(statuses.iter().map(Status::to_string)).chain(["seconds on ok".into()]),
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
    let verdicts: Vec<Verdict> = [Equal, Consistent, Differ, Unknown, Error].into_iter().filter(occurs).collect();
    let mut table = Table::new(["verifier".into()].into_iter().chain(verdicts.iter().map(Verdict::to_string)));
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
