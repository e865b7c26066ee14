//! Witness sets of positive dimension against an exact answer or the input, by membership, dimension and degree.

use algebra::numeric::Polynomial;
use algebra::{Answer, Component, Poly, Ring, roots};
use rayon::prelude::*;

use super::cloud::{Region, precision, region, reordered};
use super::evidence::Judge;
use crate::claim::{Claim, canonical};
use crate::difference::decompose;
use crate::groebner::Ideal;
use crate::witness::point_in;
use crate::{ConstructibleSet, Verdict};

/// A witness set's dimension, and its points in some ring's order.
type Sample = (usize, Vec<Region>);

fn samples(answer: &Answer, ring: &Ring) -> Vec<Sample> {
    answer
        .witness_sets
        .iter()
        .map(|set| (set.dimension, set.points.iter().map(|point| region(point, &answer.ring, ring)).collect()))
        .collect()
}

fn may_lie_on(equations: &[Polynomial], point: &Region) -> bool {
    equations.iter().all(|f| f.enclose(point, precision(point)).contains_zero())
}

fn numeric(polys: &[Poly]) -> Vec<Polynomial> {
    polys.iter().map(|poly| Polynomial::new(poly, None)).collect()
}

impl Judge<'_> {
    /// `None` if nothing is wrong with the sets in themselves.
    pub(super) fn sets_against_system(&self, answer: &Answer) -> Option<Verdict> {
        let (tests, samples) = (self.tests(), samples(answer, &self.system.ring));
        let miscounted =
            answer.witness_sets.iter().zip(&samples).find(|(set, (_, points))| set.degree != points.len() as u64);
        if let Some((set, (_, points))) = miscounted {
            let remark = format!("a witness set of degree {} has {} points", set.degree, points.len());
            return Some(
                self.witness(&points.first().cloned().unwrap_or_default(), self.side, None)
                    .remarking(Some(self.side), remark),
            );
        }
        let stray =
            samples.par_iter().flat_map(|sample| &sample.1).find_first(|point| !tests.may_hold_solution(point))?;
        Some(self.differ(stray, self.side, Some(false)))
    }

    /// The dimension, and the degree of a reduced top part, modulo a prime. Lower components go unseen.
    pub(super) fn sets_against_input(&self, answer: &Answer) -> Verdict {
        if self.system.imaginary.is_some() {
            return Verdict::Unknown("with complex coefficients, only the points themselves could be checked".into());
        }
        let (input, top) = (Claim::from_system(self.system), answer.witness_sets.iter().map(|set| set.dimension).max());
        let ideal = Ideal::new(&input.ring, &input.components[0]);
        let is_right = |(dimension, degree): (i64, rug::Integer)| {
            let highest = || answer.witness_sets.iter().filter(|set| Some(set.dimension) == top);
            let (total, is_countable) = (
                highest().map(|set| set.degree).sum::<u64>(),
                self.system.inequations.is_empty() && highest().all(|set| set.reduced),
            );
            dimension == top.map_or(-1, |top| top as i64)
                && if is_countable { degree == total } else { degree >= total }
        };
        match ideal.word_field(input.size()).and_then(|field| ideal.modular_invariants(field)).map(is_right) {
            Some(true) => Verdict::Consistent,
            _ => match self.sets_against_chains(answer, &input) {
                Verdict::Consistent => {
                    Verdict::Unknown("modulo a prime the degree is another, but no point shows it".into())
                }
                verdict => verdict,
            },
        }
    }

    /// A verdict at some point of a component that the witness sets do not account for.
    fn unaccounted(&self, ring: &Ring, component: &Component, remark: String) -> Verdict {
        let Some(part) = point_in(&decompose(ring, &canonical(component))) else { return Verdict::Unknown(remark) };
        let mut set: Vec<Poly> = part.chain().polys().cloned().collect();
        let is_solution =
            self.system.in_ring(ring).is_some_and(|system| system.equations.iter().all(|f| f.reduces_to_zero(&set)));
        set.reverse();
        let point = reordered(&roots::enclose(&set, 64)[0], ring, &self.system.ring);
        let solves = if self.tests().may_hold_solution(&point) { is_solution.then_some(true) } else { Some(false) };
        let witness = self.witness(&point, self.side.other(), solves);
        witness.clone().remarking(witness.wrong, remark)
    }

    fn stray(&self, ring: &Ring, point: &Region, dimension: usize) -> Verdict {
        let remark = format!("the exact answer has no component of dimension {dimension}");
        self.witness(&reordered(point, ring, &self.system.ring), self.side, None).remarking(None, remark)
    }

    /// A prime over Q splits over C into conjugate components, which share its dimension and divide its degree equally.
    pub(super) fn sets_against_primes(&self, answer: &Answer, primes: &Answer) -> Verdict {
        let (ring, ideals): (_, Vec<_>) =
            (&primes.ring, primes.components.iter().map(|prime| numeric(&prime.equations)).collect());
        let samples = samples(answer, ring);
        let hosts = |(dimension, points): &Sample| -> Vec<usize> {
            (0..ideals.len())
                .filter(|&j| {
                    primes.invariants[j].0 == *dimension && points.iter().all(|point| may_lie_on(&ideals[j], point))
                })
                .collect()
        };
        let hosts: Vec<Vec<usize>> = samples.par_iter().map(hosts).collect();
        if let Some(((dimension, points), _)) =
            samples.iter().zip(&hosts).find(|(sample, hosts)| hosts.is_empty() && !sample.1.is_empty())
        {
            return self.stray(ring, &points[0], *dimension);
        }
        let is_ambiguous = hosts.iter().any(|hosts| hosts.len() > 1);
        for (j, &(dimension, degree)) in primes.invariants.iter().enumerate() {
            let degrees: Vec<u64> = samples
                .iter()
                .zip(&hosts)
                .filter(|(_, hosts)| hosts.contains(&j))
                .map(|(sample, _)| sample.1.len() as u64)
                .collect();
            let total: u64 = degrees.iter().sum();
            if total < degree || (!is_ambiguous && (total > degree || degrees.iter().any(|&own| own != degrees[0]))) {
                return self.unaccounted(ring, &primes.components[j], format!("a prime of dimension {dimension} and degree {degree} has witness sets of the degrees {degrees:?}"));
            }
        }
        if is_ambiguous {
            Verdict::Unknown("the points are too coarse to tell the primes apart".into())
        } else {
            Verdict::Consistent
        }
    }

    /// Each set lies in a part of at least its dimension, and each part of the top dimension holds a set.
    pub(super) fn sets_against_chains(&self, answer: &Answer, claim: &Claim) -> Verdict {
        let (parts, samples) = (
            ConstructibleSet::from_components(&claim.ring, &claim.components).into_parts(),
            samples(answer, &claim.ring),
        );
        let chains: Vec<_> = parts
            .iter()
            .map(|part| (part.chain().dimension(), numeric(&part.chain().polys().cloned().collect::<Vec<_>>())))
            .collect();
        let holds = |(own, chain): &(usize, Vec<Polynomial>), (dimension, points): &Sample| {
            own == dimension && points.iter().any(|point| may_lie_on(chain, point))
        };
        if let Some((dimension, points)) =
            samples.iter().find(|sample| !sample.1.is_empty() && !chains.iter().any(|chain| holds(chain, sample)))
        {
            return self.stray(&claim.ring, &points[0], *dimension);
        }
        let top = chains.iter().map(|chain| chain.0).max();
        match chains.iter().position(|chain| Some(chain.0) == top && !samples.iter().any(|sample| holds(chain, sample)))
        {
            Some(j) => self.unaccounted(
                &claim.ring,
                &parts[j].to_component(),
                format!("no witness set has the component of dimension {}", chains[j].0),
            ),
            None => Verdict::Consistent,
        }
    }
}
