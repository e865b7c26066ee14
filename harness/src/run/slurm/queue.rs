//! The user's jobs in Slurm's queue. A question that fails never counts as an empty queue.

use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Context, Result, ensure};

use super::client::{self, Pause};
use super::refusal::Refusal;
use crate::host::output;

/// With the pauses between them these last seven minutes, which is enough for a controller to restart.
const ATTEMPTS: usize = 24;
const ENDED: [&str; 8] =
    ["COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY"];

/// An array. Each cluster has numbers of its own.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct JobId {
    pub number: u64,
    pub site: Option<String>,
}

impl JobId {
    /// From `NUMBER` or `NUMBER;CLUSTER`, as `sbatch --parsable` prints it.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, site) = text.trim().split_once(';').unwrap_or((text.trim(), ""));
        Some(Self { number: number.parse().ok()?, site: (!site.is_empty()).then(|| site.into()) })
    }

    pub fn parsable(&self) -> String {
        self.site.as_ref().map_or_else(|| self.number.to_string(), |site| format!("{};{site}", self.number))
    }
}

impl fmt::Display for JobId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.number)?;
        self.site.iter().try_for_each(|site| write!(out, " on {site}"))
    }
}

pub(super) struct Task {
    /// Why it is pending; `None` once it runs.
    pub waits_for: Option<String>,
}

/// The tasks of these arrays that have not ended.
pub(super) fn tasks(jobs: &[JobId]) -> Result<Vec<Task>> {
    let mut tasks = Vec::new();
    for site in sites(jobs) {
        for (job, text) in insist(site, "%T %r")? {
            let (state, reason) = text.split_once(' ').unwrap_or((&text, ""));
            if jobs.iter().any(|own| own.number == job.number && own.site.as_deref() == site) && !ENDED.contains(&state)
            {
                let is_waiting = state == "PENDING" || state.contains("HOLD") || state == "SPECIAL_EXIT";
                tasks.push(Task { waits_for: is_waiting.then(|| reason.trim().into()) });
            }
        }
    }
    Ok(tasks)
}

/// The arrays that have this tag in a field, such as `%j`.
pub(super) fn tagged(sites: &[Option<String>], field: &str, tag: &str) -> Result<BTreeSet<JobId>> {
    let mut jobs = BTreeSet::new();
    for site in sites {
        let lines = insist(site.as_deref(), field)?;
        jobs.extend(lines.into_iter().filter(|(_, text)| text.contains(tag)).map(|(job, _)| job));
    }
    Ok(jobs)
}

/// How many tasks the user has queued, as far as one attempt tells.
pub(super) fn length(sites: &[Option<String>]) -> usize {
    let length = |site: &Option<String>| Some(list(site.as_deref(), "%T").ok()?.len());
    sites.iter().filter_map(length).max().unwrap_or(0)
}

/// Whether it worked.
pub(super) fn cancel(jobs: &[JobId]) -> bool {
    let cancel = |job: &JobId| {
        let output = client::command("scancel", job.site.as_deref()).arg(job.number.to_string()).output();
        output.is_ok_and(|output| output.status.success())
    };

    // The last go first, or they would start when those that they depend on have gone.
    jobs.iter().rev().filter(|job| !cancel(job)).count() == 0
}

/// The command with which the user can cancel them.
pub(super) fn cancelling(jobs: &[JobId]) -> String {
    let command = |site: Option<&str>| {
        let own = jobs.iter().filter(|job| job.site.as_deref() == site);
        let numbers: Vec<String> = own.map(|job| job.number.to_string()).collect();
        format!("scancel {}{}", site.map(|site| format!("--clusters={site} ")).unwrap_or_default(), numbers.join(" "))
    };
    sites(jobs).into_iter().map(command).collect::<Vec<_>>().join("; ")
}

fn sites(jobs: &[JobId]) -> BTreeSet<Option<&str>> {
    jobs.iter().map(|job| job.site.as_deref()).collect()
}

fn insist(site: Option<&str>, fields: &str) -> Result<Vec<(JobId, String)>> {
    client::require("squeue")?;
    let mut pause = Pause::between_attempts();
    loop {
        match list(site, fields) {
            Err(cause) if pause.taken() == 0 => output::note(format_args!("{cause:#}. Trying again.")),
            Err(_) if pause.taken() + 1 < ATTEMPTS => {}
            result => return result,
        }
        pause.take();
    }
}

/// For each of the user's tasks, its array and these fields.
fn list(site: Option<&str>, fields: &str) -> Result<Vec<(JobId, String)>> {
    let mut command = client::command("squeue", site);
    command.args(["--noheader", "--all", "--me", "--array", &format!("--format=%F {fields}")]);
    let output = command.output().context("cannot run squeue")?;

    let mut site = site;
    let mut tasks = Vec::new();
    let text = String::from_utf8_lossy(&output.stdout);
    for (first, rest) in text.lines().filter_map(|line| line.trim().split_once(' ')) {
        if first == "CLUSTER:" {
            site = Some(rest);
        } else if let Ok(number) = first.parse() {
            tasks.push((JobId { number, site: site.map(Into::into) }, rest.trim().into()));
        }
    }

    // Under `--clusters` it may complain of a controller, and succeed all the same.
    let complaint = client::one_line(&String::from_utf8_lossy(&output.stderr));
    let is_unheard = tasks.is_empty() && !complaint.is_empty() && Refusal::of(&complaint).may_pass();
    ensure!(output.status.success() && !is_unheard, "squeue failed: {complaint}");
    Ok(tasks)
}
