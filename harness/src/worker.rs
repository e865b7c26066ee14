//! The inside of a worker process.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use algebra::{Answer, System};
use anyhow::{Context, Result};
use serde_json::value::RawValue;
use solvers::Failure;
use verifier::{Point, Side, Verdict, Witness};

use crate::folder::write_atomically;
use crate::job::{Finding, Job, Report, Task};
use crate::{Exit, output};

/// As much as the main thread has, since the recursions are as deep on any thread.
const STACK_BYTES: usize = 8 << 20;
/// Completing a witness may take this long, or as long as finding it took.
const COMPLETION_TIME: Duration = Duration::from_secs(2);

pub fn execute(job: &str) -> Result<Exit> {
    let job: Job = serde_json::from_str(job)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(job.threads).stack_size(STACK_BYTES).use_current_thread();
    pool.build_global().context("cannot allocate the threads")?;
    let system = System::from_json(&read(&job.system))?;
    match &job.task {
        Task::Solve { solver, options, answer } => solve(&system, solver, options, answer),
        Task::Check { verifier, left, right, names, witness } => {
            let right = right.as_deref().map(|path| Answer::from_json(&read(path))).transpose()?;
            check(&system, verifier, &Answer::from_json(&read(left))?, right.as_ref(), names, witness)
        }
    }
}

fn report(finding: Finding) {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak_kb =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok());
    let line = serde_json::to_string(&Report { finding, peak_mb: peak_kb.map(|kb| kb / 1024.0) })
        .expect("a report serialises");
    // If nobody is listening, there is nobody to tell.
    let _ = output::print(format_args!("{line}\n"));
}

/// Exits at once; freeing a large answer would only add to the time.
fn conclude(finding: Finding) -> ! {
    report(finding);
    process::exit(0)
}

fn read(path: &Path) -> String {
    match fs::read_to_string(path) {
        Ok(text) => text,
        Err(cause) if cause.kind() == std::io::ErrorKind::OutOfMemory => {
            panic!("cannot allocate room for {}", path.display())
        }
        Err(cause) => conclude(Finding::Storage(format!("{}: {cause}", path.display()))),
    }
}

fn write(path: &Path, text: &str) {
    write_atomically(path, text.as_bytes()).unwrap_or_else(|cause| conclude(Finding::Storage(format!("{cause:#}"))));
}

fn solve(system: &System, solver: &str, options: &solvers::Options, path: &Path) -> Result<Exit> {
    match solvers::find(solver).context("no such solver")?.solve(system, options) {
        Ok(answer) => {
            write(path, &answer.to_json());
            conclude(Finding::Solved { facts: answer.facts, components: answer.components.len() as u64 })
        }
        Err(Failure::NotApplicable(reason)) => conclude(Finding::NotApplicable(reason)),
        Err(failure) => Err(failure.into()),
    }
}

fn check(
    system: &System,
    verifier: &str,
    left: &Answer,
    right: Option<&Answer>,
    names: &[String; 2],
    path: &Path,
) -> Result<Exit> {
    let start = Instant::now();
    let mut witness = match verifier::find(verifier).context("no such verifier")?.check(system, left, right)? {
        Verdict::Equal => conclude(Finding::Equal),
        Verdict::Differ(witness) => witness,
        Verdict::Unknown(reason) => conclude(Finding::Unknown(reason)),
        other => anyhow::bail!("unexpected verdict {other:?}"),
    };
    write(path, &witness_file(&witness, verifier, names)?);
    report(Finding::Differ { wrong: witness.wrong, point: describe(&witness, names) });

    let patience = COMPLETION_TIME.max(start.elapsed());
    thread::spawn(move || {
        thread::sleep(patience);
        process::exit(0)
    });
    witness.complete(system, left, right)?;
    write(path, &witness_file(&witness, verifier, names)?);
    Ok(Exit::Fine)
}

fn describe(witness: &Witness, names: &[String; 2]) -> String {
    let (holder, other) = (&names[witness.holder as usize], &names[witness.holder.other() as usize]);
    let point: String = witness.point.to_string().chars().take(2000).collect();
    if witness.solves_system {
        format!("{other} lacks the solution {point}")
    } else {
        format!("{holder} has the non-solution {point}")
    }
}

#[derive(serde::Serialize)]
struct WitnessFile<'a> {
    format: u32,
    verifier: &'a str,
    left: &'a str,
    right: &'a str,
    point: &'a Point,
    holder: Side,
    solves_system: bool,
    wrong: Option<Side>,
    complete: bool,
    only_left: Box<RawValue>,
    only_right: Box<RawValue>,
}

fn witness_file(witness: &Witness, verifier: &str, [left, right]: &[String; 2]) -> Result<String> {
    let nested = |answer: &Answer| RawValue::from_string(answer.to_json().replace('\n', "\n  "));
    Ok(serde_json::to_string_pretty(&WitnessFile {
        format: 1,
        verifier,
        left,
        right,
        point: &witness.point,
        holder: witness.holder,
        solves_system: witness.solves_system,
        wrong: witness.wrong,
        complete: witness.is_complete,
        only_left: nested(&witness.only_left)?,
        only_right: nested(&witness.only_right)?,
    })?)
}
