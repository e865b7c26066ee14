//! Witness points for each dimension, by the regenerative cascade (Hauenstein, Sommese and Wampler, 2011).

use algebra::numeric::{Ball, C64, Number, Polynomial, neighbours};
use rand::rngs::SmallRng;

use super::dual_space::multiplicity;
use super::endgame::Limit;
use super::slices::{Hyperplane, Sliced, hyperplane_through, random_flag};
use super::{End, Location, Paths, Problem, unit};

const ATTEMPTS: usize = 3;
/// A value this small, relative to its terms, is zero at a point that is good to some twelve digits.
const VANISHING: f64 = 1e-9;
/// What the endgame accepts, relative to the scale of a point.
const LIMIT_ERROR: f64 = 1e-8;
/// Groups of up to this many paths are first tried by the dual space, which is cheaper than the membership test.
const SMALL_GROUP: usize = 6;

/// The generic points of all components of one dimension.
pub(crate) struct Stratum {
    /// Random combinations of the system's equations, as many as the codimension.
    pub equations: Vec<Polynomial>,
    pub slices: Vec<Hyperplane>,
    /// Each with the number of its paths, which is 1 exactly on the reduced components.
    pub points: Vec<(Location, usize)>,
}

impl Stratum {
    pub(crate) fn sliced(&self, horizon: u32) -> Sliced<'_> {
        Sliced { equations: &self.equations, slices: &self.slices, horizon }
    }

    /// The equations and the slices.
    fn square(&self) -> Vec<Polynomial> {
        let as_polynomial = |form: &Hyperplane| -> Polynomial {
            let monomial = |v: usize| (0..form.len() - 1).map(|j| u32::from(j == v)).collect();
            form.iter().enumerate().map(|(v, &c): (_, &C64)| (monomial(v), Number::from_c64(c))).collect()
        };
        self.equations.iter().cloned().chain(self.slices.iter().map(as_polynomial)).collect()
    }

    /// Drops the components on which the polynomial vanishes, as it does if it vanishes at a generic point.
    pub(crate) fn exclude(&mut self, polynomial: &Polynomial) {
        self.points.retain(|(point, paths)| match paths {
            1 => !nearly_vanishes(polynomial, point),
            // A limit is no better than its integral, whatever the precision of its digits.
            _ => !vanishes_within(polynomial, point, |_| LIMIT_ERROR * point.scale()),
        });
    }

    /// Whether all points are simple, and far enough apart for doubles to tell.
    pub(crate) fn has_clear_points(&self) -> bool {
        let regions: Vec<_> =
            self.points.iter().map(|(point, _)| (point.rough.clone(), 1e-7 * point.scale())).collect();
        self.points.iter().all(|point| point.1 == 1) && neighbours(&regions).is_empty()
    }

    pub(crate) fn marked_points(&self) -> Vec<(Location, bool)> {
        self.points.iter().map(|(point, paths)| (point.clone(), *paths > 1)).collect()
    }

    /// The membership test (Sommese, Verschelde and Wampler, 2001): which points reach `point` when the slices move through it.
    ///
    /// `None` if none does and a path was lost.
    pub(crate) fn reaching(&self, point: &Location, horizon: u32, rng: &mut SmallRng) -> Option<Vec<usize>> {
        if self.slices.is_empty() {
            return Some((0..self.points.len()).filter(|&i| self.points[i].0.distance(&point.rough) < 1e-6).collect());
        }
        (0..ATTEMPTS).find_map(|_| {
            let target: Vec<Hyperplane> = self.slices.iter().map(|_| hyperplane_through(&point.rough, rng)).collect();
            let ends = self.sliced(horizon).slide_any(&self.marked_points(), &target, rng);
            let reaches = |end: &End| match end {
                End::Regular(location) => location.distance(&point.rough) < 1e-7,
                End::Singular(limit) => limit.location.distance(&point.rough) < 1e-6,
                _ => false,
            };
            let found: Vec<usize> = (0..ends.len()).filter(|&i| reaches(&ends[i])).collect();
            (!found.is_empty() || !ends.iter().any(|end| matches!(end, End::Failed))).then_some(found)
        })
    }
}

/// Whether a polynomial vanishes at an approximate point, by its value beside the change that the point's error could make.
pub(crate) fn nearly_vanishes(polynomial: &Polynomial, point: &Location) -> bool {
    let (error, floor) = (VANISHING * (53.0 - f64::from(point.bits())).exp2().sqrt(), 1e-3 * point.scale().min(1e3));
    vanishes_within(polynomial, point, |size| error * (size + floor))
}

/// `radius` takes the size of a coordinate.
fn vanishes_within(polynomial: &Polynomial, point: &Location, radius: impl Fn(f64) -> f64) -> bool {
    let bits = point.bits() + 32;
    let widen = |z| Ball::from_floats(&z).widened(&Ball::from_parts(radius(z.size()), 0.0, 0), 1);
    polynomial.enclose(&point.to(bits).into_iter().map(widen).collect::<Vec<_>>(), bits).contains_zero()
}

impl Problem {
    /// The strata that are not empty, by falling dimension, up to this codimension.
    pub(crate) fn cascade(&self, max_codimension: usize, rng: &mut SmallRng) -> Result<Vec<Stratum>, String> {
        (0..ATTEMPTS)
            .find_map(|_| self.try_cascade(max_codimension, rng))
            .ok_or_else(|| "paths of the cascade could not be followed to a clear end".into())
    }

    /// `None` if a test could not be completed.
    pub(crate) fn lies_on_any(&self, strata: &[Stratum], point: &Location, rng: &mut SmallRng) -> Option<bool> {
        for stratum in strata {
            if !stratum.reaching(point, self.horizon, rng)?.is_empty() {
                return Some(true);
            }
        }
        Some(false)
    }

    fn try_cascade(&self, max_codimension: usize, rng: &mut SmallRng) -> Option<Vec<Stratum>> {
        let (slices, origin) = random_flag(self.arity, rng);
        if self.equations.is_empty() {
            return Some(vec![Stratum { equations: Vec::new(), slices, points: vec![(origin, 1)] }]);
        }
        let mixed = triangular_mixture(&self.equations, max_codimension, rng);
        // Outside the solution set the combinations cut transversally, so these points are all regular.
        let (mut strata, mut outside) = (Vec::new(), vec![origin]);
        for (k, next) in mixed.iter().enumerate() {
            if outside.is_empty() || next.degree() == 0 {
                break;
            }
            let paths = Sliced { equations: &mixed[..k], slices: &slices[k..], horizon: self.horizon }
                .regenerate(&outside, next, rng)?;
            let mut stratum =
                Stratum { equations: mixed[..=k].to_vec(), slices: slices[k + 1..].to_vec(), points: Vec::new() };
            if paths.failures() > 0 || !paths.merged_at_the_end().is_empty() {
                return None;
            }
            let is_last = k + 1 == self.equations.len();
            let (inside, rest): (Vec<_>, Vec<_>) = paths
                .regular()
                .map(|(_, point)| point.clone())
                .partition(|point| is_last || self.equations.iter().all(|f| nearly_vanishes(f, point)));
            let square = stratum.square();
            for point in inside {
                // A path can land on a larger component as smoothly as on a regular root.
                let is_suspect = !strata.is_empty() && multiplicity(&square, &point.rough, 53, 1e-7, 1) > 1;
                if !(is_suspect && self.lies_on_any(&strata, &point, rng)?) {
                    stratum.points.push((point, 1));
                }
            }
            let multiple = self.without_junk(&paths, &stratum, &strata, rng)?;
            stratum.points.extend(multiple);
            outside = rest;
            strata.extend((!stratum.points.is_empty()).then_some(stratum));
        }
        Some(strata)
    }

    /// The singular ends that lie on no component of a higher dimension.
    fn without_junk(
        &self,
        paths: &Paths<'_>,
        stratum: &Stratum,
        higher: &[Stratum],
        rng: &mut SmallRng,
    ) -> Option<Vec<(Location, usize)>> {
        let square = stratum.square();
        let mut points = Vec::new();
        for group in paths.singular() {
            let limit: &Limit = group.iter().map(|member| member.1).min_by(|a, b| a.error.total_cmp(&b.error))?;
            // An isolated singular point has at least two paths, and one for each dimension of its dual space.
            let is_junk = match group.len() {
                1 if higher.is_empty() => return None,
                1 => true,
                _ if higher.is_empty() => false,
                size @ ..=SMALL_GROUP if multiplicity(&square, &limit.location.rough, 53, 1e-9, size) > size => true,
                _ => self.lies_on_any(higher, &limit.location, rng)?,
            };
            points.extend((!is_junk).then(|| (limit.location.clone(), group.len())));
        }
        Some(points)
    }
}

/// The first equations by falling degree, each plus a random combination of those after it.
pub(crate) fn triangular_mixture(equations: &[Polynomial], count: usize, rng: &mut SmallRng) -> Vec<Polynomial> {
    let mut sorted: Vec<&Polynomial> = equations.iter().collect();
    sorted.sort_by_key(|equation| std::cmp::Reverse(equation.degree()));
    let mix = |i: usize| {
        let weight = ((sorted.len() - i) as f64).sqrt().recip();
        let scaled = sorted[i..].iter().flat_map(|equation| {
            let factor = Number::from_c64(unit(rng) * weight);
            equation.terms.iter().map(move |(monomial, c)| (monomial.clone(), c.times(&factor)))
        });
        scaled.collect()
    };
    (0..count.min(sorted.len())).map(mix).collect()
}
