//! Interval constraint propagation, which refutes many a formula before any projection.

use algebra::{Formula, Poly, Relation};
use rug::Rational;

use super::range::Range;

/// Bounds can creep on for ever, and the first rounds gain the most.
const ROUNDS: usize = 4;
/// A longer polynomial hardly ever bounds a variable.
const MAX_TERMS: usize = 64;

/// Whether narrowing the box shows that the formula holds nowhere in it.
pub(super) fn refutes(conjuncts: &[Formula], mut sides: Vec<Range>) -> bool {
    for _ in 0..ROUNDS {
        let before = sides.clone();
        for conjunct in conjuncts {
            if truth_on(conjunct, &sides) == Formula::FALSE {
                return true;
            }
            if let Formula::Sign(poly, relation) = conjunct
                && poly.term_count() <= MAX_TERMS
                && narrow(poly, *relation, &mut sides).is_none()
            {
                return true;
            }
        }
        if sides == before {
            break;
        }
    }
    false
}

/// Without the conditions that the box settles.
pub(super) fn truth_on(formula: &Formula, sides: &[Range]) -> Formula {
    formula.map(&mut |poly, relation| match Range::of(poly, sides).signs() {
        signs if signs.iter().all(|&sign| relation.holds(sign)) => Formula::TRUE,
        signs if signs.iter().all(|&sign| !relation.holds(sign)) => Formula::FALSE,
        _ => Formula::Sign(poly.clone(), relation),
    })
}

/// Bounds each term by the others, and each variable by its terms. `None` if nothing is left of the box.
fn narrow(poly: &Poly, relation: Relation, sides: &mut [Range]) -> Option<()> {
    let terms: Vec<_> = poly.terms().collect();
    let opposites: Vec<Range> = terms
        .iter()
        .map(|(monomial, coefficient)| Range::of_term(monomial, coefficient, sides, None).negated())
        .collect();
    let mut later = vec![Range::point(Rational::new())];
    for opposite in opposites[1..].iter().rev() {
        later.push(opposite.plus(&later[later.len() - 1]));
    }

    let mut earlier = Range::related(relation, Rational::new());
    for (((monomial, coefficient), opposite), later) in terms.iter().zip(&opposites).zip(later.iter().rev()) {
        let allowed = earlier.plus(later);
        earlier = earlier.plus(opposite);
        if allowed == Range::whole() {
            continue;
        }

        for (variable, &exponent) in monomial.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
            if let Some(inverse) = Range::of_term(monomial, coefficient, sides, Some(variable)).reciprocal() {
                sides[variable] = sides[variable].with_power_in(exponent, &allowed.times(&inverse));
                (!sides[variable].is_empty()).then_some(())?;
            }
        }
    }
    Some(())
}
