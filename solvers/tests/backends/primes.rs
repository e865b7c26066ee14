//! Prime and primary decompositions.

use algebra::field::{Field, WordField};
use algebra::groebner::{F4, Order};
use algebra::{Poly, Ring};
use oracle::{Oracle, member, random_systems, solve, system};

const SOLVERS: [&str; 2] = ["gtz", "char-sets"];

#[test]
fn primes_cover_exactly_the_solutions_and_both_methods_find_the_same() {
    for (seed, system) in random_systems(150) {
        let oracle = Oracle::new(&system.ring);
        let answers = SOLVERS.map(|solver| solve(solver, &system));
        assert!(*system.ring.characteristic() != 0 || answers.iter().all(Option::is_some));
        answers
            .iter()
            .flatten()
            .for_each(|answer| assert!(oracle.points_of(answer) == oracle.solutions(&system), "seed {seed}"));
        if let [Some(first), Some(second)] = answers {
            assert_eq!(first.facts, second.facts, "seed {seed}");
        }
    }
}

#[test]
fn known_decompositions_come_out() {
    let hidden_split = system("x,y,z", 0, &["x^2 - 2*z^2", "y^2 - 2*z^4"], &[]);
    for (system, primes) in [
        (member("minors:2x3x5"), "10:1 9:1 9:1 9:1 8:9 8:6 8:6 8:3 8:3 7:15"),
        (member("cyclic:4"), "1:2 1:2"),
        (member("sudoku:1..4.4..2....3.1"), "0:1"),
        (hidden_split, "1:4 1:4"),
        (system("x,y,u,v", 0, &["y^2 - x^3 - 1", "u^2 - 2", "v^2 - 8"], &[]), "1:6 1:6"),
        (system("x,y", 0, &["x^2 - 2", "y^2 - 3"], &[]), "0:4"),
        (system("x,y", 0, &["x^2 - 2", "y^2 - 8"], &[]), "0:2 0:2"),
        (system("x,y", 2, &["x^2 + x + 1", "y^2 + y + 1"], &[]), "0:2 0:2"),
        (system("x,y", 0, &["x*y*(x - 1)"], &["x"]), "1:1 1:1"),
    ] {
        for solver in SOLVERS {
            assert_eq!(solve(solver, &system).unwrap().facts.primes.as_deref(), Some(primes), "{solver}");
        }
    }
}

/// The reduced basis of an intersection, modulo a prime.
fn intersection(ring: &Ring, ideals: &[&[Poly]]) -> Vec<Poly> {
    let wider = ring.with_fresh_variable();
    let field = WordField::new(ring.characteristic().to_u32().filter(|&p| p > 0).unwrap_or(2147483647)).unwrap();
    let basis = |polys: &[Poly]| F4::new(&wider, polys, Order::Block(1)).basis(&field).unwrap().to_polys(&wider);
    let t = wider.power(0, 1);
    let one = wider.constant(field.one());
    ideals.iter().fold(vec![one.clone()], |common, ideal| {
        let weighted =
            common.iter().map(|f| f * &t).chain(ideal.iter().map(|f| &wider.import(f).unwrap() * &(&one - &t)));
        basis(&weighted.collect::<Vec<_>>()).into_iter().filter(|f| f.degree(0) == 0).collect()
    })
}

#[test]
fn primary_components_intersect_to_the_ideal_and_none_can_be_spared() {
    let mut embedded = 0;
    for (seed, system) in random_systems(100).filter(|(_, system)| system.inequations.is_empty()) {
        let Some(answer) = solve("shimoyama-yokoyama", &system) else { continue };
        let parts: Vec<&[Poly]> = answer.primary.iter().map(|part| &part.generators[..]).collect();
        let whole = intersection(&system.ring, &[&system.equations]);
        assert_eq!(intersection(&system.ring, &parts), whole, "seed {seed}");
        (0..parts.len()).for_each(|i| {
            assert_ne!(intersection(&system.ring, &[&parts[..i], &parts[i + 1..]].concat()), whole, "seed {seed}")
        });
        embedded += answer.primary.iter().filter(|part| part.embedded).count();
    }
    assert!(embedded > 0);
}

#[test]
fn an_embedded_point_is_found() {
    let primary = solve("shimoyama-yokoyama", &system("x,y", 0, &["x^2", "x*y"], &[])).unwrap().primary;
    assert_eq!(
        primary.iter().map(|part| (format!("{:?}", part.prime), part.embedded)).collect::<Vec<_>>(),
        [("[x]".into(), false), ("[y, x]".into(), true)]
    );
}
