//! Naming, writing and hashing files.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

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

/// The file appears whole or not at all.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    stream_atomically(path, |out| out.write_all(bytes))
}

/// The same for what `fill` writes.
pub fn stream_atomically(path: &Path, fill: impl FnOnce(&mut BufWriter<File>) -> std::io::Result<()>) -> Result<()> {
    let partial = path.with_extension("partial");
    let written = fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
        .and_then(|()| File::create(&partial))
        .map(BufWriter::new)
        .and_then(|mut out| fill(&mut out).and_then(|()| out.flush()))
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
