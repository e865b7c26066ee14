//! The right answer of each kind, in a form that is easy to falsify, and its file.

use std::collections::BTreeMap;

use algebra::Answer;
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::number::{Number, complex, real, ten_to};
use crate::world::{Curve, Orbit, Place, World};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Points,
    Sets,
    Chains,
    Closure,
    Primes,
}

pub const KINDS: [Kind; 5] = [Kind::Points, Kind::Sets, Kind::Chains, Kind::Closure, Kind::Primes];

#[derive(Clone)]
pub struct Root {
    pub place: Place,
    pub multiplicity: Option<u64>,
    pub is_real: bool,
    /// So many radii are added to the first coordinate.
    pub offset: i32,
}

/// The line `v = slope u + height`; both have three decimals.
pub type Slice = [Number; 2];

#[derive(Clone)]
pub struct Set {
    pub slice: Slice,
    pub points: Vec<Place>,
    pub is_reduced: bool,
    pub extra_degree: u64,
}

#[derive(Clone)]
pub struct Component {
    pub equations: Vec<String>,
    pub inequations: Vec<String>,
    pub dimension: usize,
    pub degree: u64,
}

pub struct Draft {
    pub kind: Kind,
    pub roots: Vec<Root>,
    pub sets: Vec<Set>,
    pub components: Vec<Component>,
    /// As JSON.
    pub facts: BTreeMap<&'static str, String>,
    pub digits: i32,
    pub is_certified: bool,
    /// The radii are stated so many powers of ten too small.
    pub boast: i32,
}

pub fn random_slice(rng: &mut SmallRng) -> Slice {
    [(); 2].map(|()| &complex(rng.random_range(200..900), rng.random_range(200..700)) / &real(1000))
}

pub fn sets_of(curve: &Curve, slice: &Slice) -> Vec<Set> {
    let set = |points| Set { slice: slice.clone(), points, is_reduced: curve.power == 1, extra_degree: 0 };
    curve.shapes.iter().map(|shape| set(shape.cut(&slice[0], &slice[1]))).collect()
}

pub fn roots_of(orbit: &Orbit, world: &World) -> Vec<Root> {
    let multiplicity = Some(orbit.multiplicity);
    orbit
        .points
        .iter()
        .map(|place| Root { place: place.clone(), multiplicity, is_real: world.is_real(place), offset: 0 })
        .collect()
}

impl Component {
    pub fn of_orbit(orbit: &Orbit) -> Self {
        Self {
            equations: orbit.equations.to_vec(),
            inequations: Vec::new(),
            dimension: 0,
            degree: orbit.points.len() as u64,
        }
    }

    pub fn of_curve(curve: &Curve, inequations: &[String]) -> Self {
        Self {
            equations: vec![curve.equation.clone()],
            inequations: inequations.to_vec(),
            dimension: 1,
            degree: curve.degree(),
        }
    }
}

impl Draft {
    /// `None` if no answer of this kind fits the world.
    pub fn right(world: &World, kind: Kind, rng: &mut SmallRng) -> Option<Self> {
        let is_numeric = matches!(kind, Kind::Points | Kind::Sets);
        (is_numeric || world.is_small || world.shift.is_none()).then_some(())?;
        (kind != Kind::Primes || world.lists_primes()).then_some(())?;
        let digits =
            [4, 6, 10, 16, 30, 60, 200].into_iter().filter(|&digits| digits >= world.gap + 4).collect::<Vec<_>>();
        let mut draft = Self {
            kind,
            roots: world.kept_orbits().flat_map(|orbit| roots_of(orbit, world)).collect(),
            sets: Vec::new(),
            components: Vec::new(),
            facts: BTreeMap::new(),
            digits: *digits.choose(rng)?,
            is_certified: kind != Kind::Sets && rng.random(),
            boast: 0,
        };

        let shared = random_slice(rng);
        for curve in world.kept_curves() {
            let slice = if rng.random_bool(0.3) { random_slice(rng) } else { shared.clone() };
            draft.sets.extend(sets_of(curve, &slice).into_iter().filter(|_| kind == Kind::Sets));
        }

        if !is_numeric {
            let inequations = if kind == Kind::Closure { &[][..] } else { &world.inequations };
            draft.components.extend(world.kept_orbits().map(Component::of_orbit));
            draft.components.extend(world.kept_curves().map(|curve| Component::of_curve(curve, inequations)));
        }

        draft.facts = draft.true_facts(world);
        draft.facts.retain(|_, _| rng.random_bool(0.4));
        if !is_numeric && rng.random() {
            draft.roots.clear();
        }
        Some(draft)
    }

    pub fn true_facts(&self, world: &World) -> BTreeMap<&'static str, String> {
        let roots: Vec<Root> = world.kept_orbits().flat_map(|orbit| roots_of(orbit, world)).collect();
        let is_finite = world.kept_curves().next().is_none();
        let dimension = if is_finite { -i32::from(roots.is_empty()) } else { 1 };
        let mut facts = BTreeMap::from([("dimension", dimension.to_string())]);
        if is_finite || self.kind == Kind::Points {
            facts.insert("distinct", roots.len().to_string());
            facts.insert("degree", roots.iter().filter_map(|root| root.multiplicity).sum::<u64>().to_string());
            facts.extend(
                (!world.is_complex()).then(|| ("real", roots.iter().filter(|root| root.is_real).count().to_string())),
            );
        }

        if matches!(self.kind, Kind::Chains | Kind::Primes) {
            let orbits = world.kept_orbits().map(|orbit| format!("0:{}", orbit.points.len()));
            let mut primes: Vec<String> =
                world.kept_curves().map(|curve| format!("1:{}", curve.degree())).chain(orbits).collect();
            primes.sort_by(|a, b| b.cmp(a));
            facts.extend(world.lists_primes().then(|| ("primes", format!("{:?}", primes.join(" ")))));
            facts.extend(is_finite.then(|| ("counting_polynomial", format!("\"{}\"", roots.len()))));
        }
        facts
    }

    fn enclosure(&self, value: &Number, scale: i32, offset: i32) -> String {
        let unit = value.order() + 1 - self.digits;
        let [re, im] = value.rounded(unit);
        let exponent = unit + scale;
        format!(
            r#"{{"re": "{}e{exponent}", "im": "{im}e{exponent}", "radius": "1e{}"}}"#,
            re + offset,
            exponent - self.boast
        )
    }

    pub fn answer(&self, world: &World, rng: &mut SmallRng) -> Answer {
        // The initials of a component are constants in either order.
        let is_swapped = rng.random();
        let ordered = |[x, y]: [String; 2]| if is_swapped { format!("{y}, {x}") } else { format!("{x}, {y}") };
        let point = |[u, v]: &Place, offset: i32| {
            format!(
                "[{}]",
                ordered([
                    self.enclosure(&world.shifted(u), world.scales[0], offset),
                    self.enclosure(v, world.scales[1], 0)
                ])
            )
        };

        // A radical makes the slice's constant irrational.
        let slice_radius = if rng.random() && (world.shift.is_none() || !world.lists_primes()) { "0" } else { "1" };
        let coefficient = |value: &Number, scale: i32| {
            let [re, im] = value.rounded(-3 - self.digits);
            let exponent = -3 - self.digits - scale;
            format!(r#"{{"re": "{re}e{exponent}", "im": "{im}e{exponent}", "radius": "{slice_radius}e{exponent}"}}"#)
        };

        let root = |root: &Root| {
            let multiplicity = root.multiplicity.map(|m| format!(r#""multiplicity": {m}, "#)).unwrap_or_default();
            let coordinates = point(&root.place, root.offset);
            match self.kind {
                Kind::Sets => format!(
                    r#"{{"dimension": 0, "degree": 1, "reduced": {}, "slices": [], "points": [{coordinates}]}}"#,
                    root.multiplicity == Some(1)
                ),
                _ => format!(
                    r#"{{{multiplicity}"real": {}, "certified": {}, "coordinates": {coordinates}}}"#,
                    root.is_real, self.is_certified
                ),
            }
        };

        let set = |set: &Set| {
            let [slope, height] = &set.slice;
            let linear = ordered([coefficient(slope, world.scales[0]), coefficient(&real(-1), world.scales[1])]);
            let constant = coefficient(&(height - &(slope * &world.shifted(&real(0)))), 0);
            format!(
                r#"{{"dimension": 1, "degree": {}, "reduced": {}, "slices": [[{linear}, {constant}]], "points": [{}]}}"#,
                set.points.len() as u64 + set.extra_degree,
                set.is_reduced,
                set.points.iter().map(|place| point(place, 0)).collect::<Vec<_>>().join(", ")
            )
        };

        let component = |component: &Component| {
            let spelt = |texts: &[String]| texts.iter().map(|text| world.spell(text)).collect::<Vec<_>>();
            let invariants = match self.kind {
                Kind::Primes => format!(r#""dimension": {}, "degree": {}, "#, component.dimension, component.degree),
                _ => String::new(),
            };
            format!(
                r#"{{{invariants}"equations": {:?}, "inequations": {:?}}}"#,
                spelt(&component.equations),
                spelt(&component.inequations)
            )
        };

        let mut list = |mut items: Vec<String>| {
            items.shuffle(rng);
            format!("[{}]", items.join(", "))
        };
        let roots: Vec<String> = self.roots.iter().map(root).collect();
        let components = list(self.components.iter().map(component).collect());
        let body = match self.kind {
            Kind::Points => format!(r#""kind": "points", "roots": {}"#, list(roots)),
            Kind::Sets => format!(
                r#""kind": "witness-sets", "witness_sets": {}"#,
                list(self.sets.iter().map(set).chain(roots).collect())
            ),
            Kind::Chains => {
                format!(r#""kind": "regular-systems", "components": {components}, "roots": {}"#, list(roots))
            }
            Kind::Closure => format!(
                r#""kind": "regular-chains", "sense": "kalkbrener", "components": {components}, "roots": {}"#,
                list(roots)
            ),
            Kind::Primes => format!(r#""kind": "primes", "components": {components}, "roots": {}"#, list(roots)),
        };

        let variables = ordered(["\"x\"".into(), "\"y\"".into()]);
        let facts = self.facts.iter().map(|(key, value)| format!("{key:?}: {value}")).collect::<Vec<_>>().join(", ");
        Answer::from_json(&format!(
            r#"{{"format": 1, "variables": [{variables}], "characteristic": 0, "facts": {{{facts}}}, {body}}}"#
        ))
        .unwrap()
    }
}

/// Far from every solution, by the measure of any number of digits.
pub fn nowhere() -> Place {
    [&complex(737, 641) * &ten_to(-1), &complex(-519, 883) * &ten_to(-1)]
}
