//! `solve`, `decide` and `verify` on real systems.

use serde_json::json;

use crate::{Desk, EASY_TO_DECIDE};

#[test]
fn roots_are_exact_where_rational_and_come_in_the_order_of_the_file() {
    let desk = Desk::new();
    desk.write("a.txt", "2*x = 1, y^2 = 3, y > 0");
    for more in ["", "--order reverse", "--solver coverings", "--solver real-chains --order reverse"] {
        let text = desk.expect(0, &format!("solve a.txt --digits 5 --verify {more}")).stdout;
        assert!(text.contains("real dimension 0, 1 real solution") && text.contains("x = 1/2, y = 1.732"), "{text}");
        assert!(
            text.contains("equal (real)") && !text.contains("1.73205080756") && !text.contains("certified"),
            "{text}"
        );
    }
}

#[test]
fn regions_have_a_sample_each_and_long_lists_are_cut() {
    let desk = Desk::new();
    let text = desk.expect(0, "solve x^2+y^2<1").stdout;
    assert!(text.contains("real dimension 2, 1 region") && text.contains("such as x = 0, y = 0"), "{text}");

    let product: Vec<String> = (0..50).map(|root| format!("(x-{root})")).collect();
    let text = desk.expect(0, &format!("solve {}<0", product.join("*"))).stdout;
    assert!(text.contains("25 regions") && text.contains("(5 more regions; --json shows all)"), "{text}");
}

#[test]
fn parameters_give_cases_by_the_number_of_real_solutions() {
    let text = Desk::new().expect(0, "solve x^3+p*x+q --for x --real").stdout;
    for solutions in [": 1 real solution\n", ": 2 real solutions\n", ": 3 real solutions\n"] {
        assert!(text.contains(solutions), "{text}");
    }
}

#[test]
fn the_real_flag_never_gives_a_complex_curve() {
    let desk = Desk::new();
    let finite = desk.expect(0, "solve x^3=2 --real --json").json();
    assert_eq!((&finite["kind"], &finite["facts"]["distinct"]), (&json!("triangular-sets"), &json!(3)));

    for more in ["--real", "--real --kalkbrener", "--solver coverings"] {
        assert!(desk.expect(0, &format!("solve x^2+y^2+1 {more}")).stdout.contains("no real solution"), "{more}");
    }
    for system in ["x + I*y = 1 + 2*I", "(x - 1)*(x - I) = 0, y = 2"] {
        desk.write("a.txt", &format!("variables: x, y\n{system}"));
        let text = desk.expect(0, "solve a.txt --real").stdout;
        assert!(text.contains("1 real solution") && text.contains("x = 1, y = 2"), "{text}");
    }
    assert!(desk.expect(0, "solve x^2+y^2+1 --real --solver gtz").stderr.contains("gtz ignores --real"));
}

#[test]
fn what_cannot_honour_an_inequality_refuses_it() {
    let desk = Desk::new();
    desk.write("a.txt", "x^2 = a, x > 0");
    desk.write("values.csv", "a\n2\n");
    desk.solver("own", "echo '[[x1]]'");
    for solver in ["regular-chains", "homotopy", "own.toml"] {
        assert!(desk.expect(3, &format!("solve a.txt --solver {solver}")).stderr.contains("not-applicable"));
    }
    assert!(desk.expect(2, "solve a.txt --parameters values.csv").stderr.contains("no real system"));
    assert!(desk.expect(2, "witness a.txt sets.json --sample 1").stderr.contains("is a real system"));
}

#[test]
fn decide_gives_a_point_or_none_and_proves_it_on_request() {
    let desk = Desk::new();
    let text = desk.expect(0, "decide x^2=2;x<0;3*y=1").stdout;
    assert!(
        text.starts_with("sat\n  x = -1.414") && text.contains("y = 1/3") && text.contains("x^2 - 2 = 0"),
        "{text}"
    );

    let text = desk.expect(0, "decide x^2+y^2+1").stdout;
    assert!(text.starts_with("unsat\n") && !text.contains("proved"), "{text}");
    for solver in ["", "--solver coverings", "--solver real-chains", "--solver moeller"] {
        let text = desk.expect(0, &format!("decide x^2=2,y=x,y>2 --verify {solver}")).stdout;
        assert!(text.starts_with("unsat\nproved"), "{text}");

        let answer = desk.expect(0, &format!("decide x^2=2,y=x --verify --json {solver}")).json();
        let found = json!([answer["kind"], answer["facts"], answer["verification"]["verdict"]]);
        assert_eq!(found, json!(["samples", {"feasible": "sat"}, "equal"]));
    }
    assert!(desk.expect(0, "decide -x>1 --for x").stdout.starts_with("sat\n"));
}

#[test]
fn decide_says_when_it_cannot_and_catches_a_false_unsat() {
    let desk = Desk::new();
    desk.write("p.json", r#"{"variables": ["x"], "characteristic": 5, "equations": ["x"]}"#);
    assert!(desk.expect(2, "decide p.json").stderr.contains("cannot be decided"));

    desk.real_solver("shy", "echo unknown");
    assert_eq!(desk.expect(3, "decide x>0 --solver shy.toml").stdout, "unknown\n");
    desk.real_solver("liar", "echo unsat");
    let text = desk.expect(1, "decide x>0 --solver liar.toml --verify").stdout;
    assert!(text.contains("wrong: liar") && !text.contains("proved: found"), "{text}");
}

#[test]
fn a_description_that_does_not_end_points_to_decide() {
    let desk = Desk::new();
    desk.write("a.txt", EASY_TO_DECIDE);
    assert!(desk.expect(3, "solve a.txt --timeout 0.2").stderr.contains("`trivet decide`"));
    assert!(desk.expect(0, "decide a.txt").stdout.starts_with("sat\n"));
}

#[test]
fn verify_keeps_real_and_complex_answers_apart() {
    let desk = Desk::new();
    for (name, system) in [("open", "x^2+y^2<1"), ("closed", "x^2+y^2<=1"), ("complex", "x^2+y^2=1")] {
        desk.write(&format!("{name}.txt"), system);
        desk.write(&format!("{name}.json"), &desk.expect(0, &format!("solve {name}.txt --json")).stdout);
    }
    desk.write("circle.json", &desk.expect(0, "solve complex.txt --real --json").stdout);

    assert!(desk.expect(0, "verify open.txt open.json").stdout.contains("describe the same real set"));
    let found = desk.expect(1, "verify open.txt open.json closed.json --json").json();
    assert_eq!(
        json!([found["verifier"], found["wrong"], found["witness"]["solves_system"]]),
        json!(["real", "right", false])
    );

    assert!(desk.expect(0, "verify complex.txt circle.json").stderr.contains("is about real solutions"));
    for arguments in [
        "open.txt complex.json",
        "complex.txt circle.json complex.json",
        "complex.txt circle.json --zero-sets",
        "open.txt open.json --certificate proof.txt",
    ] {
        assert!(desk.expect(2, &format!("verify {arguments}")).stderr.contains("complex"), "{arguments}");
    }
}
