//! Mixed cells by a tropical homotopy (Jensen, 2016).
//!
//! It starts from the one cell of `n` simplices, and trades each simplex for a support: the two are lifted
//! together, the simplex rises for ever, and the cells flip whenever a point sinks through their lower face.

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::Rng;
use rayon::prelude::*;

/// Doubles hold the minors, and products of two, exactly up to here.
const MAX_MINOR: f64 = 6e7;

#[derive(Clone)]
struct Point {
    /// Each variable that occurs, with its exponent.
    exponents: Vec<(usize, f64)>,
    lift: f64,
    /// How fast it rises.
    drift: f64,
}

impl Point {
    fn dot(&self, vector: &[f64]) -> f64 {
        self.exponents.iter().map(|&(variable, exponent)| exponent * vector[variable]).sum()
    }
}

#[derive(Clone)]
pub(super) struct Cell {
    /// Two points of each support.
    pub edges: Vec<[usize; 2]>,
    /// Of the matrix whose rows are the second points minus the first.
    pub determinant: f64,
    /// That matrix's adjugate, column by column.
    pub adjugate: Vec<Vec<f64>>,
}

pub(super) struct Lifting(Vec<Vec<Point>>);

impl Lifting {
    /// The mixed cells under a random lifting; `None` if they need more than `budget` operations, or larger numbers.
    pub(super) fn mixed_cells(
        supports: &[Vec<Vec<u32>>],
        budget: f64,
        rng: &mut impl Rng,
    ) -> Option<(Self, Vec<Cell>)> {
        let n = supports.len();
        let spent = AtomicUsize::new(0);
        let mut simplex = |k: usize| {
            let vertex = |v: usize| Point {
                exponents: v.checked_sub(1).map(|variable| (variable, 1.0)).into_iter().collect(),
                lift: if v == k || v == k + 1 { 0.0 } else { rng.random_range(0.1..1.0) },
                drift: 0.0,
            };
            (0..=n).map(vertex).collect()
        };
        let mut lifting = Self((0..n).map(&mut simplex).collect());
        let adjugate = (0..n).map(|k| (0..n).map(|v| f64::from(v >= k)).collect()).collect();
        let mut cells = vec![Cell { edges: (0..n).map(|k| [k, k + 1]).collect(), determinant: 1.0, adjugate }];

        for (k, support) in supports.iter().enumerate() {
            let degree = f64::from(support.iter().map(|monomial| monomial.iter().sum::<u32>()).max()?);
            for vertex in &mut lifting.0[k] {
                vertex.exponents.iter_mut().for_each(|entry| entry.1 = degree);
                vertex.lift *= degree;
                vertex.drift = 1.0;
            }
            lifting.0[k].extend(support.iter().map(|monomial| {
                let exponents = monomial.iter().enumerate().filter(|(_, e)| **e > 0).map(|(v, &e)| (v, f64::from(e)));
                Point { exponents: exponents.collect(), lift: rng.random(), drift: 0.0 }
            }));
            let cost = 4 * n * n + lifting.0.iter().flatten().map(|point| 8 + 2 * point.exponents.len()).sum::<usize>();
            let charge = || (spent.fetch_add(cost, Ordering::Relaxed) + cost) as f64 <= budget;
            let trees = cells.into_par_iter().rev().map(|cell| lifting.descendants(cell, k, degree, charge));
            cells = trees.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
            lifting.0[k].drain(..=n);
        }
        Some((lifting, cells))
    }

    /// The cells that one turns into while simplex `k` rises. `charge` pays for a step, or says that it cannot.
    fn descendants(&self, mut first: Cell, k: usize, degree: f64, charge: impl Fn() -> bool) -> Option<Vec<Cell>> {
        first.stretch(k, degree);
        let n = self.0.len();
        let mut open = vec![first];
        let mut cells = Vec::new();
        while let Some(mut cell) = open.pop() {
            if !charge()
                || cell.adjugate.iter().flatten().chain([&cell.determinant]).any(|minor| minor.abs() > MAX_MINOR)
            {
                return None;
            }
            if cell.edges[k].iter().all(|&point| point > n) {
                cell.edges[k] = cell.edges[k].map(|point| point - n - 1);
                cells.push(cell);
            } else if let Some((j, point)) = self.next_to_sink(&cell) {
                self.flip(cell, j, point, &mut open);
            }
        }
        Some(cells)
    }

    /// The height of every point above the cell's face, times the determinant's modulus, when `height` lifts the points.
    fn clearances<'a>(
        &'a self,
        cell: &'a Cell,
        height: impl Fn(&Point) -> f64 + Copy + 'a,
    ) -> impl Iterator<Item = f64> + 'a {
        let mut normal = vec![0.0; self.0.len()];
        let volume = cell.determinant.abs();
        for ((points, [a, b]), column) in self.0.iter().zip(&cell.edges).zip(&cell.adjugate) {
            let fall = (height(&points[*a]) - height(&points[*b])) * cell.determinant.signum();
            if fall != 0.0 {
                normal.iter_mut().zip(column).for_each(|(sum, minor)| *sum += minor * fall);
            }
        }
        let level = move |point: &Point| point.dot(&normal) + height(point) * volume;
        let mut all = Vec::new();
        for (points, [a, _]) in self.0.iter().zip(&cell.edges) {
            let base = level(&points[*a]);
            all.extend(points.iter().map(|point| level(point) - base));
        }
        all.into_iter()
    }

    /// For each point of each support in turn: zero on the cell's edges, and otherwise positive.
    pub(super) fn heights_above(&self, cell: &Cell) -> Vec<f64> {
        let is_on_edge = self.indices().map(|(j, i)| cell.edges[j].contains(&i));
        self.clearances(cell, |point| point.lift)
            .zip(is_on_edge)
            .map(|(height, on_edge)| if on_edge { 0.0 } else { height })
            .collect()
    }

    fn indices(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.0.iter().enumerate().flat_map(|(j, points)| (0..points.len()).map(move |i| (j, i)))
    }

    /// The rates are whole numbers, so only the order of the times depends on rounding.
    fn next_to_sink(&self, cell: &Cell) -> Option<(usize, usize)> {
        let motions = self.clearances(cell, |point| point.lift).zip(self.clearances(cell, |point| point.drift));
        let times = motions
            .zip(self.indices())
            .filter(|((_, rate), _)| *rate < 0.0)
            .map(|((height, rate), point)| (-height / rate, point));
        times.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
    }

    /// The edge `a b` gives way to `a c`, `b c` or both. Where two cells merge, only one of them makes the new one.
    fn flip(&self, cell: Cell, j: usize, c: usize, open: &mut Vec<Cell>) {
        let [a, b] = cell.edges[j];
        let points = &self.0[j];
        let mut minors: Vec<f64> =
            cell.adjugate.iter().map(|column| points[c].dot(column) - points[a].dot(column)).collect();
        let place = minors[j] / cell.determinant;
        if place > 0.0 && (place <= 1.0 || a < c) {
            open.push(cell.clone().with_edge(j, [a, c], &minors));
        }
        if place < 1.0 && (place >= 0.0 || b < c) {
            minors[j] -= cell.determinant;
            open.push(cell.with_edge(j, [b, c], &minors));
        }
    }
}

impl Cell {
    fn stretch(&mut self, j: usize, factor: f64) {
        self.determinant *= factor;
        self.adjugate
            .iter_mut()
            .enumerate()
            .filter(|(k, _)| *k != j)
            .flat_map(|(_, column)| column)
            .for_each(|minor| *minor *= factor);
    }

    /// `minors` are the products of the new row with the columns of the adjugate.
    fn with_edge(mut self, j: usize, edge: [usize; 2], minors: &[f64]) -> Self {
        let kept = std::mem::take(&mut self.adjugate[j]);
        for (column, minor) in self.adjugate.iter_mut().zip(minors) {
            column
                .iter_mut()
                .zip(&kept)
                .for_each(|(entry, kept)| *entry = (*entry * minors[j] - kept * minor) / self.determinant);
        }
        self.adjugate[j] = kept;
        self.edges[j] = edge;
        self.determinant = minors[j];
        self
    }
}
