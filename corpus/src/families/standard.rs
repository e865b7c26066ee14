//! The usual benchmark families, each with as many equations as variables.

use algebra::{Poly, Ring};

pub(super) fn sum(ring: &Ring, terms: impl Iterator<Item = Poly>) -> Poly {
    terms.fold(ring.zero(), |sum, term| &sum + &term)
}

pub(super) fn cyclic(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let n = x.len();
    let run =
        |start: usize, length: usize| (start..start + length).fold(ring.constant(1), |product, i| &product * &x[i % n]);
    let sums = (1..n).map(|length| sum(ring, (0..n).map(|start| run(start, length))));
    sums.chain([&run(0, n) - &ring.constant(1)]).collect()
}

pub(super) fn katsura(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let n = x.len() as isize - 1;
    let u = |i: isize| x.get(i.unsigned_abs()).cloned().unwrap_or_else(|| ring.zero());
    let convolutions = (0..n).map(|m| &sum(ring, (-n..=n).map(|i| &u(i) * &u(m - i))) - &u(m));
    convolutions.chain([&sum(ring, (-n..=n).map(u)) - &ring.constant(1)]).collect()
}

pub(super) fn noon(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let squares = sum(ring, x.iter().map(|x| x.pow(2)));
    let ten = ring.constant(10);
    x.iter().map(|x| &(x * &(&(&ten * &(&squares - &x.pow(2))) - &ring.constant(11))) + &ten).collect()
}

pub(super) fn eco(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let (last, x) = x.split_last().expect("at least two variables");
    let lagged = |k: usize| &x[k - 1] + &sum(ring, x.iter().zip(&x[k..]).map(|(a, b)| a * b));
    let balances = (1..=x.len()).map(|k| &(&lagged(k) * last) - &ring.constant(k));
    balances.chain([&sum(ring, x.iter().cloned()) + &ring.constant(1)]).collect()
}

pub(super) fn reimer(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let power_sum = |exponent: u32| {
        sum(ring, x.iter().zip([2, -2].iter().cycle()).map(|(x, &c)| &ring.constant(c) * &x.pow(exponent)))
    };
    (2..=x.len() as u32 + 1).map(|exponent| &power_sum(exponent) - &ring.constant(1)).collect()
}

/// Kobayashi, Suzuki and Sakai's generalisation of Wright's system.
pub(super) fn kss(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let common = &sum(ring, x.iter().cloned()) - &ring.constant(x.len() - 1);
    x.iter().map(|x| &(&x.pow(2) - &(x + x)) + &common).collect()
}
