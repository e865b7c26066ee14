//! What the page shows of one system on a click.

use crate::report::{Entry, Report};
use crate::{Status, Verdict};

/// A part of a run folder that the page shows.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Detail<'a> {
    System(&'a str),
    Answer { system: &'a str, solver: &'a str },
    Witness { system: &'a str, verifier: &'a str, left: &'a str, right: &'a str },
}

pub(super) type Details<'a> = &'a dyn Fn(usize, Detail<'_>) -> Option<String>;

/// Headings, each with a text.
pub(super) fn sections(report: &Report, entry: &Entry, details: Details<'_>) -> Vec<(String, String)> {
    let mut sections =
        vec![("Equations".into(), details(entry.origin.0, Detail::System(&entry.origin.1)).unwrap_or_default())];
    let verdicts = entry.checks.iter().map(|row| {
        let claims =
            [("proved", &row.proved), ("unchecked", &row.unchecked)].into_iter().filter(|list| !list.1.is_empty());
        let scope: String = claims.map(|(title, names)| format!("  {title}: {}\n", names.replace(' ', ", "))).collect();
        let written = row.certificate_bytes.zip(row.writing_s);
        let written =
            written.map(|(bytes, seconds)| format!("  {bytes} bytes, written in {seconds} s\n")).unwrap_or_default();
        format!(
            "{} against {} ({}): {} in {} s. {}\n{written}{scope}",
            row.left, row.right, row.verifier, row.verdict, row.wall_s, row.reason
        )
    });

    sections.push((
        "Verdicts".into(),
        if entry.checks.is_empty() { "Nothing was checked.".into() } else { verdicts.collect() },
    ));

    for (row, &(run, place)) in
        entry.checks.iter().zip(&entry.check_origins).filter(|(row, _)| row.verdict == Verdict::Differ)
    {
        let own = &report.runs[run].checks[place];
        let witness = details(
            run,
            Detail::Witness { system: &own.system, verifier: &own.verifier, left: &own.left, right: &own.right },
        );
        sections.push((format!("Witness: {} against {}", row.left, row.right), witness.unwrap_or_default()));
    }

    for (row, &(run, place)) in entry.solves.iter().zip(&entry.solve_origins) {
        let own = &report.runs[run].solves[place];
        let answer = (row.status == Status::Ok)
            .then(|| details(run, Detail::Answer { system: &own.system, solver: &own.solver }));
        let remark =
            if row.is_decision() && !row.reason.is_empty() { format!("; {}", row.reason) } else { String::new() };
        let outcome = entry.level(row).map_or_else(|| row.status.to_string(), |level| level.name().into());
        sections.push((
            format!("{}: {outcome}, {} s, {} MiB{remark}", row.solver, row.wall_s, row.peak_mb),
            answer.flatten().unwrap_or_else(|| row.reason.clone()),
        ));
    }
    sections
}
