//! Answers from anywhere: Trivet's JSON, and lists of chains as other programs print them.

mod brackets;
mod display;
mod singular;

use std::path::Path;

use algebra::{Answer, Component, Kind, Ring};

use crate::error::Fault;
use crate::{Error, read_text};

/// Reads an answer file, whose format is recognised by its content.
///
/// JSON names its own ring. Printed chains are taken to lie in `ring`, whose variable order decides what their initials
/// are. They are read as triangular sets, whose initials do not vanish; if one is not triangular, all are plain zero sets.
pub fn read_answer(path: &Path, ring: &Ring) -> Result<Answer, Error> {
    let text = read_text(path)?;
    if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Answer::from_json(&text).map_err(|cause| Error::Answer { path: path.into(), cause });
    }
    printed(&text, ring).map_err(|fault| fault.locate(path, &text))
}

fn printed(text: &str, ring: &Ring) -> Result<Answer, Fault> {
    let mut components = if singular::recognises(text) {
        singular::read(text, ring)?
    } else {
        brackets::read(&display::flatten(text), ring)?
    };
    components.iter_mut().for_each(|component| component.equations.retain(|equation| !equation.is_zero()));
    let is_triangular = |component: &Component| {
        let variables: std::collections::HashSet<_> =
            component.equations.iter().map(|equation| equation.main_variable()).collect();
        variables.len() == component.equations.len()
    };
    let kind = if components.iter().all(is_triangular) { Kind::TriangularSets } else { Kind::Primes };
    Ok(Answer::new(ring.clone(), kind, components))
}
