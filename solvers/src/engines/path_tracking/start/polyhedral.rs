//! The polyhedral homotopy (Huber and Sturmfels, 1995).
//!
//! Each support gets the constant term, so that roots with zero coordinates are counted too (Li and Wang, 1996).

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use algebra::numeric::{C64, Graph, Number, Polynomial};
use rand::Rng;
use rand::rngs::SmallRng;

use super::mixed_cells::{Cell, Lifting};
use super::{Launched, feasible};
use crate::Failure;
use crate::engines::path_tracking::deformation::{Clock, blend, homogeneous};
use crate::engines::path_tracking::endgame::Start;
use crate::engines::path_tracking::{Homotopy, Location, Paths, Problem};

/// Paths start where the terms outside their cell have fallen by at least this power of e.
const START_DECAY: f64 = 14.0;

pub(super) struct Subdivision {
    /// The equations' indices, by rising degree, which keeps the number of cells low on the way.
    order: Vec<usize>,
    supports: Vec<Vec<Vec<u32>>>,
    lifting: Lifting,
    cells: Vec<Cell>,
}

impl Subdivision {
    pub(super) fn new(equations: &[Polynomial], budget: f64, rng: &mut SmallRng) -> Option<Self> {
        let mut order: Vec<usize> = (0..equations.len()).collect();
        order.sort_by_key(|&i| (equations[i].degree(), equations[i].terms.len()));
        let support = |&i: &usize| {
            let monomials = equations[i].terms.iter().map(|(monomial, _)| monomial.clone());
            monomials.chain([vec![0; equations.len()]]).collect::<BTreeSet<_>>().into_iter().collect()
        };
        let supports: Vec<_> = order.iter().map(support).collect();
        let (lifting, cells) = Lifting::mixed_cells(&supports, budget, rng)?;
        Some(Self { order, supports, lifting, cells })
    }

    pub(super) fn mixed_volume(&self) -> f64 {
        self.cells.iter().map(|cell| cell.determinant.abs()).sum()
    }

    /// All roots of the system on these supports whose coefficients have modulus one and these angles.
    fn solve(&self, angles: &[Vec<f64>]) -> Option<Vec<Location>> {
        let mut starts = Vec::new();
        let mut weights = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            let heights = self.lifting.heights_above(cell);
            let (least, most) = heights
                .iter()
                .filter(|&&h| h != 0.0)
                .fold((f64::MAX, f64::MIN_POSITIVE), |(a, b), &h| (a.min(h), b.max(h)));
            let s = (START_DECAY * most / least).ln_1p().max(1.0);
            weights.push(heights.iter().map(|height| height / most).collect());
            starts.extend(binomial_roots(cell, angles).into_iter().map(|root| (root, s, index)));
        }

        let mut graph = Graph::default();
        let unknowns = graph.inputs(self.supports.len());
        let mut parameters = Vec::new();
        let mut equation = |support: &Vec<Vec<u32>>| {
            let terms: Vec<_> = support.iter().map(|monomial| (monomial.clone(), graph.input())).collect();
            parameters.extend(terms.iter().map(|term| term.1));
            graph.sum_of_terms(&terms, &unknowns)
        };
        let equations = self.supports.iter().map(&mut equation).collect();
        let coefficients = angles.iter().flatten().map(|&angle| C64::from_angle(angle)).collect();
        let homotopy =
            Homotopy::affine(graph, &unknowns, &parameters, equations, Clock::Polyhedral { coefficients, weights });
        let start = |i: usize| Start { location: starts[i].0.clone().into(), s: starts[i].1, cell: starts[i].2 };
        Paths::new(homotopy, starts.len(), Box::new(start), (0, 0)).into_regular()
    }
}

/// The roots of the two terms on each edge. They differ by the group that the columns of the inverse generate, in turns.
fn binomial_roots(cell: &Cell, angles: &[Vec<f64>]) -> Vec<Vec<C64>> {
    let volume = cell.determinant.abs();
    let mut first = vec![0.0; angles.len()];
    let mut group = vec![vec![0i64; angles.len()]];
    for ((&[a, b], angles), column) in cell.edges.iter().zip(angles).zip(&cell.adjugate) {
        let angle = (TAU / 2.0 + angles[a] - angles[b]) / cell.determinant;
        first.iter_mut().zip(column).for_each(|(sum, minor)| *sum += angle * minor);
        let moved = |element: &Vec<i64>| {
            element.iter().zip(column).map(|(e, &m)| (e + m as i64).rem_euclid(volume as i64)).collect::<Vec<_>>()
        };
        let subgroup: BTreeSet<Vec<i64>> = group.iter().cloned().collect();
        let mut coset: Vec<Vec<i64>> = group.iter().map(moved).collect();
        while !subgroup.contains(&coset[0]) {
            let next = coset.iter().map(moved).collect();
            group.append(&mut coset);
            coset = next;
        }
    }

    let root = |turns: Vec<i64>| {
        first.iter().zip(turns).map(|(angle, turns)| C64::from_angle(angle + TAU * turns as f64 / volume)).collect()
    };
    group.into_iter().map(root).collect()
}

impl Problem {
    pub(super) fn polyhedral(&self, subdivision: Subdivision, rng: &mut SmallRng) -> Result<Launched, Failure> {
        feasible(subdivision.mixed_volume())?;
        let attempt = |_| {
            let angles =
                subdivision.supports.iter().map(|support| support.iter().map(|_| rng.random_range(0.0..TAU)).collect());
            let angles: Vec<Vec<f64>> = angles.collect();
            Some((subdivision.solve(&angles)?, angles))
        };
        let (roots, angles) =
            (0..3).find_map(attempt).ok_or_else(|| Failure::incomplete("paths of the start system were lost"))?;
        let homotopy = Homotopy::projective(self.arity, rng, |graph, x, t, rng| {
            let equation = |((&i, support), angles): ((&usize, &Vec<Vec<u32>>), &Vec<f64>)| {
                let coefficients = angles.iter().map(|&angle| Number::from_c64(C64::from_angle(angle)));
                let start = homogeneous(graph, &support.iter().cloned().zip(coefficients).collect(), x);
                let target = homogeneous(graph, &self.square[i], x);
                blend(graph, target, start, t, rng)
            };
            subdivision.order.iter().zip(&subdivision.supports).zip(&angles).map(equation).collect()
        });
        Ok((Paths::survey(homotopy, roots.len(), move |i| roots[i].clone(), self.horizon), None))
    }
}
