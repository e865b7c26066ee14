//! The closing summary of a run.

use std::collections::HashSet;

use reports::{CheckRecord, SolveRecord, Status, Verdict};

use super::{Results, Run};
use crate::Exit;
use crate::output::count;

/// The summary and the exit status, from the rows that this run asked for.
pub fn summarize(run: &Run, results: &Results) -> (String, Exit) {
    let is_asked = |solver: &str| run.backend(solver).is_some() || solver == CheckRecord::INPUT;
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

    let faults = reports::faults(&solves, &checks);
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
    text += &format!("Results: {} (solves.csv, checks.csv, answers/, report/)\n", run.root.display());
    let exit = if !faults.is_empty() {
        Exit::Fault
    } else if unreadable > 0 {
        Exit::BadInput
    } else {
        Exit::Fine
    };
    (text, exit)
}
