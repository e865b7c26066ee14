//! The `simple-systems` backend: Wang's SimSer, which gives a Thomas decomposition.

use algebra::{Answer, Component, Kind, Poly, Ring, System};

use crate::engines::elimination::{self, Goal, Inseparable, Level};
use crate::{Failure, Options, Solver};

pub(crate) struct SimpleSystems;

impl Solver for SimpleSystems {
    fn name(&self) -> &str {
        "simple-systems"
    }

    fn summary(&self) -> &str {
        "Wang's SimSer: a Thomas decomposition and its counting polynomial; any dimension"
    }

    fn solve(&self, system: &System, _: &Options) -> Result<Answer, Failure> {
        crate::solver::require_exact_field(system)?;
        let systems = elimination::decompose(system, Goal::Simple).map_err(|Inseparable(poly)| {
            let p = system.ring.characteristic();
            let degree = poly.main_degree();
            Failure::NotApplicable(format!(
                "in characteristic {p}, derivatives cannot make a polynomial of degree {degree} square-free"
            ))
        })?;
        let mut answer = Answer::new(
            system.ring.clone(),
            Kind::SimpleSystems,
            systems.iter().map(|levels| component(levels)).collect(),
        );

        let count = counting_polynomial(&systems);
        answer.facts.dimension = Some(elimination::dimension(&systems));
        answer.facts.counting_polynomial = Some(count.to_string());
        if count.is_constant() {
            answer.facts.distinct = count.terms().next().map_or(Some(0), |(_, points)| points.to_u64());
        }
        Ok(answer)
    }
}

/// A simple system has at most one condition for a variable, so the inequations of a level become their product.
fn component(levels: &[Level]) -> Component {
    let mut component = Component::new(Vec::new(), Vec::new());
    for level in levels {
        match level {
            Level::Equation(poly) => component.equations.push(poly.clone()),
            Level::Inequations(polys) => component.inequations.extend(polys.iter().cloned().reduce(|a, b| &a * &b)),
        }
    }
    component
}

/// Plesken's counting polynomial: over each point below, an equation of degree `d` has `d` values and an inequation `q - d`.
fn counting_polynomial(systems: &[Vec<Level>]) -> Poly {
    let ring = Ring::new(["q"], 0).expect("one variable over Q");
    let values = |level: &Level| match level {
        Level::Equation(poly) => ring.constant(poly.main_degree()),
        Level::Inequations(polys) => {
            &ring.power(0, 1) - &ring.constant(polys.iter().map(Poly::main_degree).sum::<u32>())
        }
    };
    let points = |levels: &Vec<Level>| levels.iter().fold(ring.constant(1), |product, level| &product * &values(level));
    systems.iter().fold(ring.zero(), |sum, levels| &sum + &points(levels))
}
