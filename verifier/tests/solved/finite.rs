//! Finite answers that are proved by a count, and wrong ones that a count must not let through.

use algebra::{Answer, Component, Ring, System};
use oracle::solve;
use verifier::Verdict;

/// With zeros at infinity or none, spare equations, multiple roots, and an inequation.
fn systems() -> Vec<System> {
    let ring = Ring::new(["x", "y", "z"], 0).unwrap();
    let systems: [(&[&str], &[&str]); 6] = [
        (&["x + y + z", "x*y + y*z + z*x", "x*y*z - 1"], &[]),
        (&["x*y - z", "x*z - 2*y", "(z - 1)*(3*z - 2)*(z^2 + 1)"], &[]),
        (&["x^2 - x", "y^2 - y", "z^2 - z", "x*y*z"], &[]),
        (&["x^2*(x - 1)", "y^2 - x", "z - x*y"], &[]),
        (&["(x^2 - 2)^2*(x - 3)", "y*(y - x)", "z - y"], &[]),
        (&["x*(x^2 - 2)", "x*(y^2 - y)", "x*(z - y)"], &["x"]),
    ];
    systems.iter().map(|(equations, inequations)| System::parse(&ring, equations, inequations).unwrap()).collect()
}

fn check(system: &System, answer: &Answer) -> Verdict {
    verifier::find("groebner").unwrap().check(system, answer, None).unwrap()
}

/// One component for each class of points, and the facts of the whole answer.
fn in_classes(system: &System) -> Answer {
    let whole = solve("moeller", system).unwrap();
    assert!(matches!(check(system, &whole), Verdict::Equal), "{system:?}");
    let mut answer = solve("regular-chains", system).unwrap();
    answer.facts = whole.facts;
    answer
}

/// The set must be found wrong, and not just a fact about it.
fn assert_refuted(system: &System, mutant: &Answer) {
    let Verdict::Differ(witness) = check(system, mutant) else { panic!("{system:?} {mutant:?}") };
    assert!(witness.solves_system.is_some(), "{system:?} {mutant:?}");
}

#[test]
fn a_lost_class_of_points_is_not_made_up_for() {
    for system in systems() {
        let answer = in_classes(&system);
        assert!(matches!(check(&system, &answer), Verdict::Equal), "{system:?}");
        for place in 0..answer.components.len() {
            let mut mutant = answer.clone();
            mutant.components.remove(place);
            assert_refuted(&system, &mutant);

            // Neither a repeated class nor a squared one has more points.
            let Some(first) = mutant.components.first().cloned() else { continue };
            mutant.components.push(first.clone());
            assert_refuted(&system, &mutant);
            mutant.components[0] = Component::new(first.equations.iter().map(|f| f.pow(2)).collect(), Vec::new());
            assert_refuted(&system, &mutant);
        }
    }
}

#[test]
fn as_many_other_points_are_not_the_solutions() {
    for system in systems() {
        let answer = in_classes(&system);
        for place in 0..answer.ring.arity() {
            let mut mutant = answer.clone();
            let equation = &mut mutant.components[0].equations[place];
            *equation = &*equation + &answer.ring.constant(17);
            assert_refuted(&system, &mutant);
        }
    }
}

#[test]
fn an_excluded_point_does_not_count() {
    let ring = Ring::new(["x"], 0).unwrap();
    let system = System::parse(&ring, &["x*(x - 1)*(x - 2)"], &["x"]).unwrap();
    let mut answer = in_classes(&system);
    answer.components = vec![Component::new(vec![ring.parse("x*(x - 1)").unwrap()], Vec::new())];
    assert_refuted(&system, &answer);
}
