//! Real numbers of several precisions behind one trait.

use rug::Float;

/// Rounded arithmetic on one number, or on several side by side.
pub trait Real: Clone + Send + Sync {
    fn from_f64(value: f64) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    fn recip(&self) -> Self;
    /// `a b + c d + e`.
    fn sum_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self;
    /// `a b − c d + e`.
    fn difference_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self;
}

/// One number. Only [`Float`] heeds `bits`; its results are as precise as the most precise operand.
pub trait Scalar: Real {
    fn from_float(value: &Float, bits: u32) -> Self;
    fn to_float(&self) -> Float;
    fn to_f64(&self) -> f64;
}

/// Doubles with a fused multiply-add, from which double-doubles are made.
pub trait Hardware: Real + Copy {
    /// `self * factor + summand`, rounded once.
    fn fused(&self, factor: &Self, summand: &Self) -> Self;
}

impl Real for f64 {
    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        -self
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        1.0 / self
    }

    #[inline(always)]
    fn sum_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        a * b + c * d + e
    }

    #[inline(always)]
    fn difference_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        a * b - c * d + e
    }
}

impl Hardware for f64 {
    #[inline(always)]
    fn fused(&self, factor: &Self, summand: &Self) -> Self {
        self.mul_add(*factor, *summand)
    }
}

impl Scalar for f64 {
    fn from_float(value: &Float, _: u32) -> Self {
        value.to_f64()
    }

    fn to_float(&self) -> Float {
        Float::with_val(53, self)
    }

    #[inline(always)]
    fn to_f64(&self) -> f64 {
        *self
    }
}

fn widest<const N: usize>(operands: [&Float; N]) -> u32 {
    operands.into_iter().map(Float::prec).fold(0, u32::max)
}

impl Real for Float {
    fn from_f64(value: f64) -> Self {
        value.to_float()
    }

    fn add(&self, other: &Self) -> Self {
        Self::with_val(widest([self, other]), self + other)
    }

    fn sub(&self, other: &Self) -> Self {
        Self::with_val(widest([self, other]), self - other)
    }

    fn mul(&self, other: &Self) -> Self {
        Self::with_val(widest([self, other]), self * other)
    }

    fn neg(&self) -> Self {
        -self.clone()
    }

    fn recip(&self) -> Self {
        Self::with_val(self.prec(), self.recip_ref())
    }

    fn sum_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        Self::with_val(widest([a, b, c, d, e]), a * b + c * d) + e
    }

    fn difference_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        Self::with_val(widest([a, b, c, d, e]), a * b - c * d) + e
    }
}

impl Scalar for Float {
    fn from_float(value: &Float, bits: u32) -> Self {
        Self::with_val(bits, value)
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn to_f64(&self) -> f64 {
        Float::to_f64(self)
    }
}
