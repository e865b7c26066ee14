//! Systems in the plane that are built from their solutions.
//!
//! Everything is laid out in `u` and `v`, of a size near 1. The system's `x` and `y` are those times powers of ten.

use algebra::constants::Reader;
use algebra::{Ring, System};
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::number::{Number, complex, real, ten_to};

pub type Place = [Number; 2];

/// Conjugate points: the roots of an irreducible polynomial in `u`, on a line.
#[derive(Clone)]
pub struct Orbit {
    pub equations: [String; 2],
    pub points: Vec<Place>,
    pub multiplicity: u64,
    pub is_excluded: bool,
}

#[derive(Clone)]
pub enum Shape {
    /// `v = slope u + height`
    Line { slope: Number, height: Number },
    /// `u = at`
    Upright { at: Number },
    /// `v = u² + height`
    Parabola { height: Number },
}

/// Irreducible over Q.
#[derive(Clone)]
pub struct Curve {
    pub equation: String,
    /// Its components over C.
    pub shapes: Vec<Shape>,
    pub power: u32,
    pub is_excluded: bool,
}

pub struct World {
    pub orbits: Vec<Orbit>,
    pub curves: Vec<Curve>,
    equations: Vec<String>,
    pub inequations: Vec<String>,
    /// The powers of ten of `x` and `y`.
    pub scales: [i32; 2],
    /// An algebraic constant by which `x` is moved, times its scale, and its value.
    pub shift: Option<(&'static str, Number)>,
    pub is_small: bool,
    /// Two of its parts may be as near as this power of ten.
    pub gap: i32,
}

impl Shape {
    /// Where it meets the line `v = slope u + height`.
    pub fn cut(&self, slope: &Number, height: &Number) -> Vec<Place> {
        let abscissae = match self {
            Self::Line { slope: own_slope, height: own_height } => vec![&(height - own_height) / &(own_slope - slope)],
            Self::Upright { at } => vec![at.clone()],
            Self::Parabola { height: own } => {
                let half = slope / &real(2);
                let root = (&(&half * &half) + &(height - own)).sqrt();
                vec![&half + &root, &half - &root]
            }
        };
        abscissae.into_iter().map(|u| [u.clone(), &(slope * &u) + height]).collect()
    }

    fn holds(&self, [u, v]: &Place) -> bool {
        match self {
            Self::Line { slope, height } => (&(&(slope * u) + height) - v).is_zero(),
            Self::Upright { at } => (u - at).is_zero(),
            Self::Parabola { height } => (&(&(u * u) + height) - v).is_zero(),
        }
    }
}

impl Curve {
    pub fn degree(&self) -> u64 {
        self.shapes.iter().map(|shape| if matches!(shape, Shape::Parabola { .. }) { 2 } else { 1 }).sum()
    }

    fn random(kind: usize, near: &(String, Number), rng: &mut SmallRng) -> Self {
        let a = rng.random_range(-3..=3);
        let b = rng.random_range(-3..=3);
        let line = |slope: Number, height: Number| Shape::Line { slope, height };
        let (equation, shapes) = match kind {
            0 => (format!("v - ({a})*u - ({b})"), vec![line(real(a), real(b))]),
            1 => (format!("u - ({})", near.0), vec![Shape::Upright { at: near.1.clone() }]),
            2 => (format!("v - u^2 - ({b})"), vec![Shape::Parabola { height: real(b) }]),
            _ => (
                format!("(u - ({a}))^2 + (v - ({b}))^2"),
                [1, -1].map(|i| line(complex(0, i), complex(b, -i * a))).into(),
            ),
        };
        Self { equation, shapes, power: if rng.random_bool(0.2) { 2 } else { 1 }, is_excluded: false }
    }
}

/// An irreducible polynomial in `u`, its roots, and its power in the system.
type Factor = (String, Vec<Number>, u64);

fn factor(centre: &(String, Number), may_be_quadratic: bool, rng: &mut SmallRng) -> Factor {
    let power = *[1, 1, 1, 1, 2, 3].choose(rng).unwrap();
    if !may_be_quadratic || rng.random() {
        return (format!("u - ({})", centre.0), vec![centre.1.clone()], power);
    }
    let square = *[2, 3, -1, -2].choose(rng).unwrap();
    let root = real(square).sqrt();
    (format!("(u - ({}))^2 - ({square})", centre.0), vec![&centre.1 + &root, &centre.1 - &root], power.min(2))
}

impl World {
    pub fn random(rng: &mut SmallRng) -> Self {
        loop {
            let world = Self::attempt(rng);
            let mut points = world.orbits.iter().flat_map(|orbit| &orbit.points);
            let shapes = || world.curves.iter().flat_map(|curve| &curve.shapes);
            if !points.any(|point| shapes().any(|shape| shape.holds(point))) {
                return world;
            }
        }
    }

    fn attempt(rng: &mut SmallRng) -> Self {
        let mut numerators: Vec<i32> = (-4..=4).collect();
        numerators.shuffle(rng);
        let denominator = *[1, 1, 2, 3].choose(rng).unwrap();
        let centre = |k: usize| (format!("{}/{denominator}", numerators[k]), &real(numerators[k]) / &real(denominator));
        let gap = *[0, 0, 0, 6, 12, 25, 50].choose(rng).unwrap();
        let beside = |sign: i32| match gap {
            0 => centre(if sign > 0 { 7 } else { 8 }),
            _ => (format!("{} + ({sign})/10^{gap}", centre(0).0), &centre(0).1 + &(&real(sign) * &ten_to(-gap))),
        };
        let mut factors = vec![factor(&centre(0), gap == 0, rng)];
        factors.extend((1..rng.random_range(1..=3)).map(|k| factor(&centre(k), true, rng)).collect::<Vec<_>>());
        factors.extend((gap > 0).then(|| factor(&beside(1), false, rng)));

        let slope = rng.random_range(-2..=2);
        let height = rng.random_range(-2..=2);
        let lines: Vec<(i32, u64)> = match rng.random_range(0..6) {
            0 => vec![(height, 2)],
            1 => vec![(height, 1), (height + 3, 1)],
            _ => vec![(height, 1)],
        };
        let line = |height: i32| format!("v - ({slope})*u - ({height})");
        let excluded = rng.random_range(0..4 * factors.len());
        let mut orbits = Vec::new();

        for (place, (equation, roots, power)) in factors.iter().enumerate() {
            orbits.extend(lines.iter().map(|&(height, own_power)| Orbit {
                equations: [equation.clone(), line(height)],
                points: roots.iter().map(|u| [u.clone(), &(&real(slope) * u) + &real(height)]).collect(),
                multiplicity: power * own_power,
                is_excluded: place == excluded,
            }));
        }
        let mut inequations: Vec<String> = factors.get(excluded).map(|factor| factor.0.clone()).into_iter().collect();

        let mut kinds = [0, 1, 2, 3];
        kinds.shuffle(rng);
        let count = *[0, 0, 0, 1, 1, 2].choose(rng).unwrap();
        let mut curves: Vec<Curve> = kinds[..count].iter().map(|&kind| Curve::random(kind, &beside(-1), rng)).collect();
        if let Some(curve) = curves.first_mut().filter(|_| rng.random_bool(0.25)) {
            curve.is_excluded = true;
            inequations.push(curve.equation.clone());
        }

        let product = |parts: Vec<String>| parts.into_iter().chain(["1".into()]).collect::<Vec<_>>().join("*");
        let first = product(factors.iter().map(|(equation, _, power)| format!("({equation})^{power}")).collect());
        let second = product(lines.iter().map(|&(height, power)| format!("({})^{power}", line(height))).collect());
        let mut equations = vec![format!("{first} + ({})*{second}", rng.random_range(-1..=1)), second.clone()];
        equations.extend(rng.random_bool(0.15).then(|| format!("{first} + u*{second}")));
        let common = product(curves.iter().map(|curve| format!("({})^{}", curve.equation, curve.power)).collect());
        let equations = equations.iter().map(|equation| format!("({equation})*{common}")).collect();

        let scale = rng.random_range(-40..=40);
        let scales = *[[0, 0], [scale, scale], [scale, rng.random_range(-40..=40)]].choose(rng).unwrap();
        let shifts = [
            ("I", complex(0, 1)),
            ("I", complex(0, 1)),
            ("sqrt(5)", real(5).sqrt()),
            ("sqrt(-7)", real(-7).sqrt()),
            ("7^(1/3)", Number { re: real(7).re.cbrt(), ..real(0) }),
        ];
        // Exact arithmetic with radicals is slow, so they go with the smaller systems.
        let is_small = gap <= 6
            && factors.len() <= 2
            && curves.iter().map(|curve| u64::from(curve.power) * curve.degree()).sum::<u64>() <= 2;
        let shift = if is_small {
            shifts.get(rng.random_range(0..10))
        } else {
            shifts.first().filter(|_| rng.random_bool(0.08))
        };
        let shift = shift.cloned();
        Self { orbits, curves, equations, inequations, scales, shift, is_small, gap }
    }

    pub fn is_complex(&self) -> bool {
        self.shift.as_ref().is_some_and(|(_, value)| !value.im.is_zero())
    }

    /// Whether its orbits and curves are the primes over its field. Some of them split over Q(i).
    pub fn lists_primes(&self) -> bool {
        self.shift.as_ref().is_none_or(|(name, _)| *name != "I")
    }

    /// A polynomial in `u` and `v`, written in `x` and `y`.
    pub fn spell(&self, text: &str) -> String {
        let unit = |name: &str, scale: i32| format!("{name}{}10^{}", if scale < 0 { '*' } else { '/' }, scale.abs());
        let shift = self.shift.as_ref().map(|(name, _)| format!(" - {name}")).unwrap_or_default();
        text.replace('u', &format!("({}{shift})", unit("x", self.scales[0])))
            .replace('v', &format!("({})", unit("y", self.scales[1])))
    }

    pub fn system(&self) -> System {
        let mut reader = Reader::new(&Ring::new(["x", "y"], 0).unwrap(), Some("I"));
        let mut parse =
            |texts: &[String]| texts.iter().map(|text| reader.read_polynomial(&self.spell(text)).unwrap()).collect();
        let equations = parse(&self.equations);
        let inequations = parse(&self.inequations);
        reader.into_system(equations, inequations, Vec::new())
    }

    /// The first coordinate before it is scaled.
    pub fn shifted(&self, u: &Number) -> Number {
        self.shift.as_ref().map_or_else(|| u.clone(), |(_, value)| u + value)
    }

    pub fn is_real(&self, [u, v]: &Place) -> bool {
        [&self.shifted(u), v].iter().all(|z| z.im.clone().abs() < 1e-250)
    }

    pub fn kept_orbits(&self) -> impl Iterator<Item = &Orbit> {
        self.orbits.iter().filter(|orbit| !orbit.is_excluded)
    }

    pub fn kept_curves(&self) -> impl Iterator<Item = &Curve> {
        self.curves.iter().filter(|curve| !curve.is_excluded)
    }
}
