//! Dealing the missing jobs of a run to the tasks of two arrays.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::client::Array;
use crate::run::{Run, State, Work};

pub(super) const PLAN: &str = "slurm/plan.json";

#[derive(Serialize, Deserialize)]
pub(super) struct Plan<R> {
    pub run: R,
    /// For each task of the two arrays, its solves, and the systems that it checks.
    pub solves: Vec<Vec<(String, String)>>,
    pub checks: Vec<Vec<String>>,
}

fn dealt<T>(items: Vec<T>, hands: usize) -> Vec<Vec<T>> {
    let mut dealt: Vec<Vec<T>> = (0..hands.min(items.len())).map(|_| Vec::new()).collect();
    items.into_iter().enumerate().for_each(|(i, item)| dealt[i % hands].push(item));
    dealt
}

impl<'a> Plan<&'a Run> {
    /// For the solves that have no row, and the systems that lack a solve or a check.
    pub(super) fn new(run: &'a Run, state: &mut State, max_tasks: usize) -> Result<Self> {
        let mut solves = Vec::new();
        let mut systems = Vec::new();
        for work in run.resume(state)? {
            match work {
                Work::Solve(job) => {
                    systems.push(job.system.clone());
                    solves.push((job.system, job.solver));
                }
                Work::Plan(system) => {
                    let (done, open) = run.open_checks(&system, state);
                    state.reused += done;
                    systems.extend((!open.is_empty()).then_some(system));
                }
                Work::Check(_) => {}
            }
        }
        systems.dedup();
        Ok(Self { run, solves: dealt(solves, max_tasks), checks: dealt(systems, max_tasks) })
    }

    /// Those that have work, in their order.
    pub(super) fn arrays(&self) -> Vec<Array<'a>> {
        let run = self.run;
        // At worst, every answer faces every other and the input.
        let pairs = run.solvers.len() * (run.solvers.len() + 1) / 2;
        let phases = [
            ("solves", self.solves.len(), self.solves.first().map_or(0, Vec::len) * run.repeat),
            ("checks", self.checks.len(), self.checks.first().map_or(0, Vec::len) * pairs * run.verifiers.most()),
        ];
        let array = |(phase, tasks, jobs): (&'static str, usize, usize)| Array {
            phase,
            tasks,
            minutes: (jobs as f64 * (1.1 * run.limits.seconds + 2.0) / 60.0).ceil() as u64 + 2,
            threads: run.threads,
            megabytes: run.limits.megabytes() + 100.0,
            folder: &run.root,
            after: None,
        };
        phases.into_iter().filter(|&(_, tasks, jobs)| tasks > 0 && jobs > 0).map(array).collect()
    }
}
