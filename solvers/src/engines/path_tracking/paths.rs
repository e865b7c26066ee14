//! All the paths of one homotopy: following them in parallel, and again where two may have merged.

use std::collections::BTreeMap;

use algebra::numeric::{C64, clusters, neighbours};
use rayon::prelude::*;

use super::endgame::{self, Effort, End, Limit, Start, Trail};
use super::problem::HORIZON;
use super::{Homotopy, Location};
use crate::progress::Meter;

/// Paths that are started at a time, which bounds the memory that does not hold results.
const BATCH: usize = 1 << 14;
/// Each new attempt at a path aims at errors this much smaller.
const CAUTION: f64 = 0.03;
/// The depth of the first loop around `t = 0`, if singular limits are confirmed afterwards, and if they are not.
const FIRST_LOOP: u32 = 6;
const FIRST_TRUSTED_LOOP: u32 = 10;
const ATTEMPTS: usize = 2;

type Starts<'a> = Box<dyn Fn(usize) -> Start + Sync + 'a>;

pub(crate) struct Paths<'a> {
    pub homotopy: Homotopy,
    pub ends: Vec<End>,
    starts: Starts<'a>,
    efforts: Vec<Effort>,
    trails: Vec<Trail>,
    is_finished: bool,
}

impl<'a> Paths<'a> {
    /// Follows paths from `t = 1`. One that grows counts as infinite if it still does at `t = 10^-horizon`.
    ///
    /// This is the cheap part of the work, which [`Paths::finish`] completes.
    pub(crate) fn survey(
        homotopy: Homotopy,
        count: usize,
        start: impl Fn(usize) -> Location + Sync + 'a,
        horizon: u32,
    ) -> Self {
        let starts = Box::new(move |i| Start { location: start(i), s: 0.0, cell: 0 });
        Self::begin(homotopy, count, starts, (FIRST_LOOP, horizon), false)
    }

    pub(crate) fn from_points(homotopy: Homotopy, points: Vec<Location>, horizon: u32) -> Self {
        let count = points.len();
        let starts = Box::new(move |i: usize| Start { location: points[i].clone(), s: 0.0, cell: 0 });
        Self::new(homotopy, count, starts, (FIRST_LOOP, horizon))
    }

    /// For a caller that takes singular limits as they come. An ill-conditioned root gets longer to show that it is
    /// regular, and longer still where long coefficients have moved the horizon.
    pub(super) fn from_points_warily(homotopy: Homotopy, points: Vec<Location>, horizon: u32) -> Self {
        let count = points.len();
        Self::new(
            homotopy,
            count,
            Box::new(move |i| Start { location: points[i].clone(), s: 0.0, cell: 0 }),
            (if horizon > HORIZON { horizon } else { FIRST_TRUSTED_LOOP }, horizon),
        )
    }

    pub(super) fn new(homotopy: Homotopy, count: usize, starts: Starts<'a>, depths: (u32, u32)) -> Self {
        let mut paths = Self::begin(homotopy, count, starts, depths, true);
        paths.finish();
        paths
    }

    fn begin(
        homotopy: Homotopy,
        count: usize,
        starts: Starts<'a>,
        (singular, horizon): (u32, u32),
        multiprecision: bool,
    ) -> Self {
        let effort = Effort { boldness: 1.0, regular: 0, singular, infinite: horizon, multiprecision };
        let mut paths =
            Self { homotopy, ends: Vec::new(), starts, efforts: Vec::new(), trails: Vec::new(), is_finished: false };
        let meter = Meter::new("paths", count);
        for first in (0..count).step_by(BATCH) {
            let end = count.min(first + BATCH);
            paths.ends.resize(end, End::Failed);
            paths.trails.resize(end, Trail::new());
            paths.efforts.resize(end, effort);
            paths.run(&(first..end).collect::<Vec<_>>(), &meter);
        }
        paths
    }

    /// Follows paths again that need multiprecision, have failed, or may have merged. Says whether there were any.
    pub(super) fn finish(&mut self) -> bool {
        if std::mem::replace(&mut self.is_finished, true) {
            return false;
        }
        let postponed: Vec<usize> = self.failed().filter(|&i| !self.efforts[i].multiprecision).collect();
        self.efforts.iter_mut().for_each(|effort| effort.multiprecision = true);
        self.retrack(&postponed, |_| ());

        let mut has_changed = !postponed.is_empty();
        for attempt in 0..ATTEMPTS {
            let mut suspects = self.merged_at_the_end();
            if attempt == 0 {
                suspects.extend(self.merged_on_the_way());
                suspects.extend(self.failed());
            }
            has_changed |= !suspects.is_empty();
            self.retrack(&suspects, |effort| effort.boldness *= CAUTION);
        }
        has_changed
    }

    fn run(&mut self, indices: &[usize], meter: &Meter) {
        // No path depends on which others share its chunk.
        let chunk = if rayon::current_num_threads() == 1 {
            256
        } else {
            (indices.len() / (8 * rayon::current_num_threads())).clamp(8, 256)
        };
        let follow = |chunk: &[usize]| {
            let ends =
                endgame::follow(&self.homotopy, chunk.iter().map(|&i| ((self.starts)(i), self.efforts[i])).collect());
            meter.advance(chunk.len());
            ends
        };
        let results: Vec<_> = indices.par_chunks(chunk).with_max_len(1).flat_map_iter(follow).collect();
        for (&i, result) in indices.iter().zip(results) {
            (self.ends[i], self.trails[i]) = result;
        }
    }

    pub(super) fn retrack(&mut self, indices: &[usize], harder: impl Fn(&mut Effort)) {
        let mut indices = indices.to_vec();
        indices.sort_unstable();
        indices.dedup();
        indices.iter().for_each(|&i| harder(&mut self.efforts[i]));
        self.run(&indices, &Meter::new("paths, again", indices.len()));
    }

    /// Follows paths again with shorter steps, and decides nothing about each before its depth.
    pub(crate) fn deepen(&mut self, depths: &[(usize, u32)]) {
        for &(i, depth) in depths {
            let effort = &mut self.efforts[i];
            effort.singular = effort.singular.max(depth);
            if matches!(self.ends[i], End::Regular(_)) {
                // A path can run smoothly into a multiple root, so a loop gets its turn before the next landing.
                effort.regular = effort.regular.max(effort.singular + 2 * (1 + effort.singular / 30) + 1);
            }
        }
        let indices: Vec<usize> = depths.iter().map(|&(i, _)| i).collect();
        self.retrack(&indices, |effort| effort.boldness = (effort.boldness * 0.3).max(CAUTION * CAUTION));
    }

    /// Follows the paths that were called infinite at a lesser horizon again, down to this one.
    pub(super) fn look_beyond(&mut self, horizon: u32) {
        let is_early = |&i: &usize| matches!(self.ends[i], End::Infinite) && self.efforts[i].infinite < horizon;
        let mut indices: Vec<usize> = (0..self.ends.len()).filter(is_early).collect();
        self.retrack(&indices, |effort| effort.infinite = horizon);

        indices.retain(|&i| matches!(self.ends[i], End::Failed));
        self.retrack(&indices, |effort| effort.boldness *= CAUTION);
    }

    /// The depth at which a path was last looked at.
    pub(super) fn depth(&self, path: usize) -> u32 {
        self.trails[path].last().map_or(0, |mark| mark.0)
    }

    pub(crate) fn regular(&self) -> impl Iterator<Item = (usize, &Location)> {
        self.ends
            .iter()
            .enumerate()
            .filter_map(|(i, end)| if let End::Regular(root) = end { Some((i, root)) } else { None })
    }

    /// The singular ends, grouped by their limit.
    pub(crate) fn singular(&self) -> Vec<Vec<(usize, &Limit)>> {
        let limits = self
            .ends
            .iter()
            .enumerate()
            .filter_map(|(i, end)| if let End::Singular(limit) = end { Some((i, &**limit)) } else { None });
        let limits: Vec<(usize, &Limit)> = limits.collect();
        let region =
            |limit: &Limit| (limit.location.rough.clone(), (10.0 * limit.error + 1e-14) * limit.location.scale());
        let regions: Vec<_> = limits.iter().map(|(_, limit)| region(limit)).collect();
        let tolerances: Vec<f64> = limits.iter().map(|(_, limit)| limit.tolerance()).collect();
        let is_same = |&(i, j): &(usize, usize)| {
            let tolerance = tolerances[i] + tolerances[j];
            tolerance >= regions[i].1 + regions[j].1 || limits[i].1.location.gap(&limits[j].1.location) <= tolerance
        };
        let groups = clusters(limits.len(), neighbours(&regions).into_iter().filter(is_same));
        groups.into_iter().map(|group| group.into_iter().map(|i| limits[i]).collect()).collect()
    }

    pub(crate) fn failures(&self) -> usize {
        self.failed().count()
    }

    fn failed(&self) -> impl Iterator<Item = usize> {
        (0..self.ends.len()).filter(|&i| matches!(self.ends[i], End::Failed))
    }

    pub(super) fn finite_ends(&self) -> usize {
        self.ends.iter().filter(|end| matches!(end, End::Regular(_) | End::Singular(_))).count()
    }

    /// For when all finite ends are known to be found, so that the paths that failed can only diverge.
    pub(super) fn dismiss_failures(&mut self) {
        self.ends.iter_mut().filter(|end| matches!(end, End::Failed)).for_each(|end| *end = End::Infinite);
    }

    /// Whether every path has a regular end.
    pub(super) fn is_smooth(&self) -> bool {
        self.regular().count() == self.ends.len()
    }

    /// The paths that share a regular end, which only one path can have.
    pub(crate) fn merged_at_the_end(&self) -> Vec<usize> {
        let (indices, roots): (Vec<usize>, Vec<&Location>) = self.regular().unzip();
        let regions: Vec<_> = roots.iter().map(|root| (root.rough.clone(), 1e-9 * root.scale())).collect();
        let is_same = |&(i, j): &(usize, usize)| {
            let bits = roots[i].bits().min(roots[j].bits());
            let depth = self.depth(indices[i]).max(self.depth(indices[j]));
            // A root that was met only at a great depth may have a true neighbour that close, and so may one whose path began next to another.
            let [first, second] = [i, j].map(|k| (self.starts)(indices[k]));
            let start_gap = if first.cell == second.cell { first.location.gap(&second.location) } else { 1.0 };
            let reach = (1e-6 * 0.1f64.powi(depth as i32)).min(1e-3 * start_gap) + 1e3 * (-f64::from(bits)).exp2();
            roots[i].gap(roots[j]) <= reach
        };
        neighbours(&regions).into_iter().filter(is_same).flat_map(|(i, j)| [indices[i], indices[j]]).collect()
    }

    /// The paths that were seen in one place at one depth. Paths to one singular limit can look so, too.
    fn merged_on_the_way(&self) -> Vec<usize> {
        type Marks = (Vec<usize>, Vec<(Vec<C64>, f64)>);
        let mut by_depth: BTreeMap<u32, Marks> = BTreeMap::new();
        for (i, trail) in self.trails.iter().enumerate() {
            for &(depth, signature, radius) in trail.iter().filter(|mark| mark.2 > 1e-14) {
                let (indices, regions) = by_depth.entry(depth).or_default();
                indices.push(i);
                regions.push((vec![signature], radius));
            }
        }
        let pairs = |(indices, regions): &Marks| {
            neighbours(regions).into_iter().flat_map(|(i, j)| [indices[i], indices[j]]).collect::<Vec<_>>()
        };
        by_depth.values().flat_map(pairs).collect()
    }

    /// The ends, if each path has a regular one of its own.
    pub(crate) fn into_regular(self) -> Option<Vec<Location>> {
        let is_apart = self.merged_at_the_end().is_empty();
        let roots = self.ends.into_iter().map(|end| if let End::Regular(root) = end { Some(root) } else { None });
        roots.collect::<Option<_>>().filter(|_| is_apart)
    }
}
