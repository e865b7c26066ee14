//! Verification times.

use std::collections::BTreeSet;

use super::times::seconds;
use crate::report::Report;
use crate::table::{Cell, Table};
use crate::{CheckRecord, Verdict};

pub(super) fn verification(report: &Report) -> Table {
    let title = |row: &CheckRecord| format!("{}: {} / {}", row.verifier, row.left, row.right);
    let columns: BTreeSet<String> = report.systems.iter().flat_map(|entry| &entry.checks).map(title).collect();
    let legend = "Wall time in seconds of a check that proved equality, the best in bold. °: only consistent. > t and memory: \
        stopped at a limit, which is no agreement. An empty cell: a side has no answer, or the check was not asked for.";
    let mut table =
        Table::new("Verification times", ["system"].into_iter().chain(columns.iter().map(String::as_str)), legend);

    for entry in report.systems.iter().filter(|entry| !entry.checks.is_empty()) {
        let best = entry
            .checks
            .iter()
            .filter(|row| row.verdict == Verdict::Equal)
            .map(|row| row.wall_s)
            .fold(f64::INFINITY, f64::min);
        let cell = |row: &CheckRecord| match (row.verdict, row.reason.as_str()) {
            (Verdict::Equal, _) => Cell { text: seconds(row.wall_s), bold: row.wall_s == best },
            (Verdict::Consistent, _) => (seconds(row.wall_s) + "°").into(),
            (Verdict::Unknown, "timeout") => format!("> {}", row.timeout_s).into(),
            (Verdict::Unknown, "memory") => "memory".into(),
            (verdict, _) => verdict.into(),
        };
        let titles: Vec<String> = entry.checks.iter().map(title).collect();
        let cells = columns.iter().map(|column| {
            titles.iter().position(|own| own == column).map(|i| cell(&entry.checks[i])).unwrap_or_default()
        });
        table.push([(&entry.name).into()].into_iter().chain(cells));
    }
    table
}
