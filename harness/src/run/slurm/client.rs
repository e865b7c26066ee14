//! Talking to Slurm.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// What the user asks of the cluster.
pub struct Cluster {
    pub max_tasks: usize,
    /// For `sbatch`.
    pub arguments: Vec<String>,
}

/// One job array, whose tasks run in a run folder.
pub(super) struct Array<'a> {
    pub phase: &'a str,
    pub tasks: usize,
    pub minutes: u64,
    pub threads: usize,
    pub megabytes: f64,
    pub folder: &'a Path,
    /// The array that must end first.
    pub after: Option<&'a String>,
}

fn call(program: &str, arguments: &[String]) -> Result<String> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .with_context(|| format!("cannot run {program}; --slurm needs Slurm's commands on the PATH"))?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub(super) fn max_array_size() -> Result<usize> {
    let config = call("scontrol", &["show".into(), "config".into()])?;
    let size =
        config.lines().find_map(|line| line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse().ok());
    size.filter(|&size| size > 0).context("this cluster allows no job arrays (MaxArraySize)")
}

/// The state of each task of these arrays that has not ended.
pub(super) fn states(ids: &[&str]) -> Result<Vec<String>> {
    let queue = call("squeue", &["--noheader", "--all", "--me", "--array", "--format=%F %T"].map(Into::into))?;
    let tasks = queue.lines().filter_map(|line| line.split_once(' '));
    Ok(tasks.filter(|(id, _)| ids.contains(id)).map(|(_, state)| state.into()).collect())
}

impl Cluster {
    /// Returns the array's id.
    pub(super) fn submit(&self, array: &Array<'_>) -> Result<String> {
        let phase = array.phase;
        let mut arguments = vec![
            "--parsable".into(),
            format!("--job-name=trivet-{phase}"),
            format!("--array=0-{}", array.tasks - 1),
            format!("--chdir={}", array.folder.display()),
            "--output=slurm/logs/%A_%a.txt".into(),
            format!("--cpus-per-task={}", array.threads),
            format!("--mem={}M", array.megabytes),
            format!("--time={}", array.minutes),
        ];
        arguments.extend(array.after.map(|id| format!("--dependency=afterany:{id}")));
        arguments.extend(self.arguments.iter().cloned());

        // The script holds no name or path of the user's.
        arguments.push(format!("--wrap=exec slurm/trivet task {phase} \"$SLURM_ARRAY_TASK_ID\""));
        Ok(call("sbatch", &arguments)?.trim().split(';').next().unwrap_or_default().into())
    }
}
