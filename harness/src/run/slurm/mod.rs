//! A run as two Slurm job arrays: the solves, then the checks.
//!
//! Tasks share the run folder. Each leaves a file for every row as it is done, and only the submitting
//! process, which holds the lock, moves those into the tables.

mod client;
mod plan;
mod rows;
mod task;

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use reports::{CheckRecord, SolveRecord};

use self::client::Array;
use self::plan::{PLAN, Plan};
use self::rows::{absorb, row_files, system_folders};
use super::progress::Progress;
use super::{Results, Run, State};
use crate::folder::Ledger;
use crate::host::files::write_atomically;
use crate::host::machine::own_binary;
use crate::host::{interrupt, output};
pub use client::Cluster;
pub use task::task;

/// The arrays that may still be running.
const SUBMITTED: &str = "slurm/submitted.txt";
const POLL: Duration = Duration::from_secs(1);
const MAX_POLL: Duration = Duration::from_secs(30);

/// Waits for the arrays of an earlier call, and takes in all that tasks have left. Every run starts with this.
pub fn gather(root: &Path) -> Result<()> {
    if let Ok(ids) = fs::read_to_string(root.join(SUBMITTED)) {
        wait(root, &ids.split_whitespace().collect::<Vec<_>>())?;
        fs::remove_file(root.join(SUBMITTED))?;
    }
    if system_folders(root).next().is_none() {
        return Ok(());
    }
    let mut solves = Ledger::<SolveRecord>::open(root)?;
    let mut checks = Ledger::<CheckRecord>::open(root)?;
    for folder in system_folders(root) {
        absorb(&folder, |row| solves.push(row))?;
        absorb(&folder, |row| checks.push(row))?;
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}

fn wait(root: &Path, ids: &[&str]) -> Result<()> {
    let plan = fs::read(root.join(PLAN))
        .ok()
        .and_then(|bytes| serde_json::from_slice::<Plan<serde::de::IgnoredAny>>(&bytes).ok());
    let progress = Progress::new(plan.map_or(0, |plan| plan.solves.iter().map(Vec::len).sum()));
    let mut pause = POLL;
    let mut last = String::new();

    loop {
        let states = client::states(ids)?;
        if states.is_empty() {
            progress.finish();
            return Ok(());
        }
        let (solved, checked) = system_folders(root).fold((0, 0), |(a, b), folder| {
            (a + row_files::<SolveRecord>(&folder).len(), b + row_files::<CheckRecord>(&folder).len())
        });
        let waiting = states.iter().filter(|&state| state == "PENDING").count();
        let text = format!(
            "{solved} solves and {checked} checks done; {} tasks running, {waiting} waiting",
            states.len() - waiting
        );
        if !progress.show(solved, &text) && text != last {
            output::note(&text);
        }
        last = text;
        pause = pause.mul_f64(1.02).min(MAX_POLL);
        std::thread::sleep(pause);
    }
}

impl Run {
    /// The results, and the number of systems that are left unfinished.
    pub fn execute_on_slurm(&self, cluster: &Cluster) -> Result<(Results, usize)> {
        let mut state = State::open(&self.root)?;
        let max_tasks = client::max_array_size()?.min(cluster.max_tasks);
        let plan = Plan::new(self, &mut state, max_tasks)?;
        let reused = state.reused;
        if !plan.checks.is_empty() {
            self.submit(&plan, cluster)?;
            gather(&self.root)?;
            state = State::open(&self.root)?;
        }

        let solved = |system: &String, solver: &str| state.solves.get(&self.solve_job(system, solver)).is_some();
        let left = self
            .systems
            .iter()
            .filter(|system| {
                !self.solvers.iter().all(|backend| solved(system, backend.name()))
                    || !self.open_checks(system, &state).1.is_empty()
            })
            .count();
        Ok((Results { reused, ..state.close()? }, left))
    }

    fn submit(&self, plan: &Plan<&Self>, cluster: &Cluster) -> Result<()> {
        write_atomically(&self.root.join(PLAN), &serde_json::to_vec(plan)?)?;
        // Tasks may start days from now, and must be the binary that the fingerprints name.
        let binary = self.root.join("slurm/trivet");
        fs::copy(own_binary()?, &binary).with_context(|| format!("cannot write {}", binary.display()))?;
        fs::create_dir_all(self.root.join("slurm/logs"))?;

        let mut ids: Vec<String> = Vec::new();
        for array in plan.arrays() {
            let id = cluster.submit(&Array { after: ids.last(), ..array })?;
            ids.push(id.clone());
            write_atomically(&self.root.join(SUBMITTED), ids.join(" ").as_bytes())?;
            output::note(format_args!(
                "Submitted the {} as job {id}, with {}.",
                array.phase,
                output::count(array.tasks, "task")
            ));
        }

        interrupt::say_on_exit(format!(
            "\nThe tasks go on. The same command gathers their results; `scancel {}` stops them.",
            ids.join(" ")
        ));
        Ok(())
    }
}
