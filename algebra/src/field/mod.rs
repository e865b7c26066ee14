//! Coefficient fields for the linear algebra of Gröbner bases.

mod band;
mod echelon;
mod elimination;
mod exact;
mod functional;
mod kernels;
pub(crate) mod lanes;
mod modulus;
pub(crate) mod packed;
mod selection;
pub(crate) mod series;
pub(crate) mod sparse;
mod vector;
mod word;

use std::fmt::Debug;
use std::ops::Range;

use rug::Integer;

use self::sparse::{Matrix, Remainder, Row};
pub use echelon::Echelon;
pub use exact::{BigField, Eager, Rationals};
pub use word::WordField;

/// A field whose elements are plain values; the default element is zero.
pub trait Field: Clone + Send + Sync {
    type Element: Clone + Debug + Default + PartialEq + Send + Sync + 'static;
    type Accumulator<'a>: Accumulator<'a, Self::Element>
    where
        Self: 'a;

    fn one(&self) -> Self::Element;
    fn is_zero(element: &Self::Element) -> bool;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `sum += a * b`.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element);
    /// The element must not be zero.
    fn inverse(&self, a: &Self::Element) -> Self::Element;
    fn embed(&self, value: &Integer) -> Self::Element;
    /// Integers that map to a non-zero multiple of the vector.
    fn integers(&self, vector: &[Self::Element]) -> Vec<Integer>;
    fn accumulator(&self, start: Vec<Self::Element>) -> Self::Accumulator<'_>;

    /// What remains of each row after reduction by the matrix's reducers.
    fn reduce_rows(
        &self,
        matrix: &Matrix,
        rows: &[Row],
        polys: &[Vec<Self::Element>],
    ) -> Vec<Remainder<Self::Element>> {
        rows.iter().map(|row| Remainder::new(matrix.reduce_row(self, row, polys))).collect()
    }

    /// The span of those remainders.
    fn span(&self, matrix: &Matrix, rows: &[Row], polys: &[Vec<Self::Element>], search: Search) -> Span<Self::Element> {
        let mut echelon = Echelon::new(self);
        let useful = (0..rows.len()).filter(|&i| echelon.insert(matrix.reduce_row(self, &rows[i], polys)));
        let useful = useful.take(search.enough).collect();
        let reduced = if search.wants_rows { echelon.into_reduced() } else { Vec::new() };
        Span { useful, rows: reduced.into_iter().map(Remainder::new).collect() }
    }
}

/// How to look for a [`Span`].
#[derive(Clone, Copy)]
pub struct Search {
    /// With a seed, a field may drop rows that a random test finds in the span already.
    pub(crate) seed: Option<u64>,
    /// The rank is known to be no greater.
    pub(crate) enough: usize,
    /// Whether the echelon form is wanted, beside the useful rows.
    pub(crate) wants_rows: bool,
}

/// The span of some remainders.
pub struct Span<E> {
    /// The rows whose remainders are a basis of it.
    pub(crate) useful: Vec<usize>,
    /// Its reduced row echelon form, by rising pivot.
    pub(crate) rows: Vec<Remainder<E>>,
}

/// A dense vector to which multiples of rows are added, with reduction delayed where the field allows.
pub trait Accumulator<'a, E> {
    fn add(&mut self, multiplier: E, row: &'a DenseRow<E>);
    fn get(&self, index: usize) -> E;
    fn finish(self) -> Vec<E>;
}

/// A dense vector that knows the range outside which it is zero.
#[derive(Clone, Debug, PartialEq)]
pub struct DenseRow<E> {
    values: Vec<E>,
    support: Range<usize>,
}

impl<E: Default + PartialEq> DenseRow<E> {
    pub fn new(values: Vec<E>) -> Self {
        let zero = E::default();
        let end = values.iter().rposition(|v| *v != zero).map_or(0, |i| i + 1);
        let start = values[..end].iter().position(|v| *v != zero).unwrap_or(0);
        Self { values, support: start..end }
    }

    pub fn values(&self) -> &[E] {
        &self.values
    }
}
