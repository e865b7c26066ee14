//! The backends and variable orders that are tried on a system where the user names none.

use std::time::Duration;

use algebra::System;

use crate::job::Backend;

pub const HOMOTOPY: &str = "homotopy";
pub const MOELLER: &str = "moeller";
/// The one with the more readable descriptions is first.
const REAL: [&str; 2] = ["coverings", "real-chains"];

/// The first in a race has this long to itself. Its answer says the most, and small systems then always get the same one.
const HEAD_START: Duration = Duration::from_secs(1);
/// Most decisions take less, and a third process would only slow them.
const DECISION_HEAD_START: Duration = Duration::from_millis(30);

/// A backend in a variable order.
#[derive(Clone)]
pub struct Entrant {
    pub backend: Backend,
    /// If the order is not the system's own: its name for `--order`, and the system in it.
    pub reordered: Option<(&'static str, System)>,
}

pub struct Entrants {
    /// Each runs until it ends.
    pub steady: Vec<Entrant>,
    /// These are mostly quick or hopeless, and so take turns.
    pub probes: Vec<Entrant>,
    /// So many of the steady ones start together.
    pub abreast: usize,
    /// The time until the next one starts.
    pub head_start: Duration,
}

/// What the user has left open.
#[derive(Clone, Copy)]
pub struct Freedom {
    pub order: bool,
    /// Whether points may come with their coordinates in another order.
    pub coordinates: bool,
    /// Whether a list of all roots will do, without equations for them.
    pub points: bool,
}

impl Entrant {
    fn built_in(name: &str) -> Self {
        Self { backend: Backend::BuiltIn(name.into()), reordered: None }
    }

    pub fn label(&self) -> String {
        let name = self.backend.name();
        self.reordered.as_ref().map_or_else(|| name.into(), |(order, _)| format!("{name} in the order {order}"))
    }
}

impl Entrants {
    pub fn only(backend: Backend) -> Self {
        Self { steady: vec![Entrant { backend, reordered: None }], ..Self::in_turn(&[]) }
    }

    fn in_turn(names: &[&str]) -> Self {
        let steady = names.iter().copied().map(Entrant::built_in).collect();
        Self { steady, probes: Vec::new(), abreast: 1, head_start: HEAD_START }
    }

    /// For whether a real system has a solution.
    pub fn deciding(system: &System) -> Self {
        let finite = may_be_finite(system).then_some(MOELLER);
        let names = [&REAL, finite.as_slice()].concat();
        Self { abreast: REAL.len(), head_start: DECISION_HEAD_START, ..Self::in_turn(&names) }
    }

    /// For the real solutions, whether or not the system is real.
    pub fn real(system: &System, freedom: Freedom) -> Self {
        // Of a complex system, `moeller` also says that it has no solution at all.
        if !system.parameters.is_empty() || (system.is_real() && !may_be_finite(system)) {
            return Self::in_turn(&REAL);
        }

        let orders = other_orders(system).into_iter().filter(|_| freedom.order && freedom.coordinates);
        let probes = orders.map(|order| Entrant { reordered: Some(order), ..Entrant::built_in(MOELLER) });
        Self { probes: probes.collect(), ..Self::in_turn(&[&[MOELLER], &REAL[..]].concat()) }
    }

    pub fn new(system: &System, options: &solvers::Options, freedom: Freedom) -> Self {
        // Complex coefficients mostly come as long decimals, which suit path tracking, if the roots can be isolated.
        let is_numerical = system.imaginary.is_some() && system.equations.len() >= system.ring.arity();
        let has_cases = !system.parameters.is_empty() && !options.kalkbrener;
        if is_numerical && !has_cases {
            return Self::only(Backend::BuiltIn(HOMOTOPY.into()));
        }

        // The second list is by the gain that another order brings.
        let (steady, reorderable): (&[&str], &[&str]) = match (has_cases, options.kalkbrener) {
            (true, _) => (&["simple-systems"], &["simple-systems"]),
            (_, true) => (&["regular-chains"], &["regular-chains"]),
            _ => (&[MOELLER, "regular-chains", "regular-systems", "gtz"], &["regular-chains", "gtz", MOELLER]),
        };
        let mut probes = Vec::new();
        if freedom.points && steady.contains(&MOELLER) && may_be_finite(system) && *system.ring.characteristic() == 0 {
            probes.push(Entrant::built_in(HOMOTOPY));
        }

        // Primes are primes in any order, so those of gtz can be rewritten in the system's own.
        let moves_coordinates = |name: &str| name == MOELLER || (options.points && name != "gtz");
        for reordered in other_orders(system).into_iter().filter(|_| freedom.order) {
            let names = reorderable.iter().filter(|name| freedom.coordinates || !moves_coordinates(name));
            probes.extend(names.map(|name| Entrant { reordered: Some(reordered.clone()), ..Entrant::built_in(name) }));
        }
        Self { probes, ..Self::in_turn(steady) }
    }
}

fn may_be_finite(system: &System) -> bool {
    system.equations.len() >= system.ring.coordinates().len()
}

/// Brown's order and the reverse of the given one, as far as they are new. Parameters stay lowest.
fn other_orders(system: &System) -> Vec<(&'static str, System)> {
    let reverse = system.ring.coordinates().iter().rev().cloned().collect();
    let mut orders: Vec<(&str, System)> = Vec::new();
    for (name, variables) in [("auto", system.browns_order()), ("reverse", reverse)] {
        let reordered = system.in_order(&variables).expect("the variables are the same");
        if reordered.ring != system.ring && orders.iter().all(|(_, other)| other.ring != reordered.ring) {
            orders.push((name, reordered));
        }
    }
    orders
}

#[cfg(test)]
mod tests {
    use algebra::Ring;

    use super::*;

    const FREE: Freedom = Freedom { order: true, coordinates: true, points: true };

    fn system(characteristic: u32) -> System {
        let ring = Ring::new(["x", "y", "z"], characteristic).unwrap();
        System::parse(&ring, &["x^3 - y", "z^2 - x", "x*z - 1"], &[]).unwrap()
    }

    fn probes(system: &System, freedom: Freedom) -> Vec<Entrant> {
        let mut options = solvers::Options::default();
        options.points = *system.ring.characteristic() != 0;
        Entrants::new(system, &options, freedom).probes
    }

    #[test]
    fn scripts_get_exact_answers_and_coordinates_in_place() {
        let labels = |probes: Vec<Entrant>| probes.iter().map(Entrant::label).collect::<Vec<_>>().join(", ");
        let for_scripts = Freedom { order: true, coordinates: false, points: false };
        let all = labels(probes(&system(0), FREE));
        assert!(all.starts_with(HOMOTOPY) && all.contains("moeller in the order auto"), "{all}");

        let exact = labels(probes(&system(0), for_scripts));
        assert!(exact.contains("regular-chains") && !exact.contains(MOELLER) && !exact.contains(HOMOTOPY), "{exact}");
        assert_eq!(labels(probes(&system(7), for_scripts)), "gtz in the order auto, gtz in the order reverse");
        assert_eq!(labels(probes(&system(0), Freedom { order: false, ..FREE })), HOMOTOPY);
    }

    #[test]
    fn parameters_stay_lowest() {
        let system = system(0).solved_for(&["x".into(), "z".into()]).unwrap();
        let orders: Vec<System> = probes(&system, FREE).into_iter().map(|probe| probe.reordered.unwrap().1).collect();
        assert!(matches!(&orders[..], [only] if only.ring.variables() == ["z", "x", "y"]));
    }
}
