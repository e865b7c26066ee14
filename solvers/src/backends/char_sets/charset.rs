//! Wu's CharSet, stopped at the first remainder that factors.

use algebra::Poly;

use crate::engines::minimal_primes::Branch;

pub(super) enum Outcome {
    /// One of these must vanish; with none, the branch is empty.
    Split(Vec<Poly>),
    /// An ascending set, least first, to which every equation reduces to zero. It is now among the equations.
    Characteristic(Vec<Poly>),
}

fn is_reduced(poly: &Poly, chain: &[Poly]) -> bool {
    chain.iter().all(|link| link.main_variable().is_some_and(|v| poly.degree(v) < link.main_degree()))
}

/// The ascending set of least rank among irreducible polynomials.
fn basic_set(polys: &[Poly]) -> Vec<Poly> {
    let mut sorted: Vec<&Poly> = polys.iter().collect();
    sorted.sort_by_cached_key(|poly| (poly.rank(), poly.initial().total_degree(), poly.term_count()));
    let mut chain: Vec<Poly> = Vec::new();
    for poly in sorted {
        if chain.last().is_none_or(|last| last.main_variable() != poly.main_variable()) && is_reduced(poly, &chain) {
            chain.push(poly.clone());
        }
    }
    chain
}

/// Factors that are known not to vanish are taken out on the way, before they can swell the next division.
fn remainder(poly: &Poly, chain: &[Poly], nonzero: &[Poly]) -> Poly {
    let reduces = |rest: &Poly, link: &Poly| link.main_variable().is_some_and(|v| rest.degree(v) >= link.main_degree());
    chain.iter().rev().fold(poly.clone(), |rest, link| {
        if !reduces(&rest, link) {
            return rest;
        }
        let mut rest = rest.pseudo_remainder(link).normalized();
        for h in nonzero.iter().filter(|_| !link.initial().is_constant()) {
            while let Some(quotient) =
                h.variables().all(|v| h.degree(v) <= rest.degree(v)).then(|| rest.divide(h)).flatten()
            {
                rest = quotient;
            }
        }
        rest
    })
}

/// Puts each variable whose value is known into the other equations, so that a dead branch ends before it splits again.
fn substitute_values(equations: &mut [Poly]) {
    for place in 0..equations.len() {
        let value = equations[place].clone();
        let Some(v) = value.main_variable().filter(|_| value.main_degree() == 1 && value.variables().count() == 1)
        else {
            continue;
        };
        for (_, other) in equations.iter_mut().enumerate().filter(|(i, other)| *i != place && other.degree(v) > 0) {
            *other = other.pseudo_remainder(&value).normalized();
        }
    }
}

pub(super) fn charset(branch: &mut Branch) -> Outcome {
    let mut given: Vec<Poly> = Vec::new();
    substitute_values(&mut branch.equations);
    branch.equations.retain(|f| !f.is_zero());
    branch.equations.sort_by_key(Poly::term_count);

    for place in 0..branch.equations.len() {
        match &branch.factors(&branch.equations[place])[..] {
            [only] if given.contains(only) => {}
            [only] => given.push(only.clone()),
            factors => {
                branch.equations.remove(place);
                return Outcome::Split(factors.to_vec());
            }
        }
    }

    // What an earlier chain held is often the quickest way down, as in Euclid's algorithm.
    let mut pool = given.clone();
    loop {
        let chain = basic_set(&pool);
        pool.sort_by_key(|poly| (poly.rank(), poly.term_count()));
        let mut found = None;
        for place in (0..pool.len()).filter(|&place| !chain.contains(&pool[place])) {
            let rest = remainder(&pool[place], &chain, &branch.nonzero);
            if !rest.is_zero() {
                found = Some((place, rest));
                break;
            }
        }

        let keep = |pool: &[Poly], end: usize| -> Vec<Poly> {
            pool.iter()
                .enumerate()
                .filter(|(i, poly)| *i >= end || chain.contains(poly) || given.contains(poly))
                .map(|(_, poly)| poly.clone())
                .collect()
        };
        let Some((place, rest)) = found else {
            branch.equations = keep(&pool, usize::MAX);
            return Outcome::Characteristic(chain);
        };

        pool = keep(&pool, place + 1);
        match &branch.factors(&rest)[..] {
            [only] => pool.push(only.clone()),
            factors => {
                branch.equations = pool;
                return Outcome::Split(factors.to_vec());
            }
        }
    }
}
