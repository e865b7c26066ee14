//! The `witness-sets` backend: the numerical irreducible decomposition (Sommese, Verschelde and Wampler, 2001).

mod breakup;
mod components;

use algebra::numeric::{Ball, C64};
use algebra::{Answer, Enclosure, Kind, Root, System, WitnessSet};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::continuation::{Location, Problem, Stratum};
use crate::{Failure, Options, Solver, Start};
pub use components::Components;

/// The digits that doubles hold.
const DIGITS: u32 = 17;

const ATTEMPTS: usize = 3;

pub(crate) struct WitnessSets;

impl Solver for WitnessSets {
    fn name(&self) -> &str {
        "witness-sets"
    }

    fn summary(&self) -> &str {
        "irreducible components over C, as points on generic slices; any dimension"
    }

    fn solve(&self, system: &System, options: &Options) -> Result<Answer, Failure> {
        let mut rng = SmallRng::seed_from_u64(options.seed);
        let problem = Problem::new(system, DIGITS, &mut rng)?;
        // The trace test notices a lost point, and then other random choices are tried.
        (1..ATTEMPTS)
            .find_map(|_| decompose(system, &problem, &mut rng).ok())
            .map_or_else(|| decompose(system, &problem, &mut rng), Ok)
    }
}

fn decompose(system: &System, problem: &Problem, rng: &mut SmallRng) -> Result<Answer, Failure> {
    let mut answer = Answer::new(system.ring.clone(), Kind::WitnessSets, Vec::new());
    let mut multiplicities = Some(0);
    for mut stratum in problem.cascade(problem.arity, rng).map_err(|reason| Failure::incomplete(&reason))? {
        if stratum.slices.is_empty() && !stratum.has_clear_points() {
            // A multiple point may be a cluster of roots, which takes more than doubles to resolve.
            let isolated = problem.isolated_roots(Start::Auto, rng)?.into_answer(&system.ring, problem)?;
            multiplicities = isolated.roots.iter().map(|root| root.multiplicity).sum();
            answer.witness_sets.extend(isolated.roots.into_iter().map(single_point));
            continue;
        }
        problem.inequations.iter().for_each(|inequation| stratum.exclude(inequation));
        multiplicities = Some(stratum.points.len() as u64);
        let groups = breakup::components(&stratum, problem.horizon, rng);
        let groups = groups.ok_or_else(|| {
            Failure::incomplete("the trace test does not confirm the components that monodromy found")
        })?;
        answer.witness_sets.extend(groups.iter().map(|group| witness_set(problem, &stratum, group)));
    }
    answer.witness_sets.sort_by_key(|set| std::cmp::Reverse((set.dimension, set.degree)));
    let dimension = answer.witness_sets.first().map_or(-1, |set| set.dimension as i64);
    answer.facts.dimension = Some(dimension);
    if dimension <= 0 {
        (answer.facts.distinct, answer.facts.degree) = (Some(answer.witness_sets.len() as u64), multiplicities);
    }
    Ok(answer)
}

fn single_point(root: Root) -> WitnessSet {
    let mut set = WitnessSet::default();
    (set.degree, set.reduced, set.points) = (1, root.multiplicity == Some(1), vec![root.coordinates]);
    set
}

/// In the variables as they were given, with an estimated radius.
fn enclosed(problem: &Problem, point: &Location, is_reduced: bool) -> Vec<Enclosure> {
    let radius = Ball::from_parts(if is_reduced { 1e-9 } else { 1e-7 } * point.scale(), 0.0, 0);
    let balls: Vec<Ball> = point.rough.iter().map(|z| Ball::from_parts(z.re, z.im, 0).widened(&radius, 1)).collect();
    problem.scaling.restore(&balls).iter().map(|ball| Enclosure::from_ball(ball, DIGITS)).collect()
}

fn witness_set(problem: &Problem, stratum: &Stratum, group: &[usize]) -> WitnessSet {
    let slice = |form: &Vec<C64>| {
        let balls: Vec<Ball> = form.iter().map(|z| Ball::from_parts(z.re, z.im, 0)).collect();
        problem.scaling.reduce(&balls).iter().map(|ball| Enclosure::from_ball(ball, DIGITS)).collect()
    };
    let mut set = WitnessSet::default();
    (set.dimension, set.degree, set.reduced) =
        (stratum.slices.len(), group.len() as u64, stratum.points[group[0]].1 == 1);
    set.slices = stratum.slices.iter().map(slice).collect();
    set.points = group.iter().map(|&i| enclosed(problem, &stratum.points[i].0, set.reduced)).collect();
    set
}
