//! Waiting for the arrays on record, and showing how they fare.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, bail};
use reports::{CheckRecord, SolveRecord};

use super::client::Pause;
use super::journal::{self, SUBMITTED};
use super::plan::planned_solves;
use super::queue::{self, JobId, Task};
use super::rows::{row_files, system_folders};
use crate::host::{interrupt, output};
use crate::run::progress::Progress;

/// A task that is pending for a reason with one of these in it would wait for ever.
const DEAD_ENDS: [&str; 8] = [
    "PartitionTimeLimit",
    "PartitionNodeLimit",
    "PartitionConfig",
    "PerJob",
    "BadConstraints",
    "NeverSatisfied",
    "InvalidAccount",
    "InvalidQOS",
];
/// Slurm revises its reasons, so a dead end must last this many polls.
const DEAD_END_POLLS: usize = 20;
/// To take running tasks for ended would submit them again, so one answer is too little.
const EMPTY_POLLS: usize = 2;

/// Returns once no task is left.
pub(super) fn wait(root: &Path) -> Result<()> {
    let jobs = journal::submitted(root)?;
    if !jobs.is_empty() {
        let parting = format!(
            "The tasks go on. The same command gathers their results; `{}` stops them. {} lists the arrays.",
            queue::cancelling(&jobs),
            root.join(SUBMITTED).display()
        );
        interrupt::say_on_exit(format!("\n{parting}"));

        let progress = Progress::new(planned_solves(root));
        let dead_end = follow(root, &jobs, &progress);
        progress.finish();

        if let Some(reasons) = dead_end.map_err(|cause| anyhow::anyhow!("{cause:#}\n{parting}"))? {
            return give_up(&jobs, &reasons);
        }
    }
    journal::forget(root).context("the tasks have ended")
}

/// Ends with the tasks, or with the reasons for which they will never start.
fn follow(root: &Path, jobs: &[JobId], progress: &Progress) -> Result<Option<String>> {
    let mut pause = Pause::between_polls();
    let mut last = String::new();
    let mut empty_polls = 0;
    let mut stuck_polls = 0;

    loop {
        let tasks = queue::tasks(jobs)?;
        empty_polls = if tasks.is_empty() { empty_polls + 1 } else { 0 };
        stuck_polls = if is_stuck(&tasks) { stuck_polls + 1 } else { 0 };
        if empty_polls == EMPTY_POLLS {
            return Ok(None);
        }
        if stuck_polls == DEAD_END_POLLS {
            return Ok(Some(reasons(&tasks)));
        }

        if tasks.is_empty() {
            Pause::between_polls().take();
            continue;
        }
        let (solved, text) = describe(root, &tasks);
        if !progress.show(solved, &text) && text != last {
            output::note(&text);
        }
        last = text;
        pause.take();
    }
}

fn is_stuck(tasks: &[Task]) -> bool {
    let is_dead_end = |reason: &str| DEAD_ENDS.iter().any(|sign| reason.contains(sign));
    let reasons: Option<Vec<&str>> = tasks.iter().map(|task| task.waits_for.as_deref()).collect();
    reasons.is_some_and(|reasons| {
        reasons.iter().any(|reason| is_dead_end(reason))
            && reasons.iter().all(|&reason| is_dead_end(reason) || reason == "Dependency")
    })
}

fn reasons(tasks: &[Task]) -> String {
    let given = tasks.iter().filter_map(|task| task.waits_for.as_deref());
    let distinct: BTreeSet<&str> = given.filter(|reason| !["", "None"].contains(reason)).collect();
    Vec::from_iter(distinct).join(", ")
}

/// The solves that are done, and a line on the whole. The reasons come early, as a terminal cuts off the end.
fn describe(root: &Path, tasks: &[Task]) -> (usize, String) {
    let solved: usize = system_folders(root).map(|folder| row_files::<SolveRecord>(&folder).len()).sum();
    let checked: usize = system_folders(root).map(|folder| row_files::<CheckRecord>(&folder).len()).sum();
    let waiting = tasks.iter().filter(|task| task.waits_for.is_some()).count();
    let running = tasks.len() - waiting;

    let reasons = reasons(tasks);
    let why = if reasons.is_empty() { reasons } else { format!(" ({reasons})") };
    (solved, format!("{waiting} waiting{why}, {running} tasks running; {solved} solves and {checked} checks done"))
}

/// The arrays stay on record, so that the next call makes sure that they have gone.
fn give_up(jobs: &[JobId], reasons: &str) -> Result<()> {
    let command = queue::cancelling(jobs);
    let state = if queue::cancel(jobs) {
        format!("They are cancelled, by `{command}`")
    } else {
        format!("They are still queued; `{command}` removes them")
    };
    bail!(
        "Slurm will never start the tasks that are left ({reasons}). {state}. \
         Choose another --partition, or ask for less with --timeout, --memory, --threads or --sbatch=--time=MINUTES"
    )
}
