//! One module for each file format.

mod bertini;
mod listing;
mod logic;
mod msolve;
mod names;
mod phc;
pub(crate) mod singular;
mod smtlib;
mod statements;
mod text;
mod xml;

use std::path::Path;

use algebra::System;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Fault};
use crate::text::read_text;

/// A way to write a system down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    #[serde(alias = "txt", alias = "plain")]
    Text,
    /// SymbolicData's.
    #[serde(alias = "symbolicdata")]
    Xml,
    /// Trivet's own, as in a run folder.
    Json,
    Msolve,
    #[serde(alias = "phcpack")]
    Phc,
    Bertini,
    Singular,
    /// SMT-LIB's logic QF_NRA, for real systems.
    #[serde(alias = "smt2", alias = "smt-lib")]
    Smtlib,
}

/// Why a format cannot hold a system.
#[derive(Debug, thiserror::Error)]
#[error("{format:?} has no place for {what}")]
pub struct Unfit {
    format: Format,
    what: &'static str,
}

impl Format {
    pub const ALL: &[Self] =
        &[Self::Text, Self::Xml, Self::Json, Self::Msolve, Self::Phc, Self::Bertini, Self::Singular, Self::Smtlib];

    pub fn extension(self) -> &'static str {
        self.extensions()[0]
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Text => &["txt", "text"],
            Self::Xml => &["xml"],
            Self::Json => &["json"],
            Self::Msolve => &["ms", "msolve"],
            Self::Phc => &["phc"],
            Self::Bertini => &["bertini", "input"],
            Self::Singular => &["sing", "singular"],
            Self::Smtlib => &["smt2"],
        }
    }

    /// The format that a file's extension suggests. Readers go by the content instead.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.extensions().contains(&extension.as_str()))
    }

    pub(crate) fn of_text(text: &str) -> Self {
        let start = text.trim_start();
        match () {
            _ if start.starts_with('<') => Self::Xml,
            _ if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) => Self::Json,
            _ if smtlib::recognises(text) => Self::Smtlib,
            _ if msolve::recognises(text) => Self::Msolve,
            _ if phc::recognises(text) => Self::Phc,
            _ if bertini::recognises(text) => Self::Bertini,
            _ if singular::recognises(text) => Self::Singular,
            _ => Self::Text,
        }
    }
}

/// What the user adds to a system file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The ideal of a Singular script that has several.
    pub ideal: Option<String>,
    /// If there are any, all other variables are parameters.
    pub unknowns: Vec<String>,
}

/// What was read, and what its reader should be told about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Noted<T> {
    pub value: T,
    /// Each names its file and place.
    pub notes: Vec<String>,
}

/// Any format but JSON, whose errors have places of their own. `notes` gains remarks that stop nothing.
fn parse(text: &str, format: Format, reading: &Reading, notes: &mut Vec<Fault>) -> Result<System, Fault> {
    match format {
        Format::Xml => xml::read(text),
        Format::Smtlib => smtlib::read(text),
        Format::Msolve => msolve::read(text),
        Format::Phc => names::restore(phc::read(text, notes)?, text),
        Format::Bertini => names::restore(bertini::read(text, notes)?, text),
        Format::Singular => names::restore(singular::read(text, reading.ideal.as_deref(), notes)?, text),
        Format::Text | Format::Json => text::read(text, notes),
    }
}

impl Reading {
    /// Reads one system file, or standard input for `-`. Its format is recognised by its content.
    pub fn file(&self, path: &Path) -> Result<Noted<System>, Error> {
        self.text(&read_text(path)?, path)
    }

    /// Reads the text of a system file. `path` is its name in messages.
    pub fn text(&self, text: &str, path: &Path) -> Result<Noted<System>, Error> {
        let mut notes = Vec::new();
        let format = Format::of_text(text);
        let system = match format {
            Format::Json => System::from_json(text).map_err(|cause| Error::Answer { path: path.into(), cause })?,
            format => parse(text, format, self, &mut notes).map_err(|fault| fault.locate(path, text))?,
        };
        if self.ideal.is_some() && format != Format::Singular {
            let cause = "an ideal is chosen, but this is no Singular script".into();
            return Err(Error::Corpus { corpus: path.display().to_string(), cause });
        }

        let mut notes: Vec<String> = notes.into_iter().map(|note| note.locate(path, text).to_string()).collect();
        if format == Format::Json {
            notes.extend(algebra::unknown_system_keys(text).iter().map(|note| format!("{}: {note}", path.display())));
        }
        Ok(Noted { value: self.with_unknowns(system, &path.display().to_string())?, notes })
    }

    pub(crate) fn with_unknowns(&self, system: System, name: &str) -> Result<System, Error> {
        if self.unknowns.is_empty() {
            return Ok(system);
        }
        system.solved_for(&self.unknowns).ok_or_else(|| Error::Corpus {
            corpus: name.into(),
            cause: format!(
                "the unknowns {} are not distinct variables of the system, which has {}",
                self.unknowns.join(", "),
                system.ring.coordinates().join(", ")
            ),
        })
    }
}

/// Reads one system file, or standard input for `-`. Its format is recognised by its content.
pub fn read(path: &Path) -> Result<System, Error> {
    Ok(Reading::default().file(path)?.value)
}

/// A text that [`read`] takes back to the same system.
///
/// Variables whose names the format's own program would misread are renamed, and a comment records the names.
/// In SMT-LIB a radical becomes one more variable, which has just its value.
pub fn write(system: &System, format: Format) -> Result<String, Unfit> {
    use Format::*;
    let p = system.ring.characteristic();
    let is_foreign = matches!(format, Msolve | Phc | Bertini | Singular);
    let obstacles = [
        ((is_foreign || format == Xml) && system.is_real(), "inequalities, or any system over the real numbers"),
        (format == Smtlib && *p != 0, "a prime field"),
        (
            format == Smtlib && !system.is_real(),
            "complex solutions; for the real ones, add the line `field: R` to the system as text",
        ),
        (
            format == Smtlib && !system.ring.coordinates().iter().all(|name| smtlib::is_writable(name)),
            "a variable with the name of one of its functions, such as `and`",
        ),
        (is_foreign && !system.inequations.is_empty(), "inequations"),
        (is_foreign && !system.ring.constants().is_empty(), "radicals"),
        ((is_foreign || matches!(format, Xml | Smtlib)) && !system.parameters.is_empty(), "parameters"),
        (
            is_foreign
                && system.equations.iter().all(|f| f.is_constant())
                && (format == Phc || system.equations.is_empty()),
            "a system without equations",
        ),
        (matches!(format, Phc | Bertini) && *p != 0, "a prime field"),
        (matches!(format, Msolve | Singular) && p.significant_bits() > 31, "a prime above 2^31"),
        (matches!(format, Msolve | Singular) && system.imaginary.is_some(), "complex coefficients"),
        (
            format == Msolve && !system.ring.variables().iter().all(|name| msolve::is_name(name)),
            "variable names with other characters than letters, digits and `_`",
        ),
        (
            matches!(format, Text | Xml)
                && system.imaginary.is_some()
                && listing::imaginary_unit(system.ring.variables()).is_none(),
            "complex coefficients beside the variables `I` and `i`",
        ),
    ];

    if let Some(&(_, what)) = obstacles.iter().find(|obstacle| obstacle.0) {
        return Err(Unfit { format, what });
    }
    Ok(match format {
        Text => text::write(system),
        Xml => xml::write(system),
        Json => system.to_json() + "\n",
        Msolve => msolve::write(system),
        Phc => phc::write(system),
        Bertini => bertini::write(system),
        Singular => singular::write(system),
        Smtlib => smtlib::write(system),
    })
}
