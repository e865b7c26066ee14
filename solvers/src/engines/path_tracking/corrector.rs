//! Newton's method on several paths at once.

use algebra::numeric::{C64, Complex, Real};

use super::Homotopy;
use super::lanes::{Lanes, Vector, vectorized};

/// The first step measures the prediction, the second the contraction, and the third the error that is left.
const ITERATIONS: usize = 3;

pub(super) struct Corrector<'a, V> {
    homotopy: &'a Homotopy,
    size: usize,
    registers: Vec<Complex<V>>,
    /// The Jacobian, with the values and their rates of change as two more columns.
    matrix: Vec<Complex<V>>,
    row_scales: Vec<Lanes>,
    /// Errors count relative to each coordinate, down to this share of the homogenizing one.
    floor: f64,
    scales: Vec<Lanes>,
    inverse_scales: Vec<Lanes>,
    pub update_norms: [Lanes; ITERATIONS],
    total_update: Vec<Complex<Lanes>>,
}

#[inline(always)]
fn size<V: Vector>(z: &Complex<V>) -> Lanes {
    z.re.rough().abs().add(&z.im.rough().abs())
}

#[inline(always)]
fn lane_of<V: Vector>(z: &Complex<V>, lane: usize) -> Complex<V::Scalar> {
    Complex { re: z.re.get(lane), im: z.im.get(lane) }
}

impl<'a, V: Vector> Corrector<'a, V> {
    pub(super) fn new(homotopy: &'a Homotopy, bits: u32) -> Self {
        let size = homotopy.size();
        let zero = Lanes::from_f64(0.0);
        let registers = homotopy.program.registers(|constant| {
            let Complex { re, im } = constant.round(bits);
            Complex { re: V::splat(re), im: V::splat(im) }
        });
        Self {
            homotopy,
            size,
            registers,
            matrix: vec![Complex::real(0.0); size * (size + 2)],
            row_scales: vec![zero; size],
            floor: (-0.25 * f64::from(bits)).exp2(),
            scales: vec![zero; size],
            inverse_scales: vec![zero; size],
            update_norms: [zero; ITERATIONS],
            total_update: vec![Complex::real(0.0); size],
        }
    }

    #[inline(always)]
    fn set(&mut self, register: usize, lane: usize, value: Complex<V::Scalar>) {
        self.registers[register].re.set(lane, value.re);
        self.registers[register].im.set(lane, value.im);
    }

    #[inline(always)]
    pub(super) fn load_point(&mut self, lane: usize, point: &[Complex<V::Scalar>], displacement: &[C64]) {
        for (register, (z, &change)) in point.iter().zip(displacement).enumerate() {
            self.set(register, lane, z.plus(&Complex::from_c64(change)));
        }
    }

    #[inline(always)]
    pub(super) fn load_parameter(&mut self, lane: usize, index: usize, value: C64, rate: C64) {
        self.set(self.size + index, lane, Complex::from_c64(value));
        self.set(self.size + self.homotopy.clock.parameter_count() + index, lane, Complex::from_c64(rate));
    }

    #[inline(always)]
    pub(super) fn point(&self, lane: usize) -> impl Iterator<Item = Complex<V::Scalar>> {
        self.registers[..self.size].iter().map(move |z| lane_of(z, lane))
    }

    /// What Newton's method took off the point.
    #[inline(always)]
    pub(super) fn total_update(&self, lane: usize) -> impl Iterator<Item = C64> {
        self.total_update.iter().map(move |z| lane_of(z, lane))
    }

    #[inline(always)]
    pub(super) fn velocity(&self, lane: usize) -> impl Iterator<Item = C64> {
        (1..=self.size).map(move |i| lane_of(&self.matrix[i * (self.size + 2) - 1], lane).to_c64().negated())
    }

    /// The norm in which the updates were measured.
    #[inline(always)]
    pub(super) fn norm(&self, lane: usize, vector: impl Iterator<Item = C64>) -> f64 {
        vector.zip(&self.inverse_scales).map(|(z, scale)| z.size() * scale.0[lane]).sum()
    }

    /// The size of the values at the points as they were loaded.
    pub(super) fn residuals(&mut self) -> Lanes {
        self.homotopy.program.run(&mut self.registers, 0, 0);
        let values = self.homotopy.program.outputs(0).iter().map(|&place| size(&self.registers[place]));
        values.fold(Lanes::from_f64(0.0), |sum, value| sum.add(&value))
    }

    #[inline(never)]
    pub(super) fn correct(&mut self) {
        vectorized(
            #[inline(always)]
            || {
                let floor = size(&self.registers[self.size - 1]).mul(&Lanes::from_f64(self.floor));
                for j in 0..self.size {
                    self.scales[j] = size(&self.registers[j]).add(&floor);
                    self.inverse_scales[j] = self.scales[j].recip();
                    self.total_update[j] = Complex::real(0.0);
                }
                for iteration in 0..ITERATIONS {
                    let with_velocity = usize::from(iteration + 1 == ITERATIONS);
                    self.evaluate(with_velocity, iteration == 0);
                    self.solve(self.size + 1 + with_velocity);
                    self.update_norms[iteration] = self.update();
                }
            },
        );
    }

    #[inline(always)]
    fn evaluate(&mut self, with_velocity: usize, is_first: bool) {
        let program = &self.homotopy.program;
        let n = self.size;
        program.run(&mut self.registers, 1 + with_velocity, 0);
        for i in 0..n {
            let row = &mut self.matrix[i * (n + 2)..][..n + 2];
            let mut weight = Lanes::from_f64(0.0);
            for (entry, &place) in row.iter_mut().zip(&program.outputs(1)[i * n..][..n]) {
                entry.clone_from(&self.registers[place]);
            }
            row[n].clone_from(&self.registers[program.outputs(0)[i]]);
            row[n + 1].clone_from(&self.registers[program.outputs(2 * with_velocity)[i]]);
            if is_first {
                for (entry, scale) in row.iter().zip(&self.scales) {
                    weight = weight.add(&size(entry).mul(scale));
                }
                self.row_scales[i] = weight.recip();
            }
        }
    }

    /// Gaussian elimination, with each lane's own pivots. The solutions replace the columns from the size up to `end`.
    #[inline(always)]
    fn solve(&mut self, end: usize) {
        let n = self.size;
        let width = self.size + 2;
        // The rows move, and their scales with them.
        self.scales.copy_from_slice(&self.row_scales);

        for k in 0..n {
            self.pivot(k, end);
            let (upper, lower) = self.matrix.split_at_mut((k + 1) * width);
            let (pivot, rest) = upper[k * width + k..k * width + end].split_first_mut().expect("k is below the end");
            let scale = pivot.recip();
            for entry in rest.iter_mut() {
                *entry = entry.times(&scale);
            }
            for row in lower.chunks_exact_mut(width) {
                if !size(&row[k]).is_zero() {
                    let factor = row[k].negated();
                    for (entry, above) in row[k + 1..end].iter_mut().zip(rest.iter()) {
                        *entry = factor.times_plus(above, entry);
                    }
                }
            }
        }

        for column in n..end {
            for k in (1..n).rev() {
                let known = self.matrix[k * width + column].negated();
                for row in self.matrix[..k * width].chunks_exact_mut(width) {
                    row[column] = row[k].times_plus(&known, &row[column]);
                }
            }
        }
    }

    #[inline(always)]
    fn pivot(&mut self, k: usize, end: usize) {
        let width = self.size + 2;
        // A row stays where it is unless another is clearly better, which spares most exchanges.
        let mut best = size(&self.matrix[k * width + k]).mul(&self.scales[k]).mul(&Lanes::from_f64(4.0));
        let mut choice = Lanes::from_f64(k as f64);
        for i in k + 1..self.size {
            let score = size(&self.matrix[i * width + k]).mul(&self.scales[i]);
            choice = score.if_above(&best, &Lanes::from_f64(i as f64), &choice);
            best = score.if_above(&best, &score, &best);
        }

        for (lane, &chosen) in choice.0[..V::LANES].iter().enumerate() {
            let i = chosen as usize;
            if i == k || choice.0[..lane].contains(&chosen) {
                continue;
            }
            let (upper, lower) = self.matrix.split_at_mut(i * width);
            for (a, b) in upper[k * width + k..k * width + end].iter_mut().zip(&mut lower[k..end]) {
                a.re.swap_where(&mut b.re, &choice, chosen);
                a.im.swap_where(&mut b.im, &choice, chosen);
            }
            let (upper, lower) = self.scales.split_at_mut(i);
            upper[k].swap_where(&mut lower[0], &choice, chosen);
        }
    }

    #[inline(always)]
    fn update(&mut self) -> Lanes {
        let mut norm = Lanes::from_f64(0.0);
        for j in 0..self.size {
            let update = &self.matrix[j * (self.size + 2) + self.size];
            self.registers[j] = self.registers[j].minus(update);
            self.total_update[j] = self.total_update[j].plus(&Complex { re: update.re.rough(), im: update.im.rough() });
            norm = norm.add(&size(update).mul(&self.inverse_scales[j]));
        }
        norm
    }
}
