//! The run folder: its lock, its layout and its files.

mod ledger;
mod lock;
mod manifest;
mod stored;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use self::lock::{LOCK, Lock};
use crate::host::files::component;
use crate::job::SCRATCH;
pub use ledger::{Ledger, Record};
pub use manifest::Manifest;
pub use stored::Stored;

/// A run folder that no other run is using.
pub struct Folder {
    root: PathBuf,
    _lock: Lock,
}

impl Folder {
    pub fn open(root: &Path) -> Result<Self> {
        let context = || format!("cannot use {} as the run folder", root.display());
        fs::create_dir_all(root).with_context(context)?;
        let is_ours = [LOCK, Manifest::FILE].iter().any(|name| root.join(name).exists());
        let in_the_way = ["solves.csv", "checks.csv", "systems", "answers", "certificates", "report"]
            .into_iter()
            .find(|name| root.join(name).exists());
        ensure!(
            is_ours || in_the_way.is_none(),
            "{}: it holds `{}`, which no run wrote",
            context(),
            in_the_way.unwrap_or_default()
        );

        Ok(Self { root: root.into(), _lock: Lock::take(root)? })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Removes what killed jobs have left. Mostly there is nothing.
    pub fn sweep_up(&self) {
        let _ = fs::remove_dir_all(self.root.join(SCRATCH));
    }
}

pub fn system_path(system: &str) -> PathBuf {
    format!("systems/{}.json", component(system)).into()
}

pub fn answer_path(system: &str, solver: &str) -> PathBuf {
    format!("answers/{}/{}.json", component(system), component(solver)).into()
}

pub fn certificate_path(system: &str, solver: &str) -> PathBuf {
    format!("certificates/{}/{}.txt", component(system), component(solver)).into()
}

pub fn witness_path(system: &str, verifier: &str, left: &str, right: &str) -> PathBuf {
    format!("witnesses/{}/{}.json", component(system), component(&[verifier, left, right].join("."))).into()
}
