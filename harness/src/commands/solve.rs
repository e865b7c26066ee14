//! `trivet solve`.

use algebra::{Answer, Poly, Sense};
use anyhow::{Result, bail};

use super::Scratch;
use crate::job::{Finding, Outcome, Task};
use crate::output::{self, count};
use crate::{Exit, cli, selection};

const ANSWER: &str = "answer.json";
/// Longer polynomials are for `--json`.
const MAX_SHOWN_CHARACTERS: usize = 2000;

pub fn execute(arguments: &cli::Solve) -> Result<Exit> {
    let options = arguments.method.options();
    let candidates = match &arguments.solver {
        Some(name) => selection::solvers(std::slice::from_ref(name))?,
        None if options.kalkbrener => vec!["regular-chains"],
        None => vec!["moeller", "regular-chains"],
    };
    let system = arguments.method.order.apply(&selection::one_system(&arguments.system)?)?;
    let scratch = Scratch::new(&system, &arguments.limits)?;
    for (solver, left) in candidates.iter().zip((0..candidates.len()).rev()) {
        let (reason, exit) = match scratch.run(Task::Solve {
            solver: solver.to_string(),
            options: options.clone(),
            answer: ANSWER.into(),
        })? {
            Outcome::Found(Finding::Solved { .. }) => {
                let json = scratch.read(ANSWER)?;
                output::print(if arguments.json {
                    json + "\n"
                } else {
                    describe(&Answer::from_json(&json)?, solver, options.monic)
                })?;
                return Ok(Exit::Fine);
            }
            Outcome::Found(Finding::NotApplicable(_)) if left > 0 => continue,
            Outcome::Found(Finding::NotApplicable(reason)) => (format!("not-applicable: {reason}"), Exit::Undecided),
            Outcome::Found(_) => break,
            Outcome::Timeout => (format!("timeout: {}", scratch.out_of_time()), Exit::Undecided),
            Outcome::Memory => (format!("memory: {}", scratch.out_of_memory()), Exit::Undecided),
            Outcome::Crash(reason) => (format!("error: {reason}"), Exit::Fault),
        };
        output::note(format_args!("{solver}: {reason}"));
        return Ok(exit);
    }
    bail!("the worker answered another question")
}

fn describe(answer: &Answer, solver: &str, monic: bool) -> String {
    let show = |text: String, poly: &Poly| match text.len() {
        0..=MAX_SHOWN_CHARACTERS => text,
        _ => format!("({} of up to {} bits; --json shows them)", count(poly.term_count(), "term"), poly.height()),
    };
    let mut text = format!("{solver} over {}: {}\n", answer.ring, headline(answer));
    for (component, number) in answer.components.iter().zip(1..) {
        text += &format!("\nComponent {number}\n");
        if component.equations.is_empty() && component.inequations.is_empty() {
            text += "  every point\n";
        }
        let write = if monic { Poly::to_monic_string } else { Poly::to_string };
        text.extend(component.equations.iter().map(|f| format!("  {} = 0\n", show(write(f), f))));
        let listed = component.with_initials().inequations;
        let first_mentions = listed
            .iter()
            .enumerate()
            .filter(|(i, h)| !listed[..*i].iter().any(|other| other.normalized() == h.normalized()));
        text.extend(first_mentions.map(|(_, h)| format!("  {} != 0\n", show(h.normalized().to_string(), h))));
    }
    if !answer.roots.is_empty() {
        text += "\nRoots\n";
    }
    for root in &answer.roots {
        let values: Vec<String> = answer
            .ring
            .variables()
            .iter()
            .zip(&root.coordinates)
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        let multiplicity =
            if root.multiplicity > 1 { format!("  (multiplicity {})", root.multiplicity) } else { String::new() };
        text += &format!("  {}{multiplicity}\n", values.join(", "));
    }
    text
}

fn headline(answer: &Answer) -> String {
    let facts = &answer.facts;
    if facts.dimension == Some(-1) {
        return "no solution".into();
    }
    let parts = [
        facts.dimension.map(|dimension| format!("dimension {dimension}")),
        Some(count(answer.components.len(), "component")),
        facts.distinct.map(|distinct| count(distinct, "distinct root")),
        facts.degree.filter(|_| facts.degree != facts.distinct).map(|degree| format!("{degree} with multiplicity")),
        facts.real.map(|real| format!("{real} real")),
        (answer.sense == Sense::Kalkbrener).then(|| "the solution set is their closure".into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
