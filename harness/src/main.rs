//! The `trivet` command.

mod backend;
mod cli;
mod commands;
mod describe;
mod folder;
mod interrupt;
mod job;
mod order;
mod output;
mod process;
mod run;
mod scratch;
mod selection;
mod trial;
mod worker;

use std::process::ExitCode;

use anyhow::Result;
use cli::Command;
use reports::Verdict;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Fine = 0,
    /// A disagreement, a crashed job or a failed gate.
    Fault = 1,
    BadInput = 2,
    Undecided = 3,
}

impl Exit {
    fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Equal | Verdict::Consistent => Self::Fine,
            Verdict::Differ | Verdict::Error => Self::Fault,
            _ => Self::Undecided,
        }
    }
}

fn execute(command: Command) -> Result<Exit> {
    if !matches!(command, Command::Worker { .. }) {
        interrupt::listen()?;
    }
    match command {
        Command::Run(arguments) => commands::run::execute(&arguments),
        Command::Solve(arguments) => commands::solve::execute(&arguments),
        Command::Verify(arguments) => commands::verify::execute(&arguments),
        Command::Report(arguments) => commands::report::execute(&arguments),
        Command::Gate(arguments) => commands::gate::execute(&arguments),
        Command::Merge(arguments) => commands::merge::execute(&arguments),
        Command::List(arguments) => commands::list::execute(&arguments),
        Command::Convert(arguments) => commands::convert::execute(&arguments),
        Command::Fuzz(arguments) => commands::fuzz::execute(&arguments),
        Command::Reduce(arguments) => commands::reduce::execute(&arguments),
        Command::Witness(arguments) => commands::witness::execute(&arguments),
        Command::Stability(arguments) => commands::stability::execute(&arguments),
        Command::Completions { shell } => output::print(cli::completions(shell)).map(|()| Exit::Fine),
        Command::Worker { job } => worker::execute(&job),
        Command::Task { phase, index } => run::slurm::task(&phase, index),
    }
}

fn main() -> ExitCode {
    ExitCode::from(execute(cli::parse()).unwrap_or_else(|error| {
        output::error(format_args!("{error:#}"));
        Exit::BadInput
    }) as u8)
}
