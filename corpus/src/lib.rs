//! Where systems come from: files, folders, generated families and SymbolicData.
//!
//! ```
//! let entries = corpus::open("cyclic:3..4")?;
//! assert_eq!(entries[1].name(), "cyclic-4");
//! assert_eq!(entries[1].load()?.equations.len(), 4);
//! # Ok::<(), corpus::Error>(())
//! ```

mod answers;
mod classic;
mod error;
mod excerpt;
mod families;
mod folder;
mod formats;
mod parameters;
mod random;
mod symbolicdata;
mod text;

use std::path::{Path, PathBuf};

use algebra::System;

pub use answers::{read_answer, read_zero_sets};
pub use error::Error;
pub use formats::{Format, Unfit, write};
pub use parameters::{Parameters, read_number, read_parameters};
pub use random::random_system;
pub use text::read_text;

/// A named system that has not been read or generated yet.
#[derive(Clone, Debug)]
pub struct Entry {
    name: String,
    origin: String,
    source: Source,
}

#[derive(Clone, Debug, PartialEq)]
enum Source {
    File(PathBuf),
    Family(families::Member),
    Example(&'static str),
}

impl Entry {
    /// A file's stem, or a family's name and size.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The corpus or folder that holds it, to tell systems of one name apart.
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// Whether both entries stand for the same file or the same generated system.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (&self.source, &other.source) {
            (Source::File(a), Source::File(b)) => {
                a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
            }
            (a, b) => a == b,
        }
    }

    pub fn load(&self) -> Result<System, Error> {
        match self.source {
            Source::File(ref path) => read(path),
            Source::Family(ref member) => Ok(member.generate()),
            Source::Example(name) => Ok(classic::example(name)),
        }
    }
}

/// Lists a corpus: `classic`, `symbolicdata`, a family such as `cyclic:5..7`, a folder or a file.
///
/// `symbolicdata` is downloaded on first use. A file is read only by [`Entry::load`], so a bad one stops no other.
pub fn open(corpus: &str) -> Result<Vec<Entry>, Error> {
    let path = Path::new(corpus);
    match corpus {
        "classic" => Ok(classic::entries()),
        "symbolicdata" => folder::entries(&symbolicdata::unpacked()?, corpus),
        _ if corpus == "-" || path.exists() => folder::entries(path, corpus),
        _ => families::entries(corpus),
    }
}

/// Reads one system file, or standard input for `-`. Its format is recognised by its content.
pub fn read(path: &Path) -> Result<System, Error> {
    let text = read_text(path)?;
    match Format::of_text(&text) {
        Format::Json => System::from_json(&text).map_err(|cause| Error::Answer { path: path.into(), cause }),
        format => formats::read(&text, format).map_err(|fault| fault.locate(path, &text)),
    }
}

/// How each generated family is named, as in `cyclic:N`, and a line on it.
pub fn families() -> impl Iterator<Item = (String, &'static str)> {
    families::ALL.iter().map(|family| (format!("{}:{}", family.name, family.argument), family.summary))
}
