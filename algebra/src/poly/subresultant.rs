//! Subresultant chains.

use super::Poly;

/// Coefficients in the eliminated variable, the constant first and the last not zero.
type Dense = Vec<Poly>;

/// The subresultants of two polynomials with one main variable, up to sign.
pub struct SubresultantChain {
    resultant: Poly,
    /// By rising degree.
    candidates: Vec<Candidate>,
}

/// A polynomial of positive degree that is the gcd of the two at some points where the first initial does not vanish.
///
/// Those points are exactly where `vanishing` all vanish and `principal` does not. Wherever the gcd has this degree
/// or a higher one, `vanishing` all vanish.
pub struct Candidate {
    /// The coefficients of the subresultant one index lower.
    pub vanishing: Vec<Poly>,
    pub principal: Poly,
    variable: usize,
    coefficients: Dense,
}

impl Candidate {
    pub fn gcd(&self) -> Poly {
        Poly::from_coefficients(&self.principal.ring(), self.variable, &self.coefficients)
    }
}

impl SubresultantChain {
    /// Ducos' algorithm ("Optimizations of the subresultant algorithm", 2000).
    ///
    /// `second` has the main variable of `first`, and a lower degree in it.
    pub fn new(first: &Poly, second: &Poly) -> Self {
        Self::in_variable(first, second, first.main_variable().expect("a non-constant polynomial"))
    }

    /// The same in any variable, in which `second` has a lower degree that is not zero.
    pub fn in_variable(first: &Poly, second: &Poly, variable: usize) -> Self {
        assert!((1..first.degree(variable)).contains(&second.degree(variable)));
        let candidate = |coefficients: &Dense, principal: Poly, lower: &Dense| {
            let vanishing = lower.iter().filter(|c| !c.is_zero()).cloned().collect();
            Candidate { vanishing, principal, variable, coefficients: coefficients.clone() }
        };
        let ring = first.ring();
        let mut upper = second.coefficients(variable);
        let mut candidates = vec![candidate(&first.coefficients(variable), ring.constant(1), &upper)];
        let mut lower = full_pseudo_remainder(first.coefficients(variable), &upper);
        let mut principal = upper[upper.len() - 1].pow(first.degree(variable) - second.degree(variable));
        let resultant = loop {
            candidates.push(candidate(&upper, upper[upper.len() - 1].clone(), &lower));
            let Some(leading) = lower.last() else { break ring.zero() };
            let similar = match upper.len() - lower.len() - 1 {
                0 => lower.clone(),
                gap => {
                    let scale = lazard_power(leading, &principal, gap);
                    lower.iter().map(|c| exact(&(c * &scale), &principal)).collect()
                }
            };
            if let [resultant] = &similar[..] {
                break resultant.clone();
            }
            lower = next_subresultant(&upper, &lower, &similar, &principal);
            principal = similar[similar.len() - 1].clone();
            upper = similar;
        };
        candidates.reverse();
        Self { resultant, candidates }
    }

    pub fn resultant(&self) -> &Poly {
        &self.resultant
    }

    /// By rising degree, ending with the second polynomial and then the first.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }
}

fn exact(dividend: &Poly, divisor: &Poly) -> Poly {
    dividend.divide(divisor).expect("subresultant divisions are exact")
}

fn trimmed(mut dense: Dense) -> Dense {
    while dense.last().is_some_and(Poly::is_zero) {
        dense.pop();
    }
    dense
}

/// The remainder of `rest` times exactly the power of the initial that the degrees call for.
fn full_pseudo_remainder(mut rest: Dense, divisor: &[Poly]) -> Dense {
    let (initial, tail) = divisor.split_last().expect("a non-zero divisor");
    let mut power = initial.clone();
    while rest.len() > tail.len() {
        let leading = rest.pop().expect("longer than the tail");
        let start = rest.len() - tail.len();
        for (i, (coefficient, below)) in rest[start..].iter_mut().zip(tail).enumerate() {
            *coefficient = &(&*coefficient * if i == 0 { &power } else { initial }) - &(&leading * below);
        }
        if start > 0 {
            power = &power * initial;
        }
    }
    trimmed(rest)
}

/// `xⁿ / yⁿ⁻¹`, with every intermediate quotient exact.
fn lazard_power(x: &Poly, y: &Poly, n: usize) -> Poly {
    if n == 1 {
        return x.clone();
    }
    let half = lazard_power(x, y, n / 2);
    let square = exact(&(&half * &half), y);
    if n.is_multiple_of(2) { square } else { exact(&(&square * x), y) }
}

/// `S(e-1)` from a multiple `upper` of `S(d)`, `lower = S(d-1)` of degree `e`, `similar = S(e)` and `principal = s(d)`.
fn next_subresultant(upper: &[Poly], lower: &[Poly], similar: &[Poly], principal: &Poly) -> Dense {
    let d = upper.len() - 1;
    let e = lower.len() - 1;
    let shifted = |h: &[Poly], i: usize| if i == 0 { principal.ring().zero() } else { h[i - 1].clone() };
    // `h` runs through the remainders of `s(e) * x^j` by `lower`, for `j` from `e` to `d - 1`.
    let mut h: Dense = similar[..e].iter().map(|c| -c).collect();
    let mut sum: Dense = (0..e).map(|i| &(&upper[i] * &similar[e]) + &(&upper[e] * &h[i])).collect();
    for coefficient in &upper[e + 1..d] {
        h = (0..e).map(|i| &shifted(&h, i) - &exact(&(&h[e - 1] * &lower[i]), &lower[e])).collect();
        sum = sum.iter().zip(&h).map(|(s, h)| s + &(coefficient * h)).collect();
    }
    let next = (0..e).map(|i| {
        let inner = &shifted(&h, i) + &exact(&sum[i], &upper[d]);
        exact(&(&(&lower[e] * &inner) - &(&h[e - 1] * &lower[i])), principal)
    });
    trimmed(next.collect())
}
