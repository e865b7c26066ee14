//! Lists of primes.

use algebra::{Answer, Component};
use oracle::{solve, system};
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
