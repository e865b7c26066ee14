//! One page that needs no other file.

use minijinja::{Environment, context};
use serde::Serialize;

use crate::report::{Entry, Report};
use crate::tables::{overall, real_summary, statistics, time_cell};
use crate::trust::Standing;
use crate::{Error, Verdict, faults};

/// The page embeds this many plots; the others are only files.
const MAX_PLOTS: usize = 8;

/// A part of a run folder that the page shows.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Detail<'a> {
    System(&'a str),
    Answer { system: &'a str, solver: &'a str },
    Witness { system: &'a str, verifier: &'a str, left: &'a str, right: &'a str },
}

#[derive(Serialize)]
struct Row {
    /// Each cell's text, its number for sorting, and whether it is bold.
    cells: Vec<(String, Option<f64>, bool)>,
    faulty: bool,
}

type Details<'a> = &'a dyn Fn(usize, Detail<'_>) -> Option<String>;

fn row(report: &Report, entry: &Entry, faulty: bool, has_real: bool) -> Row {
    let number = |value: Option<f64>| (value.map(|value| value.to_string()).unwrap_or_default(), value, false);
    let facts = [
        Some(entry.features.variables as f64),
        entry.dimension().map(|d| d as f64),
        entry.fact(|row| if entry.features.is_real() { row.real } else { row.distinct }).map(|n| n as f64),
    ];
    let times = report.columns.iter().map(|column| {
        let cell = time_cell(report, entry, column);
        (cell.text, entry.time(column), cell.bold)
    });

    let word = |text: String| (text, None, false);
    let feasible = has_real.then(|| word(entry.fact(|row| row.feasible.clone()).unwrap_or_default()));
    let known = [word(entry.name.clone())].into_iter().chain(facts.map(number)).chain(feasible);
    Row { cells: known.chain(times).chain([word(overall(entry))]).collect(), faulty }
}

/// Headings, each with a text.
fn sections(report: &Report, entry: &Entry, details: Details<'_>) -> Vec<(String, String)> {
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
        let answer = (row.status == crate::Status::Ok)
            .then(|| details(run, Detail::Answer { system: &own.system, solver: &own.solver }));
        let remark =
            if row.is_decision() && !row.reason.is_empty() { format!("; {}", row.reason) } else { String::new() };
        sections.push((
            format!("{}: {}, {} s, {} MiB{remark}", row.solver, row.status, row.wall_s, row.peak_mb),
            answer.flatten().unwrap_or_else(|| row.reason.clone()),
        ));
    }
    sections
}

pub(crate) fn page(report: &Report, plots: &[(String, String)], details: Details<'_>) -> Result<String, Error> {
    let found: Vec<Vec<String>> = report.systems.iter().map(|entry| faults(&entry.solves, &entry.checks)).collect();
    let troubles: Vec<_> = found
        .iter()
        .enumerate()
        .filter(|(_, lines)| !lines.is_empty())
        .map(|(index, lines)| (index, &report.systems[index].name, lines))
        .collect();
    let standings: Vec<Standing> = report.systems.iter().map(|entry| entry.ties().best()).collect();
    let statistics = statistics(report);
    let labels = report.columns.iter().map(|column| column.label.as_str());
    let solves: Vec<_> = report.systems.iter().flat_map(|entry| entry.solves.iter().cloned()).collect();
    let checks: Vec<_> = report.systems.iter().flat_map(|entry| entry.checks.iter().cloned()).collect();
    let real = real_summary(&solves, &checks);
    let values = context! {
        title => report.runs.iter().map(|run| run.name.as_str()).collect::<Vec<_>>().join(", "),
        runs => report.runs.iter().map(|run| (&run.name, &run.processor, &run.versions)).collect::<Vec<_>>(),
        solved => report.systems.iter().filter(|entry| report.columns.iter().any(|column| entry.time(column).is_some())).count(),
        proved => standings.iter().filter(|standing| standing.is_proved()).count(),
        independent => standings.iter().filter(|&&standing| standing == Standing::Proved).count(),
        certified => report.systems.iter().filter(|entry| entry.checks.iter().any(|row| row.verdict == Verdict::Certified)).count(),
        checked => report.systems.iter().any(|entry| !entry.checks.is_empty()),
        warnings => report.warnings(),
        troubles,
        real,
        statistics => (&statistics.header, statistics.rows.iter().map(|row| row.iter().map(|cell| &cell.text).collect::<Vec<_>>()).collect::<Vec<_>>(), &statistics.notes),
        header => ["system", "variables", "dimension", "roots"].into_iter().chain(real.as_ref().map(|_| "feasible")).chain(labels).chain(["checks"]).collect::<Vec<_>>(),
        rows => report.systems.iter().zip(&found).map(|(entry, lines)| row(report, entry, !lines.is_empty(), real.is_some())).collect::<Vec<_>>(),
        details => report.systems.iter().map(|entry| sections(report, entry, details)).collect::<Vec<_>>(),
        plots => &plots[..plots.len().min(MAX_PLOTS)],
        legend => crate::tables::LEGEND,
    };

    // The name's extension turns escaping on.
    Environment::new()
        .render_named_str("page.html", include_str!("page.html"), values)
        .map_err(|error| Error::Drawing(error.to_string()))
}
