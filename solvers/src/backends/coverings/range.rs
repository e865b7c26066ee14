//! Exact arithmetic on intervals whose ends may be open or infinite.

use std::cmp::Ordering;

use algebra::{Poly, Relation};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// Roots, and ends that have grown long, are rounded outwards to about so many bits.
const BITS: u32 = 48;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Extended {
    Below,
    At(Rational),
    Above,
}

#[derive(Clone, PartialEq)]
struct End {
    value: Extended,
    is_open: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Range {
    low: End,
    high: End,
}

impl Extended {
    fn sign(&self) -> Ordering {
        self.cmp(&Self::At(Rational::new()))
    }
}

impl End {
    fn at(value: Rational, is_open: bool) -> Self {
        Self { value: Extended::At(value), is_open }
    }

    fn infinite(sign: Ordering) -> Self {
        Self { value: if sign.is_lt() { Extended::Below } else { Extended::Above }, is_open: true }
    }

    fn map(&self, change: impl FnOnce(&Rational) -> Rational) -> Self {
        if let Extended::At(value) = &self.value { Self::at(change(value), self.is_open) } else { self.clone() }
    }

    fn negated(&self) -> Self {
        if let Extended::At(_) = self.value {
            self.map(|value| -value.clone())
        } else {
            Self::infinite(self.value.sign().reverse())
        }
    }

    /// Both are lower ends, or both upper ones.
    fn plus(&self, other: &Self) -> Self {
        match (&self.value, &other.value) {
            (Extended::At(a), Extended::At(b)) => Self::at((a + b).into(), self.is_open || other.is_open),
            (Extended::At(_), _) => other.clone(),
            _ => self.clone(),
        }
    }

    fn times(&self, other: &Self) -> Self {
        let mut zeros = [self, other].into_iter().filter(|end| end.value.sign().is_eq()).peekable();
        match (&self.value, &other.value) {
            _ if zeros.peek().is_some() => Self::at(Rational::new(), zeros.all(|end| end.is_open)),
            (Extended::At(a), Extended::At(b)) => Self::at((a * b).into(), self.is_open || other.is_open),
            (a, b) => Self::infinite(if a.sign() == b.sign() { Ordering::Greater } else { Ordering::Less }),
        }
    }

    /// As a lower end, the less the wider.
    fn low_key(&self) -> (&Extended, bool) {
        (&self.value, self.is_open)
    }

    fn high_key(&self) -> (&Extended, bool) {
        (&self.value, !self.is_open)
    }
}

/// A rational at or beyond the real root, in this direction.
fn root_towards(value: &Rational, index: u32, direction: Ordering) -> Rational {
    if *value < 0 {
        return -root_towards(&-value.clone(), index, direction.reverse());
    }
    let size = i64::from(value.numer().significant_bits()) - i64::from(value.denom().significant_bits());
    let shift = (i64::from(BITS) - size / i64::from(index)) as i32;
    let scaled = Rational::from(value << (shift * index as i32));
    let below = Integer::from(scaled.floor_ref()).root(index);
    let is_short = direction.is_gt() && scaled != below.clone().pow(index);
    Rational::from(below + u32::from(is_short)) >> shift
}

impl Range {
    pub fn whole() -> Self {
        Self { low: End::infinite(Ordering::Less), high: End::infinite(Ordering::Greater) }
    }

    pub fn point(value: Rational) -> Self {
        Self { low: End::at(value.clone(), false), high: End::at(value, false) }
    }

    /// The least range with all numbers that have this relation to a value.
    pub fn related(relation: Relation, value: Rational) -> Self {
        let end = |side| {
            if relation.holds(side) { End::infinite(side) } else { End::at(value.clone(), relation.is_strict()) }
        };
        Self { low: end(Ordering::Less), high: end(Ordering::Greater) }
    }

    pub fn is_empty(&self) -> bool {
        self.low.value > self.high.value
            || (self.low.value == self.high.value && (self.low.is_open || self.high.is_open))
    }

    /// Its finite ends, each with the relation that its members have to it.
    pub fn bounds(&self) -> Vec<(Relation, &Rational)> {
        let low = if self.low.is_open { Relation::Greater } else { Relation::GreaterOrEqual };
        let high = if self.high.is_open { Relation::Less } else { Relation::LessOrEqual };
        let ends = if self.low == self.high {
            vec![(Relation::Equal, &self.low)]
        } else {
            vec![(low, &self.low), (high, &self.high)]
        };
        let mut bounds = Vec::new();
        for (relation, end) in ends {
            if let Extended::At(value) = &end.value {
                bounds.push((relation, value));
            }
        }
        bounds
    }

    /// The signs of its members.
    pub fn signs(&self) -> Vec<Ordering> {
        let has_zero = !self.meet(&Self::point(Rational::new())).is_empty();
        let signs = [
            (Ordering::Less, self.low.value.sign().is_lt()),
            (Ordering::Equal, has_zero),
            (Ordering::Greater, self.high.value.sign().is_gt()),
        ];
        signs.into_iter().filter(|(_, occurs)| *occurs).map(|(sign, _)| sign).collect()
    }

    /// The sign of all its members, if that is not zero.
    pub fn definite_sign(&self) -> Option<Ordering> {
        if let [only] = self.signs()[..] { only.is_ne().then_some(only) } else { None }
    }

    pub fn meet(&self, other: &Self) -> Self {
        let low = if self.low.low_key() < other.low.low_key() { &other.low } else { &self.low };
        let high = if self.high.high_key() > other.high.high_key() { &other.high } else { &self.high };
        Self { low: low.clone(), high: high.clone() }
    }

    pub fn negated(&self) -> Self {
        Self { low: self.high.negated(), high: self.low.negated() }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { low: self.low.plus(&other.low), high: self.high.plus(&other.high) }
    }

    pub fn times(&self, other: &Self) -> Self {
        let corners = [&self.low, &self.high].map(|end| [end.times(&other.low), end.times(&other.high)]);
        let corners = || corners.iter().flatten();
        let low = corners().min_by_key(|end| end.low_key()).expect("there are four");
        let high = corners().max_by_key(|end| end.high_key()).expect("there are four");
        Self { low: low.clone(), high: high.clone() }
    }

    /// `None` if zero is a member.
    pub fn reciprocal(&self) -> Option<Self> {
        let sign = self.definite_sign()?;
        let invert = |end: &End| match &end.value {
            Extended::At(value) if *value == 0 => End::infinite(sign),
            Extended::At(_) => end.map(|value| value.clone().recip()),
            _ => End::at(Rational::new(), true),
        };
        Some(Self { low: invert(&self.high), high: invert(&self.low) })
    }

    fn absolute(&self) -> Self {
        let mirror = self.negated();
        let high = if self.high.high_key() > mirror.high.high_key() { &self.high } else { &mirror.high };
        let zero = End::at(Rational::new(), false);
        let low = [&self.low, &mirror.low, &zero].into_iter().max_by_key(|end| end.low_key()).expect("there are three");
        Self { low: low.clone(), high: high.clone() }
    }

    pub fn power(&self, exponent: u32) -> Self {
        let base = if exponent.is_multiple_of(2) { self.absolute() } else { self.clone() };
        let raise = |end: &End| end.map(|value| value.pow(exponent).into());
        Self { low: raise(&base.low), high: raise(&base.high) }
    }

    /// At least those of its members whose power lies in the other range.
    pub fn with_power_in(&self, exponent: u32, powers: &Self) -> Self {
        let root = |end: &End, direction| {
            let is_short =
                |value: &Rational| value.numer().significant_bits().max(value.denom().significant_bits()) <= 2 * BITS;
            end.map(|value| {
                if exponent == 1 && is_short(value) { value.clone() } else { root_towards(value, exponent, direction) }
            })
        };
        let roots = Self { low: root(&powers.low, Ordering::Less), high: root(&powers.high, Ordering::Greater) };
        if exponent % 2 == 1 {
            return self.meet(&roots);
        }

        let sizes = roots.meet(&Self::related(Relation::GreaterOrEqual, Rational::new()));
        match [self.meet(&sizes.negated()), self.meet(&sizes)] {
            [below, above] if below.is_empty() => above,
            [below, above] if above.is_empty() => below,
            [below, above] => Self { low: below.low, high: above.high },
        }
    }

    /// A term's values on a box, but for one variable.
    pub fn of_term(monomial: &[u32], coefficient: &Integer, sides: &[Self], without: Option<usize>) -> Self {
        let factors =
            monomial.iter().enumerate().filter(|&(variable, &exponent)| exponent > 0 && Some(variable) != without);
        factors.fold(Self::point(coefficient.into()), |product, (variable, &exponent)| {
            product.times(&sides[variable].power(exponent))
        })
    }

    /// At least the values of a polynomial on a box.
    pub fn of(poly: &Poly, sides: &[Self]) -> Self {
        let mut sum = Self::point(Rational::new());
        for (monomial, coefficient) in poly.terms() {
            sum = sum.plus(&Self::of_term(&monomial, &coefficient, sides, None));
            if sum == Self::whole() {
                break;
            }
        }
        sum
    }
}
