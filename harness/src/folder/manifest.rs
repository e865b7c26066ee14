//! `run.json`: what was run, how, and on what.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use reports::SystemRecord;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::host::files::{file_sha256, write_atomically};
use crate::host::machine::{cores, own_binary, processor};

const FORMAT: u64 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Manifest {
    format: u64,
    /// Those of the latest run in the folder.
    pub settings: Value,
    seed: u64,
    pub versions: BTreeMap<String, String>,
    pub processor: String,
    cores: usize,
    /// Of this run and of earlier ones in the folder.
    pub systems: BTreeMap<String, SystemRecord>,
    /// A message for each file that could not be read.
    pub unreadable: Vec<String>,
}

#[derive(Deserialize)]
struct Header {
    format: u64,
}

impl Manifest {
    pub const FILE: &str = "run.json";

    pub fn read(root: &Path) -> Result<Self> {
        let path = root.join(Self::FILE);
        ensure!(path.exists(), "{} is no run folder: it has no {}", root.display(), Self::FILE);
        let text = corpus::read_text(&path)?;
        let damaged = || format!("{} is damaged", path.display());
        let Header { format } = serde_json::from_str(&text).with_context(damaged)?;
        ensure!(
            format == FORMAT,
            "{} has format {format}, and this version reads format {FORMAT}; a newer Trivet may open it",
            path.display()
        );
        serde_json::from_str(&text).with_context(damaged)
    }

    /// The manifest for a run in this folder, with the systems and the programs' versions of earlier runs there.
    pub fn open(root: &Path, settings: Value, seed: u64) -> Result<Self> {
        let earlier = root.join(Self::FILE).exists().then(|| Self::read(root)).transpose()?;
        let (systems, mut versions) = earlier.map(|earlier| (earlier.systems, earlier.versions)).unwrap_or_default();
        let binary = file_sha256(own_binary()?.as_ref()).context("cannot read this program's own file")?;
        let own = [("trivet", env!("CARGO_PKG_VERSION").into()), ("binary", binary)];
        versions
            .extend(own.into_iter().chain(algebra::library_versions()).map(|(name, version)| (name.into(), version)));
        Ok(Self {
            format: FORMAT,
            settings,
            seed,
            versions,
            processor: processor(),
            cores: cores(),
            systems,
            unreadable: Vec::new(),
        })
    }

    /// The SHA-256 of the running program.
    pub fn binary(&self) -> &str {
        self.versions.get("binary").map_or("", String::as_str)
    }

    pub fn write(&self, root: &Path) -> Result<()> {
        write_atomically(&root.join(Self::FILE), serde_json::to_string_pretty(self)?.as_bytes())
    }
}
