//! The `groebner` verifier: inclusions of constructible sets by Gröbner bases. No proof of equal sets rests on regular chains.

mod cover;

use algebra::groebner::F4Error;
use algebra::{Component, Form};
use rayon::prelude::*;

use self::cover::Cover;
use crate::audit::examine_exact;
use crate::error::{Error, Side};
use crate::method::Method;
use crate::sets::{Claim, Ideal, Pair, closure};
use crate::verdict::{Verdict, witness};

pub(crate) const GROEBNER: Method = Method {
    name: "groebner",
    summary: "exact radical membership by Gröbner bases; also compares closures",
    applies_to: |form| form != Form::Numeric,
    examine: |system, left, right, progress| examine_exact(system, left, right, progress, compare),
};

pub(crate) fn compare(pair: &Pair) -> Result<Verdict, Error> {
    let undecided = |error: F4Error| Ok(Verdict::Unknown(error.to_string()));
    // A prime can make a difference appear that is not there. Its point then fails, and the search is repeated without primes.
    match search(pair, false).unwrap_or_else(undecided) {
        Err(Error::Contradiction(_)) => search(pair, true).unwrap_or_else(undecided),
        verdict => verdict,
    }
}

fn search(pair: &Pair, exact: bool) -> Result<Result<Verdict, Error>, F4Error> {
    for side in [Side::Left, Side::Right] {
        let (inner, outer) = pair.oriented(side);
        if side == Side::Right && !pair.is_about_closures() && exhausts(outer, inner) {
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
            let closure = pair.is_about_closures().then_some(others);
            return Ok(witness::differ_on(pair, side, &part, closure).map(Verdict::from));
        }
    }
    Ok(Ok(Verdict::Equal))
}

/// Whether `subset`, known to lie in `whole`, is proved to have as many points.
fn exhausts(subset: &Claim, whole: &Claim) -> bool {
    let [only] = &whole.components[..] else { return false };
    let ideal = Ideal::new(&whole.ring, only);
    let Some(field) = ideal.word_field(subset.size()) else { return false };
    let Some(count) = subset.count_simple_roots(field) else { return false };
    let bound = ideal.modular_degree(field, usize::MAX).ok().flatten();
    bound.is_some_and(|(bound, is_exact)| bound <= count && is_exact())
}
