//! The marks that tasks leave as they start and end. They outlast Slurm's memory of a job.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::host::files::write_atomically;

#[derive(Clone, Copy, Debug)]
pub(super) enum Mark {
    Started,
    /// It has done all that it could.
    Done,
    /// It has left jobs for which its time would not do.
    Paused,
}

/// Those of the latest array of one phase.
pub(super) struct Marks(PathBuf);

impl Marks {
    pub fn of(root: &Path, phase: &str) -> Self {
        Self(root.join("slurm/marks").join(phase))
    }

    /// A mark holds the number of the array.
    pub fn leave(&self, task: usize, mark: Mark) -> Result<()> {
        let number = std::env::var("SLURM_ARRAY_JOB_ID").unwrap_or_default();
        write_atomically(&self.0.join(format!("{task}.{mark:?}")), number.as_bytes())
    }

    pub fn count(&self, mark: Mark) -> usize {
        self.files(mark).count()
    }

    pub fn array_number(&self) -> Option<u64> {
        self.files(Mark::Started).find_map(|path| fs::read_to_string(path).ok()?.parse().ok())
    }

    pub fn clear(&self) -> Result<()> {
        match fs::remove_dir_all(&self.0) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
            result => result.with_context(|| format!("cannot remove {}", self.0.display())),
        }
    }

    fn files(&self, mark: Mark) -> impl Iterator<Item = PathBuf> {
        let paths = fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| entry.path());
        paths.filter(move |path| path.extension().is_some_and(|own| *own == *format!("{mark:?}")))
    }
}
