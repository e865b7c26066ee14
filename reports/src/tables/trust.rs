//! How far the answers are trusted, and which systems have none.

use super::times::time_cell;
use crate::level::Level;
use crate::report::Report;
use crate::table::{Cell, Table};

/// A row for each solver, in the order of the report's columns.
pub(crate) fn trust(report: &Report) -> Table {
    let meanings = Level::ALL.map(|level| format!("{}: {}.", level.name(), level.meaning()));
    let legend = format!("Each answer counts once. {}", meanings.join(" "));
    let mut table =
        Table::new("Trust in the answers", ["solver"].into_iter().chain(Level::ALL.map(Level::name)), &legend);

    for column in &report.columns {
        let levels: Vec<Level> = report.systems.iter().filter_map(|entry| entry.level(entry.solve(column)?)).collect();
        let counts = Level::ALL.map(|level| Cell::from(levels.iter().filter(|&&own| own == level).count()));
        table.push([(&column.label).into()].into_iter().chain(counts));
    }
    table
}

/// In the order of the report's systems.
pub(crate) fn unsolved(report: &Report) -> Table {
    let legend = "The systems without an answer, or with disputed ones only, and how each solver ended. > t: stopped after t seconds. \
        memory: stopped at the memory limit. n/a: the method does not cover the system. incomplete: solutions may be lost. \
        error: a crash. wrong: a check disputes it.";
    let labels = report.columns.iter().map(|column| column.label.as_str());
    let header = ["system", "variables", "equations", "degree"].into_iter().chain(labels);
    let mut table = Table::new("Unsolved systems", header, legend);

    for entry in report.systems.iter().filter(|entry| !entry.is_solved()) {
        let own = &entry.features;
        let known = [(&entry.name).into(), own.variables.into(), own.equations.into(), own.degree.into()];
        let endings = report.columns.iter().map(|column| time_cell(report, entry, column));
        table.push(known.into_iter().chain(endings));
    }
    table
}
