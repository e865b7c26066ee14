//! Roots that are easy to lose: far ones, tiny ones, multiple ones, and those where paths meet.

use algebra::{Answer, Poly, System};
use oracle::{cases, solve, solve_with, system};
use solvers::{Options, Sweep};

fn counts(answer: &Answer) -> [Option<u64>; 2] {
    [answer.facts.degree, answer.facts.distinct]
}

/// The answers of a backend for several seeds.
fn answers(solver: &str, system: &System) -> Vec<Answer> {
    let answer = |seed| {
        solve_with(solver, system, |options| options.seed = seed)
            .unwrap_or_else(|| panic!("{solver} with seed {seed} fails on {system:?}"))
    };
    (0..cases(2)).map(answer).collect()
}

fn assert_numerical_counts(system: &System, degree: u64, distinct: u64) {
    for solver in ["homotopy", "witness-sets"] {
        for answer in answers(solver, system) {
            assert_eq!(counts(&answer), [Some(degree), Some(distinct)], "{solver} on {system:?}");
        }
    }
}

/// Each component as its dimension, its degree, and whether it is reduced.
fn assert_components(system: &System, expected: &[(usize, u64, bool)]) {
    for answer in answers("witness-sets", system) {
        let found: Vec<_> = answer.witness_sets.iter().map(|set| (set.dimension, set.degree, set.reduced)).collect();
        assert_eq!(found, expected, "{system:?}");
    }
}

#[test]
fn a_far_root_is_not_taken_for_infinity() {
    for gap in ["1e-7", "1e-20", "1e-40"] {
        assert_numerical_counts(&system("x,y", 0, &["x^2 - 1", &format!("(x - 1 + {gap})*y - 1")], &[]), 2, 2);
    }
}

/// The root is far larger than any coefficient, and the start system does not share the sparsity.
#[test]
fn a_root_beyond_the_horizon_is_missed_and_then_found() {
    let far = system("x,y,z", 0, &["x^2 - 1", "(x - 0.9999999)*y - 1", "z - y^3 - x"], &[]);
    let answer = solve_with("homotopy", &far, |options| options.start = solvers::Start::TotalDegree);
    assert_eq!(answer.as_ref().map(counts), Some([Some(2), Some(2)]));
}

/// With no count to go by, the path on which `z` grows like `t⁻⁶` must be followed to the horizon.
#[test]
fn a_steep_path_beside_a_curve_has_a_clear_end() {
    let equations = ["(x + y + z - 5)*(x^2 - 1)", "(x + y + z - 5)*((x - 1)*y - 1)", "z - y^6 - x"];
    for answer in answers("homotopy", &system("x,y,z", 0, &equations, &[])) {
        assert_eq!(answer.roots.len(), 1);
    }
}

/// On a random patch such powers leave the range of doubles.
#[test]
fn no_root_of_a_high_power_underflows() {
    for answer in answers("homotopy", &system("x", 0, &["x^300 + x - 3"], &[])) {
        assert_eq!(counts(&answer), [Some(300); 2]);
    }
}

#[test]
fn multiple_roots_of_mixed_scales_stay_apart() {
    assert_numerical_counts(&system("x,y", 0, &["(x - 1e-25)^2*(x - 1)*x", "y - x^2"], &[]), 4, 3);
    assert_numerical_counts(&system("x,y", 0, &["(x - 1e25)^2*(x - 1)", "(y - 1e-25)*(y - x)"], &[]), 6, 4);
}

#[test]
fn far_and_tiny_roots_are_found_beside_a_curve() {
    let far = system("x,y", 0, &["(x + y - 5)*(x^2 - 1)", "(x + y - 5)*((x - 1 + 1e-13)*y - 1)"], &[]);
    assert_components(&far, &[(1, 1, true), (0, 1, true), (0, 1, true)]);

    let near = system("x,y", 0, &["y*(x - 1)", "y*(y - 1e-20)*(y - 1)"], &[]);
    assert_components(&near, &[(1, 1, true), (0, 1, true), (0, 1, true)]);
}

#[test]
fn curves_of_mixed_scales_keep_their_degrees() {
    for equation in ["(x - y - 1)*(x^2 + y^2 - 1e30)", "(x + y - 1)*(x*y - 1e-25)"] {
        assert_components(&system("x,y", 0, &[equation], &[]), &[(1, 2, true), (1, 1, true)]);
    }
    assert_components(&system("x,y,z", 0, &["x^2 - 1", "(x - 0.9999999)*y - 1"], &[]), &[(1, 1, true); 2]);
    assert_components(&system("x,y", 0, &["(x + y - 1)*x*(x - 1e-20)"], &["x"]), &[(1, 1, true); 2]);
}

/// The plane has the whole degree, so only the count of the cascade's stage misses the far line.
#[test]
fn a_far_curve_is_found_beside_a_surface() {
    let far = system("x,y,z", 0, &["z*(x^2 - 1)", "z*((x - 1 + 1e-13)*y - 1)"], &[]);
    assert_components(&far, &[(2, 1, true), (1, 1, true), (1, 1, true)]);
}

#[test]
fn an_overdetermined_system_keeps_its_triple_roots() {
    let equations = ["(x^2 + 1.1*y)^3", "x - y/3 - z^2", "z - x^2", "(x^2 + 1.1*y)*(z - x^2)"];
    assert_numerical_counts(&system("x,y,z", 0, &equations, &[]), 12, 4);
}

/// One of the five paths stays at the origin all the way, and so looks regular.
#[test]
fn all_paths_meet_at_a_bifurcation() {
    let equations = [
        "u*(z^2 - w^2) + 3/4*a*u*(u^2 + v^2) - l*z^2*u/2 + g*w*v",
        "v*(z^2 - w^2) + 3/4*a*v*(u^2 + v^2) + l*z^2*v/2 - g*w*u",
    ];
    let family = system("u,v,a,g,l,w,z", 0, &equations, &[]);
    let names = ["w", "a", "g", "l", "z"].map(String::from);
    let rows = [[1, 1, 40, 20, 1].map(|denominator| ((1, denominator).into(), 0.into())).to_vec()];
    for seed in 0..cases(3) {
        let mut options = Options::default();
        options.seed = seed;
        let answer = Sweep::new(&family, &names, &rows, &options).unwrap().solve(&rows[0]).unwrap();
        assert_eq!(answer.roots.iter().map(|root| root.multiplicity).collect::<Vec<_>>(), [Some(5)], "seed {seed}");
    }
}

#[test]
fn a_path_that_cannot_be_followed_does_not_matter_once_all_roots_are_found() {
    let equations = [
        "a - b*z2 - z2 + 1",
        "a*z2^2 - b*z2^2*z3 - z3 + 1",
        "a*z3^2 - b*z3^2*z4 - z4 + 1",
        "a*z4^2 - b*z4^2*z5 - z5 + 1",
        "a*z5^2 - b*z5^2*z6 - z6 + 1",
        "b*z6^2 + 1",
        "a - b*z8",
        "a*z8^2 + 1",
    ];
    assert_numerical_counts(&system("a,b,z2,z3,z4,z5,z6,z8", 0, &equations, &["a - b"]), 84, 84);
}

/// A cube of a dense polynomial, with two more that meet it in 27 points.
const TRIPLE_POINTS: [&str; 3] = [
    "(7*x^3 - 5*x*y*z + 11*y^2 - 13*z^3 + 3*x - 17)^3",
    "19*y^3 + 4*x^2*z - 9*x*y + 14*z^2 - 6*y + 5",
    "8*z^3 - 15*x*y^2 + 12*x^2 + 7*y*z - 10*z + 3",
];

fn degrees(answer: &Answer) -> Vec<u32> {
    answer.components.iter().map(|component| component.equations.iter().map(Poly::main_degree).product()).collect()
}

/// The coefficients' length decides the number of primes, and so the time.
#[test]
fn a_set_with_multiple_roots_has_short_coefficients() {
    let system = system("x,y,z", 0, &TRIPLE_POINTS, &[]);
    let length = |answer: &Answer| answer.components[0].equations[0].to_string().len();
    let sets = solve("moeller", &system).unwrap();
    let radical = solve("equiprojectable", &system).unwrap();
    assert_eq!(degrees(&sets), [81]);
    assert!(length(&sets) < 70 * length(&radical), "{} against {}", length(&sets), length(&radical));
}

/// The multiple roots lie above the first level, where no short form is known.
#[test]
fn sets_that_cost_too_many_primes_give_way_to_radical_ones() {
    let twisted = format!("{} + w*x", TRIPLE_POINTS[1]);
    let system = system("x,y,z,w", 0, &[TRIPLE_POINTS[0], &twisted, TRIPLE_POINTS[2], "w^2 - 2"], &[]);
    let answer = solve("moeller", &system).unwrap();
    assert_eq!(degrees(&answer), [54; 3]);
    assert_eq!(counts(&answer), [Some(162), Some(54)]);
    assert_eq!(degrees(&solve_with("moeller", &system, |options| options.disjoint = true).unwrap()), [54]);
}
