//! Reading decimal numbers.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

/// With more bits than the digits need; `None` unless it is a finite number of a sensible size.
pub(crate) fn read_decimal(text: &str) -> Option<Float> {
    let value =
        Float::with_val(u32::try_from(text.len()).ok()?.checked_mul(4)?.checked_add(96)?, Float::parse(text).ok()?);
    let is_moderate = value.get_exp().is_none_or(|exponent| exponent.abs() < 1 << 24) && figures(text).is_some();
    (value.is_finite() && is_moderate).then_some(value)
}

/// A decimal as all its figures and the power of ten of the last.
fn figures(text: &str) -> Option<(Integer, i32)> {
    let plain = text.replace(|c: char| c == '_' || c.is_whitespace(), "");
    let (mantissa, exponent) = plain.split_once(['e', 'E', '@']).unwrap_or((&plain, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = exponent.parse::<i32>().ok()?.checked_sub(i32::try_from(fraction.len()).ok()?)?;
    (power.unsigned_abs() < 1 << 23).then_some((format!("{whole}{fraction}").parse().ok()?, power))
}

/// The exact value of a decimal, and the unit of its last figure.
pub fn exact_decimal(text: &str) -> Option<(Rational, Rational)> {
    let (figures, power) = figures(text)?;
    let unit = Rational::from(10).pow(power);
    Some((figures * unit.clone(), unit))
}
