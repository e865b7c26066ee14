//! Parting the witness points of one dimension into irreducible components: monodromy joins, and the trace test confirms.

use algebra::numeric::{C64, clusters, neighbours};
use rand::rngs::SmallRng;

use crate::continuation::{End, Hyperplane, Location, Sliced, Stratum, direction, unit};

const MAX_LOOPS: usize = 60;
/// After loops that join nothing, so few groups are combined by trying every subset.
const FEW_GROUPS: usize = 14;
const TRACE_TOLERANCE: f64 = 1e-9;

/// A point's share of the second difference of the trace, and the size of the terms that went into it.
type Trace = (C64, f64);

fn is_whole<'a>(traces: impl Iterator<Item = &'a Trace>) -> bool {
    let (sum, size) = traces.fold((C64::default(), 0.0), |(sum, size), trace| (sum + trace.0, size + trace.1));
    sum.size() <= TRACE_TOLERANCE * size
}

fn arrival(end: End) -> Option<Location> {
    if let End::Regular(location) = end { Some(location) } else { None }
}

/// The places of each component's points; `None` if some points add up to no component, as when one is missing.
pub(super) fn components(stratum: &Stratum, horizon: u32, rng: &mut SmallRng) -> Option<Vec<Vec<usize>>> {
    let (count, sliced, points) = (stratum.points.len(), stratum.sliced(horizon), stratum.marked_points());
    if stratum.slices.is_empty() {
        return Some(clusters(count, []));
    }
    let traces = (0..3).find_map(|_| traces(sliced, &points, rng))?;
    let (mut joins, mut idle) = (Vec::new(), 0);
    for _ in 0..MAX_LOOPS {
        let groups = clusters(count, joins.iter().copied());
        let open: Vec<&Vec<usize>> =
            groups.iter().filter(|group| !is_whole(group.iter().map(|&i| &traces[i]))).collect();
        if open.is_empty() {
            return Some(groups);
        }
        if idle >= 2 && open.len() <= FEW_GROUPS {
            let members = |subset: u32| {
                open.iter()
                    .enumerate()
                    .filter(move |(k, _)| subset >> k & 1 == 1)
                    .flat_map(|(_, group)| group.iter().copied())
            };
            let whole = (1..1u32 << open.len()).filter(|&subset| is_whole(members(subset).map(|i| &traces[i])));
            let least: Vec<usize> = members(whole.min_by_key(|subset| subset.count_ones())?).collect();
            joins.extend(least.windows(2).map(|pair| (pair[0], pair[1])));
            continue;
        }
        let moving: Vec<usize> = open.into_iter().flatten().copied().collect();
        joins.extend(monodromy(sliced, &points, &moving, rng));
        idle = if clusters(count, joins.iter().copied()).len() == groups.len() { idle + 1 } else { 0 };
    }
    None
}

/// As a slice moves in parallel, the centre of a component's points moves on a straight line, and that of a part does not.
fn traces(sliced: Sliced<'_>, points: &[(Location, bool)], rng: &mut SmallRng) -> Option<Vec<Trace>> {
    let (form, shifts) = (direction(sliced.slices[0].len() - 1, rng), [unit(rng), unit(rng) * 0.6]);
    let value = |point: &Location| form.iter().zip(&point.rough).fold(C64::default(), |sum, (&a, &z)| sum + a * z);
    let mut traces = vec![(C64::default(), 0.0); points.len()];
    for (shift, sign) in shifts.into_iter().zip([1.0, -1.0]) {
        let mut target = sliced.slices.to_vec();
        target[0][form.len()] = target[0][form.len()] + shift;
        for ((trace, (start, _)), end) in traces.iter_mut().zip(points).zip(sliced.slide_any(points, &target, rng)) {
            let end = arrival(end)?;
            *trace = (trace.0 + (value(&end) - value(start)) / shift * sign, trace.1 + end.scale() + start.scale());
        }
    }
    Some(traces)
}

/// The pairs of points that one random loop of the slices takes to one another.
fn monodromy(
    sliced: Sliced<'_>,
    points: &[(Location, bool)],
    moving: &[usize],
    rng: &mut SmallRng,
) -> Vec<(usize, usize)> {
    let away: Vec<Hyperplane> = sliced.slices.iter().map(|form| direction(form.len(), rng)).collect();
    let mut travellers: Vec<(usize, (Location, bool))> = moving.iter().map(|&i| (i, points[i].clone())).collect();
    for (from, to) in [(sliced, &away[..]), (Sliced { slices: &away, ..sliced }, sliced.slices)] {
        let (origins, starts): (Vec<usize>, Vec<_>) = travellers.into_iter().unzip();
        let ends = origins.into_iter().zip(from.slide_any(&starts, to, rng));
        travellers = ends.filter_map(|(origin, end)| Some((origin, (arrival(end)?, points[origin].1)))).collect();
    }
    let all = points.iter().map(|point| &point.0).chain(travellers.iter().map(|(_, point)| &point.0));
    let pairs = neighbours(&all.map(|point| (point.rough.clone(), 1e-7 * point.scale())).collect::<Vec<_>>());
    pairs
        .into_iter()
        .filter(|&(i, j)| i < points.len() && j >= points.len())
        .map(|(i, j)| (i, travellers[j - points.len()].0))
        .collect()
}
