//! A run as two Slurm job arrays: the solves, then the checks.
//!
//! Tasks share the run folder. Each leaves a file for every row as it is done, and only the submitting
//! process, which holds the lock, moves those into the tables.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use reports::{CheckRecord, SolveRecord};
use serde::{Deserialize, Serialize};

use super::progress::Progress;
use super::{Results, Run, State, Work, fingerprint};
use crate::folder::{Ledger, Record, component, write_atomically};
use crate::job::own_binary;
use crate::process::Watch;
use crate::{Exit, cli, interrupt, output};

const PLAN: &str = "slurm/plan.json";
/// The arrays that may still be running.
const SUBMITTED: &str = "slurm/submitted.txt";
const ROWS: &str = "slurm/rows";
const POLL: Duration = Duration::from_secs(1);
const MAX_POLL: Duration = Duration::from_secs(30);

#[derive(Serialize, Deserialize)]
struct Plan<R> {
    run: R,
    /// For each task of the two arrays, its solves, and the systems that it checks.
    solves: Vec<Vec<(String, String)>>,
    checks: Vec<Vec<String>>,
}

/// The solves that have no row, and the systems that lack a solve or a check.
type Missing = (Vec<(String, String)>, Vec<String>);

fn call(program: &str, arguments: &[String]) -> Result<String> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .with_context(|| format!("cannot run {program}; --slurm needs Slurm's commands on the PATH"))?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn max_array_size() -> Result<usize> {
    let config = call("scontrol", &["show".into(), "config".into()])?;
    let size =
        config.lines().find_map(|line| line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse().ok());
    size.filter(|&size| size > 0).context("this cluster allows no job arrays (MaxArraySize)")
}

fn dealt<T>(items: Vec<T>, hands: usize) -> Vec<Vec<T>> {
    let mut dealt: Vec<Vec<T>> = (0..hands.min(items.len())).map(|_| Vec::new()).collect();
    items.into_iter().enumerate().for_each(|(i, item)| dealt[i % hands].push(item));
    dealt
}

fn row_files<R: Record>(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| path.to_string_lossy().ends_with(&format!(".{}.json", R::FILE))).collect()
}

/// Adds one system's finished rows to a table, and returns their files.
fn absorb<R: Record>(folder: &Path, mut add: impl FnMut(R) -> Result<()>) -> Result<Vec<PathBuf>> {
    let files = row_files::<R>(folder);
    for path in &files {
        add(serde_json::from_slice(&fs::read(path)?).with_context(|| format!("{} is damaged", path.display()))?)?;
    }
    Ok(files)
}

fn system_folders(root: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root.join(ROWS)).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// Waits for the arrays of an earlier call, and takes in all that tasks have left. Every run starts with this.
pub fn gather(root: &Path) -> Result<()> {
    if let Ok(ids) = fs::read_to_string(root.join(SUBMITTED)) {
        wait(root, &ids.split_whitespace().collect::<Vec<_>>())?;
        fs::remove_file(root.join(SUBMITTED))?;
    }
    if system_folders(root).next().is_none() {
        return Ok(());
    }
    let (mut solves, mut checks) = (Ledger::<SolveRecord>::open(root)?, Ledger::<CheckRecord>::open(root)?);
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
    let (mut pause, mut last) = (POLL, String::new());
    loop {
        let queue = call("squeue", &["--noheader", "--all", "--me", "--array", "--format=%F %T"].map(Into::into))?;
        let states: Vec<&str> = queue
            .lines()
            .filter_map(|line| line.split_once(' '))
            .filter(|(id, _)| ids.contains(id))
            .map(|(_, state)| state)
            .collect();
        if states.is_empty() {
            progress.finish();
            return Ok(());
        }
        let (solved, checked) = system_folders(root).fold((0, 0), |(a, b), folder| {
            (a + row_files::<SolveRecord>(&folder).len(), b + row_files::<CheckRecord>(&folder).len())
        });
        let waiting = states.iter().filter(|&&state| state == "PENDING").count();
        let text = format!(
            "{solved} solves and {checked} checks done; {} tasks running, {waiting} waiting",
            states.len() - waiting
        );
        if !progress.show(solved, &text) && text != last {
            output::note(&text);
        }
        (last, pause) = (text, pause.mul_f64(1.02).min(MAX_POLL));
        std::thread::sleep(pause);
    }
}

impl Run {
    pub fn execute_on_slurm(&self, cluster: &cli::Slurm) -> Result<(Results, usize)> {
        let (mut state, hands) =
            (State::open(&self.root)?, max_array_size()?.min(cluster.tasks.map_or(usize::MAX, usize::from)));
        let (solves, systems) = self.missing(&mut state)?;
        let reused = state.reused;
        if !systems.is_empty() {
            let plan = Plan { run: self, solves: dealt(solves, hands), checks: dealt(systems, hands) };
            write_atomically(&self.root.join(PLAN), &serde_json::to_vec(&plan)?)?;
            // Tasks may start days from now, and must be the binary that the fingerprints name.
            let binary = self.root.join("slurm/trivet");
            fs::copy(own_binary()?, &binary).with_context(|| format!("cannot write {}", binary.display()))?;
            fs::create_dir_all(self.root.join("slurm/logs"))?;
            // At worst, every answer faces every other and the input.
            let pairs = self.solvers.len() * (self.solvers.len() + 1) / 2;
            let arrays = [
                ("solves", plan.solves.len(), plan.solves.first().map_or(0, Vec::len) * self.repeat),
                ("checks", plan.checks.len(), plan.checks[0].len() * pairs * self.verifiers.most()),
            ];
            let mut ids: Vec<String> = Vec::new();
            for (phase, tasks, jobs) in arrays.into_iter().filter(|array| array.1 > 0 && array.2 > 0) {
                ids.push(self.submit(cluster, phase, tasks, jobs, ids.last())?);
                write_atomically(&self.root.join(SUBMITTED), ids.join(" ").as_bytes())?;
                output::note(format_args!(
                    "Submitted the {phase} as job {}, with {}.",
                    ids[ids.len() - 1],
                    output::count(tasks, "task")
                ));
            }
            interrupt::say_on_exit(format!(
                "\nThe tasks go on. The same command gathers their results; `scancel {}` stops them.",
                ids.join(" ")
            ));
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

    fn missing(&self, state: &mut State) -> Result<Missing> {
        let (mut solves, mut systems) = (Vec::new(), Vec::new());
        for work in self.resume(state)? {
            match work {
                Work::Solve(job) => {
                    systems.push(job.system.clone());
                    solves.push((job.system, job.solver));
                }
                Work::Plan(system) => {
                    let (done, open) = self.open_checks(&system, state);
                    state.reused += done;
                    systems.extend((!open.is_empty()).then_some(system));
                }
                Work::Check(_) => {}
            }
        }
        systems.dedup();
        Ok((solves, systems))
    }

    fn submit(
        &self,
        cluster: &cli::Slurm,
        phase: &str,
        tasks: usize,
        jobs: usize,
        after: Option<&String>,
    ) -> Result<String> {
        let minutes = (jobs as f64 * (1.1 * self.limits.seconds + 2.0) / 60.0).ceil() as u64 + 2;
        let mut arguments = vec![
            "--parsable".into(),
            format!("--job-name=trivet-{phase}"),
            format!("--array=0-{}", tasks - 1),
            format!("--chdir={}", self.root.display()),
            "--output=slurm/logs/%A_%a.txt".into(),
            format!("--cpus-per-task={}", self.threads),
            format!("--mem={}M", self.limits.megabytes() + 100.0),
            format!("--time={minutes}"),
        ];
        arguments.extend(after.map(|id| format!("--dependency=afterany:{id}")));
        arguments.extend(cluster.partition.iter().map(|name| format!("--partition={name}")));
        arguments.extend(cluster.account.iter().map(|name| format!("--account={name}")));
        arguments.extend(cluster.sbatch.iter().cloned());
        // The script holds no name or path of the user's.
        arguments.push(format!("--wrap=exec slurm/trivet task {phase} \"$SLURM_ARRAY_TASK_ID\""));
        Ok(call("sbatch", &arguments)?.trim().split(';').next().unwrap_or_default().into())
    }

    fn leave<R: Record>(&self, row: &R) -> Result<()> {
        let key = row.key();
        let path = Path::new(ROWS).join(component(&key[0])).join(format!("{}.{}.json", fingerprint(&key), R::FILE));
        write_atomically(&path, &serde_json::to_vec(row)?)
    }
}

/// One task, in the run folder. If it is pre-empted and started again, it goes on where it was.
pub fn task(phase: &str, index: usize) -> Result<Exit> {
    let Plan::<Run> { mut run, solves, checks } =
        serde_json::from_slice(&fs::read(PLAN).context("this is no run folder with a plan")?)?;
    run.root = std::env::current_dir()?;
    let mut state = State::in_memory(&run.root)?;
    let catch_up = |system: &str, state: &mut State| {
        let folder = Path::new(ROWS).join(component(system));
        absorb(&folder, |row| {
            state.solves.remember(row);
            Ok(())
        })?;
        absorb(&folder, |row| {
            state.checks.remember(row);
            Ok(())
        })
    };
    match (phase, solves.get(index), checks.get(index)) {
        ("solves", Some(jobs), _) => {
            for (system, solver) in jobs {
                catch_up(system, &mut state)?;
                let job = run.solve_job(system, solver);
                if state.solves.get(&job).is_none() {
                    run.leave(&run.solve(job, &Watch::NONE)?)?;
                }
            }
        }
        ("checks", _, Some(systems)) => {
            for system in systems {
                catch_up(system, &mut state)?;
                // With a solve missing, the checks might not be those of the finished run.
                if run.solvers.iter().all(|backend| state.solves.get(&run.solve_job(system, backend.name())).is_some())
                {
                    while let Some(job) = run.open_checks(system, &state).1.into_iter().next() {
                        let row = run.check(job)?;
                        run.leave(&row)?;
                        state.fresh.insert(row.key());
                        state.checks.remember(row);
                    }
                }
            }
        }
        _ => bail!("the plan has no such task"),
    }
    Ok(Exit::Fine)
}
