//! Cases on parameters, and the points within a prime field.

use algebra::{Answer, Component, Kind, System};
use oracle::{Oracle, holds_at, random_systems, read, solve, solve_with, system_conditions};
use rug::{Integer, Rational};

#[test]
fn the_quadratic_has_its_textbook_cases() {
    let cases = solve("simple-systems", &read("parameters: a, b, c\na*x^2 + b*x + c")).unwrap().cases;
    let generic = &cases[0].conditions[..];
    let texts: Vec<String> = generic[0].inequations.iter().map(ToString::to_string).collect();
    assert!(generic.len() == 1 && generic[0].equations.is_empty());
    assert_eq!(texts, ["a", "4*a*c - b^2"]);
    let mut counts: Vec<_> = cases.iter().map(|case| (case.dimension, case.solutions)).collect();
    assert_eq!(counts[0], (0, Some(2)));
    counts.sort();
    counts.dedup();
    assert_eq!(counts, [(-1, Some(0)), (0, Some(1)), (0, Some(2)), (1, None)]);
}

#[test]
fn constants_may_stand_in_the_conditions() {
    let cases = solve("simple-systems", &read("parameters: a\n(a - sqrt(2))*x = 1")).unwrap().cases;
    assert_eq!(cases.iter().map(|case| case.solutions).collect::<Vec<_>>(), [Some(1), Some(0)]);
    assert_eq!(cases[1].conditions[0].equations[0].to_string(), "a - sqrt(2)");
}

#[test]
fn each_value_lies_in_one_case_which_has_its_solutions() {
    let mut solved = 0;
    for (seed, system) in random_systems(200).filter(|(_, system)| system.ring.arity() > 1) {
        let count = 1 + seed as usize / 5 % (system.ring.arity() - 1);
        let system = system.solved_for(&system.ring.variables()[..count]).unwrap();
        let Some(answer) = solve("simple-systems", &system) else { continue };
        solved += 1;

        let oracle = Oracle::new(&system.ring);
        let cover = |sets: Vec<Component>| oracle.cover(&Answer::new(system.ring.clone(), Kind::Primes, sets));
        let solutions = oracle.solutions(&system);
        let values = cover(answer.cases.iter().flat_map(|case| case.conditions.clone()).collect());
        assert!(values.iter().all(|&cases| cases == 1), "seed {seed}");
        assert_eq!(oracle.points_of(&answer), solutions, "seed {seed}");
        assert!(answer.cases[0].conditions[0].equations.is_empty(), "seed {seed}");

        for case in &answer.cases {
            let here = cover(case.conditions.clone());
            let listed = cover(case.components.clone());
            assert!((0..here.len()).all(|i| here[i] == 0 || listed[i] == usize::from(solutions[i])), "seed {seed}");
        }
    }
    assert!(solved > 100);
}

fn enumerate(system: &System) -> Vec<Vec<Integer>> {
    let prime = system.ring.characteristic().to_u32().unwrap();
    let arity = system.ring.arity() as u32;
    let point = |index: u32| (0..arity).rev().map(|v| Integer::from(index / prime.pow(v) % prime)).collect::<Vec<_>>();
    let solves = |point: &Vec<Integer>| {
        holds_at(&system_conditions(system), &point.iter().map(Rational::from).collect::<Vec<_>>(), &system.ring)
    };
    (0..prime.pow(arity)).map(point).filter(solves).collect()
}

#[test]
fn the_points_of_a_prime_field_are_all_listed() {
    for (seed, system) in random_systems(200).filter(|(_, system)| *system.ring.characteristic() != 0) {
        for solver in ["moeller", "regular-chains", "regular-systems", "gtz"] {
            if let Some(answer) = solve_with(solver, &system, |options| options.points = true) {
                assert_eq!(answer.points, Some(enumerate(&system)), "seed {seed}, {solver}");
            }
        }
    }
}
