//! The run folder: its lock, its layout and its files.

mod ledger;
mod manifest;
mod stored;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};

pub use ledger::{Ledger, Record};
pub use manifest::Manifest;
pub use stored::Stored;

const LOCK: &str = ".lock";
/// Where external programs run.
pub const SCRATCH: &str = ".scratch";

/// A run folder that no other run is using.
pub struct Folder {
    root: PathBuf,
    _lock: File,
}

impl Folder {
    pub fn open(root: &Path) -> Result<Self> {
        let context = || format!("cannot use {} as the run folder", root.display());
        fs::create_dir_all(root).with_context(context)?;
        let is_ours = [LOCK, Manifest::FILE].iter().any(|name| root.join(name).exists());
        let in_the_way = ["solves.csv", "checks.csv", "systems", "answers", "report"]
            .into_iter()
            .find(|name| root.join(name).exists());
        ensure!(
            is_ours || in_the_way.is_none(),
            "{}: it holds `{}`, which no run wrote",
            context(),
            in_the_way.unwrap_or_default()
        );
        let lock = File::options().create(true).append(true).open(root.join(LOCK)).with_context(context)?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { root: root.into(), _lock: lock }),
            Err(TryLockError::WouldBlock) => {
                bail!("another run is using {}; wait for it, or choose another --out", root.display())
            }
            Err(TryLockError::Error(cause)) => Err(cause).with_context(context),
        }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Removes what killed jobs have left. Mostly there is nothing.
    pub fn sweep_up(&self) {
        let _ = fs::remove_dir_all(self.root.join(SCRATCH));
    }
}

/// A name as one path component. Only what a file system would misread is escaped, as in a URL.
pub fn component(name: &str) -> String {
    let escape = |(i, c): (usize, char)| {
        if matches!(c, '/' | '\\' | '%' | '\0') || (c == '.' && i == 0) {
            format!("%{:02X}", c as u32)
        } else {
            c.into()
        }
    };
    let escaped: String = name.chars().enumerate().map(escape).collect();
    // File systems allow 255 bytes, and an extension follows.
    if escaped.len() <= 200 {
        escaped
    } else {
        escaped.chars().take(40).chain(['~']).chain(sha256(name).chars().take(16)).collect()
    }
}

pub fn system_path(system: &str) -> PathBuf {
    format!("systems/{}.json", component(system)).into()
}

pub fn answer_path(system: &str, solver: &str) -> PathBuf {
    format!("answers/{}/{}.json", component(system), component(solver)).into()
}

pub fn witness_path(system: &str, verifier: &str, left: &str, right: &str) -> PathBuf {
    format!("witnesses/{}/{}.json", component(system), component(&[verifier, left, right].join("."))).into()
}

/// Of a parameter homotopy: a row's answer, or as `txt` what went wrong with it.
pub fn row_path(row: usize, extension: &str) -> PathBuf {
    format!("rows/{row}.{extension}").into()
}

/// The file appears whole or not at all.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let partial = path.with_extension("partial");
    let written = fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
        .and_then(|()| fs::write(&partial, bytes))
        .and_then(|()| fs::rename(&partial, path));
    if written.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&partial);
    }
    written.with_context(|| format!("cannot write {}", path.display()))
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub fn file_sha256(path: &Path) -> std::io::Result<String> {
    let mut hasher = Sha256::new();
    std::io::copy(&mut std::io::BufReader::with_capacity(1 << 16, File::open(path)?), &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}
