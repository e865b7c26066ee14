//! The inner loops of linear algebra modulo primes below 2³¹.
//!
//! AVX2 and AVX-512 versions are chosen at run time. The portable ones are plain loops over fixed widths,
//! which the compiler turns into NEON on 64-bit ARM.

/// Primes handled side by side.
pub const LANES: usize = 8;

/// One column of unreduced entries, each below 2⁶³.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
#[repr(align(64))]
pub struct Wide(pub [u64; LANES]);

macro_rules! dispatch {
    ($name:ident($($argument:expr),*)) => {{
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2.
            return unsafe { avx2::$name($($argument),*) };
        }
        portable::$name($($argument),*)
    }};
}

/// Adds multiples of a sparse row. `excess` is twice the square of each lane's prime, taken off on reaching 2⁶³.
pub fn add_sparse_row(dense: &mut [Wide], multipliers: &Wide, excess: &Wide, columns: &[u32], row: &[[u32; LANES]]) {
    dispatch!(add_sparse_row(dense, multipliers, excess, columns, row))
}

/// Adds multiples of four rows to sums kept modulo 2⁶⁴ and as the sums of their high halves.
pub fn add_four_rows(wrapped: &mut [u64], high: &mut [u64], multipliers: [u32; 4], rows: [&[u32]; 4]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        #[target_feature(enable = "avx512f")]
        fn wide(wrapped: &mut [u64], high: &mut [u64], multipliers: [u32; 4], rows: [&[u32]; 4]) {
            portable::add_four_rows(wrapped, high, multipliers, rows);
        }
        // SAFETY: the processor has AVX-512.
        return unsafe { wide(wrapped, high, multipliers, rows) };
    }
    dispatch!(add_four_rows(wrapped, high, multipliers, rows))
}

/// The dot product, split as in [`add_four_rows`].
pub fn dot(a: &[u32], b: &[u32]) -> (u64, u64) {
    dispatch!(dot(a, b))
}

mod portable {
    use super::{LANES, Wide};

    pub fn add_sparse_row(
        dense: &mut [Wide],
        multipliers: &Wide,
        excess: &Wide,
        columns: &[u32],
        row: &[[u32; LANES]],
    ) {
        for (&column, coefficient) in columns.iter().zip(row) {
            let entries = &mut dense[column as usize].0;
            for (lane, coefficient) in coefficient.iter().copied().enumerate() {
                let sum = entries[lane] + u64::from(multipliers.0[lane] as u32) * u64::from(coefficient);
                entries[lane] = sum - (((sum as i64) >> 63) as u64 & excess.0[lane]);
            }
        }
    }

    #[inline(always)]
    pub fn add_four_rows(wrapped: &mut [u64], high: &mut [u64], multipliers: [u32; 4], rows: [&[u32]; 4]) {
        let len = wrapped.len();
        let high = &mut high[..len];
        let a = &rows[0][..len];
        let b = &rows[1][..len];
        let c = &rows[2][..len];
        let d = &rows[3][..len];
        // Spelt out, since an iterator that is not inlined would undo the vectors.
        let times = |k: usize, entry: u32| u64::from(multipliers[k]) * u64::from(entry);
        for i in 0..len {
            let sum = times(0, a[i]) + times(1, b[i]) + times(2, c[i]) + times(3, d[i]);
            wrapped[i] = wrapped[i].wrapping_add(sum);
            high[i] += sum >> 32;
        }
    }

    #[inline(always)]
    pub fn dot(a: &[u32], b: &[u32]) -> (u64, u64) {
        let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a) * u64::from(b));
        products.fold((0, 0), |(wrapped, high), product| (wrapped.wrapping_add(product), high + (product >> 32)))
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{LANES, Wide, portable};

    #[inline]
    #[target_feature(enable = "avx2")]
    fn load<T, const N: usize>(from: &[T; N]) -> __m256i {
        const { assert!(size_of::<[T; N]>() == 32) };
        // SAFETY: the array has 32 bytes, and the load needs no alignment.
        unsafe { _mm256_loadu_si256(from.as_ptr().cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn store(to: &mut [u64; 4], value: __m256i) {
        // SAFETY: the array has 32 bytes, and the store needs no alignment.
        unsafe { _mm256_storeu_si256(to.as_mut_ptr().cast(), value) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn widen(from: &[u32; 4]) -> __m256i {
        // SAFETY: the array has 16 bytes, and the load needs no alignment.
        _mm256_cvtepu32_epi64(unsafe { _mm_loadu_si128(from.as_ptr().cast()) })
    }

    #[target_feature(enable = "avx2")]
    pub fn add_sparse_row(
        dense: &mut [Wide],
        multipliers: &Wide,
        excess: &Wide,
        columns: &[u32],
        row: &[[u32; LANES]],
    ) {
        let halves = |wide: &Wide| [load(&wide.0.as_chunks::<4>().0[0]), load(&wide.0.as_chunks::<4>().0[1])];
        let multipliers = halves(multipliers);
        let excess = halves(excess);
        for (&column, coefficient) in columns.iter().zip(row) {
            let entries = dense[column as usize].0.as_chunks_mut::<4>().0;
            for half in 0..2 {
                let product = _mm256_mul_epu32(multipliers[half], widen(&coefficient.as_chunks().0[half]));
                let sum = _mm256_add_epi64(load(&entries[half]), product);
                let too_large = _mm256_cmpgt_epi64(_mm256_setzero_si256(), sum);
                store(&mut entries[half], _mm256_sub_epi64(sum, _mm256_and_si256(too_large, excess[half])));
            }
        }
    }

    #[target_feature(enable = "avx2")]
    pub fn add_four_rows(wrapped: &mut [u64], high: &mut [u64], multipliers: [u32; 4], rows: [&[u32]; 4]) {
        portable::add_four_rows(wrapped, high, multipliers, rows);
    }

    #[target_feature(enable = "avx2")]
    pub fn dot(a: &[u32], b: &[u32]) -> (u64, u64) {
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<16>(), b[..a.len()].as_chunks::<16>());
        let mut wrapped = _mm256_setzero_si256();
        let mut high = _mm256_setzero_si256();
        for (a, b) in a.iter().zip(b) {
            let mut sum = _mm256_setzero_si256();
            for half in 0..2 {
                let a = load(&a.as_chunks::<8>().0[half]);
                let b = load(&b.as_chunks::<8>().0[half]);
                let odd = _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), _mm256_srli_epi64::<32>(b));
                sum = _mm256_add_epi64(sum, _mm256_add_epi64(_mm256_mul_epu32(a, b), odd));
            }
            wrapped = _mm256_add_epi64(wrapped, sum);
            high = _mm256_add_epi64(high, _mm256_srli_epi64::<32>(sum));
        }

        let total = |vector: __m256i, rest: u64| {
            let mut lanes = [0; 4];
            store(&mut lanes, vector);
            lanes.into_iter().fold(rest, u64::wrapping_add)
        };
        let rest = portable::dot(a_rest, b_rest);
        (total(wrapped, rest.0), total(high, rest.1))
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;

    const PRIME: u32 = i32::MAX as u32;

    fn vector(rng: &mut SmallRng, len: usize) -> Vec<u32> {
        (0..len).map(|_| if rng.random() { PRIME - 1 } else { rng.random_range(0..PRIME) }).collect()
    }

    fn joined(wrapped: u64, high: u64) -> u128 {
        (u128::from(high) << 32) + u128::from(wrapped.wrapping_sub(high << 32))
    }

    #[test]
    fn dense_kernels_agree_with_wide_arithmetic() {
        let mut rng = SmallRng::seed_from_u64(1);
        for len in 0..70 {
            let rows = [(); 4].map(|()| vector(&mut rng, len));
            let expected: u128 = rows[0].iter().zip(&rows[1]).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
            for (wrapped, high) in [dot(&rows[0], &rows[1]), portable::dot(&rows[0], &rows[1])] {
                assert_eq!(joined(wrapped, high), expected);
            }
            let mut wrapped = vec![0; len];
            let mut high = vec![0; len];
            for add in [add_four_rows, portable::add_four_rows] {
                add(&mut wrapped, &mut high, [PRIME - 1; 4], rows.each_ref().map(|row| &row[..]));
            }
            for i in 0..len {
                let expected: u128 = rows.iter().map(|row| 2 * u128::from(row[i]) * u128::from(PRIME - 1)).sum();
                assert_eq!(joined(wrapped[i], high[i]), expected);
            }
        }
    }

    #[test]
    fn the_sparse_kernel_never_overflows() {
        let mut rng = SmallRng::seed_from_u64(2);
        let prime = u64::from(PRIME);
        let mut chosen = [Wide::default()];
        let mut plain = [Wide::default()];
        let mut expected = [0; LANES];
        for _ in 0..100 {
            let [multipliers, row]: [[u32; LANES]; 2] = [(); 2].map(|()| vector(&mut rng, LANES).try_into().unwrap());
            let wide = Wide(multipliers.map(u64::from));
            let excess = Wide([2 * prime * prime; LANES]);
            add_sparse_row(&mut chosen, &wide, &excess, &[0], &[row]);
            portable::add_sparse_row(&mut plain, &wide, &excess, &[0], &[row]);
            expected = std::array::from_fn(|i| (expected[i] + wide.0[i] * u64::from(row[i])) % prime);
        }
        assert_eq!(chosen, plain);
        assert_eq!(chosen[0].0.map(|entry| entry % prime), expected);
    }
}
