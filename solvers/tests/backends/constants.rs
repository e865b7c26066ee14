//! Algebraic constants, in every backend.

use algebra::{Answer, Enclosure};
use oracle::{read, solve, solve_with};

fn points(answer: &Answer) -> Vec<Vec<(f64, f64)>> {
    let witnesses = answer.witness_sets.iter().flat_map(|set| &set.points);
    let centre = |z: &Enclosure| (z.re.parse().unwrap(), z.im.parse().unwrap());
    answer
        .roots
        .iter()
        .map(|root| &root.coordinates)
        .chain(witnesses)
        .map(|point| point.iter().map(centre).collect())
        .collect()
}

#[test]
fn every_backend_finds_the_roots_of_the_principal_system_only() {
    let [two, three] = [2f64.sqrt(), 3f64.sqrt()];
    let known: [(&str, &[(f64, f64)]); 8] = [
        ("x - sqrt(2), y - 1", &[(two, 0.0)]),
        ("x^2 = sqrt(2), y = x", &[(two.sqrt(), 0.0), (-two.sqrt(), 0.0)]),
        ("x = 5^(1/3), y^2 = 0", &[(5f64.cbrt(), 0.0)]),
        ("x = (-8)^(1/3), y = x", &[(1.0, three)]),
        ("x^2 - 2, x != sqrt(2), y", &[(-two, 0.0)]),
        ("(x - sqrt(2)*sqrt(3))*(x - sqrt(6)), y - sqrt(2)", &[(two * three, 0.0)]),
        ("x = sqrt(5 + 2*sqrt(6)) - sqrt(2), y*x = 1", &[(three, 0.0)]),
        ("variables: x, y\nx^2 + 1, y = I*x + 1, y != 0", &[(0.0, -1.0)]),
    ];
    for (text, abscissae) in known {
        for solver in solvers::all() {
            let name = solver.name();
            let answer =
                solver.solve(&read(text), &Default::default()).unwrap_or_else(|why| panic!("{name}, {text}: {why}"));
            let answer = Answer::from_json(&answer.to_json()).unwrap();
            assert!(answer.facts.distinct.is_none_or(|distinct| distinct == abscissae.len() as u64), "{name}, {text}");
            assert!(answer.facts.distinct.is_some() || answer.facts.dimension == Some(0), "{name}, {text}");
            let found = points(&answer);
            let is_near = |point: &Vec<(f64, f64)>, x: &(f64, f64)| (point[0].0 - x.0).hypot(point[0].1 - x.1) < 1e-6;
            assert!(found.iter().all(|point| point.len() == 2), "{name}, {text}");
            assert!(
                found.is_empty() || abscissae.iter().all(|x| found.iter().any(|point| is_near(point, x))),
                "{name}, {text}"
            );
        }
    }
}

#[test]
fn primes_are_those_over_the_field_of_the_constants() {
    for solver in ["gtz", "char-sets", "shimoyama-yokoyama"] {
        let answer = solve(solver, &read("sqrt(2)*(x^2 - 2*y^2)*(x^2 - 3)")).unwrap();
        assert_eq!(answer.facts.primes.as_deref(), Some("1:2 1:1 1:1"), "{solver}");
    }
}

#[test]
fn real_roots_are_counted_only_where_the_constants_are_real() {
    let real = solve_with("moeller", &read("x^3 = 2^(1/3)"), |options| options.real = true).unwrap();
    assert_eq!((real.roots.len(), real.facts.real, real.facts.distinct), (1, Some(1), Some(3)));
    assert_eq!(solve("moeller", &read("(x - 1)*(x - sqrt(-2))")).unwrap().facts.real, None);
}

#[test]
fn witness_sets_and_sweeps_take_constants() {
    let system = read("(x - sqrt(2)*y)*(x + y)");
    let answer = solve("witness-sets", &system).unwrap();
    let mut components = solvers::Components::new(&system, &answer, 0).unwrap();
    let at = |x: f64| [(rug::Rational::from_f64(x).unwrap(), 0.into()), (1.into(), 0.into())];
    assert_eq!(answer.witness_sets.len(), 2);
    assert_eq!(components.containing(&at(2f64.sqrt())).unwrap().len(), 1);
    assert!(components.containing(&at(-(2f64.sqrt()))).unwrap().is_empty());
    assert_eq!(components.sample(0).unwrap().len(), 2);

    let values = [vec![(3.into(), 0.into())]];
    let sweep = solvers::Sweep::new(&read("x - a*sqrt(2)"), &["a".into()], &values, &Default::default()).unwrap();
    let found = points(&sweep.solve(&values[0]).unwrap());
    assert!(matches!(&found[..], [point] if point.len() == 1 && (point[0].0 - 18f64.sqrt()).abs() < 1e-9));
}
