//! Points against the isolated points of an exact set.

use algebra::chain::RegularSystem;
use algebra::field::WordField;
use algebra::numeric::Polynomial;
use algebra::tower::ModularSet;
use algebra::{Component, Poly, Sense, roots};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rayon::prelude::*;

use super::cloud::{Cloud, Region, hull, meet, precision, reordered};
use super::evidence::Judge;
use super::matching::{Matching, left_over};
use crate::claim::Claim;
use crate::groebner::closure;
use crate::witness::point_in;
use crate::{ConstructibleSet, Verdict};

/// An exact set, with its finite part as points.
struct Isolated {
    /// Square-free triangular sets with no root in common, least polynomial first.
    sets: Vec<Vec<Poly>>,
    regions: Vec<Region>,
    /// The set of each point.
    origins: Vec<usize>,
    /// The parts of positive dimension. A point may lie in their closure, and then is not isolated.
    curves: Vec<RegularSystem>,
}

fn rising(part: &RegularSystem) -> Vec<Poly> {
    let mut polys: Vec<Poly> = part.chain().polys().cloned().collect();
    polys.reverse();
    polys
}

/// The components as they stand, if a prime proves them square-free, disjoint and clear of their inequations.
fn simple_sets(claim: &Claim) -> Option<Vec<Vec<Poly>>> {
    let field = WordField::random(&mut SmallRng::seed_from_u64(claim.size()));
    let keeps_all_roots = |c: &Component| {
        ModularSet::new(&c.equations, field)
            .is_some_and(|set| c.inequations.chunks(1).all(|h| set.has_no_common_root(h)))
    };
    let sets: Vec<Vec<Poly>> = claim.components.iter().map(|component| component.equations.clone()).collect();
    (claim.components.iter().all(keeps_all_roots) && ModularSet::count_simple_roots(&sets, field).is_some())
        .then_some(sets)
}

impl Judge<'_> {
    fn isolate(&self, claim: &Claim, bits: u32) -> Isolated {
        let (sets, curves) = simple_sets(claim).map(|sets| (sets, Vec::new())).unwrap_or_else(|| {
            let parts = ConstructibleSet::from_components(&claim.ring, &claim.components).into_parts();
            let (finite, curves): (Vec<_>, _) = parts.into_iter().partition(|part| part.chain().dimension() == 0);
            (finite.iter().map(rising).collect(), curves)
        });
        let ring = &self.system.ring;
        let points = sets.par_iter().enumerate().flat_map_iter(|(origin, set)| {
            roots::enclose(set, bits).into_iter().map(move |point| (reordered(&point, &claim.ring, ring), origin))
        });
        let (regions, origins) = points.unzip();
        Isolated { sets, regions, origins, curves }
    }

    /// Whether every root of the set solves the equations, by exact division.
    fn vanishes_on(&self, claim: &Claim, set: &[Poly]) -> bool {
        let equations = self.system.in_ring(&claim.ring).expect("the rings have the same variables").equations;
        equations.par_iter().all(|f| f.reduces_to_zero(set.iter().rev()))
    }

    /// `listed` are the roots that the exact answer gives beside its sets, for their multiplicities.
    pub(super) fn against_exact(&self, cloud: &Cloud, claim: &Claim, listed: &Cloud) -> Verdict {
        let (exact, tests) = (self.isolate(claim, cloud.accuracy()), self.tests());
        let matching = Matching::new(&cloud.regions, &exact.regions);
        let lost = |region: &Region, set: &[Poly]| {
            let is_solution = || (tests.meets_inequations(region) && self.vanishes_on(claim, set)).then_some(true);
            let mut witness =
                self.witness(region, self.side.other(), tests.holds_solution(region).or_else(is_solution));
            witness.point.equations = set.iter().rev().map(Poly::to_string).collect();
            Verdict::Differ(witness.into())
        };
        let unmatched: Vec<usize> = left_over(&matching.second).collect();
        let is_isolated = |&j: &usize| exact.curves.is_empty() || tests.isolates(&exact.regions[j]);
        if let Some(j) = unmatched.iter().copied().find(is_isolated) {
            return lost(&exact.regions[j], &exact.sets[exact.origins[j]]);
        }
        // A point with no multiplicity does not claim to be isolated.
        let may_lie_on_curve = |i: usize| {
            let point = reordered(&cloud.regions[i], &self.system.ring, &claim.ring);
            let holds = |part: &RegularSystem| {
                part.chain()
                    .polys()
                    .all(|f| Polynomial::new(f, None).enclose(&point, precision(&point)).contains_zero())
            };
            cloud.multiplicities[i].is_none()
                && (exact.curves.iter().any(holds) || (!exact.curves.is_empty() && !matching.meets[i].is_empty()))
        };
        if let Some(i) =
            left_over(&matching.first).filter(|&i| !may_lie_on_curve(i)).min_by_key(|&i| matching.meets[i].len())
        {
            let region = &cloud.regions[i];
            return match (matching.meets[i].is_empty(), tests.holds_solution(region)) {
                (false, _) => {
                    self.witness(region, self.side, None).remarking(Some(self.side), "one root is listed twice".into())
                }
                (true, None) => {
                    self.witness(region, self.side, None).remarking(None, "the exact set has no isolated point".into())
                }
                (true, holds) => self.differ(region, self.side, holds),
            };
        }
        if let Some(verdict) = self.point_beyond(cloud, claim, &exact.curves, lost) {
            return verdict;
        }

        let stated = Matching::new(&exact.regions, &listed.regions);
        let pairs: Vec<_> = matching.pairs().map(|(i, j)| (hull(&cloud.regions[i], &exact.regions[j]), i, j)).collect();
        let other = |j: usize| stated.first[j].and_then(|k| listed.multiplicities[k]);
        if let Some(verdict) =
            pairs.iter().find_map(|(both, i, j)| self.compare_multiplicities(both, cloud.multiplicities[*i], other(*j)))
        {
            return verdict;
        }
        (self.on_consistent)();
        if !unmatched.is_empty() {
            let isolated = self.off_the_curves(claim, &exact, cloud.accuracy());
            let is_lost = |(region, _): &&(Region, Vec<Poly>)| !cloud.regions.iter().any(|own| meet(own, region));
            return isolated.iter().find(is_lost).map_or(Verdict::Consistent, |(region, set)| lost(region, set));
        }
        // Each box then holds an exact solution, and no other.
        let is_proved = exact.curves.is_empty()
            && claim.sense == Sense::Lazard
            && pairs.par_iter().all(|(both, ..)| tests.isolates(both) && tests.meets_inequations(both))
            && exact.sets.iter().all(|set| self.vanishes_on(claim, set));
        if is_proved { Verdict::Equal } else { Verdict::Consistent }
    }

    /// A point of a curve, where the points claim to be the whole set.
    fn point_beyond(
        &self,
        cloud: &Cloud,
        claim: &Claim,
        curves: &[RegularSystem],
        lost: impl Fn(&Region, &[Poly]) -> Verdict,
    ) -> Option<Verdict> {
        let set = rising(&point_in(curves.get(..1).filter(|_| cloud.claims_all)?)?);
        Some(lost(&reordered(&roots::enclose(&set, 64)[0], &claim.ring, &self.system.ring), &set))
    }

    /// The points that are isolated in earnest. This takes closures, and may take long.
    fn off_the_curves(&self, claim: &Claim, exact: &Isolated, bits: u32) -> Vec<(Region, Vec<Poly>)> {
        let Ok(closures) =
            exact.curves.iter().map(|part| closure(&claim.ring, &part.to_component())).collect::<Result<Vec<_>, _>>()
        else {
            return Vec::new();
        };
        let finite: Vec<Component> =
            exact.sets.iter().map(|set| Component::new(set.clone(), Vec::new()).with_initials()).collect();
        let parts = ConstructibleSet::from_components(&claim.ring, &finite).without(&closures).into_parts();
        let points = |set: Vec<Poly>| {
            roots::enclose(&set, bits)
                .into_iter()
                .map(move |point| (reordered(&point, &claim.ring, &self.system.ring), set.clone()))
        };
        parts.iter().map(rising).flat_map(points).collect()
    }
}
