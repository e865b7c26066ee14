//! One number from each of several paths, side by side. No lane ever affects another.

use algebra::numeric::{DoubleDouble, Hardware, Real, Scalar};
use rug::Float;

/// Two AVX2 registers, so that one can work while the other waits.
pub(super) const WIDTH: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Lanes(pub [f64; WIDTH]);

pub(super) trait Vector: Real {
    type Scalar: Scalar;
    const LANES: usize;
    fn splat(value: Self::Scalar) -> Self;
    fn get(&self, lane: usize) -> Self::Scalar;
    fn set(&mut self, lane: usize, value: Self::Scalar);
    /// Rounded to doubles.
    fn rough(&self) -> Lanes;
    /// Exchanges the lanes in which `choice` is `chosen`, and there is at least one.
    fn swap_where(&mut self, other: &mut Self, choice: &Lanes, chosen: f64);
}

/// Runs a kernel with AVX2 and FMA where the processor has them. Its results are the same without.
///
/// The kernel, and all that it calls, must be `#[inline(always)]` to gain from this.
#[inline(always)]
pub(super) fn vectorized<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        #[target_feature(enable = "avx2,fma")]
        fn run<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: the processor has both features.
        return unsafe { run(kernel) };
    }
    kernel()
}

macro_rules! lanewise {
    (|$lane:ident| $value:expr) => {{
        let mut result = [0.0; WIDTH];
        let mut $lane = 0;
        while $lane < WIDTH {
            result[$lane] = $value;
            $lane += 1;
        }
        Lanes(result)
    }};
}

impl Lanes {
    #[inline(always)]
    pub(super) fn abs(&self) -> Self {
        lanewise!(|i| self.0[i].abs())
    }

    /// `then` where `self` is above `other`, else `otherwise`.
    #[inline(always)]
    pub(super) fn if_above(&self, other: &Self, then: &Self, otherwise: &Self) -> Self {
        lanewise!(|i| if self.0[i] > other.0[i] { then.0[i] } else { otherwise.0[i] })
    }

    #[inline(always)]
    pub(super) fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |bits, value| bits | value.to_bits()) == 0
    }
}

impl Real for Lanes {
    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        lanewise!(|i| self.0[i] + other.0[i])
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        lanewise!(|i| self.0[i] - other.0[i])
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        lanewise!(|i| self.0[i] * other.0[i])
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        lanewise!(|i| -self.0[i])
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        lanewise!(|i| 1.0 / self.0[i])
    }

    #[inline(always)]
    fn sum_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        a.fused(b, &c.fused(d, e))
    }

    #[inline(always)]
    fn difference_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        a.fused(b, &c.neg().fused(d, e))
    }
}

impl Hardware for Lanes {
    #[inline(always)]
    fn fused(&self, factor: &Self, summand: &Self) -> Self {
        lanewise!(|i| self.0[i].mul_add(factor.0[i], summand.0[i]))
    }
}

impl Vector for Lanes {
    type Scalar = f64;
    const LANES: usize = WIDTH;

    fn splat(value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> f64 {
        self.0[lane]
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, value: f64) {
        self.0[lane] = value;
    }

    #[inline(always)]
    fn rough(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn swap_where(&mut self, other: &mut Self, choice: &Self, chosen: f64) {
        let a = *self;
        let b = *other;
        *self = lanewise!(|i| if choice.0[i] == chosen { b.0[i] } else { a.0[i] });
        *other = lanewise!(|i| if choice.0[i] == chosen { a.0[i] } else { b.0[i] });
    }
}

impl Vector for DoubleDouble<Lanes> {
    type Scalar = DoubleDouble<f64>;
    const LANES: usize = WIDTH;

    fn splat(value: Self::Scalar) -> Self {
        Self { high: Lanes::splat(value.high), low: Lanes::splat(value.low) }
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> Self::Scalar {
        DoubleDouble { high: self.high.0[lane], low: self.low.0[lane] }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, value: Self::Scalar) {
        self.high.0[lane] = value.high;
        self.low.0[lane] = value.low;
    }

    #[inline(always)]
    fn rough(&self) -> Lanes {
        self.high
    }

    #[inline(always)]
    fn swap_where(&mut self, other: &mut Self, choice: &Lanes, chosen: f64) {
        self.high.swap_where(&mut other.high, choice, chosen);
        self.low.swap_where(&mut other.low, choice, chosen);
    }
}

impl Vector for Float {
    type Scalar = Self;
    const LANES: usize = 1;

    fn splat(value: Self) -> Self {
        value
    }

    fn get(&self, _: usize) -> Self {
        self.clone()
    }

    fn set(&mut self, _: usize, value: Self) {
        *self = value;
    }

    fn rough(&self) -> Lanes {
        Lanes::splat(self.to_f64())
    }

    fn swap_where(&mut self, other: &mut Self, _: &Lanes, _: f64) {
        std::mem::swap(self, other);
    }
}
