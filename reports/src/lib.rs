//! Run records in; tables and plots out.

mod cactus;
mod findings;
mod records;
mod table;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

pub use findings::{Disagreement, conflicting_facts, disagreements};
pub use records::{CheckRecord, SolveRecord, Status, Verdict};
pub use table::Table;
pub use tables::{solver_summary, timing_table, verifier_summary};

/// Why a report could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: std::io::Error },
    #[error("the plot could not be drawn: {0}")]
    Plot(String),
}

/// Writes `times.md`, `times.csv` and `cactus.svg` into a folder.
pub fn write(folder: &Path, solves: &[SolveRecord], checks: &[CheckRecord]) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(|cause| Error::Io { path: folder.into(), cause })?;
    let times = timing_table(solves, checks);
    for (name, text) in
        [("times.md", times.to_markdown()), ("times.csv", times.to_csv()), ("cactus.svg", cactus::svg(solves)?)]
    {
        let path = folder.join(name);
        fs::write(&path, text).map_err(|cause| Error::Io { path, cause })?;
    }
    Ok(())
}

/// The distinct names, in order.
fn names<'a>(all: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    all.map(String::as_str).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}
