//! Complex ball arithmetic: every result encloses all that its operands allow.

use std::ptr;

use flint_sys as ffi;
use gmp_mpfr_sys::mpfr::mpfr_t;
use rug::{Float, Integer, Rational};

use super::initialised;
use super::integer::Fmpz;
use crate::scalar::{C64, Complex};

// The bindings are generated without `mpfr.h`, which hides this one.
unsafe extern "C" {
    fn arf_set_mpfr(out: *mut ffi::arf_struct, value: *const mpfr_t);
}

/// A rectangle in the complex plane.
#[repr(transparent)]
pub struct Ball(ffi::acb_struct);

// SAFETY: the value owns its memory, and `&self` never writes.
unsafe impl Send for Ball {}
// SAFETY: as for `Send`.
unsafe impl Sync for Ball {}

macro_rules! binary {
    ($($name:ident $function:ident),*) => {$(
        pub fn $name(&self, other: &Self, precision: u32) -> Self {
            // SAFETY: all three are initialised.
            Self::result(|out| unsafe { ffi::$function(out, &self.0, &other.0, precision.into()) })
        }
    )*};
}

fn raw(balls: &[Ball]) -> *const ffi::acb_struct {
    balls.as_ptr().cast()
}

fn raw_mut(balls: &mut [Ball]) -> *mut ffi::acb_struct {
    balls.as_mut_ptr().cast()
}

impl Ball {
    fn result(compute: impl FnOnce(*mut ffi::acb_struct)) -> Self {
        let mut out = Self::default();
        compute(&mut out.0);
        out
    }

    pub fn from_integer(value: &Integer) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_set_fmpz(out, &Fmpz::new(value).0) })
    }

    /// Exactly `(re + i im) * 2^exponent`.
    pub fn from_parts(re: f64, im: f64, exponent: i64) -> Self {
        // SAFETY: the ball is initialised, and FLINT allows a result in place.
        Self::result(|out| unsafe {
            ffi::acb_set_d_d(out, re, im);
            ffi::acb_mul_2exp_si(out, out, exponent);
        })
    }

    pub fn from_floats(value: &Complex<Float>) -> Self {
        // SAFETY: all are initialised, and the radii stay zero.
        Self::result(|out| unsafe {
            arf_set_mpfr(&raw mut (*out).real.mid, value.re.as_raw());
            arf_set_mpfr(&raw mut (*out).imag.mid, value.im.as_raw());
        })
    }

    pub fn from_rationals(re: &Rational, im: &Rational, precision: u32) -> Self {
        // SAFETY: all are initialised, and no denominator is zero.
        Self::result(|out| unsafe {
            for (part, value) in [(&raw mut (*out).real, re), (&raw mut (*out).imag, im)] {
                ffi::arb_fmpz_div_fmpz(
                    part,
                    &Fmpz::new(value.numer()).0,
                    &Fmpz::new(value.denom()).0,
                    precision.into(),
                );
            }
        })
    }

    binary!(add acb_add, sub acb_sub, mul acb_mul, div acb_div, hull acb_union);

    pub fn times_plus(&self, factor: &Self, summand: &Self, precision: u32) -> Self {
        // SAFETY: all four are initialised, and the vectors have one entry each.
        Self::result(|out| unsafe { ffi::acb_dot(out, &summand.0, 0, &self.0, 1, &factor.0, 1, 1, precision.into()) })
    }

    /// The principal root. It is wide if the ball lies across the negative reals.
    pub fn root(&self, index: u32, precision: u32) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_root_ui(out, &self.0, index.into(), precision.into()) })
    }

    /// Exactly `2^exponent` times this.
    pub fn shifted(&self, exponent: i64) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_mul_2exp_si(out, &self.0, exponent) })
    }

    /// As a real ball.
    pub fn imaginary_part(&self) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::arb_set(&raw mut (*out).real, &self.0.imag) })
    }

    /// An exact real number that no member exceeds in modulus.
    pub fn magnitude(&self) -> Self {
        // SAFETY: all are initialised; the radius serves as scratch space, and is zero again in the end.
        Self::result(|out| unsafe {
            let mid = &raw mut (*out).real.mid;
            let radius = &raw mut (*out).real.rad;
            ffi::acb_get_mag(radius, &self.0);
            ffi::arf_set_mag(mid, radius);
            ffi::mag_zero(radius);
        })
    }

    /// Whether every member's real part is below that of every member of the other.
    pub fn is_smaller_than(&self, other: &Self) -> bool {
        // SAFETY: both are initialised.
        self.is_finite() && other.is_finite() && unsafe { ffi::arb_lt(&self.0.real, &other.0.real) != 0 }
    }

    /// The binary logarithm of the magnitude, to within about 1.
    pub fn log2(&self) -> f64 {
        let magnitude = self.magnitude();
        // SAFETY: the midpoint is initialised.
        match unsafe { ffi::arf_abs_bound_lt_2exp_si(&magnitude.0.real.mid) } {
            _ if !self.is_finite() => f64::INFINITY,
            ..-0x1_0000_0000 => f64::NEG_INFINITY,
            exponent => exponent as f64,
        }
    }

    /// The bits of the longer midpoint.
    pub fn precision(&self) -> u32 {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_bits(&self.0) as u32 }
    }

    /// The midpoint to the nearest doubles, and a bound on the sum of the radii.
    pub fn to_doubles(&self) -> (C64, f64) {
        const NEAREST: std::ffi::c_int = 4;
        // SAFETY: the parts are initialised.
        let [re, im] = [&self.0.real, &self.0.imag]
            .map(|part| unsafe { (ffi::arf_get_d(&part.mid, NEAREST as _), ffi::mag_get_d(&part.rad)) });
        (C64 { re: re.0, im: im.0 }, (re.1 + im.1).next_up())
    }

    /// The midpoint; not a number if the ball is not finite.
    pub fn centre(&self, precision: u32) -> Complex<Float> {
        let parts = if self.is_finite() {
            self.to_floats().map(|(mid, _)| Float::with_val(precision, mid))
        } else {
            [f64::NAN; 2].map(|nan| Float::with_val(precision, nan))
        };
        let [re, im] = parts;
        Complex { re, im }
    }

    pub fn midpoint(&self) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_get_mid(out, &self.0) })
    }

    pub fn conjugate(&self) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_conj(out, &self.0) })
    }

    /// Sets the imaginary part to exactly zero.
    pub fn make_real(&mut self) {
        // SAFETY: the part is initialised.
        unsafe { ffi::arb_zero(&mut self.0.imag) }
    }

    /// Widens both parts by `factor` times a bound on `|error|`.
    pub fn widened(&self, error: &Self, factor: u64) -> Self {
        let mut out = self.clone();
        // SAFETY: all values are initialised; the bound is made and freed here.
        unsafe {
            let mut bound = initialised(|m| ffi::mag_init(m));
            let bound = &raw mut bound;
            ffi::acb_get_mag(bound, &error.0);
            ffi::mag_mul_ui(bound, bound, factor);
            ffi::acb_add_error_mag(&mut out.0, bound);
            ffi::mag_clear(bound);
        }
        out
    }

    pub fn is_real(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_is_real(&self.0) != 0 }
    }

    pub fn is_finite(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_is_finite(&self.0) != 0 }
    }

    pub fn contains_zero(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_contains_zero(&self.0) != 0 }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        // SAFETY: both are initialised.
        unsafe { ffi::acb_overlaps(&self.0, &other.0) != 0 }
    }

    pub fn contains(&self, other: &Self) -> bool {
        // SAFETY: both are initialised.
        self.is_finite() && unsafe { ffi::acb_contains(&self.0, &other.0) != 0 }
    }

    /// The correct leading bits, roughly; negative when there are none, and huge for an exact value.
    pub fn accuracy(&self) -> i64 {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_rel_accuracy_bits(&self.0) }
    }

    /// Whether both radii are at most `2^exponent`.
    pub fn is_narrower_than(&self, exponent: i64) -> bool {
        // SAFETY: the radii are initialised.
        [&self.0.real.rad, &self.0.imag.rad].into_iter().all(|r| unsafe { ffi::mag_cmp_2exp_si(r, exponent) <= 0 })
    }

    /// The exact midpoint and radius of the real part, then of the imaginary part. The ball is finite.
    pub fn to_floats(&self) -> [(Float, Float); 2] {
        assert!(self.is_finite());
        let float = |value: &ffi::arf_struct| {
            let mut mantissa = Fmpz::default();
            let mut exponent = Fmpz::default();
            // SAFETY: all three are initialised, and the value is finite.
            unsafe { ffi::arf_get_fmpz_2exp(&mut mantissa.0, &mut exponent.0, value) };
            let mantissa = mantissa.to_integer();
            Float::with_val(mantissa.significant_bits().max(1), mantissa) << exponent.to_integer().to_i32_wrapping()
        };
        [&self.0.real, &self.0.imag].map(|part| {
            // SAFETY: both are initialised.
            let radius = Self::result(|out| unsafe { ffi::arf_set_mag(&mut (*out).real.mid, &part.rad) });
            (float(&part.mid), float(&radius.0.real.mid))
        })
    }

    /// The powers from 0 up to, and without, `count`.
    pub fn powers(&self, count: usize, precision: u32) -> Vec<Self> {
        let mut powers = vec![Self::default(); count];
        // SAFETY: there are `count` initialised balls.
        unsafe { ffi::_acb_vec_set_powers(raw_mut(&mut powers), &self.0, count as _, precision.into()) };
        powers
    }

    pub fn dot(a: &[Self], b: &[Self], precision: u32) -> Self {
        let len = a.len().min(b.len()) as _;
        // SAFETY: both slices have at least `len` initialised balls.
        Self::result(|out| unsafe { ffi::acb_dot(out, ptr::null(), 0, raw(a), 1, raw(b), 1, len, precision.into()) })
    }

    /// The value here of the polynomial with these coefficients, constant first.
    pub fn evaluate(&self, poly: &[Self], precision: u32) -> Self {
        // Dot products cost a fraction of Horner's steps, each of which also widens a rectangle as it turns it.
        if poly.len() > 24 {
            let step = poly.len().isqrt();
            let powers = self.powers(step + 1, precision);
            let parts = poly.chunks(step).rev().map(|part| Self::dot(part, &powers, precision));
            return parts.reduce(|value, part| value.times_plus(&powers[step], &part, precision)).unwrap_or_default();
        }

        // SAFETY: the slice holds initialised balls.
        Self::result(|out| unsafe {
            ffi::_acb_poly_evaluate(out, raw(poly), poly.len() as _, &self.0, precision.into())
        })
    }

    /// Disjoint balls with one root each of every polynomial within the coefficients, if the precision is enough.
    pub fn roots(poly: &[Self], precision: u32) -> Option<Vec<Self>> {
        if poly.len() < 2 || poly[poly.len() - 1].contains_zero() || !poly.iter().all(Self::is_finite) {
            return None;
        }
        let mut roots = vec![Self::default(); poly.len() - 1];
        // SAFETY: the leading coefficient is not zero, and there is a place for each root.
        let isolated = unsafe {
            ffi::_acb_poly_find_roots(raw_mut(&mut roots), raw(poly), ptr::null(), poly.len() as _, 0, precision.into())
        };
        (isolated as usize == roots.len()).then_some(roots)
    }

    /// Disjoint balls with one root each of a square-free polynomial; a real root has an imaginary part of exactly zero.
    pub fn integer_roots(poly: &[Integer], accuracy: u32) -> Vec<Self> {
        assert!(poly.last().is_some_and(|leading| *leading != 0));
        let mut coefficients: Vec<Fmpz> = poly.iter().map(Fmpz::new).collect();
        let len = poly.len() as _;
        let view = ffi::fmpz_poly_struct { coeffs: coefficients.as_mut_ptr().cast(), alloc: len, length: len };
        let mut roots = vec![Self::default(); poly.len() - 1];
        // SAFETY: the view is normalised and only read, and there is a place for each root.
        unsafe { ffi::arb_fmpz_poly_complex_roots(raw_mut(&mut roots), &view, 0, accuracy.into()) };
        roots
    }
}

impl Default for Ball {
    fn default() -> Self {
        // SAFETY: `acb_init` fills the value.
        Self(unsafe { initialised(|ball| ffi::acb_init(ball)) })
    }
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_set(out, &self.0) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the ball is initialised and owned.
        unsafe { ffi::acb_clear(&mut self.0) }
    }
}
