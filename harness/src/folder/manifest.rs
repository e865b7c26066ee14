//! `run.json`: what was run, how, and on what.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{file_sha256, write_atomically};
use crate::job::own_binary;

const FORMAT: u64 = 1;

#[derive(Serialize)]
pub struct Manifest {
    format: u64,
    /// Those of the latest run in the folder.
    settings: Value,
    seed: u64,
    versions: BTreeMap<&'static str, String>,
    processor: String,
    cores: usize,
    /// Of this run and of earlier ones in the folder.
    pub systems: BTreeMap<String, SystemEntry>,
    /// A message for each file that could not be read.
    pub unreadable: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SystemEntry {
    pub corpus: String,
    /// Of the file in `systems/`, which has the variables in the run's order.
    pub sha256: String,
    pub variables: usize,
    pub equations: usize,
    pub degree: u64,
    pub terms: usize,
}

impl SystemEntry {
    /// A rough guess at how hard the system is.
    pub fn size(&self) -> u64 {
        (self.variables * self.terms) as u64 * self.degree
    }
}

#[derive(Deserialize)]
struct Header {
    format: u64,
}

#[derive(Deserialize)]
struct Earlier {
    systems: BTreeMap<String, SystemEntry>,
}

impl Manifest {
    pub const FILE: &str = "run.json";

    /// The manifest for a run in this folder, with the systems of earlier runs there.
    pub fn open(root: &Path, settings: Value, seed: u64) -> Result<Self> {
        let (path, mut systems) = (root.join(Self::FILE), BTreeMap::new());
        if path.exists() {
            let (text, damaged) = (corpus::read_text(&path)?, || format!("{} is damaged", path.display()));
            let Header { format } = serde_json::from_str(&text).with_context(damaged)?;
            ensure!(
                format == FORMAT,
                "{} has format {format}, and this version reads format {FORMAT}; a newer Trivet may open it",
                path.display()
            );
            systems = serde_json::from_str::<Earlier>(&text).with_context(damaged)?.systems;
        }
        let binary = file_sha256(own_binary()?.as_ref()).context("cannot read this program's own file")?;
        let mut versions = BTreeMap::from([("trivet", env!("CARGO_PKG_VERSION").into()), ("binary", binary)]);
        versions.extend(algebra::library_versions());
        Ok(Self {
            format: FORMAT,
            settings,
            seed,
            versions,
            processor: processor(),
            cores: crate::cli::cores(),
            systems,
            unreadable: Vec::new(),
        })
    }

    /// The SHA-256 of the running program.
    pub fn binary(&self) -> &str {
        &self.versions["binary"]
    }

    pub fn write(&self, root: &Path) -> Result<()> {
        write_atomically(&root.join(Self::FILE), serde_json::to_string_pretty(self)?.as_bytes())
    }
}

fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    model.unwrap_or(std::env::consts::ARCH).into()
}
