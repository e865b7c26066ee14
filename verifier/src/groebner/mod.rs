//! The `groebner` verifier: inclusions of constructible sets by Gröbner bases. No verdict rests on regular chains.

mod count;
mod cover;
mod ideal;

use algebra::groebner::F4Error;
use algebra::{Answer, Component, Form, Ring, System};
use rayon::prelude::*;

use self::cover::Cover;
pub(crate) use self::ideal::Ideal;
use crate::claim::{Pair, canonical, refuse_numeric};
use crate::{Error, Side, Verdict, Verifier, witness};

pub(crate) struct Groebner;

impl Verifier for Groebner {
    fn name(&self) -> &str {
        "groebner"
    }

    fn summary(&self) -> &str {
        "exact radical membership by Gröbner bases; also compares closures"
    }

    fn applies_to(&self, form: Form) -> bool {
        form != Form::Numeric
    }

    fn check(&self, system: &System, left: &Answer, right: Option<&Answer>) -> Result<Verdict, Error> {
        let pair = Pair::new(system, left, right)?;
        if let Some(verdict) = refuse_numeric(system, left, right).or_else(|| crate::primes::check(system, left, right))
        {
            return Ok(verdict);
        }
        let undecided = |error: F4Error| Ok(Verdict::Unknown(error.to_string()));
        // A prime can make a difference appear that is not there. Its point then fails, and the search is repeated without primes.
        match compare(&pair, false).unwrap_or_else(undecided) {
            Err(Error::Contradiction(_)) => compare(&pair, true).unwrap_or_else(undecided),
            verdict => verdict,
        }
    }
}

fn compare(pair: &Pair, exact: bool) -> Result<Result<Verdict, Error>, F4Error> {
    for side in [Side::Left, Side::Right] {
        let (inner, outer) = pair.oriented(side);
        if side == Side::Right && !pair.is_about_closures() && count::exhausts(outer, inner) {
            break;
        }
        let mut others = outer.components_in(&inner.ring);
        if pair.is_about_closures() {
            // A closure lies in a closed set exactly when the set itself does, so only the other side needs closing.
            others = others.par_iter().map(|component| closure(&inner.ring, component)).collect::<Result<_, _>>()?;
        }
        let mut largest_first: Vec<&Component> = others.iter().collect();
        if !pair.is_about_closures() {
            largest_first.sort_by_key(|component| component.equations.len());
        }
        let cover = Cover { ring: &inner.ring, seed: inner.size() ^ outer.size(), exact };
        let found = inner.components.par_iter().find_map_first(|set| cover.uncovered(set, &largest_first).transpose());
        if let Some(part) = found.transpose()? {
            return Ok(witness::differ_on(pair, side, &part, pair.is_about_closures().then_some(others)));
        }
    }
    Ok(Ok(Verdict::Equal))
}

pub(crate) fn closure(ring: &Ring, set: &Component) -> Result<Component, F4Error> {
    Ok(canonical(&Component::new(Ideal::new(ring, set).closure(ring)?, Vec::new())))
}
