//! `trivet gate`.

use std::fs;

use algebra::System;
use anyhow::{Result, ensure};
use reports::{Gate, SolveRecord, Status, Verdict};

use crate::commands::cli;
use crate::folder::{Folder, Ledger, Stored, answer_path, system_path};
use crate::host::files::write_atomically;
use crate::host::{Exit, machine, output};
use crate::job::{Scratch, form_of};
use crate::policy::Verifiers;
use crate::process::Limits;

/// A baseline keeps answers up to this size. Larger ones are known by their digest.
const KEPT_BYTES: u64 = 4096;

pub fn execute(arguments: &cli::Gate) -> Result<Exit> {
    let run = Stored::open(&arguments.run)?;
    if arguments.update {
        return update(&run, arguments);
    }

    let baseline = Stored::open(&arguments.baseline)?;
    let threshold = (!arguments.ignore_time).then_some(arguments.threshold);
    let mut gate = Gate::judge(&run.records, &baseline.records, threshold, |new, old| {
        compare(arguments, [&run, &baseline], new, old)
    })?;
    if arguments.certified {
        gate.demand_certificates(&run.records);
    }

    for (path, name, text) in
        [(&arguments.junit, "gate.xml", gate.to_junit()), (&arguments.summary, "gate.md", gate.to_markdown())]
    {
        match path {
            // It may be a device, or a file that a CI system watches.
            Some(path) if path.exists() => fs::write(path, text)?,
            _ => {
                write_atomically(&path.clone().unwrap_or_else(|| run.root.join("report").join(name)), text.as_bytes())?
            }
        }
    }
    output::print(gate.to_text())?;
    Ok(if gate.has_passed() { Exit::Fine } else { Exit::Fault })
}

/// The verdict on two answers of one backend; `Unknown` if a file is not there.
fn compare(
    arguments: &cli::Gate,
    runs: [&Stored; 2],
    new: &SolveRecord,
    old: &SolveRecord,
) -> Result<(Verdict, String)> {
    let [left, right] = runs.map(|run| corpus::read_text(&run.root.join(answer_path(&new.system, &new.solver))));
    let (Ok(system), Ok(left), Ok(right)) =
        (corpus::read_text(&runs[0].root.join(system_path(&new.system))), left, right)
    else {
        return Ok((Verdict::Unknown, String::new()));
    };
    let scratch = Scratch::new(
        Some(&System::from_json(&system)?),
        Limits { seconds: arguments.timeout, bytes: arguments.memory.bytes },
        machine::cores(),
    )?;

    scratch.write("new.json", &left)?;
    scratch.write("old.json", &right)?;
    let verifier = Verifiers::Suitable.for_check(form_of(new).max(form_of(old)), false)[0];
    let checked =
        scratch.check(verifier, "new.json", Some("old.json"), ["the new answer", "the baseline"].map(Into::into))?;
    Ok((checked.verdict, checked.reason))
}

fn update(run: &Stored, arguments: &cli::Gate) -> Result<Exit> {
    if let Some(fault) = reports::faults(&run.records.solves, &run.records.checks).first() {
        output::note(format_args!("A run with a fault makes no baseline: {fault}"));
        return Ok(Exit::Fault);
    }
    ensure!(
        !arguments.baseline.join("systems").exists(),
        "{} is a whole run folder; choose another for the baseline",
        arguments.baseline.display()
    );

    let folder = Folder::open(&arguments.baseline)?;
    let out = folder.root();
    let mut manifest = run.manifest.clone();
    if out.join("answers").exists() {
        fs::remove_dir_all(out.join("answers"))?;
    }

    for row in run.records.solves.iter().filter(|row| row.status == Status::Ok) {
        let path = answer_path(&row.system, &row.solver);
        if fs::metadata(run.root.join(&path)).is_ok_and(|file| file.len() <= KEPT_BYTES) {
            run.copy(&path, out)?;
        }
    }

    // What is committed should not name the machine or the folders that it came from.
    let anonymous = run.records.solves.iter().cloned().map(|mut row| {
        row.node.clear();
        row
    });
    Ledger::of(out, anonymous).rewrite()?;
    manifest.systems.values_mut().for_each(|system| system.corpus.clear());
    manifest.settings.as_object_mut().into_iter().for_each(|settings| drop(settings.remove("corpus")));
    manifest.write(out)?;
    fs::remove_file(out.join(".lock"))?;
    output::print(format_args!(
        "Wrote a baseline of {} to {}\n",
        output::count(run.records.solves.len(), "solve"),
        out.display()
    ))?;
    Ok(Exit::Fine)
}
