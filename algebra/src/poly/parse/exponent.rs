//! Exponents: whole numbers, and beyond polynomials any fraction.

use rug::Rational;

use super::{MAX_DEGREE, ParseError, Parser};
use crate::poly::token::Token;

/// `± power / index`, in lowest terms.
pub(super) struct Exponent {
    pub is_negative: bool,
    pub power: u32,
    pub index: u32,
}

impl Parser<'_> {
    pub(super) fn exponent(&mut self) -> Result<Exponent, ParseError> {
        let mut start = self.offset;
        let value: Rational = match self.token {
            Token::Superscript(value) => {
                self.advance();
                value.into()
            }
            Token::Symbol('^') => {
                self.advance();
                let closer =
                    [('(', ')'), ('{', '}')].into_iter().find(|&(opener, _)| self.eat(opener)).map(|pair| pair.1);
                start = self.offset;
                let value = match closer {
                    Some(_) if self.extension.is_some() => self.computed_exponent()?,
                    _ => self.plain_exponent()?,
                };
                if !closer.is_none_or(|closer| self.eat(closer)) {
                    return self.refuse_exponent(self.offset);
                }
                value
            }
            _ => return Ok(Exponent { is_negative: false, power: 1, index: 1 }),
        };

        let bounded = |part: &rug::Integer| part.as_abs().to_u32().filter(|&part| u64::from(part) <= MAX_DEGREE);
        match bounded(value.numer()).zip(bounded(value.denom())) {
            Some((power, index)) => Ok(Exponent { is_negative: value < 0, power, index }),
            None => {
                Err(ParseError { offset: start, cause: format!("the exponent is above the limit of {MAX_DEGREE}") })
            }
        }
    }

    fn refuse_exponent<T>(&self, offset: usize) -> Result<T, ParseError> {
        let cause = match self.extension {
            None => "an exponent must be a whole number, and not negative",
            Some(_) => "an exponent must be a number; for a power with an unknown exponent, bring in a new unknown",
        };
        Err(ParseError { offset, cause: cause.into() })
    }

    fn plain_exponent(&mut self) -> Result<Rational, ParseError> {
        let is_negative = self.extension.is_some() && self.eat('-');
        let value = match self.token {
            Token::Number(digits) if digits.bytes().all(|b| b.is_ascii_digit()) => {
                digits.parse().unwrap_or(u32::MAX).into()
            }
            Token::Number(text) if self.extension.is_some() && !text.contains(['e', 'E']) => self.number(text)?,
            _ => return self.refuse_exponent(self.offset),
        };
        self.advance();
        Ok(if is_negative { -value } else { value })
    }

    /// A fraction in brackets. It is no element of the field, so it is not read as other numbers are.
    fn computed_exponent(&mut self) -> Result<Rational, ParseError> {
        let start = self.offset;
        let mut value = self.exponent_factor()?;
        while self.eat('/') {
            let divisor = self.exponent_factor()?;
            if divisor == 0 {
                return Err(ParseError { offset: start, cause: "division by zero".into() });
            }
            value /= divisor;
        }
        Ok(value)
    }

    fn exponent_factor(&mut self) -> Result<Rational, ParseError> {
        let is_negative = self.eat('-');
        let value = if self.token == Token::Symbol('(') {
            self.nested(Self::computed_exponent)?
        } else {
            self.plain_exponent()?
        };
        Ok(if is_negative { -value } else { value })
    }
}
