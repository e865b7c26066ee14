//! Changes to a right answer, each of which is known to keep it right or to make it wrong.

use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, IteratorRandom};

use crate::answers::Kind::*;
use crate::answers::{Component, Draft, KINDS, Kind, Root, Set, nowhere, random_slice, roots_of, sets_of};
use crate::number::{real, ten_to};
use crate::world::{Shape, World};

/// `None` if the answer has nothing that the mutation could change.
type Apply = fn(&mut Draft, &World, &mut SmallRng) -> Option<()>;

pub struct Mutation {
    pub name: &'static str,
    pub is_wrong: bool,
    pub kinds: &'static [Kind],
    pub apply: Apply,
}

const NUMERIC: &[Kind] = &[Points, Sets];
const EXACT: &[Kind] = &[Chains, Closure, Primes];
const WITH_ROOTS: &[Kind] = &[Points, Points, Chains, Closure, Primes];
const ALL: &[Kind] = &[Points, Points, Sets, Chains, Closure, Primes];

const fn right(name: &'static str, kinds: &'static [Kind], apply: Apply) -> Mutation {
    Mutation { name, is_wrong: false, kinds, apply }
}

const fn wrong(name: &'static str, kinds: &'static [Kind], apply: Apply) -> Mutation {
    Mutation { name, is_wrong: true, kinds, apply }
}

fn any<T>(items: &[T], rng: &mut SmallRng) -> Option<usize> {
    (0..items.len()).choose(rng)
}

fn two<T>(items: &[T], rng: &mut SmallRng) -> Option<[usize; 2]> {
    let first = any(items, rng)?;
    Some([first, (0..items.len()).filter(|&other| other != first).choose(rng)?])
}

/// With its facts gone, nothing but the mutation can give the answer away.
fn bare(draft: &mut Draft) -> &mut Draft {
    draft.facts.clear();
    draft
}

/// The same for a change of the components.
fn components(draft: &mut Draft) -> &mut Vec<Component> {
    bare(draft).roots.clear();
    &mut draft.components
}

fn simple_root(place: crate::world::Place) -> Root {
    Root { place, multiplicity: Some(1), is_real: false, offset: 0 }
}

fn false_count(draft: &mut Draft, world: &World, key: &'static str, rng: &mut SmallRng) -> Option<()> {
    let truth: i64 = draft.true_facts(world).get(key)?.parse().unwrap();
    let claimed = if truth > 0 && rng.random() { truth - 1 } else { truth + 1 };
    draft.facts.insert(key, claimed.to_string());
    Some(())
}

/// A rational point of a curve that no inequation takes out.
fn point_on_curve(world: &World, rng: &mut SmallRng) -> Option<Component> {
    let curve = world.kept_curves().filter(|curve| curve.shapes.len() == 1).choose(rng)?;
    let other = if curve.equation.contains('v') { "u - 11" } else { "v - 11/7" };
    Some(Component {
        equations: vec![curve.equation.clone(), other.into()],
        inequations: Vec::new(),
        dimension: 0,
        degree: 1,
    })
}

fn product(a: &Component, b: &Component) -> Option<Component> {
    (a.dimension == 1 && b.dimension == 1).then(|| Component {
        equations: vec![format!("({})*({})", a.equations[0], b.equations[0])],
        degree: a.degree + b.degree,
        ..a.clone()
    })
}

pub static MUTATIONS: &[Mutation] = &[
    right("right: as it is", &KINDS, |_, _, _| Some(())),
    right("right: with all its facts", &KINDS, |draft, world, _| {
        draft.facts = draft.true_facts(world);
        Some(())
    }),
    right("right: no multiplicities and flags", WITH_ROOTS, |draft, _, _| {
        draft.roots.iter_mut().for_each(|root| *root = Root { multiplicity: None, is_real: false, ..root.clone() });
        Some(())
    }),
    right("right: too coarse for a cluster", &[Points], |draft, world, _| {
        draft.digits = 4;
        (world.gap > 0).then_some(())
    }),
    right("right: radii that are a little too small", NUMERIC, |draft, _, _| {
        draft.is_certified = false;
        draft.boast = 1;
        Some(())
    }),
    right("right: rounded, with tiny radii", NUMERIC, |draft, world, _| {
        draft.is_certified = false;
        draft.boast = 30;
        (draft.digits >= 10 && world.gap == 0).then_some(())
    }),
    right("right: only the real roots", EXACT, |draft, _, _| {
        draft.roots.retain(|root| root.is_real);
        Some(())
    }),
    right("right: a component twice, or a point more", &[Chains, Closure], |draft, world, rng| {
        let extra = point_on_curve(world, rng).or_else(|| draft.components.choose(rng).cloned())?;
        draft.components.push(extra);
        Some(())
    }),
    wrong("points: one dropped", ALL, |draft, _, rng| {
        let place = any(&draft.roots, rng)?;
        bare(draft).roots.remove(place);
        // An exact answer may list no roots, or its real ones.
        (draft.components.is_empty() || draft.roots.iter().any(|root| !root.is_real)).then_some(())
    }),
    wrong("points: one twice, for another", ALL, |draft, _, rng| {
        let [kept, lost] = two(&draft.roots, rng)?;
        draft.roots[lost] = draft.roots[kept].clone();
        bare(draft);
        Some(())
    }),
    wrong("points: one in two disjoint boxes", NUMERIC, |draft, _, rng| {
        let [kept, lost] = two(&draft.roots, rng)?;
        bare(draft).is_certified = false;
        draft.roots[lost] = Root { offset: 2, ..draft.roots[kept].clone() };
        draft.roots[kept].offset = -1;
        Some(())
    }),
    wrong("points: one twice, beside the others", ALL, |draft, _, rng| {
        let copy = draft.roots.choose(rng)?.clone();
        bare(draft).roots.push(copy);
        Some(())
    }),
    wrong("points: one invented", ALL, |draft, _, _| {
        bare(draft).roots.push(simple_root(nowhere()));
        Some(())
    }),
    wrong("points: one moved far", ALL, |draft, world, rng| {
        let place = any(&draft.roots, rng)?;
        let variable = rng.random_range(0..2);
        // An estimate that is tiny may pass for zero.
        (draft.is_certified || world.scales[variable] >= 0 || !draft.roots[place].place[variable].is_zero())
            .then_some(())?;
        draft.roots[place].place[variable] = nowhere()[variable].clone();
        Some(())
    }),
    wrong("points: one just outside its certified box", WITH_ROOTS, |draft, _, rng| {
        let place = any(&draft.roots, rng)?;
        draft.is_certified = true;
        draft.roots[place].offset = 2;
        Some(())
    }),
    wrong("points: one that an inequation excludes", NUMERIC, |draft, world, rng| {
        let orbit = world.orbits.iter().filter(|orbit| orbit.is_excluded).choose(rng)?;
        bare(draft).roots.extend(roots_of(orbit, world).pop());
        Some(())
    }),
    wrong("points: one on a curve", NUMERIC, |draft, world, rng| {
        let curve = world.kept_curves().choose(rng)?;
        let place = sets_of(curve, &random_slice(rng)).pop()?.points.pop()?;
        bare(draft).roots.push(simple_root(place));
        Some(())
    }),
    wrong("points: a multiplicity makes up for one", &[Points], |draft, _, rng| {
        let [fat, lost] = two(&draft.roots, rng)?;
        draft.roots[fat].multiplicity = Some(draft.roots[fat].multiplicity? + draft.roots[lost].multiplicity?);
        draft.roots.remove(lost);
        draft.facts.retain(|&key, _| key == "degree");
        Some(())
    }),
    wrong("claims: a multiplicity", ALL, |draft, _, rng| {
        let place = any(&draft.roots, rng)?;
        let truth = draft.roots[place].multiplicity?;
        let is_raised = truth == 1 || (draft.kind != Sets && rng.random());
        bare(draft).roots[place].multiplicity = Some(if is_raised { truth + 1 } else { 1 });
        Some(())
    }),
    wrong("claims: two multiplicities swapped", WITH_ROOTS, |draft, _, rng| {
        let [a, b] = two(&draft.roots, rng)?;
        let first = draft.roots[a].multiplicity;
        draft.roots[a].multiplicity = std::mem::replace(&mut draft.roots[b].multiplicity, first);
        (draft.roots[a].multiplicity != first).then_some(())
    }),
    wrong("claims: a root marked real", WITH_ROOTS, |draft, _, rng| {
        draft.roots.iter_mut().filter(|root| !root.is_real).choose(rng)?.is_real = true;
        Some(())
    }),
    wrong("claims: a real root not marked", WITH_ROOTS, |draft, world, rng| {
        draft.is_certified = true;
        draft.roots.iter_mut().filter(|root| root.is_real).choose(rng)?.is_real = false;
        (!world.is_complex() && draft.roots.iter().any(|root| root.is_real)).then_some(())
    }),
    wrong("claims: the dimension", ALL, |draft, world, rng| false_count(draft, world, "dimension", rng)),
    wrong("claims: the distinct roots", ALL, |draft, world, rng| false_count(draft, world, "distinct", rng)),
    wrong("claims: the degree", ALL, |draft, world, rng| false_count(draft, world, "degree", rng)),
    wrong("claims: the real roots", ALL, |draft, world, rng| false_count(draft, world, "real", rng)),
    wrong("claims: a count of an infinite set", &[Sets, Chains, Primes], |draft, world, _| {
        world.kept_curves().next()?;
        draft.facts.insert("distinct", world.kept_orbits().map(|orbit| orbit.points.len()).sum::<usize>().to_string());
        Some(())
    }),
    wrong("claims: the primes", &[Chains, Primes], |draft, world, rng| {
        let truth = draft.true_facts(world).remove("primes")?;
        let (old, new) = *[("0:2", "0:1 0:1"), ("0:1", "0:2"), ("1:1", "1:2"), ("1:2", "1:1")].choose(rng)?;
        draft.facts.insert("primes", truth.replacen(old, new, 1));
        truth.contains(old).then_some(())
    }),
    wrong("claims: the counting polynomial", &[Chains], |draft, _, rng| {
        draft.facts.insert("counting_polynomial", format!("{:?}", ["99", "9*q", "q^2 - 1"].choose(rng)?));
        Some(())
    }),
    wrong("sets: one dropped", &[Sets], |draft, _, rng| {
        let place = any(&draft.sets, rng)?;
        bare(draft).sets.remove(place);
        Some(())
    }),
    wrong("sets: one twice, for another", &[Sets], |draft, _, rng| {
        let [kept, lost] = two(&draft.sets, rng)?;
        draft.sets[lost] = draft.sets[kept].clone();
        Some(())
    }),
    wrong("sets: one again, on another slice", &[Sets], |draft, world, rng| {
        let curve = world.kept_curves().choose(rng)?;
        draft.sets.extend(sets_of(curve, &random_slice(rng)).pop());
        Some(())
    }),
    wrong("sets: one invented", &[Sets], |draft, _, rng| {
        let slice = random_slice(rng);
        let points = Shape::Upright { at: nowhere()[0].clone() }.cut(&slice[0], &slice[1]);
        bare(draft).sets.push(Set { slice, points, is_reduced: true, extra_degree: 0 });
        Some(())
    }),
    wrong("sets: an isolated point passed for a line", &[Sets], |draft, _, rng| {
        let place = any(&draft.roots, rng)?;
        let [u, v] = bare(draft).roots.remove(place).place;
        let [slope, _] = random_slice(rng);
        let height = &v - &(&slope * &u);
        let [re, im] = height.rounded(-3);
        let is_exact = (&(&height * &ten_to(3)) - &crate::number::complex(re.to_i32()?, im.to_i32()?)).is_zero();
        draft.sets.push(Set { slice: [slope, height], points: vec![[u, v]], is_reduced: true, extra_degree: 0 });
        is_exact.then_some(())
    }),
    wrong("sets: one that an inequation excludes", &[Sets], |draft, world, rng| {
        let curve = world.curves.iter().find(|curve| curve.is_excluded)?;
        bare(draft).sets.extend(sets_of(curve, &random_slice(rng)));
        Some(())
    }),
    wrong("sets: a point dropped, or twice", &[Sets], |draft, _, rng| {
        let set = draft.sets.iter_mut().find(|set| set.points.len() == 2)?;
        set.points.pop();
        set.points.extend(rng.random::<bool>().then(|| set.points[0].clone()));
        Some(())
    }),
    wrong("sets: a point off its slice", &[Sets], |draft, world, rng| {
        let place = any(&draft.sets, rng)?;
        let slice = &draft.sets[place].slice;
        let moved = [slice[0].clone(), &slice[1] + &real(30)];
        let sets: Vec<Set> = world.kept_curves().flat_map(|curve| sets_of(curve, &moved)).collect();
        draft.sets[place].points = sets[place].points.clone();
        Some(())
    }),
    wrong("sets: a conic split into two lines", &[Sets], |draft, _, _| {
        let set = draft.sets.iter_mut().find(|set| set.points.len() == 2)?;
        let half = Set { points: set.points.split_off(1), ..set.clone() };
        draft.sets.push(half);
        Some(())
    }),
    wrong("sets: two curves joined", &[Sets], |draft, world, rng| {
        let slice = random_slice(rng);
        draft.sets = world.kept_curves().flat_map(|curve| sets_of(curve, &slice)).collect();
        // Only equations over Q show two curves to be two.
        world.kept_curves().nth(1).filter(|_| world.shift.is_none())?;
        let last = draft.sets.pop()?;
        draft.sets[0].points.extend(last.points);
        Some(())
    }),
    wrong("sets: a degree", &[Sets], |draft, _, rng| {
        draft.sets.iter_mut().choose(rng)?.extra_degree = 1;
        Some(())
    }),
    wrong("sets: `reduced`", &[Sets], |draft, _, rng| {
        draft.sets.iter_mut().choose(rng)?.is_reduced ^= true;
        Some(())
    }),
    wrong("exact: an orbit dropped", EXACT, |draft, _, _| {
        let place = draft.components.iter().position(|component| component.dimension == 0)?;
        components(draft).remove(place);
        Some(())
    }),
    wrong("exact: a curve dropped", EXACT, |draft, _, _| {
        components(draft).pop().filter(|last| last.dimension == 1).map(drop)
    }),
    wrong("exact: one point kept of a curve", EXACT, |draft, world, rng| {
        components(draft).retain(|component| component.dimension == 0);
        draft.components.push(point_on_curve(world, rng)?);
        Some(())
    }),
    wrong("exact: a part that an inequation excludes", EXACT, |draft, world, rng| {
        let orbits = world.orbits.iter().filter(|orbit| orbit.is_excluded).map(Component::of_orbit);
        let curves = world.curves.iter().filter(|curve| curve.is_excluded).map(|curve| Component::of_curve(curve, &[]));
        components(draft).push(orbits.chain(curves).choose(rng)?);
        // No one point shows that a closure breaks an inequation.
        (draft.kind != Closure).then_some(())
    }),
    wrong("exact: a coefficient, beyond all digits", EXACT, |draft, _, rng| {
        components(draft).iter_mut().choose(rng)?.equations[0] += " + 1/10^220";
        Some(())
    }),
    wrong("primes: a dimension or a degree", &[Primes], |draft, _, rng| {
        let component = components(draft).iter_mut().choose(rng)?;
        if rng.random() {
            component.dimension ^= 1;
        } else {
            component.degree += 1;
        }
        Some(())
    }),
    wrong("primes: one twice", &[Primes], |draft, _, rng| {
        let mut copy = draft.components.choose(rng)?.clone();
        copy.equations[0] = format!("-3*({})", copy.equations[0]);
        components(draft).push(copy);
        Some(())
    }),
    wrong("primes: one within a larger", &[Primes], |draft, world, rng| {
        components(draft).push(point_on_curve(world, rng)?);
        Some(())
    }),
    wrong("primes: one within another of its dimension", &[Primes], |draft, _, rng| {
        let [a, b] = two(&draft.components, rng)?;
        draft.components[a] = product(&draft.components[a], &draft.components[b])?;
        components(draft);
        Some(())
    }),
    wrong("primes: two as one", &[Primes], |draft, _, rng| {
        let [a, b] = two(&draft.components, rng)?;
        draft.components[a] = product(&draft.components[a], &draft.components[b])?;
        components(draft).remove(b);
        Some(())
    }),
    wrong("primes: one that its inequation empties", &[Primes], |draft, _, _| {
        let equation = String::from("u + v - 77");
        components(draft).push(Component {
            equations: vec![equation.clone()],
            inequations: vec![equation],
            dimension: 1,
            degree: 1,
        });
        Some(())
    }),
];
