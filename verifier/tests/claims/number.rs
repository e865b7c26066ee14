//! Complex numbers with far more digits than any answer gets.

use std::ops::{Add, Div, Mul, Sub};

use rug::Float;
use rug::ops::Pow;

const BITS: u32 = 1100;

#[derive(Clone, Debug)]
pub struct Number {
    pub re: Float,
    pub im: Float,
}

pub fn real(value: i32) -> Number {
    complex(value, 0)
}

pub fn complex(re: i32, im: i32) -> Number {
    Number { re: Float::with_val(BITS, re), im: Float::with_val(BITS, im) }
}

pub fn ten_to(exponent: i32) -> Number {
    Number { re: Float::with_val(BITS, 10).pow(exponent), im: Float::new(BITS) }
}

impl Number {
    pub fn modulus(&self) -> Float {
        self.re.clone().hypot(&self.im)
    }

    pub fn is_zero(&self) -> bool {
        self.modulus() < 1e-250
    }

    pub fn sqrt(&self) -> Self {
        let half = |sum: Float| (sum.abs() / 2u32).sqrt();
        let im = half(self.modulus() - &self.re);
        Self { re: half(self.modulus() + &self.re), im: if self.im < 0 { -im } else { im } }
    }

    /// The power of ten of its first digit.
    pub fn order(&self) -> i32 {
        if self.is_zero() { 0 } else { self.modulus().to_f64().log10().floor() as i32 }
    }

    /// Each part, in whole units of `10^unit`.
    pub fn rounded(&self, unit: i32) -> [rug::Integer; 2] {
        let scaled = self * &ten_to(-unit);
        [scaled.re, scaled.im].map(|part| part.to_integer().unwrap())
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        Number { re: self.re.clone() + &other.re, im: self.im.clone() + &other.im }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        Number { re: self.re.clone() - &other.re, im: self.im.clone() - &other.im }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        let re = self.re.clone() * &other.re - self.im.clone() * &other.im;
        Number { re, im: self.re.clone() * &other.im + self.im.clone() * &other.re }
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: Self) -> Number {
        let norm = other.modulus().square();
        self * &Number { re: other.re.clone() / &norm, im: -other.im.clone() / &norm }
    }
}
