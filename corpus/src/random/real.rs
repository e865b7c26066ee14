//! Random real systems, whose special points lie on a grid of halves.

use algebra::{Formula, Poly, Relation, Ring, System};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

/// A real system in one to three variables, planted with tangencies, shared and repeated factors, sums of squares and
/// polynomials that vanish on a whole cylinder.
///
/// One version of Trivet gives the same system for the same seed.
pub fn random_real_system(seed: u64) -> System {
    let mut source = Source::new(seed);
    loop {
        let count = source.pick(&[1, 2, 2, 2, 3, 3, 3, 4]);
        let formula = Formula::all((0..count).map(|_| source.condition()));
        if !formula.atoms().is_empty() {
            return System::from_formula(source.ring, formula);
        }
    }
}

struct Source {
    rng: SmallRng,
    ring: Ring,
    /// Twice the coordinates of two points, through which most curves go.
    anchors: [Vec<i32>; 2],
    /// Factors that several conditions may have in common.
    shared: Vec<Poly>,
}

impl Source {
    fn new(seed: u64) -> Self {
        let mut rng = SmallRng::seed_from_u64(seed);
        let arity = [1, 2, 2, 2, 2, 2, 3, 3][rng.random_range(0..8)];
        let ring = Ring::new(["x", "y", "z"].into_iter().take(arity), 0).expect("distinct names");
        let mut source = Self { rng, ring, anchors: Default::default(), shared: Vec::new() };

        source.anchors = [(); 2].map(|()| (0..arity).map(|_| source.pick(&[-2, -1, 0, 0, 0, 1, 2, 2, 3, 4])).collect());
        source.shared = vec![source.line(), source.quadric()];
        source
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.random_range(0..choices.len())].clone()
    }

    fn number(&mut self, choices: &[i32]) -> Poly {
        let value = self.pick(choices);
        self.ring.constant(value)
    }

    /// Coordinates about an anchor, in a random order. Some repeat if there are fewer than three.
    fn frame(&mut self) -> [Poly; 3] {
        let anchor = &self.anchors[usize::from(self.rng.random_ratio(1, 4))];
        let scale = if anchor.iter().all(|twice| twice % 2 == 0) { 1 } else { 2 };
        let axis = |(variable, twice): (usize, &i32)| {
            &(&self.ring.power(variable, 1) * &self.ring.constant(scale)) - &self.ring.constant(twice * scale / 2)
        };
        let mut axes: Vec<Poly> = anchor.iter().enumerate().map(axis).collect();
        axes.shuffle(&mut self.rng);
        [0, 1, 2].map(|place| axes[place % axes.len()].clone())
    }

    fn line(&mut self) -> Poly {
        let [u, v, w] = self.frame();
        let tilt = &(&v * &self.number(&[-2, -1, 0, 0, 1, 1])) + &(&w * &self.number(&[-1, 0, 0, 0, 1]));
        let shift = self.number(&[-1, 0, 0, 0, 0, 1]);
        if self.ring.arity() == 1 { &u + &shift } else { &(&u + &tilt) + &shift }
    }

    fn quadric(&mut self) -> Poly {
        let [u, v, w] = self.frame();
        let others = if self.ring.arity() == 3 && self.rng.random() { &v.pow(2) + &w.pow(2) } else { v.pow(2) };
        match self.rng.random_range(0..8) {
            // These two touch the plane `u = 0`, and so one another, at the anchor.
            0 | 1 => &(&u.pow(2) + &others) + &(&u * &self.number(&[-4, -2, -2, 2, 2])),
            2 => &others + &(&u * &self.number(&[-2, -1, 1])),
            3 => &(&u.pow(2) + &others) - &self.number(&[-1, 0, 1, 1, 2, 4]),
            4 => &(&u * &v) - &self.number(&[-1, 0, 1]),
            5 => &(&u * &v) - &w,
            6 => &u.pow(2) - &self.number(&[1, 2, 2, 3]),
            _ => &(&self.line() * &self.line()) + &self.line(),
        }
    }

    /// In three variables it is mostly linear, which keeps the products small.
    fn factor(&mut self) -> Poly {
        let is_linear = self.rng.random_ratio(if self.ring.arity() == 3 { 9 } else { 5 }, 10);
        match (self.rng.random(), is_linear) {
            (true, _) => self.shared[usize::from(!is_linear)].clone(),
            (_, true) => self.line(),
            _ => self.quadric(),
        }
    }

    /// A cusp, a node, an isolated point, or Whitney's umbrella.
    fn singular(&mut self) -> Poly {
        let [u, v, w] = self.frame();
        let slope = &w + &self.number(&[-1, 0, 0, 1]);
        &u.pow(2) - &(&v.pow(2) * &slope)
    }

    fn poly(&mut self) -> Poly {
        match self.rng.random_range(0..12) {
            0 | 1 => self.factor(),
            2..=4 => self.quadric(),
            5 => self.shared[1].clone(),
            6 | 7 => &self.factor() * &self.factor(),
            8 => &self.line().pow(2) * &if self.ring.arity() == 3 { self.ring.constant(1) } else { self.factor() },
            9 => &self.factor().pow(2) + &self.line().pow(2),
            10 => &self.factor().pow(2) + &self.line(),
            _ => self.singular(),
        }
    }

    fn atom(&mut self) -> Formula {
        use Relation::*;
        let relations = [Less, Less, LessOrEqual, LessOrEqual, Equal, Equal, Equal, NotEqual, GreaterOrEqual, Greater];
        let relation = self.pick(&relations);
        Formula::sign(&self.poly(), relation)
    }

    fn condition(&mut self) -> Formula {
        match self.rng.random_range(0..16) {
            0 | 1 => Formula::any([self.atom(), self.atom()]),
            2 if self.ring.arity() < 3 => Formula::any([self.atom(), Formula::all([self.atom(), self.atom()])]),
            _ => self.atom(),
        }
    }
}
