//! Finding the system files in a folder.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Entry, Error, Source};

/// SymbolicData's folders of polynomial systems, in its package and in its repository.
const COLLECTIONS: [&str; 4] = ["INTPS", "GenPS", "IntPS", "ModPS"];

/// The entries of a folder and all below it, or of one file.
pub(crate) fn entries(root: &Path, label: &str) -> Result<Vec<Entry>, Error> {
    let mut files = Vec::new();
    if root.is_dir() {
        collect(root, &mut files, &mut HashSet::new())?;
    } else {
        files.push(root.to_path_buf());
    }
    // SymbolicData keeps other kinds of XML beside its systems.
    let is_in_collection = |file: &PathBuf| COLLECTIONS.contains(&folder_name(file));
    let has_collection = |names: &[&str]| files.iter().any(|file| names.contains(&folder_name(file)));
    if root.is_dir() && has_collection(&["INTPS", "IntPS"]) && has_collection(&["GenPS", "ModPS"]) {
        files.retain(is_in_collection);
    }
    if files.is_empty() {
        return Err(Error::Corpus { corpus: label.into(), cause: "the folder holds no system file (*.xml)".into() });
    }
    let entry = |file: PathBuf| {
        let mut name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if folder_name(&file) == "GenPS" && !name.ends_with(".Generators") {
            name.push_str(".Generators");
        }
        let below = file.strip_prefix(root).ok().and_then(Path::parent).unwrap_or(Path::new(""));
        let origin = Path::new(label).join(below).to_string_lossy().trim_end_matches('/').to_owned();
        Entry { name, origin, source: Source::File(file) }
    };
    Ok(files.into_iter().map(entry).collect())
}

fn folder_name(file: &Path) -> &str {
    file.parent().and_then(Path::file_name).and_then(|name| name.to_str()).unwrap_or_default()
}

/// `seen` guards against symbolic links that loop.
fn collect(folder: &Path, files: &mut Vec<PathBuf>, seen: &mut HashSet<PathBuf>) -> Result<(), Error> {
    if !seen.insert(folder.canonicalize().map_err(Error::io(folder))?) {
        return Ok(());
    }
    let listing = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listing.map_err(Error::io(folder))?;
    paths.retain(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    for path in paths {
        if path.is_dir() {
            collect(&path, files, seen)?;
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
            files.push(path);
        }
    }
    Ok(())
}
