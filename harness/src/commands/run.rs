//! `trivet run`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use algebra::{Poly, System};
use anyhow::{Context, Result, ensure};
use corpus::Entry;
use serde_json::json;

use crate::folder::{self, Folder, Manifest, SystemEntry};
use crate::process::Limits;
use crate::run::{Run, summary};
use crate::selection::{self, Verifiers};
use crate::{Exit, cli, output};

pub fn execute(arguments: &cli::Run) -> Result<Exit> {
    let (solvers, verifiers) = (selection::solvers(&arguments.solvers)?, Verifiers::new(&arguments.verifiers)?);
    let entries = selection::systems(&arguments.corpus, &arguments.systems)?;
    let (options, threads) = (arguments.method.options(), arguments.threads.get());
    let jobs = arguments.jobs.map_or_else(|| (cli::cores() / threads).max(1), usize::from);
    let limits = Limits { seconds: arguments.timeout, bytes: arguments.memory.bytes };
    let settings = json!({
        "corpus": arguments.corpus, "systems": arguments.systems, "solvers": solvers, "verifiers": arguments.verifiers,
        "timeout_s": limits.seconds, "memory_mb": limits.megabytes(), "jobs": jobs, "threads": threads,
        "order": arguments.method.order.to_string(), "options": options,
    });

    let folder = Folder::open(&arguments.out.clone().unwrap_or_else(|| default_folder(&arguments.corpus)))?;
    let mut manifest = Manifest::open(folder.root(), settings, options.seed)?;
    let mut systems = BTreeSet::new();
    for (name, entry) in entries {
        let load = || arguments.method.order.apply(&entry.load()?).with_context(|| name.clone());
        match load() {
            Ok(system) => {
                manifest.systems.insert(name.clone(), store(&folder, &name, &entry, &system)?);
                systems.insert(name);
            }
            Err(error) => {
                output::error(format_args!("{error:#}"));
                manifest.unreadable.push(format!("{error:#}"));
            }
        }
    }
    ensure!(!systems.is_empty(), "no system could be read");
    manifest.write(folder.root())?;

    let run = Run { folder, manifest, systems, solvers, verifiers, options, limits, threads, jobs };
    let results = run.execute()?;
    reports::write(&run.folder.root().join("report"), &results.solves, &results.checks)?;
    let (text, exit) = summary::summarize(&run, &results);
    output::print(text)?;
    Ok(exit)
}

fn default_folder(corpora: &[String]) -> PathBuf {
    let label = |corpus: &String| {
        let name = Path::new(corpus).file_name().map_or("corpus".into(), |name| name.to_string_lossy());
        name.replace(|c: char| !c.is_alphanumeric() && !"._-".contains(c), "-")
    };
    Path::new("runs").join(corpora.iter().take(3).map(label).collect::<Vec<_>>().join("+"))
}

/// Workers read the system from the run folder, which then stands on its own.
fn store(folder: &Folder, name: &str, entry: &Entry, system: &System) -> Result<SystemEntry> {
    let text = system.to_json();
    folder::write_atomically(&folder.root().join(folder::system_path(name)), text.as_bytes())?;
    Ok(SystemEntry {
        corpus: entry.origin().into(),
        sha256: folder::sha256(text),
        variables: system.ring.arity(),
        equations: system.equations.len(),
        degree: system.equations.iter().map(Poly::total_degree).max().unwrap_or(0),
        terms: system.equations.iter().map(Poly::term_count).sum(),
    })
}
