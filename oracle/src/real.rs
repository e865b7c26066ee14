//! Real sets at rational points, by plain arithmetic and Sturm's theorem.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use algebra::{Answer, Constraint, Formula, Poly, Region, Relation, Sample, System, Value};
use rug::Rational;
use rug::ops::Pow;

/// Coefficients, the constant first and the last not zero.
type Dense = Vec<Rational>;

/// The halves from −2 to 3 in each coordinate; in three variables or more, from −1 to 2.
pub fn grid(arity: usize) -> Vec<Vec<Rational>> {
    let halves = if arity < 3 { -4..=6 } else { -2..=4 };
    let extend =
        |point: Vec<Rational>| halves.clone().map(move |twice| [point.clone(), vec![(twice, 2).into()]].concat());
    (0..arity).fold(vec![Vec::new()], |points, _| points.into_iter().flat_map(extend).collect())
}

/// The polynomial in one variable, or in none, at the point's other coordinates.
fn restrict(poly: &Poly, point: &[Rational], free: Option<usize>) -> Dense {
    let mut dense = Dense::new();
    for (monomial, coefficient) in poly.terms() {
        let fixed = monomial.iter().zip(point).enumerate().filter(|(variable, _)| Some(*variable) != free);
        let value =
            fixed.fold(Rational::from(coefficient), |value, (_, (&exponent, base))| value * base.clone().pow(exponent));
        let degree = free.map_or(0, |variable| monomial[variable] as usize);
        dense.resize(dense.len().max(degree + 1), Rational::new());
        dense[degree] += value;
    }
    trimmed(dense)
}

fn trimmed(mut dense: Dense) -> Dense {
    while dense.last().is_some_and(|leading| *leading == 0) {
        dense.pop();
    }
    dense
}

fn divide(mut rest: Dense, divisor: &Dense) -> (Dense, Dense) {
    let mut quotient = vec![Rational::new(); (rest.len() + 1).saturating_sub(divisor.len())];
    while rest.len() >= divisor.len() {
        let shift = rest.len() - divisor.len();
        quotient[shift] = rest[rest.len() - 1].clone() / &divisor[divisor.len() - 1];
        rest[shift..].iter_mut().zip(divisor).for_each(|(own, other)| *own -= other.clone() * &quotient[shift]);
        rest = trimmed(rest);
    }
    (quotient, rest)
}

/// That of the square-free part of a polynomial which is not zero.
fn sturm_sequence(poly: Dense) -> Vec<Dense> {
    let mut next: Dense = poly.iter().zip(0..).skip(1).map(|(coefficient, k)| coefficient.clone() * k).collect();
    let mut sequence = vec![poly];
    while !next.is_empty() {
        let rest = divide(sequence[sequence.len() - 1].clone(), &next).1;
        sequence.push(std::mem::replace(&mut next, rest.into_iter().map(|coefficient| -coefficient).collect()));
    }
    sequence.iter().map(|own| divide(own.clone(), &sequence[sequence.len() - 1]).0).collect()
}

fn sign_at(poly: &Dense, value: &Rational) -> Ordering {
    poly.iter().rev().fold(Rational::new(), |sum, coefficient| sum * value + coefficient).cmp0()
}

/// The distinct real roots up to and with a value; for `None`, all.
fn roots_up_to(sequence: &[Dense], value: Option<&Rational>) -> usize {
    let changes = |sign: &dyn Fn(&Dense) -> Ordering| {
        let signs: Vec<Ordering> = sequence.iter().map(sign).filter(|sign| sign.is_ne()).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    let leading = |poly: &Dense| poly[poly.len() - 1].cmp0();
    changes(&|poly| if poly.len() % 2 == 0 { leading(poly).reverse() } else { leading(poly) })
        - changes(&|poly| value.map_or_else(|| leading(poly), |value| sign_at(poly, value)))
}

/// The distinct real roots in one variable, at the point's other coordinates; `None` if the polynomial is zero there.
pub fn count_real_roots(poly: &Poly, variable: usize, point: &[Rational]) -> Option<usize> {
    let dense = restrict(poly, point, Some(variable));
    (!dense.is_empty()).then(|| roots_up_to(&sturm_sequence(dense), None))
}

fn compares(poly: &Poly, relation: Relation, point: &[Rational]) -> bool {
    relation.holds(restrict(poly, point, None).first().map_or(Ordering::Equal, Rational::cmp0))
}

fn holds(formula: &Formula, point: &[Rational]) -> bool {
    match formula {
        Formula::Sign(poly, relation) => compares(poly, *relation, point),
        Formula::And(parts) => parts.iter().all(|part| holds(part, point)),
        Formula::Or(parts) => parts.iter().any(|part| holds(part, point)),
    }
}

pub fn solves(system: &System, point: &[Rational]) -> bool {
    system.equations.iter().all(|poly| compares(poly, Relation::Equal, point))
        && system.inequations.iter().all(|poly| compares(poly, Relation::NotEqual, point))
        && system.inequalities.iter().flatten().all(|formula| holds(formula, point))
}

fn meets(constraint: &Constraint, point: &[Rational]) -> bool {
    let Constraint::Root { relation, index, poly, .. } = constraint else {
        return compares(constraint.poly(), constraint.relation(), point);
    };
    let variable = constraint.bounded_variable().expect("a variable of the ring");
    let dense = restrict(poly, point, Some(variable));
    if dense.is_empty() {
        return false;
    }

    let sequence = sturm_sequence(dense);
    let is_root = sign_at(&sequence[0], &point[variable]).is_eq();
    let passed = roots_up_to(&sequence, Some(&point[variable]));
    let order = passed.cmp(index).then(if is_root { Ordering::Equal } else { Ordering::Greater });
    *index <= roots_up_to(&sequence, None) && relation.holds(order)
}

pub fn lies_in(region: &Region, point: &[Rational]) -> bool {
    region.constraints.iter().all(|constraint| meets(constraint, point))
}

/// The point, if all its coordinates are given as rationals.
pub fn rational_point(sample: &Sample) -> Option<Vec<Rational>> {
    sample
        .coordinates
        .iter()
        .map(|value| if let Value::Rational(value) = value { Some(value.clone()) } else { None })
        .collect()
}

/// For each point, how many regions of a description hold it; 1 if none does, but it is a sample that is given by rationals.
pub fn count_holders(answer: &Answer, points: &[Vec<Rational>]) -> Vec<usize> {
    // Thousands of cells share their lower bounds, and many points their lower coordinates.
    let mut known: HashMap<(&Constraint, Vec<&Rational>), bool> = HashMap::new();
    let mut below: HashMap<&[Constraint], Vec<usize>> = HashMap::from([(&[][..], (0..points.len()).collect())]);
    let mut counts = vec![0; points.len()];
    for region in &answer.regions {
        for (place, constraint) in region.constraints.iter().enumerate() {
            if !below.contains_key(&region.constraints[..=place]) {
                let variables = || constraint.poly().variables().chain(constraint.bounded_variable());
                let mut inside = below[&region.constraints[..place]].clone();
                inside.retain(|&own| {
                    let key = (constraint, variables().map(|variable| &points[own][variable]).collect());
                    *known.entry(key).or_insert_with(|| meets(constraint, &points[own]))
                });
                below.insert(&region.constraints[..=place], inside);
            }
        }
        below[&region.constraints[..]].iter().for_each(|&own| counts[own] += 1);
    }

    let samples: HashSet<Vec<Rational>> = answer.samples.iter().filter_map(rational_point).collect();
    counts.into_iter().zip(points).map(|(count, point)| count.max(samples.contains(point).into())).collect()
}

/// The grid, and some of the rational samples of these answers.
pub fn test_points(answers: &[Answer]) -> Vec<Vec<Rational>> {
    let samples = answers.iter().flat_map(|answer| answer.samples.iter().step_by(1 + answer.samples.len() / 12));
    grid(answers[0].ring.arity()).into_iter().chain(samples.filter_map(rational_point)).collect()
}
