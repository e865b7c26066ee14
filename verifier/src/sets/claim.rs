//! The two sides of a check, in one form.

use std::sync::{Arc, OnceLock};

use algebra::chain::RegularSystem;
use algebra::field::WordField;
use algebra::tower::ModularSet;
use algebra::{Answer, Component, Poly, Ring, Sense, System, WitnessSet};

use super::decompose::decompose;
use crate::error::{Error, Side};

/// A union of sets, each given by equations and inequations with nothing implied.
#[derive(Clone)]
pub(crate) struct Claim {
    /// The variable order in which the components were written.
    pub ring: Ring,
    pub components: Vec<Component>,
    pub sense: Sense,
    /// The regular systems of each component, once somebody has needed them.
    parts: Arc<[OnceLock<Vec<RegularSystem>>]>,
}

/// Normalized polynomials, least first, with none twice and none that asks nothing.
pub(crate) fn canonical(component: &Component) -> Component {
    let tidy = |polys: &[Poly], is_void: fn(&Poly) -> bool| {
        let mut polys: Vec<Poly> = polys.iter().filter(|p| !is_void(p)).map(Poly::normalized).collect();
        polys.sort();
        polys.dedup();
        polys
    };
    Component::new(
        tidy(&component.equations, Poly::is_zero),
        tidy(&component.inequations, |h| h.is_constant() && !h.is_zero()),
    )
}

impl Claim {
    fn new(ring: &Ring, components: Vec<Component>, sense: Sense) -> Self {
        let parts = components.iter().map(|_| OnceLock::new()).collect();
        Self { ring: ring.clone(), components, sense, parts }
    }

    pub(crate) fn from_answer(answer: &Answer) -> Self {
        let components = answer.explicit_components(&answer.ring).expect("an answer's polynomials lie in its ring");
        Self::new(&answer.ring, components.iter().map(canonical).collect(), answer.sense)
    }

    pub(crate) fn from_system(system: &System) -> Self {
        let component = canonical(&Component::new(system.equations.clone(), system.inequations.clone()));
        Self::new(&system.ring, vec![component], Sense::Lazard)
    }

    /// Disjoint regular systems with the points of one component.
    pub(crate) fn parts(&self, place: usize) -> &[RegularSystem] {
        // Decomposing is itself parallel, and a thread that waits for that must not hold the cell.
        self.parts[place].get().unwrap_or_else(|| {
            let parts = decompose(&self.ring, &self.components[place]);
            self.parts[place].get_or_init(|| parts)
        })
    }

    pub(crate) fn is_decomposed(&self) -> bool {
        self.parts.iter().all(|parts| parts.get().is_some())
    }

    /// `ring` has the same variables, in any order.
    pub(crate) fn components_in(&self, ring: &Ring) -> Vec<Component> {
        if *ring == self.ring {
            return self.components.clone();
        }
        self.components
            .iter()
            .map(|c| canonical(&c.in_ring(ring).expect("the rings have the same variables")))
            .collect()
    }

    /// Roughly the bits that the equations take.
    pub(crate) fn size(&self) -> u64 {
        self.components
            .iter()
            .flat_map(|c| &c.equations)
            .map(|e| e.term_count() as u64 * u64::from(e.height() + 64))
            .sum()
    }

    /// The number of points, if the prime proves the components finite, square-free, disjoint and clear of their inequations.
    pub(crate) fn count_simple_roots(&self, field: WordField) -> Option<u64> {
        let keeps_all_roots = |component: &Component| {
            ModularSet::new(&component.equations, field)
                .is_some_and(|set| component.inequations.chunks(1).all(|h| set.has_no_common_root(h)))
        };
        self.components.iter().all(keeps_all_roots).then_some(())?;
        let sets: Vec<Vec<Poly>> = self.components.iter().map(|component| component.equations.clone()).collect();
        ModularSet::count_simple_roots(&sets, field)
    }
}

pub(crate) struct Pair {
    pub input: Claim,
    pub left: Claim,
    /// The input, if there is no second answer.
    pub right: Claim,
}

impl Pair {
    /// The answers fit the system, and all three have the same constants.
    pub(crate) fn new(system: &System, left: &Answer, right: Option<&Answer>) -> Self {
        let input = Claim::from_system(system);
        // The order that suited the solver is the better guess for decomposing the input.
        let reordered = || Claim::new(&left.ring, input.components_in(&left.ring), Sense::Lazard);
        Self { left: Claim::from_answer(left), right: right.map_or_else(reordered, Claim::from_answer), input }
    }

    /// This side, then the other.
    pub(crate) fn oriented(&self, side: Side) -> (&Claim, &Claim) {
        if side == Side::Left { (&self.left, &self.right) } else { (&self.right, &self.left) }
    }

    /// If one side claims only the closure, only closures can be compared.
    pub(crate) fn is_about_closures(&self) -> bool {
        self.left.sense == Sense::Kalkbrener || self.right.sense == Sense::Kalkbrener
    }
}

pub(crate) fn check_fit(system: &System, left: &Answer, right: Option<&Answer>) -> Result<(), Error> {
    let fits = |side, answer: &Answer| {
        let fit = check_ring(&system.ring, &answer.ring).and_then(|()| check_shape(answer));
        fit.map_err(|cause| Error::Mismatch { side, cause })
    };
    fits(Side::Left, left).and_then(|()| right.map_or(Ok(()), |right| fits(Side::Right, right)))
}

/// Reading a file ensures all this, but a program can build any answer.
fn check_shape(answer: &Answer) -> Result<(), String> {
    let arity = answer.ring.coordinates().len();
    let witnesses = answer.witness_sets.iter().flat_map(|set| &set.points);
    let mut points = answer.roots.iter().map(|root| &root.coordinates).chain(witnesses);
    let is_sliced =
        |set: &WitnessSet| set.slices.len() == set.dimension && set.slices.iter().all(|form| form.len() == arity + 1);
    let cause = if points.any(|point| point.len() != arity) {
        "a point does not have one coordinate for each variable"
    } else if !answer.witness_sets.iter().all(is_sliced) {
        "a witness set does not have one whole slice for each dimension"
    } else if !answer.invariants.is_empty() && answer.invariants.len() != answer.components.len() {
        "it does not have one dimension and degree for each component"
    } else if answer.points.iter().flatten().any(|point| point.len() != arity) {
        "one of the `points` does not have a coordinate for each variable"
    } else if !answer.ring.coordinates().ends_with(&answer.parameters) {
        "its parameters are not its least variables"
    } else if answer.kind.is_numeric() && (*answer.ring.characteristic() != 0 || !answer.components.is_empty()) {
        "approximate points need characteristic 0, and go with no components"
    } else {
        return Ok(());
    };
    Err(cause.into())
}

/// Whether the answers are given by polynomials.
pub(crate) fn are_exact(left: &Answer, right: Option<&Answer>) -> bool {
    !left.kind.is_numeric() && right.is_none_or(|right| !right.kind.is_numeric())
}

/// Rings go together if they differ only in the order of their variables, and in their constants.
pub fn check_ring(expected: &Ring, found: &Ring) -> Result<(), String> {
    let lacking = |a: &Ring, b: &Ring| a.coordinates().iter().find(|name| !b.coordinates().contains(name)).cloned();
    let cause = match (lacking(found, expected), lacking(expected, found)) {
        _ if expected.characteristic() != found.characteristic() => "the fields differ".into(),
        (Some(name), _) => format!("it has the extra variable `{name}`"),
        (_, Some(name)) => format!("it lacks the variable `{name}`"),
        (None, None) => return Ok(()),
    };
    Err(format!("it is over {found}, not {expected}: {cause}"))
}
