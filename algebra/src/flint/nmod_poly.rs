//! Dense univariate polynomials modulo a word-size prime.

use flint_sys as ffi;

use super::initialised;

/// A dense polynomial in one variable modulo a prime below 2³¹.
pub struct WordPoly(ffi::nmod_poly_struct);

// SAFETY: the value owns its memory, and `&self` never writes.
unsafe impl Send for WordPoly {}
// SAFETY: as for `Send`.
unsafe impl Sync for WordPoly {}

impl WordPoly {
    /// From reduced coefficients, the constant first.
    pub fn new(prime: u32, coefficients: &[u32]) -> Self {
        assert!(prime > 1);
        let len = coefficients.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1);
        // SAFETY: `init2` makes room for the `len` coefficients, of which the last is not zero.
        unsafe {
            let mut poly = initialised(|p| ffi::nmod_poly_init2(p, prime.into(), len as _));
            for (i, &c) in coefficients[..len].iter().enumerate() {
                *poly.coeffs.add(i) = c.into();
            }
            poly.length = len as _;
            Self(poly)
        }
    }

    fn result(&self, compute: impl FnOnce(*mut ffi::nmod_poly_struct)) -> Self {
        // SAFETY: `init_preinv` fills the value.
        let mut out = Self(unsafe { initialised(|p| ffi::nmod_poly_init_preinv(p, self.0.mod_.n, self.0.mod_.ninv)) });
        compute(&mut out.0);
        out
    }

    /// The coefficients, the constant first and the last not zero.
    pub fn coefficients(&self) -> Vec<u32> {
        // SAFETY: the first `length` coefficients are initialised.
        (0..self.0.length as usize).map(|i| unsafe { *self.0.coeffs.add(i) } as u32).collect()
    }

    /// The degree; zero for every constant.
    pub fn degree(&self) -> usize {
        (self.0.length.max(1) - 1) as usize
    }

    pub fn plus(&self, other: &Self) -> Self {
        // SAFETY: all three are initialised.
        self.result(|out| unsafe { ffi::nmod_poly_add(out, &self.0, &other.0) })
    }

    pub fn times(&self, other: &Self) -> Self {
        // SAFETY: all three are initialised.
        self.result(|out| unsafe { ffi::nmod_poly_mul(out, &self.0, &other.0) })
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        assert!(divisor.0.length > 0, "division by zero");
        // SAFETY: all three are initialised, and the divisor is not zero.
        self.result(|out| unsafe { ffi::nmod_poly_div(out, &self.0, &divisor.0) })
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        assert!(divisor.0.length > 0, "division by zero");
        // SAFETY: all three are initialised, and the divisor is not zero.
        self.result(|out| unsafe { ffi::nmod_poly_rem(out, &self.0, &divisor.0) })
    }

    /// The monic gcd.
    pub fn gcd(&self, other: &Self) -> Self {
        // SAFETY: all three are initialised.
        self.result(|out| unsafe { ffi::nmod_poly_gcd(out, &self.0, &other.0) })
    }

    pub fn derivative(&self) -> Self {
        // SAFETY: both are initialised.
        self.result(|out| unsafe { ffi::nmod_poly_derivative(out, &self.0) })
    }

    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        assert!(modulus.degree() > 0);
        let mut found = 0;
        // SAFETY: all three are initialised, and the modulus is not constant.
        let inverse = self.result(|out| found = unsafe { ffi::nmod_poly_invmod(out, &self.0, &modulus.0) });
        (found != 0).then_some(inverse)
    }

    /// The degrees of the irreducible factors of a monic square-free polynomial that is not constant.
    pub fn factor_degrees(&self) -> Vec<usize> {
        assert!(self.degree() > 0);
        let mut degrees: Vec<ffi::slong> = vec![0; self.degree() + 1];
        // SAFETY: there is a place for each degree, and the factorisation is made, read within its length and freed here.
        unsafe {
            let mut found = initialised(|f| ffi::nmod_poly_factor_init(f));
            ffi::nmod_poly_factor_distinct_deg(&mut found, &self.0, &degrees.as_mut_ptr());
            let group = |i: usize| {
                std::iter::repeat_n(degrees[i] as usize, (((*found.p.add(i)).length - 1) / degrees[i]) as usize)
            };
            let all = (0..found.num as usize).flat_map(group).collect();
            ffi::nmod_poly_factor_clear(&mut found);
            all
        }
    }

    /// The square-free factors of a monic polynomial, by rising multiplicity.
    pub fn square_free_factors(&self) -> Vec<(Self, u32)> {
        // SAFETY: the factorisation is made, read within its length and freed here.
        let mut factors: Vec<_> = unsafe {
            let mut found = initialised(|f| ffi::nmod_poly_factor_init(f));
            ffi::nmod_poly_factor_squarefree(&mut found, &self.0);
            let factors = (0..found.num as usize)
                .map(|i| (self.result(|out| ffi::nmod_poly_set(out, found.p.add(i))), *found.exp.add(i) as u32))
                .collect();
            ffi::nmod_poly_factor_clear(&mut found);
            factors
        };
        factors.sort_by_key(|(_, multiplicity)| *multiplicity);
        factors
    }
}

impl Drop for WordPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and owned.
        unsafe { ffi::nmod_poly_clear(&mut self.0) }
    }
}
