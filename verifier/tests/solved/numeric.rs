//! The numeric verifier on right answers and on mutants.

use algebra::{Answer, Enclosure, System};
use oracle::{member, solve, system};
use verifier::{Side, Verdict};

fn verdict(system: &System, left: &Answer, right: Option<&Answer>) -> String {
    match verifier::find("numeric").unwrap().check(system, left, right).unwrap() {
        Verdict::Differ(witness) => format!("differ {:?}", witness.wrong),
        other => format!("{other:?}"),
    }
}

#[test]
fn regular_and_singular_roots_are_proved_but_say_nothing_of_curves() {
    let curve = system("x,y", 0, &["x*(x - 2)", "x*(y - 3)"], &[]);
    for (system, beside_exact) in
        [(member("noon:3"), "Equal"), (member("katsura:3"), "Equal"), (member("kss:4"), "Equal"), (curve, "Consistent")]
    {
        let points = solve("homotopy", &system).unwrap();
        assert_eq!(verdict(&system, &points, None), "Equal");
        for exact in ["moeller", "regular-chains", "gtz"].into_iter().filter_map(|solver| solve(solver, &system)) {
            assert_eq!(
                [verdict(&system, &points, Some(&exact)), verdict(&system, &exact, Some(&points))],
                [beside_exact; 2]
            );
        }
    }
}

#[test]
fn a_lost_root_is_found_where_the_input_is_too_hard_to_decompose() {
    let system = member("katsura:7");
    let all = solve("homotopy", &system).unwrap();
    for kept in [0..0, 1..128, 0..127] {
        let points = Answer::from_roots(system.ring.clone(), all.roots[kept].to_vec());
        assert_eq!(verdict(&system, &points, None), "differ Some(Left)");
    }
}

#[test]
fn a_search_that_is_cut_short_has_not_said_consistent() {
    let system = system("x,y", 0, &["x*(x - 2)^2", "x*(y - 3)"], &[]);
    let nothing = Answer::from_roots(system.ring.clone(), Vec::new());
    for other in [None, solve("regular-chains", &system).as_ref()] {
        let verdict =
            verifier::find("numeric").unwrap().check_in_stages(&system, &nothing, other, &|| panic!("too early"));
        assert!(matches!(verdict, Ok(Verdict::Differ(_))));
    }
}

#[test]
fn a_lost_moved_doubled_or_miscounted_root_is_blamed() {
    let system = member("noon:3");
    let right = solve("homotopy", &system).unwrap();
    let exact = solve("moeller", &system).unwrap();
    let mutations: [fn(&mut Answer, usize); 5] = [
        |answer, i| drop(answer.roots.remove(i)),
        |answer, i| answer.roots[i].coordinates[0] = Enclosure::new("0.123", "0", "1e-12").unwrap(),
        |answer, i| answer.roots[i] = answer.roots[i + 1].clone(),
        |answer, i| answer.roots.push(answer.roots[i].clone()),
        |answer, i| answer.roots[i].multiplicity = Some(2),
    ];

    for (kind, place) in (0..mutations.len()).flat_map(|kind| [0, 9, 19].map(|place| (kind, place))) {
        let mut mutant = right.clone();
        mutations[kind](&mut mutant, place);
        for other in [None, Some(&exact), Some(&right)] {
            let found = verdict(&system, &mutant, other);
            assert_eq!(found, "differ Some(Left)", "mutation {kind} at {place}");
        }
    }
}

#[test]
fn a_wrong_exact_answer_is_blamed_too() {
    let square = system("x", 0, &["x^2 - 1"], &[]);
    let cube = system("x", 0, &["x^3 - x"], &[]);
    assert_eq!(
        verdict(&square, &solve("homotopy", &square).unwrap(), solve("moeller", &cube).as_ref()),
        "differ Some(Right)"
    );
    assert_eq!(
        verdict(&cube, &solve("homotopy", &cube).unwrap(), solve("moeller", &square).as_ref()),
        "differ Some(Right)"
    );
}

#[test]
fn an_exact_answer_that_is_wrong_beyond_the_digits_is_not_equal() {
    let right = system("x", 0, &["x^2 - 2"], &[]);
    let near = system("x", 0, &["x^2 - 2 - 1/10^70"], &[]);
    assert_ne!(verdict(&right, &solve("homotopy", &right).unwrap(), solve("moeller", &near).as_ref()), "Equal");
}

#[test]
fn a_lost_singular_root_beside_a_curve_is_found() {
    let system = system("x,y", 0, &["x*(x - 2)^2", "x*(y - 3)"], &[]);
    let mut points = solve("homotopy", &system).unwrap();
    assert_eq!(points.roots.pop().unwrap().multiplicity, Some(2));
    assert_eq!(verdict(&system, &points, solve("regular-chains", &system).as_ref()), "differ Some(Left)");
}

#[test]
fn witness_sets_are_held_to_the_primes() {
    let system = system("x,y,z", 0, &["(x^2 + y^2)*(z - 1)", "(x^2 + y^2)*(y - x^2)^2"], &[]);
    let sets = solve("witness-sets", &system).unwrap();
    let primes = solve("gtz", &system).unwrap();
    assert_eq!(
        sets.witness_sets.iter().map(|set| (set.dimension, set.degree, set.reduced)).collect::<Vec<_>>(),
        [(2, 1, true), (2, 1, true), (1, 2, false)]
    );

    for other in [None, Some(&primes), solve("regular-chains", &system).as_ref()] {
        assert_eq!(verdict(&system, &sets, other), "Consistent");
    }
    let mutations: [fn(&mut Answer); 4] = [
        |answer| drop(answer.witness_sets.pop()),
        |answer| answer.witness_sets.push(answer.witness_sets[0].clone()),
        |answer| answer.witness_sets[2].degree = 3,
        |answer| answer.witness_sets[2].degree = answer.witness_sets[2].points.split_off(1).len() as u64,
    ];

    for (kind, mutate) in mutations.iter().enumerate() {
        let mut mutant = sets.clone();
        mutate(&mut mutant);
        assert_eq!(
            verdict(&system, &mutant, Some(&primes)),
            format!("differ {:?}", Some(Side::Left)),
            "mutation {kind}"
        );
    }

    let mut fewer = primes.clone();
    fewer.components.pop();
    fewer.invariants.pop();
    assert!(verdict(&system, &sets, Some(&fewer)).starts_with("differ"));
}

#[test]
fn witness_sets_keep_a_cluster_of_points_apart() {
    let cluster = system("x,y", 0, &["(x - 3*y)^2 - y^3", "2^140*y - 1"], &[]);
    assert_eq!(solve("witness-sets", &cluster).unwrap().facts.distinct, Some(2));
}

#[test]
fn witness_sets_hold_no_junk_and_no_excluded_multiple_component() {
    let third = "-x^2*y^2 - x^2*y*z - 2*y^2*z^2 - 2*y*z^3";
    let curve_and_points = system("x,y,z", 0, &["2*x*y + y", "2*x^2*y + x^2*z - x^2 + y - 1", third], &[]);
    for (system, count) in [(curve_and_points, 4), (system("x,y,z", 0, &["y^2", "3*x - 1"], &["-y"]), 0)] {
        for seed in 0..4 {
            let answer = oracle::solve_with("witness-sets", &system, |options| options.seed = seed).unwrap();
            assert_eq!(answer.witness_sets.len(), count, "seed {seed}");
        }
    }
}
