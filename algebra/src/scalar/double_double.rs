//! About 104 bits as the unevaluated sum of two doubles (Dekker, 1971).

use rug::Float;

use super::{Hardware, Real, Scalar};

#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble<H> {
    pub high: H,
    pub low: H,
}

/// Knuth's sum and its exact rounding error.
#[inline(always)]
fn two_sum<H: Hardware>(a: &H, b: &H) -> (H, H) {
    let sum = a.add(b);
    let part = sum.sub(a);
    (sum, a.sub(&sum.sub(&part)).add(&b.sub(&part)))
}

impl<H: Hardware> DoubleDouble<H> {
    #[inline(always)]
    fn normalized(high: H, low: H) -> Self {
        let sum = high.add(&low);
        Self { high: sum, low: low.sub(&sum.sub(&high)) }
    }

    #[inline(always)]
    fn product(&self, other: &Self) -> (H, H) {
        let high = self.high.mul(&other.high);
        let error = self.high.fused(&other.high, &high.neg());
        (high, self.low.fused(&other.high, &self.high.fused(&other.low, &error)))
    }
}

/// Sums are accurate relative to their operands, which is all that the operands' own errors allow.
impl<H: Hardware> Real for DoubleDouble<H> {
    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        Self { high: H::from_f64(value), low: H::from_f64(0.0) }
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        let (sum, error) = two_sum(&self.high, &other.high);
        Self::normalized(sum, error.add(&self.low.add(&other.low)))
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        let (high, low) = self.product(other);
        Self::normalized(high, low)
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self { high: self.high.neg(), low: self.low.neg() }
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        let guess = self.high.recip();
        let defect = self.low.fused(&guess.neg(), &self.high.fused(&guess.neg(), &H::from_f64(1.0)));
        Self::normalized(guess, guess.mul(&defect))
    }

    #[inline(always)]
    fn sum_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        let first = a.product(b);
        let second = c.product(d);
        let (partial, first_error) = two_sum(&first.0, &second.0);
        let (sum, second_error) = two_sum(&partial, &e.high);
        Self::normalized(sum, first.1.add(&second.1).add(&first_error.add(&e.low)).add(&second_error))
    }

    #[inline(always)]
    fn difference_of_products(a: &Self, b: &Self, c: &Self, d: &Self, e: &Self) -> Self {
        Self::sum_of_products(a, b, &c.neg(), d, e)
    }
}

impl Scalar for DoubleDouble<f64> {
    fn from_float(value: &Float, _: u32) -> Self {
        let high = value.to_f64();
        Self { high, low: Float::with_val(53, value - high).to_f64() }
    }

    fn to_float(&self) -> Float {
        Float::with_val(128, self.high) + self.low
    }

    #[inline(always)]
    fn to_f64(&self) -> f64 {
        self.high
    }
}
