//! The systems of a report, by how far their best answer is trusted. `None` stands for no answer.

use serde::Serialize;

use crate::level::Level;
use crate::report::Report;

#[derive(Serialize)]
pub(super) struct Share {
    style: &'static str,
    name: &'static str,
    meaning: &'static str,
    systems: usize,
}

/// A class in `page.css`.
pub(super) fn style(level: Option<Level>) -> &'static str {
    match level {
        Some(Level::Certified) => "certified",
        Some(Level::Independent) => "independent",
        Some(Level::OwnEngine) => "own-engine",
        Some(Level::Consistent) => "consistent",
        Some(Level::Unchecked) => "unchecked",
        Some(Level::Disputed) => "disputed",
        None => "no-answer",
    }
}

pub(super) fn name(level: Option<Level>) -> &'static str {
    level.map_or("no answer", Level::name)
}

/// In the order of [`Level::ALL`], and then those with no answer.
pub(super) fn shares(report: &Report) -> Vec<Share> {
    let best: Vec<Option<Level>> = report.systems.iter().map(|entry| entry.best_level()).collect();
    let share = |level: Option<Level>| Share {
        style: style(level),
        name: name(level),
        meaning: level.map_or("every solver met a limit, declined or failed", Level::meaning),
        systems: best.iter().filter(|&&own| own == level).count(),
    };
    Level::ALL.into_iter().map(Some).chain([None]).map(share).collect()
}
