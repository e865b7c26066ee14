//! The limits of a cluster, as far as it tells them. Where it does not, `sbatch` refuses and the array shrinks.

use std::collections::HashMap;
use std::env;

use anyhow::{Result, ensure};

use super::client::ask;
use super::request::{Cluster, minutes};

/// Slurm's default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: usize = 1001;

#[derive(Default)]
pub(super) struct Limits {
    /// Of one array.
    pub tasks: Option<usize>,
    /// The tasks that the user may have in the queue, over all arrays.
    pub queued: Option<usize>,
    /// Of one task.
    pub minutes: Option<u64>,
}

fn lower<T: Ord + Copy>(limit: &mut Option<T>, other: Option<T>) {
    *limit = limit.iter().copied().chain(other).min();
}

impl Limits {
    /// The least of those that may apply.
    pub fn of(cluster: &Cluster) -> Result<Self> {
        let mut limits = Self::default();
        for site in cluster.sites() {
            // `scontrol` speaks to one cluster only.
            let site = site.as_deref().filter(|&name| name != "all");
            let config = ask("scontrol", site, &["show", "config"]);
            limits.heed_config(&config)?;

            let partitions = partitions(cluster, site);
            for partition in &partitions {
                lower(&mut limits.minutes, partition.minutes);
            }

            if !config.contains("accounting_storage/none") {
                limits.heed_accounting(cluster, site.or(setting(&config, "ClusterName")), &partitions);
            }
        }
        Ok(limits)
    }

    fn heed_config(&mut self, config: &str) -> Result<()> {
        let number = |key| setting(config, key)?.parse::<usize>().ok();
        let size = number("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE);
        ensure!(size > 0, "this cluster allows no job arrays (MaxArraySize)");

        let mut parameters = setting(config, "SchedulerParameters").unwrap_or_default().split(',');
        let tasks = parameters.find_map(|parameter| parameter.trim().strip_prefix("max_array_tasks=")?.parse().ok());
        lower(&mut self.tasks, Some(size));
        lower(&mut self.tasks, tasks.filter(|&tasks| tasks > 0));
        lower(&mut self.queued, number("MaxJobCount"));
        Ok(())
    }

    /// The limits of the user's associations, and of the qualities of service that the jobs may get.
    fn heed_accounting(&mut self, cluster: &Cluster, site: Option<&str>, partitions: &[Partition]) {
        let user = env::var("USER").unwrap_or_else(|_| ask("id", None, &["-un"]));
        let user = format!("user={}", user.trim());
        let account = cluster.account();
        let fits = |own: &str, wanted: Option<&str>| wanted.is_none_or(|wanted| own.eq_ignore_ascii_case(wanted));

        let mut defaults = Vec::new();
        let format = "format=Cluster,Account,Partition,DefaultQOS,MaxSubmitJobs,MaxWall";
        for [own_site, own_account, partition, qos, queued, wall] in table(&["assoc", "where", &user, format]) {
            let is_for_partition = partition.is_empty() || partitions.iter().any(|own| own.name == partition);
            if fits(&own_site, site) && fits(&own_account, account.as_deref()) && is_for_partition {
                self.heed(&queued, &wall);
                defaults.extend((!qos.is_empty()).then_some(qos));
            }
        }

        let mut qualities = cluster.qos().map_or(defaults, |chosen| vec![chosen]);
        if qualities.is_empty() {
            qualities.push("normal".into());
        }
        qualities.extend(partitions.iter().filter_map(|partition| partition.qos.clone()));
        for [name, queued, wall] in table(&["qos", "format=Name,MaxSubmitJobsPerUser,MaxWall"]) {
            if qualities.contains(&name) {
                self.heed(&queued, &wall);
            }
        }
    }

    fn heed(&mut self, queued: &str, wall: &str) {
        // An account that may submit nothing is hardly the one in use.
        lower(&mut self.queued, queued.parse().ok().filter(|&tasks| tasks > 0));
        lower(&mut self.minutes, minutes(wall));
    }
}

fn setting<'a>(config: &'a str, key: &str) -> Option<&'a str> {
    config.lines().filter_map(|line| line.split_once('=')).find(|(own, _)| own.trim() == key).map(|pair| pair.1.trim())
}

fn table<const N: usize>(what: &[&str]) -> Vec<[String; N]> {
    let text = ask("sacctmgr", None, &[&["--noheader", "--parsable2", "show"], what].concat());
    let row = |line: &str| line.split('|').map(|cell| cell.trim().into()).collect::<Vec<String>>().try_into().ok();
    text.lines().filter_map(row).collect()
}

struct Partition {
    name: String,
    is_default: bool,
    minutes: Option<u64>,
    qos: Option<String>,
}

/// Those that the jobs may run in.
fn partitions(cluster: &Cluster, site: Option<&str>) -> Vec<Partition> {
    let wanted = cluster.partitions();
    let is_wanted = |own: &Partition| if wanted.is_empty() { own.is_default } else { wanted.contains(&own.name) };

    // A hidden partition shows only when it is named.
    let shown = |name: Option<&str>| ask("scontrol", site, &[&["show", "partition"], name.as_slice()].concat());
    let text = if wanted.is_empty() { shown(None) } else { wanted.iter().map(|name| shown(Some(name))).collect() };
    let found: Vec<_> = text.split("PartitionName=").skip(1).filter_map(described).filter(is_wanted).collect();
    if !found.is_empty() {
        return found;
    }

    ask("sinfo", site, &["--noheader", "--all", "--format=%P %l"])
        .lines()
        .filter_map(listed)
        .filter(is_wanted)
        .collect()
}

/// From `scontrol`.
fn described(text: &str) -> Option<Partition> {
    let fields: HashMap<&str, &str> = text.split_whitespace().filter_map(|word| word.split_once('=')).collect();
    Some(Partition {
        name: text.split_whitespace().next()?.into(),
        is_default: fields.get("Default") == Some(&"YES"),
        minutes: fields.get("MaxTime").and_then(|time| minutes(time)),
        qos: fields.get("QoS").map(|&name| name.into()),
    })
}

/// From `sinfo`.
fn listed(line: &str) -> Option<Partition> {
    let (name, time) = line.trim().split_once(' ')?;
    Some(Partition {
        name: name.trim_end_matches('*').into(),
        is_default: name.ends_with('*'),
        minutes: minutes(time),
        qos: None,
    })
}
