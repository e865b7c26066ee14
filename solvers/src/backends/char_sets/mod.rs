//! The `char-sets` backend: minimal primes from irreducible characteristic sets (Ritt, Wu, and Wang, 1992).

mod charset;
mod trager;

use algebra::{Answer, Poly, System};
use rayon::prelude::*;

use self::charset::{Outcome, charset};
use crate::engines::minimal_primes::{Branch, Piece, Prime, Setting, answer, cases, minimal_primes};
use crate::{Failure, Options, Solver};

pub(crate) struct CharSets;

impl Solver for CharSets {
    fn name(&self) -> &str {
        "char-sets"
    }

    fn summary(&self) -> &str {
        "minimal primes by Wu's characteristic sets"
    }

    fn solve(&self, system: &System, options: &Options) -> Result<Answer, Failure> {
        Ok(answer(system, &min_ass_primes(&Setting::new(system, options.seed), system)?))
    }
}

/// MinAssPrimesCharSets (Algorithm 4 of Bates, Decker, Hauenstein, Peterson, Pfister, Schreyer, Sommese and Wampler).
pub(crate) fn min_ass_primes(setting: &Setting, system: &System) -> Result<Vec<Prime>, Failure> {
    let first = Branch {
        equations: system.equations.clone(),
        nonzero: system.inequations.iter().flat_map(Poly::factors).collect(),
    };
    let mut open = vec![first];
    let mut pieces = Vec::new();
    while !open.is_empty() {
        let steps =
            open.split_off(open.len().saturating_sub(256)).into_par_iter().map(|branch| step(setting, system, branch));
        for (children, piece) in steps.collect::<Result<Vec<_>, _>>()? {
            open.extend(children);
            pieces.extend(piece);
        }
    }
    minimal_primes(setting, system, pieces)
}

fn step(setting: &Setting, system: &System, mut branch: Branch) -> Result<(Vec<Branch>, Option<Piece>), Failure> {
    let chain = match charset(&mut branch) {
        Outcome::Split(factors) => return Ok((cases(&branch, &factors).collect(), None)),
        Outcome::Characteristic(chain) => chain,
    };
    let initials = |chain: &[Poly]| {
        let mut factors: Vec<Poly> = chain.iter().flat_map(|f| f.initial().factors()).collect();
        factors.sort();
        factors.dedup();
        factors
    };

    let undecided = |polys: Vec<Poly>| polys.into_iter().filter(|h| !branch.nonzero.contains(h)).collect::<Vec<_>>();
    // By Krull's theorem, no component needs more polynomials than the system has.
    if chain.len() > system.equations.len() || branch.nonzero.iter().any(|h| h.reduces_to_zero(chain.iter().rev())) {
        return Ok((cases(&branch, &undecided(initials(&chain))).collect(), None));
    }
    if let Some((length, factors)) = trager::reducible_prefix(setting, &chain)? {
        return Ok((cases(&branch, &undecided([initials(&chain[..length]), factors].concat())).collect(), None));
    }

    let inverted = initials(&chain);
    let links = chain.iter().filter_map(|f| Some((f.clone(), f.main_variable()?))).collect();
    let children = cases(&branch, &undecided(inverted.clone())).collect();
    let hints = system.equations.iter().chain(&branch.equations).cloned().collect();
    Ok((children, Some(Piece { dimension: system.ring.arity() - chain.len(), core: None, links, inverted, hints })))
}
