//! `trivet convert`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use corpus::{Format, Reading};

use crate::commands::cli;
use crate::commands::shared::selection;
use crate::host::files::{component, write_atomically};
use crate::host::{Exit, output};

pub fn execute(arguments: &cli::Convert) -> Result<Exit> {
    let source = &arguments.system;
    let reading = arguments.input.reading();
    let is_corpus =
        Path::new(source).is_dir() || (source != "-" && corpus::open(source).is_ok_and(|entries| entries.len() > 1));
    if let (true, Some(folder)) = (is_corpus, &arguments.out) {
        return convert_all(source, &reading, arguments.to.unwrap_or(Format::Text), folder);
    }

    let format = arguments.to.or_else(|| Format::of_path(arguments.out.as_ref()?)).unwrap_or(Format::Text);
    let text = corpus::write(&selection::one_system(source, &reading)?, format).with_context(|| source.clone())?;
    match &arguments.out {
        Some(path) => {
            let is_source = path
                .canonicalize()
                .is_ok_and(|path| Path::new(source).canonicalize().is_ok_and(|source| source == path));
            ensure!(!is_source, "{} is the file being read, and its comments would be lost", path.display());
            write_atomically(path, text.as_bytes())?;
        }
        None => output::print(text)?,
    }
    Ok(Exit::Fine)
}

fn convert_all(corpus: &str, reading: &Reading, format: Format, folder: &Path) -> Result<Exit> {
    let is_source =
        folder.canonicalize().is_ok_and(|folder| Path::new(corpus).canonicalize().is_ok_and(|source| source == folder));
    ensure!(!is_source, "{} is the folder being read; choose another", folder.display());
    let entries = selection::systems(&[corpus.into()], &[])?;
    let mut written = 0;
    for (name, entry) in &entries {
        match selection::load(entry, reading)
            .and_then(|system| corpus::write(&system, format).with_context(|| name.clone()))
        {
            Ok(text) => {
                write_atomically(&folder.join(format!("{}.{}", component(name), format.extension())), text.as_bytes())?;
                written += 1;
            }
            Err(error) => output::error(format_args!("{error:#}")),
        }
    }

    output::print(format_args!(
        "Wrote {written} of {} to {}\n",
        output::count(entries.len(), "system"),
        folder.display()
    ))?;
    Ok(if written == entries.len() { Exit::Fine } else { Exit::BadInput })
}
