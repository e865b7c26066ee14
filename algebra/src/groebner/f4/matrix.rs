//! F4's matrices: symbolic preprocessing, and reduction by the rows with known pivots.

use rug::Integer;

use super::F4Error;
use super::basis::{Pair, Skeleton};
use super::hashtable::{Id, MAX_DEGREE, Table, degree, divides};
use crate::field::kernels::{self, Coefficient, LANES, Wide};
use crate::field::{Field, WordField};

/// A monomial multiple of a polynomial, or of its last terms.
#[derive(Clone, Default)]
pub struct Row {
    pub(super) poly: u32,
    columns: Vec<u32>,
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
    reducers: Vec<Row>,
    width: usize,
}

impl Matrix {
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn entry_count(&self) -> usize {
        self.reducers.iter().map(|row| row.columns.len()).sum()
    }

    pub(super) fn reducer_polys(&self) -> impl Iterator<Item = u32> {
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
    pub(super) fn reduce_integer_row(&self, row: &Row, polys: &[Vec<Integer>]) -> (Integer, Vec<Integer>) {
        let (mut scale, mut dense) = (Integer::from(1), vec![Integer::new(); self.width]);
        for (column, coefficient) in row.entries(polys) {
            dense[column] = coefficient.clone();
        }
        for (pivot, reducer) in self.reducers.iter().enumerate() {
            if dense[pivot].is_zero() {
                continue;
            }
            let (entry, leading) = (std::mem::take(&mut dense[pivot]), &polys[reducer.poly as usize][0]);
            let common = Integer::from(entry.gcd_ref(leading));
            let (multiplier, factor) = (entry.div_exact(&common), Integer::from(leading.div_exact_ref(&common)));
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
    pub(super) fn restrict_to(&mut self, rows: &[Row]) {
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

/// A matrix in the making, whose columns are still indices into a table of its own.
pub(super) struct Builder<'a> {
    skeleton: &'a mut Skeleton,
    table: Table,
    reducers: Vec<Option<Row>>,
    rows: Vec<Row>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(skeleton: &'a mut Skeleton) -> Self {
        let table = Table::new(skeleton.table.arity());
        Self { skeleton, table, reducers: Vec::new(), rows: Vec::new() }
    }

    /// The multiple of `poly` with leading monomial `target`, without its first `skip` terms.
    fn multiple(&mut self, poly: u32, target: &[u64], skip: usize) -> Row {
        let multiplier: Vec<u64> = target.iter().zip(self.skeleton.leading(poly)).map(|(t, l)| t - l).collect();
        let support = &self.skeleton.supports[poly as usize][skip..];
        Row { poly, columns: self.table.insert_products(&multiplier, &self.skeleton.table, support) }
    }

    fn set_reducer(&mut self, column: Id, poly: u32, target: &[u64]) {
        let row = self.multiple(poly, target, 1);
        self.reducers.resize(self.table.len(), None);
        self.reducers[column as usize] = Some(row);
    }

    /// Asks for a polynomial to be reduced, without its first `skip` terms.
    pub(super) fn add_poly(&mut self, poly: u32, skip: usize) {
        let leading = self.skeleton.leading(poly).to_vec();
        let row = self.multiple(poly, &leading, skip);
        self.rows.push(row);
    }

    /// Of the multiples that share an lcm, the shortest becomes the reducer of the others.
    pub(super) fn add_pairs(&mut self, mut pairs: Vec<Pair>) -> Result<(), F4Error> {
        pairs.sort_by(|a, b| self.skeleton.table.compare(self.skeleton.order, a.lcm, b.lcm));
        for group in pairs.chunk_by(|a, b| a.lcm == b.lcm) {
            let target = self.skeleton.table.get(group[0].lcm).to_vec();
            if degree(&target) > MAX_DEGREE {
                return Err(F4Error::Degree);
            }
            let mut polys: Vec<u32> = group.iter().flat_map(|pair| pair.polys).collect();
            polys.sort_by_key(|&poly| (self.skeleton.supports[poly as usize].len(), poly));
            polys.dedup();
            let column = self.table.insert(&target);
            self.set_reducer(column, polys[0], &target);
            for &poly in &polys[1..] {
                let row = self.multiple(poly, &target, 0);
                self.rows.push(row);
            }
        }
        Ok(())
    }

    /// Symbolic preprocessing. Returns the matrix, the rows to reduce and the monomials of the columns without a pivot.
    pub(super) fn finish(mut self) -> Result<(Matrix, Vec<Row>, Vec<Id>), F4Error> {
        let mut column = 0;
        while column < self.table.len() {
            self.reducers.resize(self.table.len(), None);
            let target = self.table.get(column as Id);
            if degree(target) > MAX_DEGREE {
                return Err(F4Error::Degree);
            }
            if self.reducers[column].is_none() {
                let (absent, skeleton) = (!self.table.mask(target), &*self.skeleton);
                let mut leads = skeleton.leads.iter().filter(|lead| lead.mask & absent == 0);
                if let Some(lead) = leads.find(|lead| divides(skeleton.table.get(lead.monomial), target)) {
                    let target = target.to_vec();
                    self.set_reducer(column as Id, lead.poly, &target);
                }
            }
            column += 1;
        }

        let Self { skeleton, table, mut reducers, mut rows, .. } = self;
        let mut sorted: Vec<Id> = (0..table.len() as Id).collect();
        let is_free = |id: Id| reducers[id as usize].is_none();
        sorted.sort_unstable_by(|&a, &b| is_free(a).cmp(&is_free(b)).then_with(|| table.compare(skeleton.order, b, a)));
        let mut place = vec![0; sorted.len()];
        for (&id, position) in sorted.iter().zip(0..) {
            place[id as usize] = position;
        }
        let mut reducers: Vec<Row> = sorted.iter().map_while(|&id| reducers[id as usize].take()).collect();
        for column in reducers.iter_mut().chain(&mut rows).flat_map(|row| &mut row.columns) {
            *column = place[*column as usize];
        }
        let free = sorted[reducers.len()..].iter().map(|&id| skeleton.table.insert(table.get(id))).collect();
        Ok((Matrix { reducers, width: sorted.len() }, rows, free))
    }
}
