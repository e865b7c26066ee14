//! The ends of paths: regular roots, infinity, and singular limits by Cauchy's integral.
//!
//! A path is followed down to `t = 10⁻²`, `10⁻⁴`, …, and looked at there. It moves to a higher precision
//! when it stalls, or when `t` would drown in the rounding of the coefficients.

use std::f64::consts::{LN_10, LOG10_2, TAU};

use algebra::numeric::{C64, Complex, DoubleDouble, Scalar};
use rug::Float;

use super::deformation::Clock;
use super::lanes::{Lanes, Vector};
use super::problem::LAST_HORIZON;
use super::tracker::{Path, Stall, Tracker};
use super::{Homotopy, Location};

/// Points on each turn around `t = 0`. The mean over a closed loop errs by this power of `t`.
pub(super) const SAMPLES: usize = 16;
/// The digits that a precision must have beyond those of `t`.
const SPARE_DECADES: u32 = 5;
const DOUBLE_DOUBLE_BITS: u32 = 104;

#[derive(Clone)]
pub(crate) enum End {
    Regular(Location),
    Singular(Box<Limit>),
    Infinite,
    Failed,
}

/// The finite limit of a path at which Newton's method does not work.
#[derive(Clone)]
pub(crate) struct Limit {
    pub location: Location,
    /// An estimate, relative to the location's scale.
    pub error: f64,
    /// The turns around `t = 0` after which the path closed.
    pub winding: usize,
    /// The loop had the radius `10^-depth`.
    pub depth: u32,
    /// The projective limit, and the samples as their offsets from it.
    pub(super) centre: Location,
    pub(super) offsets: Vec<Vec<C64>>,
}

impl Limit {
    /// How far the limit of another path to the same point can lie. After a small loop it is less than doubles can tell.
    pub(super) fn tolerance(&self) -> f64 {
        let reach = self.offsets.iter().flatten().map(C64::size).fold(0.0, f64::max);
        let last = self.centre.rough[self.centre.rough.len() - 1].size();
        (100.0 * self.error + 1e-3 * reach / last) * self.location.scale()
    }
}

/// Where a path starts.
pub(super) struct Start {
    pub location: Location,
    pub s: f64,
    pub cell: usize,
}

/// How hard to try. Depths count the decades of `t`.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub boldness: f64,
    /// The least depths at which a path may be called regular, singular and infinite.
    pub regular: u32,
    pub singular: u32,
    pub infinite: u32,
    /// Without it, a path fails where double-doubles do not suffice.
    pub multiprecision: bool,
}

/// At each depth: a number that tells this path from others there, and how far off the same path's could be.
pub(super) type Trail = Vec<(u32, C64, f64)>;

struct Progress {
    index: usize,
    effort: Effort,
    depth: u32,
    /// The exponent of `t` with which the homogenizing coordinate was last seen to fall.
    valuation: C64,
    /// The stalls that a higher precision did not get far beyond, and the time of the last.
    stalls: u32,
    stalled_at: f64,
}

type Open<S> = Vec<(Path<S>, Progress)>;

pub(super) fn follow(homotopy: &Homotopy, starts: Vec<(Start, Effort)>) -> Vec<(End, Trail)> {
    let mut ends = vec![(End::Failed, Trail::new()); starts.len()];
    let mut ordinary = Open::<f64>::new();
    let mut delicate = Open::<Float>::new();
    for (index, (Start { location, s, cell }, effort)) in starts.into_iter().enumerate() {
        let progress = Progress { index, effort, depth: 2, valuation: C64::default(), stalls: 0, stalled_at: 0.0 };
        match location.bits() {
            bits @ ..=53 => ordinary
                .push((Path::new(homotopy.on_patch(&location, bits), C64::real(s), cell, effort.boldness), progress)),
            bits => delicate
                .push((Path::new(homotopy.on_patch(&location, bits), C64::real(s), cell, effort.boldness), progress)),
        }
    }

    let left = descend::<Lanes>(homotopy, 53, ordinary, &mut ends);
    let mut open = promote(left, DOUBLE_DOUBLE_BITS);
    open.extend(promote(delicate, DOUBLE_DOUBLE_BITS));
    let mut left = descend::<DoubleDouble<Lanes>>(homotopy, DOUBLE_DOUBLE_BITS, open, &mut ends);
    left.retain(|(_, progress)| progress.effort.multiprecision);

    let mut bits = 192;
    let mut open = promote::<_, Float>(left, 192);
    while !open.is_empty() {
        open = promote(descend::<Float>(homotopy, bits, open, &mut ends), 2 * bits);
        bits *= 2;
    }
    ends
}

fn promote<S: Scalar, T: Scalar>(open: Open<S>, bits: u32) -> Open<T> {
    let convert = |path: Path<S>| {
        Path::new(path.point.iter().map(|z| z.convert(bits)).collect(), path.s, path.cell, path.boldness)
    };
    open.into_iter().map(|(path, progress)| (convert(path), progress)).collect()
}

/// Follows paths as far as this precision goes, and returns those that need more.
fn descend<V: Vector>(
    homotopy: &Homotopy,
    bits: u32,
    open: Open<V::Scalar>,
    ends: &mut [(End, Trail)],
) -> Open<V::Scalar> {
    let mut promoted = Vec::new();
    if open.is_empty() {
        return promoted;
    }

    let mut tracker = Tracker::<V>::new(homotopy, bits);
    let is_finite = !matches!(homotopy.clock, Clock::Exponential);
    let (mut paths, mut progress): (Vec<_>, Vec<_>) = open.into_iter().unzip();
    tracker.prime(&mut paths);

    while !paths.is_empty() {
        let targets = progress.iter().map(|p| C64::real(if is_finite { 0.0 } else { -LN_10 * f64::from(p.depth) }));
        tracker.track(&mut paths, &targets.collect::<Vec<_>>());
        let roots = if is_finite { vec![None; paths.len()] } else { tracker.land(&paths) };
        let mut circling = Vec::new();
        let mut undecided = Vec::new();
        for ((path, mut progress), root) in paths.drain(..).zip(progress.drain(..)).zip(roots) {
            let (end, trail) = &mut ends[progress.index];
            if let Some(stall) = path.stall {
                // Near a singular end each precision gives out in its turn, which is no sign of a hopeless path.
                let has_advanced = path.s.re < 1.5 * progress.stalled_at - LN_10;
                progress.stalls +=
                    u32::from(bits > 53) * if stall == Stall::Progress { 3 } else { u32::from(!has_advanced) };
                progress.stalled_at = path.s.re;
                promoted.extend((progress.stalls < 3 + progress.effort.infinite / 50).then_some((path, progress)));
            } else if is_finite {
                *end = End::Regular(Location::dehomogenized(&path.point, bits));
            } else {
                trail.push((progress.depth, signature(&path), 1e-6 * path.speed.min(1.0)));
                match progress.look_at(&path, root) {
                    Sight::End(found) => *end = found,
                    Sight::Settling => circling.push((path, progress)),
                    Sight::Unclear => undecided.push((path, progress)),
                }
            }
        }

        for (found, (path, progress)) in cauchy(&mut tracker, &circling).into_iter().zip(circling) {
            match found {
                Some(End::Infinite) if progress.depth < progress.effort.infinite => undecided.push((path, progress)),
                Some(found) => ends[progress.index].0 = found,
                None => undecided.push((path, progress)),
            }
        }

        for (path, mut next) in undecided {
            next.depth += 2 * (1 + next.depth / 30);
            if next.depth > (2 * next.effort.infinite.max(next.effort.singular) + 40).min(LAST_HORIZON + 20) {
                continue;
            }
            if f64::from(next.depth + SPARE_DECADES) > f64::from(bits) * LOG10_2 {
                promoted.push((path, next));
            } else {
                paths.push(path);
                progress.push(next);
            }
        }
    }
    promoted
}

fn signature<S: Scalar>(path: &Path<S>) -> C64 {
    let terms = path
        .point
        .iter()
        .zip(1..)
        .map(|(z, k)| z.to_c64() * C64::from_angle(f64::from(k)) * (z.size() + 1e-30).sqrt().recip());
    terms.fold(C64::default(), |sum, term| sum + term)
}

enum Sight {
    End(End),
    /// Worth a loop around `t = 0`.
    Settling,
    Unclear,
}

impl Progress {
    fn look_at<S: Scalar>(&mut self, path: &Path<S>, root: Option<Location>) -> Sight {
        let last = path.point[path.point.len() - 1].to_c64();
        let scale = last.size().recip();
        let valuation = (path.predictor.velocity().next_back().unwrap_or_default() * scale) / (last * scale);
        let before = std::mem::replace(&mut self.valuation, valuation);
        if let Some(root) = root.filter(|_| valuation.size() < 0.1 && self.depth >= self.effort.regular) {
            return Sight::End(End::Regular(root));
        }
        let is_steady = (valuation - before).size() + valuation.im.abs() <= 0.05 * valuation.re;
        let is_far = last.size() < 1e-2 * path.point.iter().map(Complex::size).sum::<f64>();
        let is_deep = self.depth >= self.effort.infinite;
        if is_steady && is_far && valuation.re > 0.02 {
            return if is_deep { Sight::End(End::Infinite) } else { Sight::Unclear };
        }
        let is_slowing = valuation.size() < 0.05 || valuation.size() < 0.7 * before.size();
        if self.depth >= self.effort.singular && (is_slowing || is_deep) { Sight::Settling } else { Sight::Unclear }
    }
}

/// Cauchy's endgame (Morgan, Sommese and Wampler, 1991): the mean of a path over the turns that close it is its limit.
fn cauchy<V: Vector>(tracker: &mut Tracker<'_, V>, open: &Open<V::Scalar>) -> Vec<Option<End>> {
    let mut ends = vec![None; open.len()];
    let mut walkers: Vec<Path<V::Scalar>> = open.iter().map(|(path, _)| path.clone()).collect();
    let mut loops: Vec<(usize, Vec<Vec<C64>>)> = (0..open.len()).map(|i| (i, Vec::new())).collect();
    for sample in 1.. {
        if walkers.is_empty() {
            break;
        }
        let angle = TAU * sample as f64 / SAMPLES as f64;
        let targets: Vec<C64> = walkers.iter().map(|walker| C64 { re: walker.s.re, im: angle }).collect();
        tracker.track(&mut walkers, &targets);

        let turning = walkers.into_iter().zip(loops).filter_map(|(walker, (i, mut offsets))| {
            let (path, progress) = &open[i];
            let offset: Vec<C64> = walker.point.iter().zip(&path.point).map(|(a, b)| a.minus(b).to_c64()).collect();
            let gap: f64 = offset.iter().map(C64::size).sum();
            offsets.push(offset);
            if walker.stall.is_some() || sample > SAMPLES * 4 * progress.depth as usize {
                return None;
            }
            let speed: f64 = path.predictor.velocity().map(|v| v.size()).sum();
            if sample % SAMPLES != 0 || gap > 1e-5 * speed.max(path.s.re.exp()) {
                return Some((walker, (i, offsets)));
            }
            ends[i] = integrate(tracker, path, offsets, progress.depth);
            None
        });
        (walkers, loops) = turning.unzip();
    }
    ends
}

/// `None` if the loop enclosed another branch point than `t = 0`, as far as can be seen.
fn integrate<V: Vector>(
    tracker: &mut Tracker<'_, V>,
    path: &Path<V::Scalar>,
    offsets: Vec<Vec<C64>>,
    depth: u32,
) -> Option<End> {
    let mean = |stride: usize| -> Vec<C64> {
        let sum = |j: usize| offsets.iter().step_by(stride).fold(C64::default(), |sum, offset| sum + offset[j]);
        (0..path.point.len()).map(|j| sum(j) * (stride as f64 / offsets.len() as f64)).collect()
    };
    let shift = mean(1);
    let coarse = mean(2);
    let centre: Vec<_> = path.point.iter().zip(&shift).map(|(z, &shift)| z.plus(&Complex::from_c64(shift))).collect();
    let reach: f64 = offsets.iter().map(|offset| offset.iter().map(C64::size).sum()).fold(0.0, f64::max);
    let roundoff = (-f64::from(tracker.bits)).exp2();
    let noise = reach * (100.0 * roundoff / path.s.re.exp()).max(1e-14) + 100.0 * roundoff;
    let error = shift.iter().zip(coarse).map(|(&a, b)| (a - b).size()).sum::<f64>() + noise;

    let last = centre[centre.len() - 1].size();
    let last_before = path.point[centre.len() - 1].size();
    if last <= 1e-7 * last_before {
        return Some(End::Infinite);
    }

    let location = Location::dehomogenized(&centre, tracker.bits);
    // The offsets are doubles, so on a deep loop their rounding leaves a residual far above `t`.
    let rounding = (1e3 * roundoff).max(1e-14 * reach);
    let allowed = (1e-5 * tracker.residual(&path.point)).max(rounding).max(10.0 * noise.min(1e-3 * path.s.re.exp()));
    if error > 1e-8 * last || tracker.residual(&centre) > allowed {
        return None;
    }

    let offsets = offsets.iter().map(|offset| offset.iter().zip(&shift).map(|(&a, &b)| a - b).collect());
    Some(End::Singular(Box::new(Limit {
        location,
        error: error / last,
        winding: offsets.len() / SAMPLES,
        depth,
        centre: Location::new(&centre, tracker.bits),
        offsets: offsets.collect(),
    })))
}
