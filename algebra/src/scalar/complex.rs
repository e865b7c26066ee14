//! Complex numbers over any [`Real`].

use std::ops::{Add, Div, Mul, Sub};

use rug::Float;

use super::{Real, Scalar};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex<R> {
    pub re: R,
    pub im: R,
}

pub type C64 = Complex<f64>;

/// The form in which points pass from one precision to another.
pub type Point = Vec<Complex<Float>>;

impl<R: Real> Complex<R> {
    #[inline(always)]
    pub fn from_c64(value: C64) -> Self {
        Self { re: R::from_f64(value.re), im: R::from_f64(value.im) }
    }

    #[inline(always)]
    pub fn real(value: f64) -> Self {
        Self::from_c64(C64 { re: value, im: 0.0 })
    }

    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.add(&other.re), im: self.im.add(&other.im) }
    }

    #[inline(always)]
    pub fn minus(&self, other: &Self) -> Self {
        Self { re: self.re.sub(&other.re), im: self.im.sub(&other.im) }
    }

    #[inline(always)]
    pub fn negated(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg() }
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    #[inline(always)]
    pub fn times_plus(&self, factor: &Self, summand: &Self) -> Self {
        Self {
            re: R::difference_of_products(&self.re, &factor.re, &self.im, &factor.im, &summand.re),
            im: R::sum_of_products(&self.re, &factor.im, &self.im, &factor.re, &summand.im),
        }
    }

    #[inline(always)]
    pub fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re.mul(&other.re).sub(&self.im.mul(&other.im)),
            im: self.re.mul(&other.im).add(&self.im.mul(&other.re)),
        }
    }

    #[inline(always)]
    pub fn scaled(&self, factor: &R) -> Self {
        Self { re: self.re.mul(factor), im: self.im.mul(factor) }
    }

    #[inline(always)]
    pub fn recip(&self) -> Self {
        let scale = self.re.mul(&self.re).add(&self.im.mul(&self.im)).recip();
        Self { re: self.re.mul(&scale), im: self.im.neg().mul(&scale) }
    }
}

impl<S: Scalar> Complex<S> {
    pub fn convert<T: Scalar>(&self, bits: u32) -> Complex<T> {
        Complex { re: T::from_float(&self.re.to_float(), bits), im: T::from_float(&self.im.to_float(), bits) }
    }

    #[inline(always)]
    pub fn to_c64(&self) -> C64 {
        C64 { re: self.re.to_f64(), im: self.im.to_f64() }
    }

    /// `|re| + |im|`: within √2 of the modulus, and with no square to underflow.
    #[inline(always)]
    pub fn size(&self) -> f64 {
        self.re.to_f64().abs() + self.im.to_f64().abs()
    }
}

impl C64 {
    pub fn from_angle(angle: f64) -> Self {
        let (im, re) = angle.sin_cos();
        Self { re, im }
    }

    pub fn exp(self) -> Self {
        if self.im == 0.0 { Self::real(self.re.exp()) } else { Self::from_angle(self.im) * self.re.exp() }
    }

    pub fn modulus(self) -> f64 {
        self.re.hypot(self.im)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $right:ty, |$a:ident, $b:ident| $result:expr;)*) => {$(
        impl $operator<$right> for C64 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $result
            }
        }
    )*};
}

operators! {
    Add add C64, |a, b| a.plus(&b);
    Sub sub C64, |a, b| a.minus(&b);
    Mul mul C64, |a, b| a.times(&b);
    Mul mul f64, |a, b| a.scaled(&b);
    Div div C64, |a, b| a.times(&b.recip());
}
