//! `trivet stability`.

use anyhow::Result;

use crate::commands::cli;
use crate::host::{Exit, output};

pub fn execute(arguments: &cli::Stability) -> Result<Exit> {
    let trials = arguments.trials.get();
    let row = |&roots: &u16| {
        (usize::from(roots), trials, solvers::experiment::exceedances(roots.into(), trials, arguments.seed))
    };
    let table = reports::stability_table(&arguments.roots.iter().map(row).collect::<Vec<_>>());
    output::print(table.to_text())?;
    if let Some(folder) = &arguments.out {
        table.write(folder, "stability")?;
    }
    Ok(Exit::Fine)
}
