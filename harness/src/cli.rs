//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::order::Order;

/// Solves polynomial systems with independent methods, and proves that the answers agree or shows a point where they differ.
#[derive(Parser)]
#[command(name = "trivet", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    run: Run,
}

const EXAMPLES: &str = "\
Examples:
  trivet                                     cross-check the backends on the classic corpus
  trivet --corpus symbolicdata --timeout 5   the same on SymbolicData
  trivet solve cyclic:5                      solve one system
  trivet verify system.xml answer.json       check an answer from anywhere

Exit status: 0 fine; 1 a disagreement or a crash; 2 bad usage or input; 3 solve or verify could not finish or decide.";

#[derive(Subcommand)]
pub enum Command {
    /// Solve a corpus with several backends and check the answers (the default command)
    Run(Run),
    /// Solve one system
    Solve(Solve),
    /// Check an answer against its system, or two answers against each other
    Verify(Verify),
    /// List the backends, verifiers and corpora, or the systems of a corpus
    List(List),
    #[command(hide = true)]
    Worker { job: String },
}

pub fn parse() -> Command {
    let cli = Cli::parse();
    cli.command.unwrap_or(Command::Run(cli.run))
}

#[derive(Args)]
pub struct Run {
    /// classic, symbolicdata, a family such as cyclic:5..7, a folder or a file; may repeat
    #[arg(long, default_value = "classic")]
    pub corpus: Vec<String>,
    /// Only the systems whose names match
    #[arg(long, value_name = "GLOB,…", value_delimiter = ',')]
    pub systems: Vec<String>,
    /// The backends, or all
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', default_value = "all", hide_default_value = true)]
    pub solvers: Vec<String>,
    /// The verifiers to run on every check, all or none [default: the one that suits each check]
    #[arg(long, value_name = "NAME,…", value_delimiter = ',')]
    pub verifiers: Vec<String>,
    /// The time limit of each solve and each check
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 2.0)]
    pub timeout: f64,
    /// Jobs side by side [default: the cores over --threads]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Threads inside one job
    #[arg(long, value_name = "N", default_value = "1")]
    pub threads: NonZeroUsize,
    /// The run folder; a run in the same folder resumes [default: runs/CORPUS]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub memory: Memory,
    #[command(flatten)]
    pub method: Method,
}

#[derive(Args)]
pub struct Solve {
    /// A system file, a family member such as cyclic:5, or the name of a classic system
    pub system: String,
    /// The backend [default: moeller, or regular-chains where that does not apply]
    #[arg(long, value_name = "NAME")]
    pub solver: Option<String>,
    /// Print the answer file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub limits: SingleJob,
    #[command(flatten)]
    pub method: Method,
}

#[derive(Args)]
pub struct Verify {
    /// A system file, a family member such as cyclic:5, or the name of a classic system
    pub system: String,
    /// Trivet's JSON, or a list of chains as Maple, Singular or FriCAS prints it
    #[arg(value_name = "ANSWER", required = true, num_args = 1..=2)]
    pub answers: Vec<PathBuf>,
    /// The verifier, or all [default: the one that suits the answers]
    #[arg(long, value_name = "NAME")]
    pub verifier: Option<String>,
    /// The variable order of printed chains, greatest first: file, reverse or a list of variables
    #[arg(long, default_value = "file")]
    pub order: Order,
    /// Read the components as plain zero sets, where initials may vanish, as for lists of ideals
    #[arg(long)]
    pub zero_sets: bool,
    /// Take the answers to describe only the closure of the solution set
    #[arg(long)]
    pub kalkbrener: bool,
    /// Print the verdict and the witness as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub limits: SingleJob,
}

#[derive(Args)]
pub struct List {
    /// List the systems of this corpus; may repeat
    #[arg(long)]
    pub corpus: Vec<String>,
    /// Only the systems whose names match
    #[arg(long, value_name = "GLOB,…", value_delimiter = ',')]
    pub systems: Vec<String>,
}

#[derive(Args)]
pub struct Memory {
    /// The memory limit of each job, such as 500M or 8G; a bare number counts MiB
    #[arg(long = "memory", value_name = "SIZE", value_parser = size, default_value = "1900M")]
    pub bytes: u64,
}

#[derive(Args)]
pub struct SingleJob {
    /// The time limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 3600.0)]
    pub timeout: f64,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub memory: Memory,
}

#[derive(Args)]
#[command(next_help_heading = "Methods")]
pub struct Method {
    /// The variable order, greatest first: file, reverse, auto or a list of variables
    #[arg(long, default_value = "file")]
    pub order: Order,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Correct digits in each coordinate of a root
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    digits: u32,
    /// moeller: monic triangular sets, in place of those with the smallest coefficients
    #[arg(long)]
    monic: bool,
    /// moeller: run the final test over Q too
    #[arg(long)]
    exact: bool,
    /// moeller: triangular sets that share no point
    #[arg(long)]
    disjoint: bool,
    /// regular-chains: describe only the closure of the solution set
    #[arg(long)]
    kalkbrener: bool,
}

impl Method {
    pub fn options(&self) -> solvers::Options {
        let mut options = solvers::Options::default();
        (options.seed, options.digits, options.kalkbrener) = (self.seed, self.digits, self.kalkbrener);
        (options.monic, options.exact, options.disjoint) = (self.monic, self.exact, self.disjoint);
        options
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

fn seconds(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds <= 1e9)
        .ok_or_else(|| "give a number of seconds above 0, and at most 1e9".into())
}

fn size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "K" | "KB" | "KIB" => 10,
        "" | "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return Err("the unit must be K, M, G or T".into()),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| "give a size such as 500M or 8G")? * (1u64 << shift) as f64;
    if bytes >= (16 << 20) as f64 { Ok(bytes as u64) } else { Err("no job starts in less than 16M".into()) }
}
