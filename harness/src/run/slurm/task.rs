//! The work of one task of an array.

use std::fs;

use anyhow::{Context, Result, bail};

use super::plan::{PLAN, Plan};
use super::rows::{absorb, folder_of, leave};
use crate::folder::Record;
use crate::host::Exit;
use crate::process::Watch;
use crate::run::{Run, State};

/// One task, in the run folder. If it is pre-empted and started again, it goes on where it was.
pub fn task(phase: &str, index: usize) -> Result<Exit> {
    let Plan::<Run> { mut run, solves, checks } =
        serde_json::from_slice(&fs::read(PLAN).context("this is no run folder with a plan")?)?;
    run.root = std::env::current_dir()?;
    let mut state = State::in_memory(&run.root)?;
    let catch_up = |system: &str, state: &mut State| {
        let folder = folder_of(system);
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
                    leave(&run.solve(job, &Watch::NONE)?)?;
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
                        leave(&row)?;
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
