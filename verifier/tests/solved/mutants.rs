//! Right answers, changed in ways that may or may not change their set, before both verifiers.

use algebra::{Answer, Component, Poly, Ring, System};
use oracle::{Oracle, answer_conditions, cases, holds_at, random_systems, solve, system_conditions};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use verifier::{Coordinate, Side, Verdict, Witness};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mutation {
    DropComponent,
    AddPoint,
    ChangeCoefficient,
    DropInequation,
    AddInequation,
    /// This one keeps the set.
    SplitAndReorder,
}

use Mutation::*;

const MUTATIONS: [Mutation; 6] =
    [DropComponent, AddPoint, ChangeCoefficient, DropInequation, AddInequation, SplitAndReorder];

fn hyperplane(ring: &Ring, variable: usize, rng: &mut SmallRng) -> Poly {
    &ring.power(variable, 1) - &ring.constant(rng.random_range(-1..=1))
}

/// `None` if the answer has nothing that the mutation could change.
fn mutate(answer: &Answer, mutation: Mutation, rng: &mut SmallRng) -> Option<Answer> {
    let ring = &answer.ring;
    let mut components = answer.components.clone();
    let chosen = rng.random_range(0..components.len().max(1));
    let variable = rng.random_range(0..ring.arity());
    let cut = hyperplane(ring, variable, rng);
    match mutation {
        AddPoint => {
            components.push(Component::new((0..ring.arity()).map(|v| hyperplane(ring, v, rng)).collect(), Vec::new()))
        }
        _ if components.is_empty() => return None,
        DropComponent => drop(components.remove(chosen)),
        ChangeCoefficient => {
            let equations = &mut components[chosen].equations;
            equations.shuffle(rng);
            let equation = equations.first_mut()?;
            let (monomial, _) = equation.terms().nth(rng.random_range(0..equation.term_count()))?;
            *equation = &*equation + &ring.polynomial([(monomial, 1.into())]);
        }
        DropInequation => drop(components[chosen].inequations.pop()?),
        AddInequation => components[chosen].inequations.push(cut),
        SplitAndReorder => {
            // The new component is in general neither triangular, nor regular, nor square-free.
            let mut on_cut = components[chosen].clone();
            on_cut.equations.push(cut.pow(2));
            components[chosen].inequations.push(cut);
            components.push(on_cut);
            components.shuffle(rng);
        }
    }
    Some(Answer::new(ring.clone(), answer.kind, components))
}

/// The mutant is the left side, and the right side has the system's solutions.
fn check_witness(mut witness: Witness, system: &System, mutant: &Answer, right: Option<&Answer>, oracle: &Oracle) {
    assert_eq!(witness.wrong, Some(Side::Left));
    let exact =
        |coordinate: &Coordinate| if let Coordinate::Exact(text) = coordinate { text.parse().ok() } else { None };
    if let Some(point) = witness.point.coordinates.iter().map(exact).collect::<Option<Vec<_>>>() {
        let in_mutant = answer_conditions(mutant).iter().any(|conditions| holds_at(conditions, &point, &system.ring));
        let solves = holds_at(&system_conditions(system), &point, &system.ring);
        assert_eq!(witness.solves_system, Some(solves));
        assert_eq!((in_mutant, in_mutant), (!solves, witness.holder == Side::Left));
    }
    witness.complete(system, mutant, right).unwrap();
    let only = |a: &[bool], b: &[bool]| a.iter().zip(b).map(|(a, b)| a > b).collect::<Vec<_>>();
    let claimed = oracle.points_of(mutant);
    let solutions = oracle.solutions(system);
    assert!(oracle.points_of(&witness.only_left) == only(&claimed, &solutions));
    assert!(oracle.points_of(&witness.only_right) == only(&solutions, &claimed));
}

#[test]
fn no_verifier_misjudges_a_mutant() {
    judge_mutants(&["regular-chains", "regular-systems", "simple-systems", "moeller"]);
}

#[test]
fn no_verifier_misjudges_a_mutant_of_the_primes() {
    judge_mutants(&["gtz"]);
}

fn judge_mutants(solvers: &[&str]) {
    let mut known = [0; 6];
    let mut open = 0;
    for (seed, system) in random_systems(100) {
        let mut rng = SmallRng::seed_from_u64(seed);
        let oracle = Oracle::new(&system.ring);
        let solver = solvers[rng.random_range(0..solvers.len())];
        let answer = solve(solver, &system).or_else(|| solve("regular-systems", &system)).unwrap();
        let reference = solve("regular-chains", &system).unwrap();
        // Exact Gröbner bases of the few answers with long coefficients would take minutes.
        if [&answer, &reference].iter().flat_map(|a| &a.components).flat_map(|c| &c.equations).any(|f| f.height() > 100)
        {
            continue;
        }

        for (index, mutation) in MUTATIONS.into_iter().enumerate() {
            let Some(mutant) = mutate(&answer, mutation, &mut rng) else { continue };
            // Where the oracle sees no difference, one may still lie beyond its field or grid.
            let is_different = oracle.points_of(&mutant) != oracle.solutions(&system);
            let truth = (is_different || mutation == SplitAndReorder).then_some(is_different);
            let mut verdicts = Vec::new();
            for (name, right) in
                ["difference", "groebner"].into_iter().flat_map(|name| [(name, None), (name, Some(&reference))])
            {
                let verdict = verifier::find(name).unwrap().check(&system, &mutant, right);
                verdicts.push(matches!(verdict, Ok(Verdict::Differ(_))));
                match verdict {
                    Ok(Verdict::Equal) => {}
                    Ok(Verdict::Differ(witness)) => check_witness(*witness, &system, &mutant, right, &oracle),
                    other => panic!("{name}, seed {seed}, {mutation:?}: {other:?}"),
                }
            }
            assert_eq!(verdicts, [truth.unwrap_or(verdicts[0]); 4], "seed {seed}, {mutation:?}: {system:?} {mutant:?}");
            assert!(mutation != SplitAndReorder || !is_different);
            *(if truth.is_some() { &mut known[index] } else { &mut open }) += 1;
        }
    }

    println!(
        "{} mutants of known truth ({known:?}), and {open} on which the verifiers only had to agree",
        known.iter().sum::<u64>()
    );
    assert!(known.iter().all(|&count| count >= cases(3)), "{known:?}");
}
