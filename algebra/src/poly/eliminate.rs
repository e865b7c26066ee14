//! Eliminating any one variable, be it the main one or not.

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

    /// The coefficient of the highest power of a variable.
    #[doc(hidden)]
    pub fn leading_coefficient(&self, variable: usize) -> Self {
        self.coefficients(variable).pop().unwrap_or_else(|| self.clone())
    }
}
