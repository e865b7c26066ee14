//! Möller's decomposition and its roots.

use algebra::{Answer, Poly, Root};
use oracle::{Oracle, cases, random_systems, solve, solve_with, system};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rug::Float;

fn degrees(answer: &Answer) -> Vec<u32> {
    answer.components.iter().map(|component| component.equations.iter().map(Poly::main_degree).product()).collect()
}

fn float(text: &str) -> Float {
    Float::with_val(2000, Float::parse(text).unwrap())
}

fn encloses(root: &Root, point: &[(Float, Float)]) -> bool {
    let is_near = |centre: &str, value: &Float, radius: &str| (float(centre) - value).abs() <= float(radius);
    root.coordinates
        .iter()
        .zip(point)
        .all(|(z, (re, im))| is_near(&z.re, re, &z.radius) && is_near(&z.im, im, &z.radius))
}

#[test]
fn the_papers_example_splits_into_degrees_33_and_7() {
    let example = system("x1,x2", 0, &["x2^10", "x1*x2^3 + x2^5", "x1^11"], &[]);
    let answer = solve_with("moeller", &example, |options| options.exact = true).unwrap();
    assert_eq!(degrees(&answer), [33, 7]);
    assert_eq!(answer.roots.iter().map(|root| root.multiplicity).collect::<Vec<_>>(), [Some(40)]);
    assert_eq!(degrees(&solve_with("moeller", &example, |options| options.disjoint = true).unwrap()), [33]);
}

#[test]
fn degrees_add_up_and_every_form_has_the_same_points() {
    for (seed, system) in random_systems(300) {
        let Some(answer) = solve("moeller", &system) else { continue };
        assert_eq!(Some(degrees(&answer).iter().sum::<u32>().into()), answer.facts.degree, "seed {seed}");
        let oracle = Oracle::new(&system.ring);
        let other = solve_with("moeller", &system, |options| {
            (options.monic, options.disjoint, options.exact) = (true, true, true)
        })
        .unwrap();
        assert_eq!(other.facts, answer.facts, "seed {seed}");
        assert!(other.components.iter().flat_map(|c| &c.equations).all(|f| f.initial().is_constant()), "seed {seed}");
        let once: Vec<usize> = oracle.solutions(&system).into_iter().map(usize::from).collect();
        assert!(oracle.cover(&Answer::from_json(&other.to_json()).unwrap()) == once, "seed {seed}: {system:?}");
    }
}

#[test]
fn planted_roots_come_back_with_their_multiplicities() {
    for seed in 0..cases(25) {
        let mut rng = SmallRng::seed_from_u64(seed);
        let [a, b, c, d] = [(); 4].map(|()| rng.random_range(1..=3u64));
        let shift: i32 = rng.random_range(-3..=3);
        let square: i32 = [2, -3, 5, -7][rng.random_range(0..4)];
        // In `u = x + shift*y` and `v = y + u`, the roots are a grid.
        let u = format!("(x + {shift}*y)");
        let equations =
            [format!("({u}^2 - {square})^{a}*({u} - 1)^{b}"), format!("(y + {u})^{c}*(2*(y + {u}) - 1)^{d}")];
        let answer = solve_with("moeller", &system("x,y", 0, &[&equations[0], &equations[1]], &[]), |options| {
            options.digits = 60
        })
        .unwrap();

        let zero = float("0");
        let root = Float::with_val(2000, square.abs()).sqrt();
        let irrational = |sign: i32| {
            if square > 0 { (root.clone() * sign, zero.clone()) } else { (zero.clone(), root.clone() * sign) }
        };
        assert_eq!(answer.roots.len(), 6);

        for ((re, im), u_power) in [(irrational(1), a), (irrational(-1), a), ((float("1"), zero.clone()), b)] {
            for (v, v_power) in [(float("0"), c), (float("0.5"), d)] {
                let y = (v - &re, -im.clone());
                let point = [(re.clone() - y.0.clone() * shift, im.clone() - y.1.clone() * shift), y];
                let found: Vec<_> = answer
                    .roots
                    .iter()
                    .filter(|root| encloses(root, &point))
                    .map(|root| (root.multiplicity, root.real))
                    .collect();
                assert_eq!(found, [(Some(u_power * v_power), im == 0)], "seed {seed}");
            }
        }
        assert!(answer.roots.iter().flat_map(|root| &root.coordinates).all(|z| float(&z.radius) < 1e-58));
    }
}

#[test]
fn simple_roots_beside_multiple_ones_keep_their_multiplicities() {
    // Above y = 1 the root is double, although y is simple; above y = ±√2 there are two simple ones.
    for (equations, expected) in [
        (["x^2 - y + 1", "y^3*(y - 1)*(y^2 - 2)"], vec![1, 1, 1, 1, 2, 3, 3]),
        (["(x - y)*(x - 1)*y", "(y^2 - 2)*y + x^2*(x - 1)*(x - y)"], vec![1, 1, 1, 1, 2, 4]),
    ] {
        let answer = solve_with("moeller", &system("x,y", 0, &equations, &[]), |options| options.exact = true).unwrap();
        let mut multiplicities: Vec<u64> = answer.roots.iter().filter_map(|root| root.multiplicity).collect();
        multiplicities.sort_unstable();
        assert_eq!(multiplicities, expected);
    }
}

#[test]
fn a_large_parametrization_is_monic_where_that_is_short() {
    let equations = ["x - 5*y^69 - 7*y^2/3 - 1", "y^70 - 3*y - 10^300"];
    let system = system("x,y", 0, &equations, &[]);
    for monic in [false, true] {
        let answer = solve_with("moeller", &system, |options| options.monic = monic).unwrap();
        let expected: Vec<Poly> = system.equations.iter().map(Poly::normalized).collect();
        assert_eq!(answer.components[0].equations, expected);
    }
}

#[test]
fn realness_is_decided_and_close_roots_stay_apart() {
    for (sign, real) in [("+", 0), ("-", 2)] {
        for equations in [
            [&format!("(x - 1)^2 {sign} 1e-100"), "y - 1"],
            [&format!("(x - y)^2 {sign} 1e-100*y^2"), "y^2 - 2"],
            ["x - y", &format!("(y - 1)^2 {sign} 1e-100")],
        ] {
            let answer = solve("moeller", &system("x,y", 0, &equations, &[])).unwrap();
            assert_eq!(answer.facts.real, Some(real * answer.roots.len() as u64 / 2), "{equations:?}");
            assert!((0..answer.roots.len()).all(|i| !answer.roots[..i].contains(&answer.roots[i])), "{equations:?}");
        }
    }
}

#[test]
fn the_families_have_their_known_numbers_of_roots() {
    for (member, distinct, real) in
        [("cyclic:5", 70, 10), ("katsura:4", 16, 12), ("noon:3", 21, 7), ("eco:6", 16, 4), ("reimer:4", 36, 8)]
    {
        let facts = solve("moeller", &corpus::open(member).unwrap()[0].load().unwrap()).unwrap().facts;
        assert_eq!((facts.distinct, facts.real), (Some(distinct), Some(real)), "{member}");
    }
}

#[test]
fn ill_conditioned_roots_of_a_high_degree_are_isolated() {
    let wilkinson: String = (1..=40).map(|k| format!("(x - {k})*")).collect();
    let system = system("x", 0, &[&format!("{wilkinson}x*(x^30 + 2)")], &[]);
    for real in [false, true] {
        let answer = solve_with("moeller", &system, |options| options.real = real).unwrap();
        let values: Vec<_> =
            answer.roots.iter().filter(|root| root.real).map(|root| root.coordinates[0].re.clone()).collect();
        assert_eq!(values, (0..=40).map(|k| k.to_string()).collect::<Vec<_>>());
        assert_eq!((answer.roots.len(), answer.facts.distinct), (if real { 41 } else { 71 }, Some(71)));
    }
}
