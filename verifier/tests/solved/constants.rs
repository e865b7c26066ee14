//! Systems and answers with algebraic constants.

use algebra::Answer;
use oracle::{backends, read};
use verifier::{ConstructibleSet, Side, Verdict};

fn chains(sets: &[&str]) -> Answer {
    let sets: Vec<String> = sets.iter().map(|set| format!(r#"{{"equations": ["{set}"]}}"#)).collect();
    let body = format!(r#""kind": "regular-chains", "components": [{}]"#, sets.join(", "));
    Answer::from_json(&format!(r#"{{"format": 2, "variables": ["x"], "characteristic": 0, {body}}}"#)).unwrap()
}

#[test]
fn every_backend_is_borne_out_and_its_answer_to_a_conjugate_is_refuted() {
    let families = [
        "x^2 + y^2 = 3, x*y = @sqrt(2) + 1",
        "(x - @sqrt(3))^2*(x - 1), y - x*sqrt(2)",
        "x*(x + @sqrt(2)*y), x*(y - 5^(1/3))",
        "x^2 + 2, y = @I*x + x, y != 0",
        "1/(x - @sqrt(-3)) = y, y^2 = 2",
    ];
    for family in families {
        let [system, conjugate] =
            ["", "(-1)*"].map(|sign| read(&format!("variables: x, y\n{}", family.replace('@', sign))));
        for solver in backends() {
            let Ok(answer) = solver.solve(&system, &Default::default()) else {
                assert!(
                    matches!(solver.name(), "moeller" | "equiprojectable") && family.starts_with("x*"),
                    "{}, {family}",
                    solver.name()
                );
                continue;
            };
            let answer = Answer::from_json(&answer.to_json()).unwrap();
            for method in verifier::all().iter().filter(|method| method.applies_to(answer.form())) {
                let story = format!("{}, {}, {family}", solver.name(), method.name());
                let right = method.check(&system, &answer, None).unwrap();
                assert!(
                    matches!(right, Verdict::Equal)
                        || (answer.kind.is_numeric() && matches!(right, Verdict::Consistent)),
                    "{story}: {right:?}"
                );
                let wrong = method.check(&conjugate, &answer, None).unwrap();
                assert!(
                    matches!(&wrong, Verdict::Differ(witness) if witness.wrong == Some(Side::Left)),
                    "{story}: {wrong:?}"
                );
            }
        }
    }
}

#[test]
fn an_answer_may_have_other_radicals_than_its_system() {
    for name in ["difference", "groebner"] {
        let check = |system: &str, sets: &[&str]| {
            verifier::find(name).unwrap().check(&read(system), &chains(sets), None).unwrap()
        };
        assert!(matches!(check("x^2 - 2", &["x - sqrt(2)", "2*x + sqrt(8)"]), Verdict::Equal));
        assert!(matches!(check("x - sqrt(2)*sqrt(3)", &["x - sqrt(6)"]), Verdict::Equal));
        assert!(matches!(check("x - sqrt(2)", &["x^2 - 2"]), Verdict::Differ(_)));

        let Verdict::Differ(witness) = check("x^2 - 2", &["x - sqrt(2)"]) else { panic!("a root is lost") };
        assert!(witness.point.to_string().starts_with("x ≈ -1.41421356"), "{}", witness.point);
        assert_eq!(witness.point.variables, ["x"]);
    }
}

#[test]
fn constructible_sets_take_the_principal_value() {
    let set = |text: &str| ConstructibleSet::from_system(&read(text));
    let root = set("x - sqrt(2)");
    assert!(root.intersection(&set("x + sqrt(2)")).is_empty());
    assert_eq!((root.dimension(), root.complement().dimension()), (0, 1));
    assert_eq!(root.to_answer().components[0].equations.len(), 1);
}

#[test]
fn false_primes_and_counts_over_radicals_are_refuted() {
    let is_refuted = |system: &str, claims: &str| {
        let answer = format!(r#"{{"format": 2, "variables": ["x", "y"], "characteristic": 0, {claims}}}"#);
        let system = read(&format!("variables: x, y\n{system}"));
        match verifier::find("groebner").unwrap().check(&system, &Answer::from_json(&answer).unwrap(), None).unwrap() {
            Verdict::Equal => false,
            Verdict::Differ(_) => true,
            undecided => panic!("{undecided:?}"),
        }
    };

    let as_prime = |poly: &str| {
        is_refuted(
            poly,
            &format!(r#""kind": "primes", "components": [{{"dimension": 1, "degree": 2, "equations": ["{poly}"]}}]"#),
        )
    };
    assert!(as_prime("x^2 - 2*sqrt(2)*x*y + 2*y^2 - 2") && !as_prime("x^2 - sqrt(2)*y^2 - 1"));

    let with_facts = |equations: &str, facts: &str| {
        let listed = equations.replace(", ", r#"", ""#);
        is_refuted(
            equations,
            &format!(
                r#""kind": "regular-chains", "facts": {{{facts}}}, "components": [{{"equations": ["{listed}"]}}]"#
            ),
        )
    };
    let points = "x^2 - 3, y - sqrt(2)";
    assert!(with_facts(points, r#""primes": "0:1 0:1""#) && !with_facts(points, r#""primes": "0:2""#));
    let curve = "x^2 - sqrt(2)*y";
    assert!(
        with_facts(curve, r#""counting_polynomial": "2*q""#)
            && !with_facts(curve, r#""counting_polynomial": "2*q - 1""#)
    );
}
