//! Difference, and the operations built on it.

use algebra::{Ring, System};
use oracle::{Oracle, random_systems};
use verifier::ConstructibleSet;

#[test]
fn set_operations_act_point_by_point() {
    let mut proper = 0;
    for (seed, system) in random_systems(250) {
        // Two overlapping sets from one system: each lacks some of its conditions.
        let last = system.equations.len() - 1;
        let ring = &system.ring;
        let left = System::new(ring.clone(), system.equations[..last.max(1)].to_vec(), system.inequations.clone());
        let right =
            System::new(ring.clone(), vec![system.equations[last].clone()], vec![ring.parse("x + y - 1").unwrap()]);
        let oracle = Oracle::new(ring);
        let a = ConstructibleSet::from_system(&left);
        let b = ConstructibleSet::from_system(&right);
        let in_a = oracle.solutions(&left);
        let in_b = oracle.solutions(&right);
        let check = |name: &str, set: &ConstructibleSet, rule: fn(bool, bool) -> bool| {
            let expected: Vec<usize> = in_a.iter().zip(&in_b).map(|(&a, &b)| rule(a, b).into()).collect();
            assert!(oracle.cover(&set.to_answer()) == expected, "{name}, seed {seed}: {left:?} and {right:?}");
        };

        let difference = a.difference(&b);
        let common = a.intersection(&b);
        check("difference", &difference, |a, b| a && !b);
        check("intersection", &common, |a, b| a && b);
        check("union", &a.union(&b), |a, b| a || b);
        check("complement", &a.complement(), |a, _| !a);
        assert!(difference.union(&common) == a && difference.intersection(&b).is_empty(), "seed {seed}");
        assert_eq!(a.is_subset(&b), difference.is_empty(), "seed {seed}");
        assert_eq!(difference.point().is_some(), !difference.is_empty(), "seed {seed}");
        proper += usize::from(!difference.is_empty() && !common.is_empty());
    }
    assert!(proper > 50);
}

#[test]
fn the_variable_order_does_not_change_a_set() {
    for (seed, system) in random_systems(60) {
        let reversed = Ring::new(system.ring.variables().iter().rev(), system.ring.characteristic()).unwrap();
        let a = ConstructibleSet::from_system(&system);
        let b = ConstructibleSet::from_system(&system.in_ring(&reversed).unwrap());
        assert!(a == b && a.union(&b.complement()) == ConstructibleSet::universe(&system.ring), "seed {seed}");
    }
}

#[test]
fn a_set_without_a_point_in_its_prime_field_still_shows_one() {
    let point = ConstructibleSet::from_system(&oracle::system("x", 2, &[], &["x^2 + x"])).point().unwrap();
    assert_eq!(point.to_string(), "a root of x^2 + x + 1");
}
