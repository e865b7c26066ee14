//! What interval arithmetic can prove about the system on a box, and witnesses made from that.

use algebra::numeric::{Certifier, Polynomial, square_up};
use algebra::{Answer, Enclosure, Kind, System};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::cloud::{Region, hull, meet, precision};
use crate::{Coordinate, Point, Side, Verdict, Witness};

pub(super) struct Judge<'a> {
    pub system: &'a System,
    pub equations: Vec<Polynomial>,
    inequations: Vec<Polynomial>,
    /// For a square system with all the solutions; `None` if there are too few equations for an isolated one.
    certifier: Option<Certifier>,
    /// The side whose points are being checked.
    pub side: Side,
    pub on_consistent: &'a dyn Fn(),
}

/// The part of a judge that threads can share.
#[derive(Clone, Copy)]
pub(super) struct Tests<'a> {
    equations: &'a [Polynomial],
    inequations: &'a [Polynomial],
    certifier: Option<&'a Certifier>,
}

impl Tests<'_> {
    fn may_vanish(polynomial: &Polynomial, region: &Region) -> bool {
        polynomial.enclose(region, precision(region)).contains_zero()
    }

    /// `false` proves that the box holds no solution.
    pub(super) fn may_hold_solution(&self, region: &Region) -> bool {
        self.equations.iter().all(|f| Self::may_vanish(f, region))
    }

    pub(super) fn meets_inequations(&self, region: &Region) -> bool {
        !self.inequations.iter().any(|h| Self::may_vanish(h, region))
    }

    /// `true` proves that the box holds at most one solution, and that it is regular.
    pub(super) fn isolates(&self, region: &Region) -> bool {
        self.certifier.is_some_and(|certifier| certifier.is_injective_on(region))
    }

    /// The regular root of the square system to which Newton's method leads from the box.
    pub(super) fn nearest_root(&self, region: &Region) -> Option<Region> {
        let bits = precision(region);
        Some(self.certifier?.certify(&region.iter().map(|z| z.centre(bits)).collect::<Vec<_>>())?.enclosure)
    }

    /// A tight box around a solution, if this box is proved to stand for that one alone.
    pub(super) fn proved_solution(&self, region: &Region) -> Option<Region> {
        // No interval shows that more equations than unknowns vanish together.
        let root = (self.equations.len() == region.len()).then(|| self.nearest_root(region))??;
        (meet(&root, region) && self.meets_inequations(&root) && self.isolates(&hull(&root, region))).then_some(root)
    }

    /// Whether the box holds a solution, where that can be proved.
    pub(super) fn holds_solution(&self, region: &Region) -> Option<bool> {
        if self.may_hold_solution(region) { self.proved_solution(region).map(|_| true) } else { Some(false) }
    }
}

impl<'a> Judge<'a> {
    pub(super) fn new(system: &'a System, side: Side, on_consistent: &'a dyn Fn()) -> Self {
        let ((equations, inequations), arity) = (Polynomial::of_system(system), system.ring.arity());
        let square = || square_up(&equations, arity, &mut SmallRng::seed_from_u64(0));
        let certifier = (equations.len() >= arity).then(|| Certifier::new(&square(), 64));
        Self { system, equations, inequations, certifier, side, on_consistent }
    }

    pub(super) fn tests(&self) -> Tests<'_> {
        Tests { equations: &self.equations, inequations: &self.inequations, certifier: self.certifier.as_ref() }
    }

    /// A difference at a point that `holder` has. The side to blame follows from whether it is a solution.
    pub(super) fn witness(&self, region: &Region, holder: Side, solves_system: Option<bool>) -> Witness {
        let digits = (region.iter().map(|z| z.accuracy()).filter(|bits| (0..1 << 14).contains(bits)).fold(60, i64::max)
            * 3
            / 10)
            .min(32) as u32;
        let coordinates = region.iter().map(|z| Coordinate::Ball(Enclosure::from_ball(z, digits))).collect();
        let point = Point { variables: self.system.ring.variables().to_vec(), coordinates, equations: Vec::new() };
        let nothing = Answer::new(self.system.ring.clone(), Kind::RegularSystems, Vec::new());
        Witness::at(point, holder, solves_system, [nothing.clone(), nothing])
    }

    pub(super) fn differ(&self, region: &Region, holder: Side, solves_system: Option<bool>) -> Verdict {
        Verdict::Differ(self.witness(region, holder, solves_system).into())
    }

    /// The verdict if the two sides give a root different multiplicities, or one that a regular root cannot have.
    pub(super) fn compare_multiplicities(
        &self,
        region: &Region,
        own: Option<u64>,
        other: Option<u64>,
    ) -> Option<Verdict> {
        let is_regular =
            (own.is_some_and(|m| m != 1) || other.is_some_and(|m| m != 1)) && self.tests().isolates(region);
        let (wrong, remark) = match (own, other) {
            (Some(claimed), _) if is_regular && claimed != 1 => {
                (Some(self.side), format!("the multiplicity is 1, not {claimed},"))
            }
            (_, Some(claimed)) if is_regular && claimed != 1 => {
                (Some(self.side.other()), format!("the multiplicity is 1, not {claimed},"))
            }
            (Some(own), Some(other)) if own != other => (None, format!("the multiplicities {own} and {other} differ")),
            _ => return None,
        };
        Some(self.witness(region, self.side, None).remarking(wrong, remark))
    }
}
