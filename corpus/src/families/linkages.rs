//! Planar linkages in isotropic coordinates, where a name that ends in `c` stands for the conjugate as a variable of its own.

use algebra::{Poly, System};

/// The ring of the unknowns, and of the parameters unless those get fixed values that behave like generic ones.
fn setting(unknowns: Vec<String>, parameters: Vec<String>, is_parametric: bool) -> (algebra::Ring, Vec<Poly>) {
    let fixed = if is_parametric { 0 } else { parameters.len() };
    let (ring, mut all) = super::ring(unknowns.into_iter().chain(parameters.into_iter().filter(|_| is_parametric)));
    // Lehmer's generator, so that the systems never change with a library.
    let states = std::iter::successors(Some(20_140_101i64), |state| Some(state * 48_271 % 2_147_483_647)).skip(1);
    all.extend(
        states.take(fixed).map(|state| ring.constant((100 + state / 2 % 900) * if state % 2 == 0 { 1 } else { -1 })),
    );
    (ring, all)
}

fn paired(stem: &str, indices: impl Iterator<Item = usize>) -> Vec<String> {
    indices.flat_map(|i| [format!("{stem}{i}"), format!("{stem}{i}c")]).collect()
}

/// The coupler curve passes through the origin and `count − 1` more points (Wampler, Morgan and Sommese, 1992).
pub(super) fn four_bar(count: usize, is_parametric: bool) -> System {
    let (ring, all) = setting([paired("a", 1..3), paired("b", 1..3)].concat(), paired("p", 1..count), is_parametric);
    let curve = |p: &[Poly]| {
        let [first, second] = [0, 2].map(|k| {
            let a = &all[k..];
            let b = &all[4 + k..];
            let d = &p[0] - &a[0];
            let dc = &p[1] - &a[1];
            let v = &(&(&d * &dc) + &(&b[0] * &b[1])) - &(&(&b[0] - &a[0]) * &(&b[1] - &a[1]));
            [v, &b[0] * &dc, &b[1] * &d]
        });
        let minor = |i: usize, j: usize| &(&first[i] * &second[j]) - &(&second[i] * &first[j]);
        &(&minor(0, 2) * &minor(0, 1)) + &minor(1, 2).pow(2)
    };
    System::new(ring, all[8..].chunks(2).map(curve).collect(), Vec::new())
}

/// The structure with `2n + 1` links, which has `2·3ⁿ⁻¹` assemblies (Wunderlich, 1963).
pub(super) fn stephenson(n: usize, is_parametric: bool) -> System {
    let parameters =
        [(0..=n).map(|i| format!("l{i}")).collect(), paired("a", 0..=n), paired("b", 1..n), paired("c", 1..n)].concat();
    let (ring, all) = setting([paired("x", 0..=n), paired("t", 1..n)].concat(), parameters, is_parametric);
    let mut rest = &all[..];
    let [x, turn, lengths, a, b, c] = [2 * n + 2, 2 * n - 2, n + 1, 2 * n + 2, 2 * n - 2, 2 * n - 2]
        .map(|count| rest.split_off(..count).expect("as many as were named"));
    let mut equations: Vec<Poly> =
        x.chunks(2).zip(lengths).map(|(x, length)| &(&x[0] * &x[1]) - &length.pow(2)).collect();
    equations.extend(turn.chunks(2).map(|turn| &(&turn[0] * &turn[1]) - &ring.constant(1)));

    // The ends of coupler `i`, along its arms `b` and `c`; the first and the last link have no coupler.
    let end = |k: usize, arm: &[Poly]| match k.checked_sub(2).filter(|&k| k < turn.len()) {
        Some(own) => &(&a[k] + &x[k]) + &(&arm[own] * &turn[own]),
        None => &a[k] + &x[k],
    };
    equations.extend(
        [0, 1].into_iter().flat_map(|side| (0..n).map(move |i| 2 * i + side)).map(|k| &end(k, c) - &end(k + 2, b)),
    );
    System::new(ring, equations, Vec::new())
}
