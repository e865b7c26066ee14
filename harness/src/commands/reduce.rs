//! `trivet reduce`.

use algebra::{Poly, Ring, System};
use anyhow::{Context, Result, ensure};
use corpus::Format;

use crate::commands::cli;
use crate::commands::shared::{selection, setup};
use crate::host::files::write_atomically;
use crate::host::{Exit, output};

pub fn execute(arguments: &cli::Reduce) -> Result<Exit> {
    let trial = setup::trial(&arguments.trial)?;
    let mut system =
        arguments.trial.method.order.apply(&selection::one_system(&arguments.system, &arguments.input.reading())?)?;
    ensure!(system.imaginary.is_none(), "a system with complex coefficients cannot be reduced");
    ensure!(system.ring.constants().is_empty(), "a system with radicals cannot be reduced");
    let found = trial.run(&system)?.faults.into_iter().next();
    let mut fault = found.with_context(|| {
        format!("nothing goes wrong on {} with these solvers, so there is nothing to shrink", arguments.system)
    })?;
    let mut skipped = 0;

    loop {
        // Going on from the last place spares trying again what has just failed; a last round starts from the top.
        let candidates = simpler(&system);
        let mut next = None;
        for place in (0..candidates.len()).cycle().skip(skipped).take(candidates.len()) {
            if let Some(same) =
                trial.run(&candidates[place])?.faults.into_iter().find(|new| new.signature == fault.signature)
            {
                next = Some(candidates[place].clone());
                fault = same;
                skipped = place;
                break;
            }
        }

        let text = format!("# {}\n{}", fault.text, corpus::write(next.as_ref().unwrap_or(&system), Format::Text)?);
        // The file always holds the smallest system so far.
        arguments.out.iter().try_for_each(|path| write_atomically(path, text.as_bytes()))?;
        match next {
            Some(smaller) => system = smaller,
            None => return output::print(text).map(|()| Exit::Fine),
        }
    }
}

/// Variables, polynomials, terms, degrees and digits, in that order of weight.
fn size(system: &System) -> impl Ord + use<> {
    let polys = || system.equations.iter().chain(&system.inequations);
    let terms = || polys().flat_map(Poly::terms);
    let degrees: u64 = terms().flat_map(|term| term.0).map(u64::from).sum();
    let bits: u64 = terms().map(|term| u64::from(term.1.significant_bits())).sum();
    (system.ring.arity(), polys().count(), terms().count(), degrees, bits)
}

/// Smaller systems, the boldest changes first.
fn simpler(system: &System) -> Vec<System> {
    let ring = &system.ring;
    let count = system.equations.len();
    let polys: Vec<Poly> = system.equations.iter().chain(&system.inequations).cloned().collect();
    let replaced = |place: usize, new: Option<Poly>| {
        let mut changed = system.clone();
        let (list, place) =
            if place < count { (&mut changed.equations, place) } else { (&mut changed.inequations, place - count) };
        list.splice(place..=place, new.filter(|poly| !poly.is_zero()));
        changed
    };

    let mut all: Vec<System> = (0..polys.len()).map(|place| replaced(place, None)).collect();
    all.extend(
        (0..ring.arity()).flat_map(|variable| [0, 1].map(|value| without_variable(system, variable, value))).flatten(),
    );

    for (place, poly) in polys.iter().enumerate() {
        all.extend(poly.factors().into_iter().chain(with_simpler_terms(poly)).map(|new| replaced(place, Some(new))));
    }
    all.retain(|candidate| !candidate.equations.is_empty() && size(candidate) < size(system));
    all
}

/// With the variable set to 0 or 1.
fn without_variable(system: &System, variable: usize, value: u32) -> Option<System> {
    let names = system.ring.variables().iter().enumerate().filter(|(v, _)| *v != variable).map(|(_, name)| name);
    let ring = Ring::new(names, system.ring.characteristic()).ok()?;
    let set = |polys: &[Poly]| {
        let set = |poly: &Poly| {
            ring.polynomial(poly.terms().filter_map(|(mut monomial, c)| {
                (monomial.remove(variable) == 0 || value == 1).then_some((monomial, c))
            }))
        };
        polys.iter().map(set).filter(|poly| !poly.is_zero()).collect()
    };
    Some(System::new(ring.clone(), set(&system.equations), set(&system.inequations)))
}

fn with_simpler_terms(poly: &Poly) -> Vec<Poly> {
    let terms: Vec<_> = poly.terms().collect();
    let mut all = Vec::new();
    let halves = terms.split_at(terms.len() / 2);
    all.extend([halves.0.to_vec(), halves.1.to_vec()]);

    for (place, (monomial, coefficient)) in terms.iter().enumerate() {
        let with = |new: Option<_>| {
            terms[..place].iter().cloned().chain(new).chain(terms[place + 1..].iter().cloned()).collect::<Vec<_>>()
        };
        all.extend([with(None), with(Some((monomial.clone(), coefficient.clone().signum())))]);
        for variable in (0..monomial.len()).filter(|&v| monomial[v] > 0) {
            let mut lower = monomial.clone();
            lower[variable] = if lower[variable] > 4 { lower[variable] / 2 } else { lower[variable] - 1 };
            all.push(with(Some((lower, coefficient.clone()))));
        }
    }
    all.into_iter().map(|terms| poly.ring().polynomial(terms)).collect()
}
