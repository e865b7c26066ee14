//! `trivet report`.

use std::fs;
use std::path::Path;

use algebra::{Answer, System};
use anyhow::Result;
use reports::{Detail, Report};

use crate::commands::cli;
use crate::commands::shared::describe;
use crate::folder::{Stored, answer_path, system_path, witness_path};
use crate::host::{Exit, output};

/// The page shows this much of each text, and names the file for the rest.
const EXCERPT_CHARACTERS: usize = 1500;
/// A larger file is not parsed just to be cut.
const PARSED_BYTES: u64 = 1 << 16;

pub fn execute(arguments: &cli::Report) -> Result<Exit> {
    let runs = arguments.runs.iter().map(|root| Stored::open(root)).collect::<Result<Vec<_>>>()?;
    let folder = arguments.out.clone().unwrap_or_else(|| arguments.runs[0].join("report"));
    let report = write(&runs, &folder)?;
    report.warnings().iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
    output::print(format_args!(
        "{}\nTables, plots and index.html are in {}\n",
        report.statistics().to_text(),
        folder.display()
    ))?;
    Ok(Exit::Fine)
}

pub fn write(runs: &[Stored], folder: &Path) -> Result<Report> {
    let report = Report::new(runs.iter().map(|run| run.records.clone()).collect());
    let excerpt = |run: usize, path: &Path, render: &dyn Fn(&str) -> Option<String>| {
        let file = runs[run].root.join(path);
        let text = (fs::metadata(&file).ok()?.len() <= PARSED_BYTES)
            .then(|| render(&fs::read_to_string(&file).ok()?))
            .flatten();
        Some(match text {
            Some(text) if text.chars().nth(EXCERPT_CHARACTERS).is_none() => text,
            Some(text) => format!(
                "{}…\n(the rest is in {})",
                text.chars().take(EXCERPT_CHARACTERS).collect::<String>(),
                path.display()
            ),
            None => format!("(too long to show; see {})", path.display()),
        })
    };

    report.write(folder, &|run, detail| match detail {
        Detail::System(name) => {
            excerpt(run, &system_path(name), &|json| Some(describe::system(&System::from_json(json).ok()?, []).ok()?.0))
        }
        Detail::Answer { system, solver } => excerpt(run, &answer_path(system, solver), &|json| {
            Some(describe::answer(&Answer::from_json(json).ok()?, solver, false))
        }),
        Detail::Witness { system, verifier, left, right } => {
            excerpt(run, &witness_path(system, verifier, left, right), &|json| Some(json.into()))
        }
        _ => None,
    })?;
    Ok(report)
}
