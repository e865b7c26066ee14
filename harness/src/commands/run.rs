//! `trivet run`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use algebra::{Poly, System};
use anyhow::{Context, Result, ensure};
use corpus::Entry;
use reports::SystemRecord;
use serde_json::json;

use crate::commands::cli;
use crate::commands::shared::{selection, setup};
use crate::folder::{self, Folder, Manifest, Stored};
use crate::host::{Exit, files, interrupt, machine, output};
use crate::job::Backend;
use crate::policy::{Roles, Verifiers};
use crate::process::Limits;
use crate::run::{Run, slurm, summary};

pub fn execute(arguments: &cli::Run) -> Result<Exit> {
    let solvers = Backend::choose(&arguments.solvers)?;
    let verifiers = Verifiers::new(&arguments.verifiers)?;
    let (shard, shards) = arguments.shard.unwrap_or((1, 1));
    let entries: Vec<_> = selection::systems(&arguments.corpus, &arguments.systems)?
        .into_iter()
        .skip(shard - 1)
        .step_by(shards)
        .collect();
    let mut options = arguments.method.options();
    options.decide = arguments.decide;
    let threads = arguments.threads.get();
    let repeat = arguments.repeat.get();
    let jobs = arguments.jobs.map_or_else(|| (machine::cores() / threads).max(1), usize::from);
    let limits = Limits { seconds: arguments.timeout, bytes: arguments.memory.bytes };
    let settings = json!({
        "corpus": arguments.corpus, "systems": arguments.systems,
        "verifiers": arguments.verifiers, "timeout_s": limits.seconds, "memory_mb": limits.megabytes(), "jobs": jobs,
        "threads": threads, "repeat": repeat, "shard": format!("{shard}/{shards}"),
        "order": arguments.method.common.order.to_string(), "options": options,
    });

    let suffix = if shards > 1 { format!("-{shard}-of-{shards}") } else { String::new() };
    let folder = Folder::open(&arguments.out.clone().unwrap_or_else(|| default_folder(&arguments.corpus, &suffix)))?;
    let mut manifest = Manifest::open(folder.root(), settings, options.seed)?;
    manifest
        .versions
        .extend(solvers.iter().filter_map(|backend| Some((backend.name().into(), backend.version()?.into()))));
    if arguments.certify {
        manifest.admit_certificates();
    }
    slurm::gather(folder.root())?;

    let reading = arguments.input.reading();
    let mut systems = BTreeSet::new();
    for (name, entry) in &entries {
        match (|| arguments.method.common.order.apply(&selection::load(entry, &reading)?).with_context(|| name.clone()))(
        ) {
            Ok(system) => {
                manifest.systems.insert(name.clone(), store(&folder, name, entry, &system)?);
                manifest.admit(&system);
                systems.insert(name.clone());
            }
            Err(error) => {
                output::error(format_args!("{error:#}"));
                manifest.unreadable.push(format!("{error:#}"));
            }
        }
    }
    ensure!(!systems.is_empty() || entries.is_empty(), "no system could be read");

    let mut run = Run {
        root: folder.root().into(),
        manifest,
        systems,
        solvers,
        roles: Roles::new(&arguments.solvers),
        supplements: Backend::supplements(&arguments.solvers),
        verifiers,
        certify: arguments.certify,
        options,
        limits,
        threads,
        jobs,
        repeat,
    };
    run.settle_solvers();
    run.manifest.write(folder.root())?;

    let (results, unfinished) = if arguments.cluster.slurm {
        run.execute_on_slurm(&setup::cluster(&arguments.cluster))?
    } else {
        interrupt::say_on_exit(format!(
            "\nStopped. The finished results are in {}; the same command goes on from there.",
            run.root.display()
        ));
        (run.execute()?, 0)
    };

    folder.sweep_up();
    super::report::write(&[Stored::open(&run.root)?], &run.root.join("report"))?;
    let (text, exit) = summary::summarize(&run, &results);
    output::print(text)?;
    if unfinished > 0 {
        output::note(format_args!(
            "Tasks ended early, and left {} unfinished; see slurm/logs. The same command submits what is missing.",
            output::count(unfinished, "system")
        ));
    }
    Ok(if unfinished > 0 && exit == Exit::Fine { Exit::Undecided } else { exit })
}

fn default_folder(corpora: &[String], suffix: &str) -> PathBuf {
    let label = |corpus: &String| {
        let name = Path::new(corpus).file_name().map_or("corpus".into(), |name| name.to_string_lossy());
        name.replace(|c: char| !c.is_alphanumeric() && !"._-".contains(c), "-")
    };
    Path::new("runs").join(corpora.iter().take(3).map(label).collect::<Vec<_>>().join("+") + suffix)
}

/// Workers read the system from the run folder, which then stands on its own.
fn store(folder: &Folder, name: &str, entry: &Entry, system: &System) -> Result<SystemRecord> {
    let text = system.to_json();
    let path = folder.root().join(folder::system_path(name));
    if !std::fs::read(&path).is_ok_and(|stored| stored == text.as_bytes()) {
        files::write_atomically(&path, text.as_bytes())?;
    }
    let mut record = SystemRecord::default();
    record.corpus = entry.origin().into();
    record.sha256 = files::sha256(text);
    record.variables = system.ring.coordinates().len();
    record.equations = system.equations.len();
    record.inequalities = system.is_real().then(|| system.polys().count() - system.equations.len());
    record.degree = selection::measured(system).map(Poly::total_degree).max().unwrap_or(0);
    record.terms = selection::measured(system).map(Poly::term_count).sum();
    record.bits = selection::measured(system).map(Poly::height).max().unwrap_or(0);
    Ok(record)
}
