//! The systems that are tried in place of one with a fault.

use algebra::{Formula, Poly, Ring, System};

/// Variables, polynomials, terms, degrees and digits, in that order of weight.
fn size(system: &System) -> impl Ord + use<> {
    let terms = || system.polys().flat_map(Poly::terms);
    let degrees: u64 = terms().flat_map(|term| term.0).map(u64::from).sum();
    let bits: u64 = terms().map(|term| u64::from(term.1.significant_bits())).sum();
    (system.ring.arity(), system.polys().count(), terms().count(), degrees, bits)
}

/// Smaller systems, the boldest changes first.
pub fn simpler(system: &System) -> Vec<System> {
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
    all.extend(with_inequalities(system, pruned));
    all.extend(
        (0..ring.arity()).flat_map(|variable| [0, 1].map(|value| without_variable(system, variable, value))).flatten(),
    );

    for (place, poly) in polys.iter().enumerate() {
        all.extend(simpler_polys(poly).map(|new| replaced(place, Some(new))));
    }
    all.extend(with_inequalities(system, with_simpler_sign));

    let has_condition =
        |own: &System| if own.is_real() { own.polys().next().is_some() } else { !own.equations.is_empty() };
    all.retain(|candidate| has_condition(candidate) && size(candidate) < size(system));
    all
}

/// A real system with each of the changes to its inequalities.
fn with_inequalities(system: &System, changes: fn(&Formula) -> Vec<Formula>) -> impl Iterator<Item = System> {
    let changed = system.inequalities.iter().flat_map(move |own| changes(&Formula::And(own.clone())));
    changed.map(|formula| {
        let mut changed = system.clone();
        changed.inequalities = Some(formula.into_conjuncts());
        changed
    })
}

/// With one part of a conjunction or a disjunction replaced or, for `None`, left out, in each way that `changes` gives.
fn with_part(formula: &Formula, changes: impl Fn(&Formula) -> Vec<Option<Formula>>) -> Vec<Formula> {
    let (parts, join): (_, fn(Vec<Formula>) -> Formula) = match formula {
        Formula::Sign(..) => return Vec::new(),
        Formula::And(parts) => (parts, Formula::all),
        Formula::Or(parts) => (parts, Formula::any),
    };

    let mut all = Vec::new();
    for (place, part) in parts.iter().enumerate() {
        all.extend(
            changes(part).iter().map(|new| join([&parts[..place], new.as_slice(), &parts[place + 1..]].concat())),
        );
    }
    all
}

/// Without one of its conditions or branches, at any depth.
fn pruned(formula: &Formula) -> Vec<Formula> {
    with_part(formula, |part| [None].into_iter().chain(pruned(part).into_iter().map(Some)).collect())
}

fn with_simpler_sign(formula: &Formula) -> Vec<Formula> {
    match formula {
        Formula::Sign(poly, relation) => simpler_polys(poly).map(|new| Formula::sign(&new, *relation)).collect(),
        _ => with_part(formula, |part| with_simpler_sign(part).into_iter().map(Some).collect()),
    }
}

fn simpler_polys(poly: &Poly) -> impl Iterator<Item = Poly> {
    poly.factors().into_iter().chain(with_simpler_terms(poly))
}

/// With the variable set to 0 or 1.
fn without_variable(system: &System, variable: usize, value: u32) -> Option<System> {
    let names = system.ring.variables().iter().enumerate().filter(|(v, _)| *v != variable).map(|(_, name)| name);
    let ring = Ring::new(names, system.ring.characteristic()).ok()?;
    let set =
        |poly: &Poly| {
            ring.polynomial(poly.terms().filter_map(|(mut monomial, c)| {
                (monomial.remove(variable) == 0 || value == 1).then_some((monomial, c))
            }))
        };
    let set_all = |polys: &[Poly]| polys.iter().map(set).filter(|poly| !poly.is_zero()).collect();

    let mut smaller = System::new(ring.clone(), set_all(&system.equations), set_all(&system.inequations));
    if let Some(inequalities) = &system.inequalities {
        let formula = Formula::And(inequalities.clone()).map(&mut |poly, relation| Formula::sign(&set(poly), relation));
        smaller.inequalities = Some(formula.into_conjuncts());
        // The cases of the parameters are part of a real answer, and may be what is wrong with it.
        smaller.parameters = system.parameters.iter().filter(|name| ring.variables().contains(name)).cloned().collect();
    }
    (smaller.parameters.len() < ring.arity()).then_some(smaller)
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
