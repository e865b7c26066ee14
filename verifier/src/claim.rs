//! The two sides of a check, in one form.

use algebra::{Answer, Component, Poly, Ring, Sense, System};

use crate::{Error, Side, Verdict};

/// A union of sets, each given by equations and inequations with nothing implied.
#[derive(Clone)]
pub(crate) struct Claim {
    /// The variable order in which the components were written.
    pub ring: Ring,
    pub components: Vec<Component>,
    pub sense: Sense,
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
    pub(crate) fn from_answer(answer: &Answer) -> Self {
        let components = answer.explicit_components(&answer.ring).expect("an answer's polynomials lie in its ring");
        Self { ring: answer.ring.clone(), components: components.iter().map(canonical).collect(), sense: answer.sense }
    }

    pub(crate) fn from_system(system: &System) -> Self {
        let component = canonical(&Component::new(system.equations.clone(), system.inequations.clone()));
        Self { ring: system.ring.clone(), components: vec![component], sense: Sense::Lazard }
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
}

pub(crate) struct Pair {
    pub input: Claim,
    pub left: Claim,
    /// The input, if there is no second answer.
    pub right: Claim,
}

impl Pair {
    pub(crate) fn new(system: &System, left: &Answer, right: Option<&Answer>) -> Result<Self, Error> {
        check_fit(system, left, right)?;
        let input = Claim::from_system(system);
        // The order that suited the solver is the better guess for decomposing the input.
        let reordered =
            || Claim { ring: left.ring.clone(), components: input.components_in(&left.ring), sense: Sense::Lazard };
        Ok(Self { left: Claim::from_answer(left), right: right.map_or_else(reordered, Claim::from_answer), input })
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
    let fits =
        |side, answer: &Answer| check_ring(&system.ring, &answer.ring).map_err(|cause| Error::Mismatch { side, cause });
    fits(Side::Left, left).and_then(|()| right.map_or(Ok(()), |right| fits(Side::Right, right)))
}

/// The verdict of an exact verifier on what is not exact.
pub(crate) fn refuse_numeric(system: &System, left: &Answer, right: Option<&Answer>) -> Option<Verdict> {
    let is_numeric =
        system.imaginary.is_some() || left.kind.is_numeric() || right.is_some_and(|right| right.kind.is_numeric());
    is_numeric.then(|| Verdict::Unknown("approximate points and complex coefficients need the numeric verifier".into()))
}

/// Rings go together if they differ only in the order of their variables.
pub fn check_ring(expected: &Ring, found: &Ring) -> Result<(), String> {
    let lacking = |a: &Ring, b: &Ring| a.variables().iter().find(|name| !b.variables().contains(name)).cloned();
    let cause = match (lacking(found, expected), lacking(expected, found)) {
        _ if expected.characteristic() != found.characteristic() => "the fields differ".into(),
        (Some(name), _) => format!("it has the extra variable `{name}`"),
        (_, Some(name)) => format!("it lacks the variable `{name}`"),
        (None, None) => return Ok(()),
    };
    Err(format!("it is over {found}, not {expected}: {cause}"))
}
