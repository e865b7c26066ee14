//! What the user asks of the cluster.

use std::env;

pub struct Cluster {
    pub max_tasks: usize,
    /// For `sbatch`.
    pub arguments: Vec<String>,
}

impl Cluster {
    /// The value that the arguments give an option: the last of `--long=V`, `--long V`, `-sV` and `-s V`.
    pub(super) fn argument(&self, long: &str, short: Option<&str>) -> Option<String> {
        let value = |(place, argument): (usize, &String)| {
            if argument == long || Some(argument.as_str()) == short {
                return self.arguments.get(place + 1).cloned();
            }
            let joined = argument.strip_prefix(long).and_then(|rest| rest.strip_prefix('='));
            Some(joined.or_else(|| argument.strip_prefix(short?))?.trim().into())
        };
        self.arguments.iter().enumerate().rev().find_map(value)
    }

    /// `sbatch` turns to a variable where there is no argument.
    fn setting(&self, long: &str, short: &str, variable: &str) -> Option<String> {
        self.argument(long, Some(short)).or_else(|| env::var(variable).ok()).filter(|value| !value.is_empty())
    }

    pub(super) fn partitions(&self) -> Vec<String> {
        listed(self.setting("--partition", "-p", "SBATCH_PARTITION"))
    }

    pub(super) fn account(&self) -> Option<String> {
        self.setting("--account", "-A", "SBATCH_ACCOUNT")
    }

    pub(super) fn qos(&self) -> Option<String> {
        self.setting("--qos", "-q", "SBATCH_QOS")
    }

    pub(super) fn minutes(&self) -> Option<u64> {
        minutes(&self.argument("--time", Some("-t"))?)
    }

    /// The clusters that an array may go to. `None` is the local one.
    pub(super) fn sites(&self) -> Vec<Option<String>> {
        let chosen = self.argument("--cluster", None).or_else(|| self.setting("--clusters", "-M", "SBATCH_CLUSTERS"));
        let names = listed(chosen.or_else(|| env::var("SLURM_CLUSTERS").ok()));
        if names.is_empty() { vec![None] } else { names.into_iter().map(Some).collect() }
    }
}

fn listed(names: Option<String>) -> Vec<String> {
    names.iter().flat_map(|names| names.split(',')).filter(|name| !name.is_empty()).map(Into::into).collect()
}

/// The whole minutes of a time in any of Slurm's notations; `None` for no limit.
pub(super) fn minutes(time: &str) -> Option<u64> {
    let numbers = time.trim().split(['-', ':']).map(|part| part.parse::<u32>().ok().map(u64::from));
    let numbers: Vec<u64> = numbers.collect::<Option<_>>()?;
    let units: &[u64] = match numbers.len() {
        _ if time.contains('-') => &[86_400, 3600, 60, 1],
        3 => &[3600, 60, 1],
        _ => &[60, 1],
    };

    let seconds: u64 = numbers.iter().zip(units).map(|(number, unit)| number * unit).sum();
    (seconds > 0).then_some((seconds / 60).max(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_of_a_time_is_read() {
        let times = ["90", "30:00", "12:00:00", "2-12", "1-00:30", "1-01:01:59"];
        assert_eq!(times.map(minutes), [90, 30, 720, 3600, 1470, 1501].map(Some));
        assert_eq!(["UNLIMITED", "infinite", "n/a", "", "0"].map(minutes), [None; 5]);
    }

    #[test]
    fn the_last_spelling_of_an_option_counts() {
        let time =
            |line: &str| Cluster { max_tasks: 1, arguments: line.split(' ').map(Into::into).collect() }.minutes();
        assert_eq!(["--time=1 -t2", "-t 2 --time-min=1", "-t1 --time 2"].map(time), [Some(2); 3]);
    }
}
