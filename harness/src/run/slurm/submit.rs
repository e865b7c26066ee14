//! Submitting one array, at most once.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use super::client::{Pause, one_line};
use super::journal::{self, Fate, Intent, PATIENT_LOOKS, REPLY};
use super::queue::{self, JobId};
use super::refusal::Refusal;
use super::request::Cluster;
use crate::host::output;

const COMPLAINT: &str = "slurm/complaint.txt";
const ATTEMPTS: usize = 8;

/// One job array, whose tasks run in a run folder.
pub(super) struct Array<'a> {
    pub phase: &'a str,
    pub tasks: usize,
    pub minutes: u64,
    pub threads: usize,
    pub megabytes: f64,
    pub folder: &'a Path,
    /// The array that must end first.
    pub after: Option<&'a JobId>,
}

pub(super) enum Reply {
    /// Without a number if it has ended already.
    Taken(Option<JobId>),
    /// It is not in the queue, and `sbatch` said this.
    Refused(Refusal, String),
}

impl Array<'_> {
    /// Fails only if the array's fate is unknown. The journal then holds the question for the next call.
    pub fn submit(&self, cluster: &Cluster) -> Result<Reply> {
        let root = self.folder;
        let label = Label::new(cluster, self.phase);
        let sites = self.after.map_or_else(|| cluster.sites(), |job| vec![job.site.clone()]);
        let intent = Intent::declare(root, self.phase, label.field, sites)?;
        let arguments = self.arguments(cluster, format!("{}{}", label.argument, intent.tag))?;

        let mut pause = Pause::between_attempts();
        let mut is_in_doubt = false;
        let fate = loop {
            let (succeeded, complaint) = sbatch(root, &arguments)?;
            if let Some(job) = intent.reply(root)? {
                break Fate::Known(job);
            }

            let refusal = if succeeded { Refusal::Lost } else { Refusal::of(&complaint) };
            let fate = match refusal {
                Refusal::Lost => intent.trace(root, PATIENT_LOOKS)?,
                _ if is_in_doubt || matches!(refusal, Refusal::Busy | Refusal::Unknown) => intent.trace(root, 1)?,
                _ => Fate::Absent,
            };
            if !matches!(fate, Fate::Absent) {
                break fate;
            }

            let complaint = if complaint.is_empty() { "it named no job".into() } else { complaint };
            if succeeded || !refusal.may_pass() || pause.taken() + 1 == ATTEMPTS {
                intent.close(root, &fate)?;
                return Ok(Reply::Refused(refusal, complaint));
            }
            output::note(format_args!("sbatch failed: {complaint}. The {} are not queued; trying again.", self.phase));
            is_in_doubt |= refusal == Refusal::Lost;
            pause.take();

            let fate = if is_in_doubt { intent.trace(root, 1)? } else { Fate::Absent };
            if !matches!(fate, Fate::Absent) {
                break fate;
            }
        };
        intent.close(root, &fate)?;

        let Fate::Known(job) = fate else { return Ok(Reply::Taken(None)) };
        if is_in_doubt {
            cancel_twins(root, &intent, &job)?;
        }
        Ok(Reply::Taken(Some(job)))
    }

    /// Of two arguments the later counts, so the user's stand between those that they may change and those that they may not.
    fn arguments(&self, cluster: &Cluster, label: String) -> Result<Vec<String>> {
        let time = format!("--time={}", self.minutes);
        let mut arguments = vec![
            "--parsable".into(),
            format!("--array=0-{}", self.tasks - 1),
            format!("--chdir={}", std::path::absolute(self.folder)?.display()),
            "--output=slurm/logs/%A_%a.txt".into(),
            format!("--cpus-per-task={}", self.threads),
        ];
        // The two exclude each other.
        if cluster.argument("--mem-per-cpu", None).is_none() {
            arguments.push(format!("--mem={}M", self.megabytes));
        }
        arguments.extend(cluster.arguments.iter().cloned());

        arguments.push(label);
        arguments.extend((cluster.minutes() != Some(self.minutes)).then_some(time));
        if let Some(job) = self.after {
            arguments.push(format!("--dependency=afterany:{}", job.number));
            let has_choice = cluster.sites() != [job.site.clone()] && cluster.sites() != [None];
            arguments.extend(job.site.iter().filter(|_| has_choice).map(|site| format!("--clusters={site}")));
        }

        // The script holds no name or path of the user's.
        arguments.push(format!("--wrap=exec slurm/trivet task {} \"$SLURM_ARRAY_TASK_ID\"", self.phase));
        Ok(arguments)
    }
}

/// Where an array bears its tag: in its name, or in its comment if the user has chosen the name.
struct Label {
    /// The tag follows this.
    argument: String,
    field: &'static str,
}

impl Label {
    fn new(cluster: &Cluster, phase: &str) -> Self {
        if cluster.argument("--job-name", Some("-J")).is_none() {
            return Self { argument: format!("--job-name=trivet-{phase}-"), field: "%j" };
        }

        let comment = cluster.argument("--comment", None).unwrap_or("trivet".into());
        Self { argument: format!("--comment={comment}-"), field: "%k" }
    }
}

/// Whether it succeeded, and its complaint.
fn sbatch(root: &Path, arguments: &[String]) -> Result<(bool, String)> {
    let create = |name| File::create(root.join(name)).with_context(|| format!("cannot write {name}"));
    let mut command = Command::new("sbatch");
    command.args(arguments).env_remove("SBATCH_WAIT");
    command.stdin(Stdio::null()).stdout(create(REPLY)?).stderr(create(COMPLAINT)?);

    let status = command.status().context("cannot run sbatch")?;
    let complaint = fs::read(root.join(COMPLAINT)).unwrap_or_default();
    Ok((status.success(), one_line(&String::from_utf8_lossy(&complaint))))
}

/// A request that was given up for lost may have been granted in the end.
fn cancel_twins(root: &Path, intent: &Intent, job: &JobId) -> Result<()> {
    for twin in intent.in_queue()?.into_iter().filter(|other| other.number != job.number) {
        journal::record(root, &twin)?;
        let outcome = if queue::cancel(std::slice::from_ref(&twin)) { "is cancelled" } else { "cannot be cancelled" };
        output::note(format_args!("Job {twin} came late, repeats job {job}, and {outcome}."));
    }
    Ok(())
}
