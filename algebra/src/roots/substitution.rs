//! Solving the upper polynomials of a triangular set, one variable at a time.

use rug::Integer;

use super::Point;
use crate::Poly;
use crate::flint::ball::Ball;

/// A polynomial as dense rows of coefficients in the least variable that is still unknown.
#[derive(Clone)]
struct Rows {
    /// For each row, in falling order, the exponents of the greater variables.
    prefixes: Vec<Vec<u32>>,
    rows: Vec<Vec<Ball>>,
}

impl Rows {
    /// Terms come in falling lexicographic order.
    fn new(terms: impl Iterator<Item = (Vec<u32>, Ball)>) -> Self {
        let mut out = Self { prefixes: Vec::new(), rows: Vec::new() };
        for (mut prefix, coefficient) in terms {
            let exponent = prefix.pop().expect("a variable is left") as usize;
            if out.prefixes.last() != Some(&prefix) {
                out.prefixes.push(prefix);
                out.rows.push(vec![Ball::default(); exponent + 1]);
            }
            out.rows.last_mut().expect("just pushed")[exponent] = coefficient;
        }
        out
    }

    fn substitute(&self, powers: &[Ball], precision: u32) -> Self {
        Self::new(self.prefixes.iter().cloned().zip(self.rows.iter().map(|row| Ball::dot(row, powers, precision))))
    }
}

pub(super) struct Substitution(Vec<Rows>);

impl Substitution {
    /// The polynomials come least first, and have every variable but the least as a main variable.
    pub(super) fn new(polys: &[Poly]) -> Self {
        let exact = |(monomial, coefficient): (Vec<u32>, Integer)| (monomial, Ball::from_integer(&coefficient));
        Self(polys.iter().map(|poly| Rows::new(poly.terms().map(exact))).collect())
    }

    /// All points with this least coordinate; `None` if the precision does not suffice to tell them apart.
    pub(super) fn points_above(&self, root: &Ball, precision: u32) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        complete(vec![root.clone()], &self.0, precision, &mut points)?;
        Some(points)
    }
}

/// `polys` still lack the last coordinate of `point`.
fn complete(point: Point, polys: &[Rows], precision: u32, points: &mut Vec<Point>) -> Option<()> {
    let Some(count) = polys.iter().flat_map(|poly| &poly.rows).map(Vec::len).max() else {
        points.push(point);
        return Some(());
    };
    let powers = point[point.len() - 1].powers(count, precision);
    let polys: Vec<Rows> = polys.iter().map(|poly| poly.substitute(&powers, precision)).collect();
    let mut roots = match &polys[0].rows[0][..] {
        [constant, leading] => vec![Ball::default().sub(constant, precision).div(leading, precision)],
        coefficients => Ball::roots(coefficients, precision)?,
    };

    if !roots.iter().all(Ball::is_finite) {
        return None;
    }
    if point.iter().all(Ball::is_real) {
        decide_realness(&mut roots)?;
    }

    for root in roots {
        complete([&point[..], &[root]].concat(), &polys[1..], precision, points)?;
    }
    Some(())
}

/// The conjugate of a root of a real polynomial is a root; if it can be no other, the root is real.
pub(super) fn decide_realness(roots: &mut [Ball]) -> Option<()> {
    for i in 0..roots.len() {
        let mirror = roots[i].conjugate();
        if mirror.overlaps(&roots[i]) {
            if roots.iter().filter(|other| mirror.overlaps(other)).count() > 1 {
                return None;
            }
            roots[i].make_real();
        }
    }
    Some(())
}
