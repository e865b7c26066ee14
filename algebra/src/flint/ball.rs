//! Complex ball arithmetic: every result encloses all that its operands allow.

use std::ptr;

use flint3_sys as ffi;
use rug::{Float, Integer};

use super::initialised;
use super::integer::Fmpz;

/// A rectangle in the complex plane.
#[repr(transparent)]
pub(crate) struct Ball(ffi::acb_struct);

// SAFETY: the value owns its memory, and `&self` never writes.
unsafe impl Send for Ball {}
// SAFETY: as for `Send`.
unsafe impl Sync for Ball {}

macro_rules! binary {
    ($($name:ident $function:ident),*) => {$(
        pub(crate) fn $name(&self, other: &Self, precision: u32) -> Self {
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

    pub(crate) fn from_integer(value: &Integer) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_set_fmpz(out, &Fmpz::new(value).0) })
    }

    /// Exactly `(re + i im) * 2^exponent`.
    pub(crate) fn from_parts(re: f64, im: f64, exponent: i64) -> Self {
        // SAFETY: the ball is initialised, and FLINT allows a result in place.
        Self::result(|out| unsafe {
            ffi::acb_set_d_d(out, re, im);
            ffi::acb_mul_2exp_si(out, out, exponent);
        })
    }

    binary!(sub acb_sub, div acb_div);

    pub(crate) fn midpoint(&self) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_get_mid(out, &self.0) })
    }

    pub(crate) fn conjugate(&self) -> Self {
        // SAFETY: both are initialised.
        Self::result(|out| unsafe { ffi::acb_conj(out, &self.0) })
    }

    /// Sets the imaginary part to exactly zero.
    pub(crate) fn make_real(&mut self) {
        // SAFETY: the part is initialised.
        unsafe { ffi::arb_zero(&mut self.0.imag) }
    }

    /// Widens both parts by `factor` times a bound on `|error|`.
    pub(crate) fn widened(&self, error: &Self, factor: u64) -> Self {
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

    pub(crate) fn is_real(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_is_real(&self.0) != 0 }
    }

    pub(crate) fn is_finite(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_is_finite(&self.0) != 0 }
    }

    pub(crate) fn contains_zero(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_contains_zero(&self.0) != 0 }
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        // SAFETY: both are initialised.
        unsafe { ffi::acb_overlaps(&self.0, &other.0) != 0 }
    }

    /// The correct leading bits, roughly; negative when there are none, and huge for an exact value.
    pub(crate) fn accuracy(&self) -> i64 {
        // SAFETY: the ball is initialised.
        unsafe { ffi::acb_rel_accuracy_bits(&self.0) }
    }

    /// Whether both radii are at most `2^exponent`.
    pub(crate) fn is_narrower_than(&self, exponent: i64) -> bool {
        // SAFETY: the radii are initialised.
        [&self.0.real.rad, &self.0.imag.rad].into_iter().all(|r| unsafe { ffi::mag_cmp_2exp_si(r, exponent) <= 0 })
    }

    /// The exact midpoint and radius of the real part, then of the imaginary part. The ball is finite.
    pub(crate) fn to_floats(&self) -> [(Float, Float); 2] {
        assert!(self.is_finite());
        let float = |value: &ffi::arf_struct| {
            let (mut mantissa, mut exponent) = (Fmpz::default(), Fmpz::default());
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
    pub(crate) fn powers(&self, count: usize, precision: u32) -> Vec<Self> {
        let mut powers = vec![Self::default(); count];
        // SAFETY: there are `count` initialised balls.
        unsafe { ffi::_acb_vec_set_powers(raw_mut(&mut powers), &self.0, count as _, precision.into()) };
        powers
    }

    pub(crate) fn dot(a: &[Self], b: &[Self], precision: u32) -> Self {
        let len = a.len().min(b.len()) as _;
        // SAFETY: both slices have at least `len` initialised balls.
        Self::result(|out| unsafe { ffi::acb_dot(out, ptr::null(), 0, raw(a), 1, raw(b), 1, len, precision.into()) })
    }

    /// The value here of the polynomial with these coefficients, constant first.
    pub(crate) fn evaluate(&self, poly: &[Self], precision: u32) -> Self {
        // SAFETY: the slice holds initialised balls.
        Self::result(|out| unsafe {
            ffi::_acb_poly_evaluate(out, raw(poly), poly.len() as _, &self.0, precision.into())
        })
    }

    /// Disjoint balls with one root each of every polynomial within the coefficients, if the precision is enough.
    pub(crate) fn roots(poly: &[Self], precision: u32) -> Option<Vec<Self>> {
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
    pub(crate) fn integer_roots(poly: &[Integer], accuracy: u32) -> Vec<Self> {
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
