//! Path tracking against roots that were planted, and counts that are known.

use algebra::{Answer, Root, System};
use oracle::{cases, member, solve, solve_with, system};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use solvers::{Options, Start, Sweep};

const STARTS: [Start; 5] =
    [Start::Auto, Start::TotalDegree, Start::Multihomogeneous, Start::Polyhedral, Start::Regeneration];

fn counts(answer: &Answer) -> [Option<u64>; 3] {
    [answer.facts.degree, answer.facts.distinct, answer.facts.real]
}

fn rounded(root: &Root) -> (Vec<i64>, Option<u64>) {
    let values = root.coordinates.iter().map(|z| z.re.parse::<f64>().unwrap());
    assert!(root.real && values.clone().all(|value| (value - value.round()).abs() < 1e-13));
    (values.map(|value| value.round() as i64).collect(), root.multiplicity)
}

/// A grid of roots with multiplicities, sheared so that no equation is in one variable.
#[test]
fn planted_roots_come_back_with_their_multiplicities() {
    for seed in 0..cases(24) {
        let mut rng = SmallRng::seed_from_u64(seed);
        let a = rng.random_range(-2..3i64);
        let b = rng.random_range(-2..3i64);
        let [us, vs] = [(); 2].map(|()| {
            [(rng.random_range(-3..0i64), rng.random_range(1..3u64)), (rng.random_range(0..3), rng.random_range(1..3))]
        });
        let product = |form: &str, roots: &[(i64, u64)]| {
            roots.iter().map(|(root, m)| format!("({form} - {root})^{m}")).collect::<Vec<_>>().join("*")
        };
        let first = product(&format!("x + {a}*y"), &us);
        let second = product(&format!("y + {b}*(x + {a}*y)"), &vs);
        let planted = system("x,y", 0, &[&first, &format!("{second} + y*{first}")], &[]);
        let mut expected: Vec<_> = us
            .iter()
            .flat_map(|&(u, m)| vs.map(|(v, n)| (vec![u - a * (v - b * u), v - b * u], Some(m * n))))
            .collect();

        let answer = solve_with("homotopy", &planted, |options| {
            (options.seed, options.start) = (seed, STARTS[seed as usize % 4])
        })
        .unwrap();
        let mut found: Vec<_> = answer.roots.iter().map(rounded).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "seed {seed}");
        assert!(answer.roots.iter().all(|root| root.certified == (root.multiplicity == Some(1))));
    }
}

#[test]
fn every_start_system_finds_the_known_counts() {
    for (name, roots, real) in [("cyclic:5", 70, 10), ("katsura:4", 16, 12), ("reimer:4", 36, 8), ("noon:3", 21, 7)] {
        for start in STARTS {
            let answer = solve_with("homotopy", &member(name), |options| options.start = start);
            assert_eq!(answer.as_ref().map(counts), Some([roots, roots, real].map(Some)), "{name} from {start:?}");
        }
    }
    assert_eq!(counts(&solve("homotopy", &member("eco:6")).unwrap()), [16, 16, 4].map(Some));
    let double = system("x,y", 0, &["x^2", "y^3 - 1"], &[]);
    let regenerated = solve_with("homotopy", &double, |options| options.start = Start::Regeneration).unwrap();
    assert_eq!(counts(&regenerated), [6, 3, 1].map(Some));
    assert_eq!(solve("homotopy", &member("stephenson:4")).unwrap().facts.distinct, Some(54));
    assert_eq!(solve("homotopy", &member("kss:7")).unwrap().facts.degree, Some(128));
}

#[test]
fn hard_cases_get_the_right_count() {
    for (equations, inequations, expected) in [
        (&["x^20 - 2*(100*x - 1)^2", "y"][..], &[][..], [20, 20, 4]),
        (&["(x - 1)*((x - 1)^2 - 10^0/10^40)", "y"], &[], [3, 3, 3]),
        (&["(x - 1)^2 + 1/10^40", "y - x"], &[], [2, 2, 0]),
        (&["x + y - 1", "(1 + 1/10^40)*x + y - 2"], &[], [1, 1, 1]),
        (&["x^6", "y^2 - x"], &[], [12, 1, 1]),
        (&["x^2", "x*y", "y^2"], &[], [3, 1, 1]),
        (&["x^2 - 1", "y^2 - 1", "x - y"], &[], [2, 2, 2]),
        (&["x^3 - x", "y - x"], &["y"], [2, 2, 2]),
    ] {
        assert_eq!(
            solve("homotopy", &system("x,y", 0, equations, inequations)).as_ref().map(counts),
            Some(expected.map(Some)),
            "{equations:?}"
        );
    }
}

/// Most of its paths diverge, and some roots land only after the first look.
#[test]
fn the_count_is_met_by_late_roots() {
    for seed in 0..cases(3) {
        let answer = solve_with("homotopy", &member("reimer:5"), |options| options.seed = seed);
        assert_eq!(answer.as_ref().map(counts), Some([144, 144, 24].map(Some)), "seed {seed}");
    }
}

#[test]
fn conjugate_roots_are_certified_also_in_a_cluster() {
    let clustered = system("x,y", 0, &["(x^2 + 1)*(x^2 + 1 - 1e-20)*(x^2 + x + 3)", "y^2 - x"], &[]);
    let answer = solve("homotopy", &clustered).unwrap();
    assert_eq!(counts(&answer), [12, 12, 0].map(Some));
    assert!(answer.roots.iter().all(|root| root.certified));
}

#[test]
fn beside_a_curve_it_lists_the_isolated_roots_and_claims_no_count() {
    let answer = solve("homotopy", &system("x,y", 0, &["(x*y - 1)*(x - 2)", "(x*y - 1)*(y - 3)"], &[])).unwrap();
    assert_eq!(
        (answer.roots.iter().map(rounded).collect(), answer.facts),
        (vec![(vec![2, 3], Some(1))], Default::default())
    );
}

#[test]
fn complex_coefficients_and_many_digits_work() {
    let complex = system("x,I", 0, &["x^2 - 2*I"], &[]).with_imaginary_unit(1).unwrap();
    let roots = solve("homotopy", &complex).unwrap().roots;
    assert_eq!(roots.iter().map(|root| root.coordinates[0].to_string()).collect::<Vec<_>>(), ["-1 - 1i", "1 + 1i"]);
    let roots = solve_with("homotopy", &system("x", 0, &["(x^2 - 2)^2*(x^2 - 3)"], &[]), |options| options.digits = 50)
        .unwrap()
        .roots;
    assert_eq!(roots[2].coordinates[0].re, "1.4142135623730950488016887242096980785696718753769");
    assert_eq!(roots[3].coordinates[0].re, "1.7320508075688772935274463415058723669428052538104");
}

#[test]
fn the_answer_does_not_depend_on_the_thread_count() {
    for (solver, name) in
        [("homotopy", "cyclic:5"), ("homotopy", "kss:5"), ("witness-sets", "minors:2x3x3"), ("gtz", "cyclic:4")]
    {
        let with = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| solve(solver, &member(name)).unwrap().to_json())
        };
        assert_eq!(with(1), with(3), "{solver} on {name}");
    }
}

#[test]
fn a_sweep_handles_generic_and_special_values() {
    let family = system("x,a,y,b", 0, &["a*x^2 + y^2 - 1", "y - b"], &[]);
    let rows = [[1, 0], [1, 1], [0, 0], [-1, 0]].map(|row| row.map(|value| (value.into(), 0.into())).to_vec());
    for start in [Start::Auto, Start::Monodromy] {
        let mut options = Options::default();
        options.start = start;
        let sweep = Sweep::new(&family, &["a".into(), "b".into()], &rows, &options).unwrap();
        let found: Vec<_> = rows
            .iter()
            .map(|row| sweep.solve(row).unwrap())
            .map(|answer| (answer.roots.len(), answer.facts.degree, answer.facts.real))
            .collect();
        assert_eq!(
            found,
            [(2, Some(2), Some(2)), (1, Some(2), Some(1)), (0, None, None), (2, Some(2), Some(0))],
            "{start:?}"
        );
    }
}

#[test]
fn the_papers_example_gives_its_triangular_set_and_deviation() {
    let example: System = system("x,y,z", 0, &["z*x^2 - z*y", "x^2 - 4*y + y^2 + 2", "z*y^2 - 3*z*y + 3*z - 3"], &[]);
    let sets = solve_with("approximate", &example, |options| options.monic = true).unwrap().approximate_sets;
    assert_eq!((sets.len(), &sets[0].degrees[..], format!("{:.2}", sets[0].sd)), (1, &[1, 2, 2][..], "2.89".into()));
    assert_eq!(sets[0].equations[1..], ["y^2 - 3*y + 2", "z - 3"]);
}

#[test]
fn approximate_and_exact_decompositions_agree_within_the_estimate() {
    for name in ["noon:3", "cyclic:5", "katsura:3", "reimer:3", "kss:4"] {
        let [approximate, exact] =
            ["approximate", "equiprojectable"].map(|solver| solve(solver, &member(name)).unwrap());
        let found = verifier::accuracy(&approximate, &exact).unwrap();
        assert_eq!(found.approximate_degrees, found.exact_degrees, "{name}");
        assert!(
            found.coefficient_error <= 4.0 * found.sd * found.estimated_rho && found.coefficient_error < 1e-9,
            "{name}: {found:?}"
        );
    }
}

#[test]
fn the_error_estimate_is_about_normal() {
    let [one, two, three] = solvers::experiment::exceedances(20, 400, 1);
    assert!((0.25..0.45).contains(&one) && two < 0.08 && three < 0.01, "{one} {two} {three}");
}
