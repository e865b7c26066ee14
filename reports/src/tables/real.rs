//! What is known of the real solutions.

use crate::report::{Entry, Report};
use crate::summing::by_system;
use crate::table::{Cell, Table};
use crate::trust::{Standing, Ties};
use crate::{CheckRecord, SolveRecord};

/// Whether an answer that no check disputes says `unsat`, and whether that is proved; `None` if none decides.
fn decision(solves: &[SolveRecord], checks: &[CheckRecord]) -> Option<(bool, bool)> {
    let ties = Ties::new(solves, checks);
    let deciding = solves.iter().filter(|row| row.feasible.is_some()).map(|row| (row, ties.standing(&row.solver)));
    let (row, standing) = deciding.filter(|own| own.1 != Standing::Disputed).max_by_key(|own| own.1)?;

    // One sample proves `sat`, even if the check of the description around it did not end.
    let has_sample = |check: &CheckRecord| {
        check.right == CheckRecord::INPUT
            && check.left == row.solver
            && check.proved.split(' ').any(|own| own == "samples")
    };
    Some((row.is_unsat(), standing.is_proved() || (!row.is_unsat() && checks.iter().any(has_sample))))
}

/// A sentence on the systems that some answer decides, if there are any.
#[doc(hidden)]
pub fn real_summary(solves: &[SolveRecord], checks: &[CheckRecord]) -> Option<String> {
    let systems = by_system(solves, checks);
    let decisions: Vec<_> = systems.iter().filter_map(|(solves, checks)| decision(solves, checks)).collect();

    let [sat, unsat] = [false, true].map(|is_unsat| {
        let own = || decisions.iter().filter(|decision| decision.0 == is_unsat);
        let word = if is_unsat { "unsat" } else { "sat" };
        format!("{} {word} ({} proved)", own().count(), own().filter(|decision| decision.1).count())
    });
    let described = systems.iter().filter(|own| own.0.iter().any(|row| row.real_dimension.is_some())).count();
    (!decisions.is_empty())
        .then(|| format!("Real solutions: {} decided, {sat} and {unsat}; {described} described.", decisions.len()))
}

pub(super) fn systems(report: &Report) -> Table {
    let header = ["system", "inequalities", "feasible", "proved", "real dimension", "real solutions"];
    let legend = "feasible: whether there is a real solution. proved: a chain of equal verdicts ties that to the input, or a sample was checked. \
        real solutions: their number, if it is finite. An empty cell was not established.";
    let mut table = Table::new("Real solutions", header, legend);

    let is_asked = |entry: &&Entry| entry.features.is_real() || entry.solves.iter().any(SolveRecord::is_real);
    for entry in report.systems.iter().filter(is_asked) {
        let found = decision(&entry.solves, &entry.checks);
        table.push([
            (&entry.name).into(),
            Cell::maybe(entry.features.inequalities),
            Cell::maybe(found.map(|(is_unsat, _)| if is_unsat { "unsat" } else { "sat" })),
            Cell::maybe(found.map(|(_, is_proved)| if is_proved { "yes" } else { "no" })),
            Cell::maybe(entry.fact(|row| row.real_dimension)),
            Cell::maybe(entry.fact(|row| row.real)),
        ]);
    }
    table
}

pub(super) fn solvers(report: &Report) -> Table {
    let legend = "The real answers that no check disputes. described: with the whole set, which an unsat is too.";
    let mut table = Table::new("Decided systems", ["solver", "decided", "sat", "unsat", "described"], legend);
    for column in &report.columns {
        let solved = report.systems.iter().filter(|entry| entry.time(column).is_some());
        let rows: Vec<_> = solved.filter_map(|entry| entry.solve(column)).filter(|row| row.is_real()).collect();
        let unsat = rows.iter().filter(|row| row.is_unsat()).count();
        let described = rows.iter().filter(|row| !row.is_decision()).count();
        if !rows.is_empty() {
            let counts = [rows.len(), rows.len() - unsat, unsat, described].map(Cell::from);
            table.push([(&column.label).into()].into_iter().chain(counts));
        }
    }
    table
}
