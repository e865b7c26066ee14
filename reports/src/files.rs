//! Writing the files of a report.

use std::fs;
use std::path::{Path, PathBuf};

/// Why a report could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("cannot write {}: {cause}", path.display())]
    Io { path: PathBuf, cause: std::io::Error },
    #[error("the report could not be drawn: {0}")]
    Drawing(String),
}

pub(crate) fn write_file(folder: &Path, name: &str, text: &str) -> Result<(), Error> {
    let path = folder.join(name);
    fs::create_dir_all(folder).and_then(|()| fs::write(&path, text)).map_err(|cause| Error::Io { path, cause })
}

/// Names as the stem of a file that LaTeX can read. Where that changes a name, a number keeps files apart.
pub(crate) fn file_stem(parts: &[&str], number: usize) -> String {
    let joined = parts.join("-");
    let stem: String = joined
        .chars()
        .take(100)
        .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' })
        .collect();
    if stem == joined { stem } else { format!("{}-{number}", stem.trim_end_matches('-')) }
}
