//! Sparse matrices whose rows share their coefficients, and reduction by the rows with known pivots.

use rug::Integer;

use super::kernels::{self, Coefficient, LANES, Wide};
use super::{Field, WordField};

/// The last coefficients of one of some polynomials, in these columns. In F4 it is a monomial multiple.
#[derive(Clone, Default)]
pub struct Row {
    pub(crate) poly: u32,
    pub(crate) columns: Vec<u32>,
}

impl Row {
    fn coefficients<'a, C>(&self, polys: &'a [Vec<C>]) -> &'a [C] {
        let all = &polys[self.poly as usize];
        &all[all.len() - self.columns.len()..]
    }

    pub(crate) fn entries<'a, C>(&'a self, polys: &'a [Vec<C>]) -> impl Iterator<Item = (usize, &'a C)> {
        self.columns.iter().map(|&column| column as usize).zip(self.coefficients(polys))
    }
}

/// Columns with a pivot come first; both groups are in falling order.
pub struct Matrix {
    /// The tail of the monic reducer of each pivot column.
    pub(crate) reducers: Vec<Row>,
    pub(crate) width: usize,
}

impl Matrix {
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.reducers.iter().map(|row| row.columns.len()).sum()
    }

    pub(crate) fn reducer_polys(&self) -> impl Iterator<Item = u32> {
        self.reducers.iter().filter(|row| !row.columns.is_empty()).map(|row| row.poly)
    }

    pub(crate) fn reduce_row<F: Field>(&self, field: &F, row: &Row, polys: &[Vec<F::Element>]) -> Vec<F::Element> {
        let mut dense = vec![F::Element::default(); self.width];
        for (column, coefficient) in row.entries(polys) {
            dense[column] = coefficient.clone();
        }
        for (pivot, reducer) in self.reducers.iter().enumerate() {
            if !F::is_zero(&dense[pivot]) {
                let multiplier = field.neg(&std::mem::take(&mut dense[pivot]));
                for (column, coefficient) in reducer.entries(polys) {
                    field.add_product(&mut dense[column], &multiplier, coefficient);
                }
            }
        }
        dense.split_off(self.reducers.len())
    }

    /// The same with integers, where reducers are not monic: the factor by which the row was scaled, and what remains.
    pub(crate) fn reduce_integer_row(&self, row: &Row, polys: &[Vec<Integer>]) -> (Integer, Vec<Integer>) {
        let mut scale = Integer::from(1);
        let mut dense = vec![Integer::new(); self.width];
        for (column, coefficient) in row.entries(polys) {
            dense[column] = coefficient.clone();
        }

        for (pivot, reducer) in self.reducers.iter().enumerate() {
            if dense[pivot].is_zero() {
                continue;
            }
            let entry = std::mem::take(&mut dense[pivot]);
            let leading = &polys[reducer.poly as usize][0];
            let common = Integer::from(entry.gcd_ref(leading));
            let multiplier = entry.div_exact(&common);
            let factor = Integer::from(leading.div_exact_ref(&common));
            if factor != 1 {
                dense[pivot..]
                    .iter_mut()
                    .chain([&mut scale])
                    .filter(|entry| !entry.is_zero())
                    .for_each(|entry| *entry *= &factor);
            }
            for (column, coefficient) in reducer.entries(polys) {
                dense[column] -= &multiplier * coefficient;
            }
        }
        (scale, dense.split_off(self.reducers.len()))
    }

    /// Reduces a dense row in every lane, returns what remains of each, and leaves `dense` zero.
    pub(crate) fn sweep<C: Coefficient>(
        &self,
        fields: &[WordField; LANES],
        dense: &mut [Wide],
        polys: &[Vec<C>],
    ) -> [Vec<u32>; LANES] {
        let is_zero = |wide: &Wide| wide.0.iter().fold(0, |any, entry| any | entry) == 0;
        let excess = Wide(fields.map(|field| 2 * u64::from(field.prime()).pow(2)));
        for (pivot, reducer) in self.reducers.iter().enumerate() {
            if is_zero(&dense[pivot]) {
                continue;
            }
            let entries = std::mem::take(&mut dense[pivot]).0;
            let multipliers = Wide(std::array::from_fn(|i| fields[i].neg(&fields[i].reduce(entries[i])).into()));
            if !is_zero(&multipliers) {
                kernels::add_sparse_row(dense, &multipliers, &excess, &reducer.columns, reducer.coefficients(polys));
            }
        }

        let rest = &mut dense[self.reducers.len()..];
        let mut remainders: [Vec<u32>; LANES] = std::array::from_fn(|_| vec![0; rest.len()]);
        for (column, wide) in rest.iter_mut().enumerate().filter(|(_, wide)| !is_zero(wide)) {
            for ((remainder, field), entry) in remainders.iter_mut().zip(fields).zip(std::mem::take(wide).0) {
                remainder[column] = field.reduce(entry);
            }
        }
        remainders
    }

    /// Forgets the reducers that these rows can never call on.
    pub(crate) fn restrict_to(&mut self, rows: &[Row]) {
        let mut reached = vec![false; self.width];
        for &column in rows.iter().flat_map(|row| &row.columns) {
            reached[column as usize] = true;
        }
        for (pivot, reducer) in self.reducers.iter_mut().enumerate() {
            if reached[pivot] {
                reducer.columns.iter().for_each(|&column| reached[column as usize] = true);
            } else {
                reducer.columns = Vec::new();
            }
        }
    }
}
