//! The `trivet` command.

mod cli;
mod commands;
mod folder;
mod job;
mod order;
mod output;
mod process;
mod run;
mod selection;
mod worker;

use std::process::ExitCode;

use cli::Command;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Fine = 0,
    /// A disagreement or a crashed job.
    Fault = 1,
    BadInput = 2,
    Undecided = 3,
}

fn main() -> ExitCode {
    let result = match cli::parse() {
        Command::Run(arguments) => commands::run::execute(&arguments),
        Command::Solve(arguments) => commands::solve::execute(&arguments),
        Command::Verify(arguments) => commands::verify::execute(&arguments),
        Command::List(arguments) => commands::list::execute(&arguments),
        Command::Worker { job } => worker::execute(&job),
    };
    ExitCode::from(result.unwrap_or_else(|error| {
        output::error(format_args!("{error:#}"));
        Exit::BadInput
    }) as u8)
}
