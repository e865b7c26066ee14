//! A run folder, opened to be read.

use std::path::{Path, PathBuf};

use anyhow::Result;
use reports::RunRecords;

use super::{Ledger, Manifest};
use crate::host::files::write_atomically;

pub struct Stored {
    pub root: PathBuf,
    pub manifest: Manifest,
    pub records: RunRecords,
}

impl Stored {
    pub fn open(root: &Path) -> Result<Self> {
        let manifest = Manifest::read(root)?;
        let mut records = RunRecords::default();
        records.name = std::path::absolute(root)?.file_name().unwrap_or_default().to_string_lossy().into();
        records.processor = manifest.processor.clone();
        records.versions = manifest.versions.clone();
        records.systems = manifest.systems.clone();
        records.solves = Ledger::read(root)?.rows().cloned().collect();
        records.checks = Ledger::read(root)?.rows().cloned().collect();
        Ok(Self { root: root.into(), manifest, records })
    }

    /// Copies one of its files to the same place in another folder, if it is there.
    pub fn copy(&self, path: &Path, to: &Path) -> Result<()> {
        match std::fs::read(self.root.join(path)) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Ok(()),
            bytes => write_atomically(&to.join(path), &bytes?),
        }
    }
}
