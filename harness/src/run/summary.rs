//! The closing summary of a run.

use std::collections::HashSet;

use reports::{CheckRecord, SolveRecord, Status, Verdict};

use super::{Results, Run};
use crate::Exit;
use crate::output::count;

/// The summary and the exit status, from the rows that this run asked for.
pub fn summarize(run: &Run, results: &Results) -> (String, Exit) {
    let is_asked = |solver: &str| run.solvers.contains(&solver) || solver == CheckRecord::INPUT;
    let solves: Vec<SolveRecord> = results
        .solves
        .iter()
        .filter(|row| run.systems.contains(&row.system) && is_asked(&row.solver))
        .cloned()
        .collect();
    let checks = results
        .checks
        .iter()
        .filter(|row| run.systems.contains(&row.system) && is_asked(&row.left) && is_asked(&row.right));
    let checks: Vec<CheckRecord> = checks.cloned().collect();

    let mut text = format!(
        "{}, {} s and {} MiB a job",
        count(run.systems.len(), "system"),
        run.limits.seconds,
        run.limits.megabytes()
    );
    if results.reused > 0 {
        text += &format!(", {} from an earlier run", count(results.reused, "result"));
    }
    text += &format!("\n\n{}\n", reports::solver_summary(&solves).to_text());
    if !checks.is_empty() {
        text += &format!("{}\n", reports::verifier_summary(&checks).to_text());
    }

    let faults = faults(&solves, &checks);
    text.extend(faults.iter().map(|fault| format!("{fault}\n")));
    if faults.is_empty() {
        let solved: HashSet<_> = solves.iter().filter(|row| row.status == Status::Ok).map(|row| &row.system).collect();
        let proved: HashSet<_> =
            checks.iter().filter(|row| row.verdict == Verdict::Equal).map(|row| &row.system).collect();
        let lead = if checks.is_empty() { "Nothing was checked" } else { "No disagreement found" };
        text += &format!(
            "{lead}. {} solved, {} with a check that proves equality.\n",
            count(solved.len(), "system"),
            proved.len()
        );
    }
    let unreadable = run.manifest.unreadable.len();
    if unreadable > 0 {
        text += &format!("{} could not be read; see the errors above.\n", count(unreadable, "file"));
    }
    text += &format!("Results: {} (solves.csv, checks.csv, answers/, report/)\n", run.folder.root().display());
    let exit = if !faults.is_empty() {
        Exit::Fault
    } else if unreadable > 0 {
        Exit::BadInput
    } else {
        Exit::Fine
    };
    (text, exit)
}

fn faults(solves: &[SolveRecord], checks: &[CheckRecord]) -> Vec<String> {
    let mut faults = Vec::new();
    for found in reports::disagreements(checks) {
        let odd = found.odd_one_out.map(|name| format!("; the odd one out is {name}")).unwrap_or_default();
        let wrong = if found.wrong.is_empty() { "not known".into() } else { found.wrong.join(", ") };
        faults.push(format!("DIFFER {}: wrong: {wrong}{odd}", found.system));
        faults.extend(
            found
                .checks
                .iter()
                .map(|row| format!("  {} against {} ({}): {}", row.left, row.right, row.verifier, row.reason)),
        );
    }
    faults.extend(reports::conflicting_facts(solves).into_iter().map(|conflict| format!("DIFFER {conflict}")));
    faults.extend(
        solves
            .iter()
            .filter(|row| row.status == Status::Error)
            .map(|row| format!("ERROR {}: {}: {}", row.system, row.solver, row.reason)),
    );
    let errors = checks.iter().filter(|row| row.verdict == Verdict::Error);
    faults.extend(errors.map(|row| {
        format!("ERROR {}: {} on {} and {}: {}", row.system, row.verifier, row.left, row.right, row.reason)
    }));
    faults
}
