//! Lists of primes.

use algebra::{Answer, Component};
use oracle::{member, solve, system, union};
use verifier::{Side, Verdict};

#[test]
fn a_missing_or_redundant_prime_or_a_wrong_degree_is_blamed() {
    let system = system("x,y,z", 0, &["x*z", "(y^2 - x)*z"], &[]);
    let mutations: [fn(&mut Answer); 4] = [
        |answer| drop((answer.components.pop(), answer.invariants.pop())),
        |answer| answer.invariants[0].1 += 1,
        |answer| answer.invariants[1].0 += 1,
        |answer| {
            answer
                .components
                .push(Component::new(["z", "x - 1"].map(|text| answer.ring.parse(text).unwrap()).into(), Vec::new()));
            answer.invariants.push((1, 1));
        },
    ];

    let right = solve("gtz", &system).unwrap();
    let chains = solve("regular-chains", &system).unwrap();
    for (verifier, other) in ["difference", "groebner"]
        .into_iter()
        .flat_map(|name| [None, Some(&right), Some(&chains)].map(|other| (verifier::find(name).unwrap(), other)))
    {
        assert!(matches!(verifier.check(&system, &right, other), Ok(Verdict::Equal)));
        for mutate in mutations {
            let mut mutant = right.clone();
            mutate(&mut mutant);
            assert!(
                matches!(verifier.check(&system, &mutant, other), Ok(Verdict::Differ(witness)) if witness.wrong == Some(Side::Left))
            );
        }
    }
}

/// Each system reaches another step of the proof: factors, substitutions, Krull's bound, bases, saturation, and counting.
#[test]
fn no_prime_can_be_lost_or_moved_unnoticed() {
    let circle = ["x^2 + y^2 - 3", "z^2 + x*y - 1"];
    let systems = [
        member("minors:2x2x4"),
        member("cyclic:4"),
        member("katsura:3"),
        system("x,y,a,b", 0, &["a*x + b*y", "a*y^2 + b*x^2 + a*b"], &[]),
        system("x,y,z", 0, &["x^2 - 2*z^2", "y^2 - 2*z^4"], &["x - 1"]),
        system("x,y,z", 0, &["x^2 + y^2 - 2*z^2", "(x^2 - y*z)^2 + z*(x^2 + y^2 - 2*z^2)"], &["z"]),
        union("x,y,z", 0, &circle, &["x^2 - 25", "y - 7", "z - x"]),
        union("x,y,z", 32003, &circle, &["x^2 - 25", "y - 7", "z - x"]),
    ];
    let groebner = verifier::find("groebner").unwrap();
    for system in systems {
        let right = solve("gtz", &system).unwrap();
        assert!(matches!(groebner.check(&system, &right, None), Ok(Verdict::Equal)), "{system:?}");

        // Bare zero sets state no facts, so only the proof of the set can find fault with them.
        let is_blamed = |components: Vec<Component>| {
            let verdict = groebner.check(&system, &Answer::new(right.ring.clone(), right.kind, components), None);
            matches!(verdict, Ok(Verdict::Differ(witness)) if witness.wrong == Some(Side::Left))
        };
        for place in 0..right.components.len() {
            let mut fewer = right.components.clone();
            fewer.remove(place);
            assert!(is_blamed(fewer), "{system:?} without component {place}");

            let mut moved = right.components.clone();
            moved[place].equations[0] = &moved[place].equations[0] + &right.ring.constant(11);
            assert!(is_blamed(moved), "{system:?} with component {place} moved");
        }
    }
}
