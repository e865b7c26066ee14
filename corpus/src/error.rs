//! Errors that name the file, the place and the cause.

use std::path::{Path, PathBuf};

/// Why a corpus or a system could not be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: std::io::Error },
    #[error("{}:{line}:{column}: {cause}", path.display())]
    Syntax { path: PathBuf, line: usize, column: usize, cause: String },
    #[error("{}: {cause}", path.display())]
    Answer { path: PathBuf, cause: algebra::FormatError },
    #[error("{corpus}: {cause}")]
    Corpus { corpus: String, cause: String },
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        |cause| Self::Io { path: path.into(), cause }
    }
}

/// A fault at a byte offset of a text whose file is not known here.
#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: usize,
    pub cause: String,
}

impl Fault {
    pub(crate) fn new(offset: usize, cause: impl ToString) -> Self {
        Self { offset, cause: cause.to_string() }
    }

    pub(crate) fn locate(self, path: &Path, text: &str) -> Error {
        let mut line = 1;
        let mut column = 1;
        for (_, character) in text.char_indices().take_while(|(offset, _)| *offset < self.offset) {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        Error::Syntax { path: path.into(), line, column, cause: self.cause }
    }
}
