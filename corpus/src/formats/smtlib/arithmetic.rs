//! Polynomials with rational coefficients, within a budget.

use algebra::{Poly, Ring};
use rug::Integer;
use rug::ops::Pow;

use crate::formats::listing::{MAX_EXPANSION_BITS, ROOM_PER_BYTE, bits};

const MAX_DEGREE: u64 = 1_000_000;
/// What a value takes beside its terms.
const OVERHEAD_BITS: u64 = 2000;

#[derive(Clone)]
pub(super) struct Fraction {
    /// It has the sign of the whole.
    pub numerator: Poly,
    denominator: Integer,
}

impl Fraction {
    pub(super) fn whole(numerator: Poly) -> Self {
        Self { numerator, denominator: 1.into() }
    }

    /// `12` or `0.5`. Most solvers also take `-1` and `1.`.
    pub(super) fn of_number(ring: &Ring, text: &str) -> Option<Self> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        let unsigned = whole.strip_prefix('-').unwrap_or(whole);
        if unsigned.is_empty() || !unsigned.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits: Integer = [whole, decimals].concat().parse().ok()?;
        let denominator = Integer::from(10).pow(u32::try_from(decimals.len()).ok()?);
        Some(Self { numerator: ring.constant(digits), denominator })
    }

    pub(super) fn denominator_bits(&self) -> u64 {
        self.denominator.significant_bits().into()
    }
}

/// The bits that all values together may still take, which also bounds the time.
pub(super) struct Budget(u64);

impl Budget {
    pub(super) fn for_file(length: usize) -> Self {
        Self(MAX_EXPANSION_BITS + ROOM_PER_BYTE * length as u64)
    }

    pub(super) fn spend(&mut self, bits: u64) -> Result<(), String> {
        let left = self.0.checked_sub(bits.saturating_add(OVERHEAD_BITS));
        self.0 = left.ok_or("multiplied out, the file would pass the limit of 500 MB")?;
        Ok(())
    }

    pub(super) fn negation(&mut self, value: &Fraction) -> Result<Fraction, String> {
        self.spend(bits(&value.numerator) + value.denominator_bits())?;
        Ok(Fraction { numerator: -&value.numerator, denominator: value.denominator.clone() })
    }

    pub(super) fn sum(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction, String> {
        let terms = (left.numerator.term_count() + right.numerator.term_count()) as u64;
        let scaling = (terms + 1).saturating_mul(left.denominator_bits() + right.denominator_bits());
        self.spend(scaling.saturating_add(bits(&left.numerator) + bits(&right.numerator)))?;

        let denominator = Integer::from(left.denominator.lcm_ref(&right.denominator));
        let scaled = |value: &Fraction| match Integer::from(denominator.div_exact_ref(&value.denominator)) {
            factor if factor == 1 => value.numerator.clone(),
            factor => &value.numerator * &value.numerator.ring().constant(factor),
        };
        Ok(Fraction { numerator: &scaled(left) + &scaled(right), denominator })
    }

    pub(super) fn difference(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction, String> {
        let negated = self.negation(right)?;
        self.sum(left, &negated)
    }

    pub(super) fn product(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction, String> {
        let [first, second] = [&left.numerator, &right.numerator];
        if first.total_degree() + second.total_degree() > MAX_DEGREE {
            return Err(format!("the degree is above the limit of {MAX_DEGREE}"));
        }
        self.spend(bits(first).saturating_mul(second.term_count() as u64))?;
        self.spend(bits(second).saturating_mul(first.term_count() as u64))?;
        // Multiplying long numbers costs far more than their size suggests.
        let heights = u64::from(first.height()) + u64::from(second.height());
        self.spend(16 * (heights + left.denominator_bits() + right.denominator_bits()))?;

        Ok(Fraction { numerator: first * second, denominator: Integer::from(&left.denominator * &right.denominator) })
    }

    pub(super) fn quotient(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction, String> {
        let divisor = &right.numerator;
        if divisor.is_zero() {
            return Err("division by zero".into());
        }
        if !divisor.is_constant() {
            return Err("only a constant can be a divisor, since SMT-LIB leaves a quotient by zero open".into());
        }

        let value = divisor.leading_integer();
        let numerator = divisor.ring().constant(value.clone().signum() * &right.denominator);
        self.product(left, &Fraction { numerator, denominator: value.abs() })
    }
}
