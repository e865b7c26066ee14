//! The points that an answer lists, in the system's variable order.

use algebra::numeric::Ball;
use algebra::{Answer, Enclosure, Kind, Ring, Root, WitnessSet};
use rayon::prelude::*;

use super::site::{Site, Stated};
use crate::interval::{reordered, shown};
use crate::sets::Point;
use crate::variety::{Demand, Input};
use crate::verdict::{Fault, Stop, Topic};

/// A point that is claimed to be an isolated solution.
pub(crate) struct Listed {
    pub site: Site,
    pub is_certified: bool,
    pub multiplicity: Option<u64>,
    /// Claimed to have a multiplicity above 1.
    pub is_multiple: bool,
    pub is_real: Option<bool>,
    /// A bare point of a list does not claim to be isolated: a path tracker may have ended on a curve.
    pub may_lie_on_curve: bool,
}

/// A witness set of positive dimension.
pub(super) struct Sample<'a> {
    /// Among the answer's, from 1.
    pub number: usize,
    pub set: &'a WitnessSet,
    pub slices: Vec<Vec<Ball>>,
    pub points: Vec<Site>,
    pub bits: u32,
}

pub(crate) struct Listing<'a> {
    pub answer: &'a Answer,
    pub points: Vec<Listed>,
    pub(super) samples: Vec<Sample<'a>>,
}

impl Listed {
    pub(crate) fn point(&self, ring: &Ring) -> Point {
        shown(&self.site.region(1), ring)
    }
}

fn unreadable() -> Stop {
    Stop::Undecided("a coordinate is not a decimal number, or has a negative radius".into())
}

impl<'a> Listing<'a> {
    pub(crate) fn new(answer: &'a Answer, input: &Input<'_>) -> Result<Self, Stop> {
        let is_mixed =
            if answer.kind == Kind::WitnessSets { !answer.roots.is_empty() } else { !answer.witness_sets.is_empty() };
        if is_mixed {
            return Err(Stop::Undecided(
                "`witness_sets` go with the kind `witness-sets` alone, and `roots` with the others".into(),
            ));
        }

        let [from, to] = [&answer.ring, input.ring()].map(|ring| ring.with_constants([]));
        let site = |point: &[Enclosure], is_certified| {
            let mut site = Site::new(&reordered(point, &from, &to), is_certified)?;
            if !input.ring().constants().is_empty() {
                site.append_constants(&input.constants.values(site.bits + 64));
            }
            Some(site)
        };
        // An answer that marks no root as real may just not have looked.
        let marks_real_roots = answer.roots.iter().any(|root| root.real);
        let of_root = |root: &Root| {
            Some(Listed {
                site: site(&root.coordinates, root.certified)?,
                is_certified: root.certified,
                multiplicity: root.multiplicity,
                is_multiple: false,
                is_real: (root.real || (root.certified && marks_real_roots)).then_some(root.real),
                may_lie_on_curve: answer.kind == Kind::Points && !root.certified && root.multiplicity.is_none(),
            })
        };
        let mut points: Vec<Listed> =
            answer.roots.par_iter().map(of_root).collect::<Option<_>>().ok_or_else(unreadable)?;

        let mut samples = Vec::new();
        for (set, number) in answer.witness_sets.iter().zip(1..) {
            check_count(set, number)?;
            let sites: Vec<Site> =
                set.points.iter().map(|point| site(point, false)).collect::<Option<_>>().ok_or_else(unreadable)?;
            if set.dimension > 0 {
                samples.push(Sample::new(number, set, sites, &from, input.ring()).ok_or_else(unreadable)?);
                continue;
            }
            points.extend(sites.into_iter().map(|site| Listed {
                site,
                is_certified: false,
                multiplicity: set.reduced.then_some(1),
                is_multiple: !set.reduced,
                is_real: None,
                may_lie_on_curve: false,
            }));
        }
        Ok(Self { answer, points, samples })
    }

    /// Whether the answer lists every component, of whatever dimension.
    pub(crate) fn covers_curves(&self) -> bool {
        self.answer.kind == Kind::WitnessSets
    }

    /// Whether a list of all solutions, each of them simple, would settle all that it claims.
    pub(crate) fn is_about_points_only(&self) -> bool {
        self.samples.is_empty() && self.answer.facts.primes.is_none()
    }

    /// Looks for a witness point that is no solution.
    pub(crate) fn screen_samples(&self, input: &Input<'_>) -> Result<(), Fault> {
        for sample in &self.samples {
            let is_stray =
                |site: &&Site| !site.far().iter().any(|region| input.equations.may_vanish(region, sample.bits));
            if let Some(site) = sample.points.iter().find(is_stray) {
                return Err(Fault::stray(Topic::Curves, shown(&site.region(1), input.ring())));
            }
        }
        Ok(())
    }

    pub(crate) fn demand(&self) -> Demand {
        let stated = self.points.iter().filter_map(|point| point.multiplicity.or(point.is_multiple.then_some(1)));
        Demand {
            bits: self.points.iter().map(|point| point.site.bits).fold(56, u32::max),
            multiplicity_bound: stated.chain(self.answer.facts.degree).max(),
            by_fields: false,
        }
    }
}

fn check_count(set: &WitnessSet, number: usize) -> Result<(), Fault> {
    let count = set.points.len() as u64;
    let remark = match (set.dimension, set.degree) {
        (_, degree) if degree != count => format!("witness set {number} has the degree {degree}, but {count} points"),
        (_, 0) => format!("witness set {number} is empty"),
        (0, 2..) => format!("witness set {number} is not irreducible: it has {count} isolated points"),
        _ => return Ok(()),
    };
    Err(Fault::new(if set.dimension == 0 { Topic::Roots } else { Topic::Curves }, remark))
}

impl<'a> Sample<'a> {
    /// `from` has no constants, and the slices get the coefficient 0 for those of `to`.
    fn new(number: usize, set: &'a WitnessSet, points: Vec<Site>, from: &Ring, to: &Ring) -> Option<Self> {
        let zeros = vec![Enclosure::new("0", "0", "0")?; to.constants().len()];
        let read = |form: &Vec<Enclosure>| -> Option<Vec<Stated>> {
            reordered(form, from, &to.with_constants([]))
                .iter()
                .chain(&zeros)
                .chain(form.last())
                .map(Stated::new)
                .collect()
        };
        let forms: Vec<Vec<Stated>> = set.slices.iter().map(read).collect::<Option<_>>()?;
        let stated_bits = forms.iter().flatten().map(Stated::bits).chain(points.iter().map(|point| point.bits));
        let bits = 2 * stated_bits.max()? + 64;

        let slices = forms.iter().map(|form| form.iter().map(|z| z.ball(1, bits)).collect()).collect();
        Some(Self { number, set, slices, points, bits })
    }
}
