//! Replaying a run of F4 at other primes, without its symbolic work and its reductions to zero.

use std::sync::Arc;

use rug::Integer;

use super::matrix::{Matrix, Row};
use crate::field::kernels::{LANES, Wide};
use crate::field::{Echelon, Field, WordField};
use crate::groebner::{Basis, Supports};

/// One matrix, the rows that did not reduce to zero, and where the results were not zero.
pub(super) struct Step {
    pub matrix: Matrix,
    pub rows: Vec<Row>,
    pub outputs: Vec<Vec<u32>>,
}

/// The useful part of one run of F4 (Traverso's Gröbner trace).
///
/// A replay yields members of the ideal. They are a Gröbner basis if the prime that was learnt from was lucky.
pub struct Trace {
    inputs: Vec<Vec<Integer>>,
    steps: Vec<Step>,
    interreduction: Step,
    supports: Arc<Supports>,
    /// For each polynomial, the last step that reads it.
    last_use: Vec<usize>,
}

type Lanes = [u32; LANES];

impl Trace {
    /// The number of primes that one replay serves.
    pub const PRIMES: usize = LANES;

    pub(super) fn new(
        inputs: Vec<Vec<Integer>>,
        steps: Vec<Step>,
        interreduction: Step,
        supports: Arc<Supports>,
    ) -> Self {
        let mut last_use = Vec::new();
        for (index, step) in steps.iter().chain([&interreduction]).enumerate() {
            for poly in step.matrix.reducer_polys().chain(step.rows.iter().map(|row| row.poly)) {
                last_use.resize(last_use.len().max(poly as usize + 1), 0);
                last_use[poly as usize] = index;
            }
        }
        Self { inputs, steps, interreduction, supports, last_use }
    }

    /// The basis at each prime; `None` where the computation left the trace.
    pub fn replay(&self, fields: &[WordField; LANES]) -> [Option<Basis<WordField>>; LANES] {
        let embed = |c: &Integer| fields.map(|field| field.embed(c));
        let mut polys: Vec<Vec<Lanes>> = self.inputs.iter().map(|p| p.iter().map(embed).collect()).collect();
        let mut alive = [true; LANES];

        for (index, step) in self.steps.iter().enumerate() {
            let mut echelons = fields.map(|field| Echelon::new(&field));
            for remainders in step.remainders(fields, &polys) {
                for (lane, remainder) in remainders.into_iter().enumerate() {
                    alive[lane] = alive[lane] && echelons[lane].insert(remainder);
                }
            }
            let mut new: Vec<Vec<Lanes>> = step.outputs.iter().map(|o| vec![[0; LANES]; o.len()]).collect();
            for (lane, echelon) in echelons.into_iter().enumerate() {
                for ((dense, positions), poly) in echelon.into_reduced().iter().zip(&step.outputs).zip(&mut new) {
                    alive[lane] &= fits(dense, positions) && dense[positions[0] as usize] == 1;
                    poly.iter_mut().zip(positions).for_each(|(c, &i)| c[lane] = dense[i as usize]);
                }
            }
            for (poly, _) in polys.iter_mut().zip(&self.last_use).filter(|(_, last)| **last == index) {
                *poly = Vec::new();
            }
            polys.extend(new);
        }

        let mut bases: [Vec<Vec<u32>>; LANES] = Default::default();
        for (tails, positions) in self.interreduction.remainders(fields, &polys).zip(&self.interreduction.outputs) {
            for (lane, tail) in tails.iter().enumerate() {
                alive[lane] &= fits(tail, positions);
                bases[lane].push(std::iter::once(1).chain(positions.iter().map(|&i| tail[i as usize])).collect());
            }
        }
        std::array::from_fn(|lane| {
            let coefficients = std::mem::take(&mut bases[lane]);
            alive[lane].then(|| Basis { field: fields[lane], supports: self.supports.clone(), coefficients })
        })
    }

    /// Repeats the run over any field, which over Q gives exact members of the ideal; `None` if it leaves the trace.
    pub fn replay_over<F: Field>(&self, field: &F) -> Option<Basis<F>> {
        let mut polys: Vec<Vec<F::Element>> =
            self.inputs.iter().map(|p| p.iter().map(|c| field.embed(c)).collect()).collect();
        let gather = |dense: &[F::Element], positions: &[u32]| {
            fits(dense, positions).then(|| positions.iter().map(|&i| dense[i as usize].clone()).collect::<Vec<_>>())
        };
        for step in &self.steps {
            let mut echelon = Echelon::new(field);
            if !field.reduce_rows(&step.matrix, &step.rows, &polys).into_iter().all(|row| echelon.insert(row)) {
                return None;
            }
            for (dense, positions) in echelon.into_reduced().iter().zip(&step.outputs) {
                polys.push(gather(dense, positions).filter(|poly| poly[0] == field.one())?);
            }
        }
        let last = &self.interreduction;
        let tails = field.reduce_rows(&last.matrix, &last.rows, &polys);
        let monic =
            |(tail, positions): (&Vec<_>, &Vec<_>)| Some([vec![field.one()], gather(tail, positions)?].concat());
        let coefficients = tails.iter().zip(&last.outputs).map(monic).collect::<Option<_>>()?;
        Some(Basis { field: field.clone(), supports: self.supports.clone(), coefficients })
    }
}

impl Step {
    fn remainders(&self, fields: &[WordField; LANES], polys: &[Vec<Lanes>]) -> impl Iterator<Item = [Vec<u32>; LANES]> {
        let mut dense = vec![Wide::default(); self.matrix.width()];
        self.rows.iter().map(move |row| {
            for (column, coefficient) in row.entries(polys) {
                dense[column] = Wide(coefficient.map(u64::from));
            }
            self.matrix.sweep(fields, &mut dense, polys)
        })
    }
}

/// Whether the vector is zero outside these positions.
fn fits<E: Default + PartialEq>(dense: &[E], positions: &[u32]) -> bool {
    let zero = E::default();
    dense.iter().filter(|v| **v != zero).count() == positions.iter().filter(|&&i| dense[i as usize] != zero).count()
}
