//! Run records in; tables, plots, an HTML page and the gate's judgement out.

mod escape;
mod findings;
mod gate;
mod html;
mod plots;
mod records;
mod report;
mod table;
mod tables;
mod trust;

use std::fs;
use std::path::{Path, PathBuf};

pub use findings::{Disagreement, conflicting_facts, disagreements, faults};
pub use gate::Gate;
pub use html::Detail;
pub use records::{CheckRecord, RunRecords, SolveRecord, Status, SystemRecord, Verdict};
pub use report::Report;
pub use table::Table;
pub use tables::{solver_summary, stability_table, verifier_summary};
#[doc(hidden)]
pub use trust::{Standing, Ties};

/// Why a report could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("cannot write {}: {cause}", path.display())]
    Io { path: PathBuf, cause: std::io::Error },
    #[error("the report could not be drawn: {0}")]
    Drawing(String),
}

fn write_file(folder: &Path, name: &str, text: &str) -> Result<(), Error> {
    let path = folder.join(name);
    fs::create_dir_all(folder).and_then(|()| fs::write(&path, text)).map_err(|cause| Error::Io { path, cause })
}

/// The distinct names, in order.
fn names<'a>(all: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    all.map(String::as_str).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// `None` for no values.
fn geometric_mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp())
}
