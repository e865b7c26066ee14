//! `trivet list`.

use algebra::Poly;
use anyhow::Result;

use crate::commands::cli;
use crate::commands::shared::selection;
use crate::host::{Exit, output};

pub fn execute(arguments: &cli::List) -> Result<Exit> {
    match (&arguments.corpus[..], &arguments.systems[..]) {
        ([], []) => output::print(overview()).map(|()| Exit::Fine),
        ([], patterns) => systems(&["classic".into()], patterns),
        (corpora, patterns) => systems(corpora, patterns),
    }
}

fn overview() -> String {
    let line = |name: &str, summary: &str| format!("  {name:<24}{summary}\n");
    let solvers: String =
        solvers::all().iter().chain(solvers::real()).map(|solver| line(solver.name(), solver.summary())).collect();
    let peer = |peer: &&dyn solvers::peers::Peer| {
        let state = solvers::peers::locate(*peer).map_or("not installed".into(), |(_, version)| version);
        line(peer.name(), &format!("{} ({state})", peer.summary()))
    };
    let peers: String = solvers::peers::all().iter().map(peer).collect();
    let verifiers: String = verifier::all().iter().map(|verifier| line(verifier.name(), verifier.summary())).collect();
    let corpora = line("classic", "small members of the families, and worked examples; needs no network")
        + &line(
            "symbolicdata",
            "349 integer and 23 modular systems of the SymbolicData Project; downloaded on first use",
        )
        + &line("PATH", "a system file, or a folder of them");
    let families: String = corpus::families().map(|(name, summary)| line(&name, summary)).collect();
    format!(
        "Solvers:\n{solvers}\nPeers:\n{peers}\nVerifiers:\n{verifiers}\nCorpora:\n{corpora}{families}\n`trivet list --corpus CORPUS` lists the systems of a corpus.\n"
    )
}

fn systems(corpora: &[String], patterns: &[String]) -> Result<Exit> {
    let entries = selection::systems(corpora, patterns)?;
    let width = entries.iter().map(|(name, _)| name.chars().count()).fold("system".len(), usize::max);
    let mut exit = Exit::Fine;
    output::print(format_args!("{:width$}  variables  equations  degree  field\n", "system"))?;

    for (name, entry) in entries {
        match entry.load() {
            Ok(system) => {
                let variables = system.ring.coordinates().len();
                let equations = system.equations.len();
                let p = system.ring.characteristic();
                let degree = selection::measured(&system).map(Poly::total_degree).max().unwrap_or(0);
                let field = if system.is_real() {
                    "R".into()
                } else if *p == 0 {
                    "Q".into()
                } else {
                    format!("GF({p})")
                };
                output::print(format_args!("{name:width$}  {variables:9}  {equations:9}  {degree:6}  {field}\n"))?;
            }
            Err(error) => {
                output::error(error);
                exit = Exit::BadInput;
            }
        }
    }
    Ok(exit)
}
