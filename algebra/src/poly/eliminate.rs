//! Eliminating any one variable, be it the main one or not.

use rug::Rational;

use super::Poly;

impl Poly {
    /// Up to sign. Both have the variable.
    #[doc(hidden)]
    pub fn resultant(&self, other: &Self, variable: usize) -> Self {
        match &other.coefficients(variable)[..] {
            [constant, initial] => self.at_quotient(variable, &-constant, initial),
            _ if self.degree(variable) == 1 => other.resultant(self, variable),
            _ => Self::wrap(self.raw().resultant(other.raw(), variable)),
        }
    }

    /// Up to sign; 1 for a linear polynomial. It has the variable.
    #[doc(hidden)]
    pub fn discriminant(&self, variable: usize) -> Self {
        if self.degree(variable) == 1 { self.ring().constant(1) } else { Self::wrap(self.raw().discriminant(variable)) }
    }

    /// The value where the variable is `above / below`, times `below` to the degree in that variable.
    #[doc(hidden)]
    pub fn at_quotient(&self, variable: usize, above: &Self, below: &Self) -> Self {
        let mut coefficients = self.coefficients(variable);
        let mut value = coefficients.pop().unwrap_or_else(|| self.clone());
        let mut power = self.ring().constant(1);
        for coefficient in coefficients.iter().rev() {
            power = &power * below;
            value = &(&value * above) + &(coefficient * &power);
        }
        value
    }

    /// For a linear polynomial in one variable: that variable, and its value at the zero. Over a prime field, that is a quotient of residues.
    #[doc(hidden)]
    pub fn rational_root(&self) -> Option<(usize, Rational)> {
        let variable = self.main_variable().filter(|_| self.variables().count() == 1 && self.main_degree() == 1)?;
        Some((variable, (-self.tail().leading_integer(), self.leading_integer()).into()))
    }

    /// The coefficient of the highest power of a variable.
    #[doc(hidden)]
    pub fn leading_coefficient(&self, variable: usize) -> Self {
        self.coefficients(variable).pop().unwrap_or_else(|| self.clone())
    }
}
