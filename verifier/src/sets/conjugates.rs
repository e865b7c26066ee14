//! Algebraic constants, as variables that their minimal polynomials hold.
//!
//! A set is then the disjoint union of itself and its conjugates, and two such unions are equal exactly when the sets are.

use algebra::constants::Constants;
use algebra::{Answer, Component, Ring, System};

use super::claim::check_fit;
use crate::error::{Error, Side};

/// The constants of a ring that a reader made, or that [`Conjugates::new`] has accepted.
pub(crate) fn constants_of(ring: &Ring) -> Constants {
    Constants::of(ring).expect("they were within the limits before")
}

/// The set with all its conjugates.
pub(crate) fn with_relations(set: &Component, constants: &Constants) -> Component {
    Component::new([&set.equations, constants.relations()].concat(), set.inequations.clone())
}

/// The inverse of [`with_relations`].
pub(crate) fn without_relations(ring: &Ring, sets: Vec<Component>) -> Vec<Component> {
    if ring.constants().is_empty() {
        return sets;
    }
    let constants = constants_of(ring);
    sets.iter().filter_map(|set| constants.settle(set)).collect()
}

/// The sides of a check, with the same constants and with the relations among their equations. Listed points stay as they are.
pub(crate) struct Conjugates {
    pub system: System,
    pub left: Answer,
    pub right: Option<Answer>,
    /// Whether claims about primes were dropped, since an answer has constants outside the system's field.
    pub has_lost_primes: bool,
}

impl Conjugates {
    /// `None` if there are no constants. Intervals take complex coefficients as they are.
    pub(crate) fn new(system: &System, left: &Answer, right: Option<&Answer>) -> Result<Option<Self>, Error> {
        check_fit(system, left, right)?;
        let answers = || std::iter::once(left).chain(right);
        let is_plain = |answer: &Answer| {
            answer.ring.constants().is_empty() && (answer.kind.is_numeric() || system.imaginary.is_none())
        };
        if system.ring.constants().is_empty() && answers().all(is_plain) {
            return Ok(None);
        }

        let own = system.with_unit_as_constant();
        let names = own.ring.constants().iter().chain(answers().flat_map(|answer| answer.ring.constants()));
        let ring = own.ring.with_constants(names);
        let side = if right.is_some_and(|right| !right.ring.constants().is_empty()) { Side::Right } else { Side::Left };
        let constants = Constants::of(&ring).map_err(|cause| Error::Mismatch { side, cause })?;
        let mut system = own.in_ring(&ring).expect("the ring has only grown");
        system.equations.extend_from_slice(constants.relations());

        let is_wider = constants.degree() != constants_of(&own.ring).degree();
        let has_primes = |answer: &Answer| !answer.invariants.is_empty() || answer.facts.primes.is_some();
        let lift = |answer: &Answer| {
            let mut answer = lifted(answer, &ring);
            if is_wider {
                answer.invariants.clear();
                answer.facts.primes = None;
            }
            answer
        };
        let has_lost_primes = is_wider && answers().any(has_primes);
        Ok(Some(Self { system, left: lift(left), right: right.map(lift), has_lost_primes }))
    }
}

/// With the constants of `wider`.
fn lifted(answer: &Answer, wider: &Ring) -> Answer {
    let ring = answer.ring.with_constants(wider.constants());
    let constants = constants_of(&ring);
    let mut answer = answer.clone();
    answer.polys_mut().for_each(|poly| *poly = ring.import(poly).expect("the ring has only grown"));
    let conditions = answer.cases.iter_mut().flat_map(|case| &mut case.conditions);
    answer.components.iter_mut().chain(conditions).for_each(|set| *set = with_relations(set, &constants));
    answer.ring = ring;
    answer
}
