use serde_json::json;

use crate::Desk;

pub fn answer(variables: &str, characteristic: u32, components: &str) -> String {
    format!(
        r#"{{"format": 1, "variables": {variables}, "characteristic": {characteristic}, "kind": "regular-systems", "components": {components}}}"#
    )
}

#[test]
fn solve_prints_roots_or_chains() {
    let desk = Desk::new();
    desk.system("a.xml", "x,y", &["x^2 - 2", "(2*y - 1)^2"]);
    assert!(desk.expect(0, "solve a.xml --digits 5").stdout.contains("x = -1.4142, y = 0.5  (multiplicity 2)"));
    assert_eq!(
        desk.expect(0, "solve a.xml --json --monic").json()["components"],
        json!([{"equations": ["x^2 - 2", "y^2 - y + 1/4"]}])
    );
    assert!(desk.expect(0, "solve cyclic:4").stdout.starts_with("regular-chains over Q[x1, x2, x3, x4]: dimension 1"));
}

#[test]
fn solve_says_why_it_has_no_answer() {
    let desk = Desk::new();
    assert!(desk.expect(3, "solve cyclic:4 --solver moeller").stderr.contains("not-applicable: the set is infinite"));
    assert!(desk.expect(3, "solve katsura:22 --timeout 0.1").stderr.contains("timeout"));
    assert!(desk.expect(2, "solve cyclic:3..4").stderr.contains("holds 2 systems"));
}

#[test]
fn verify_accepts_right_answers_in_any_order_and_form() {
    let desk = Desk::new();
    desk.system("a.xml", "x,y,z", &["x*y - z"]);
    desk.write("ours.json", &desk.expect(0, "solve a.xml --json --order reverse").stdout);
    desk.write("maple.txt", "[[x*y - z], [y, z]]");
    desk.write("generic.txt", "[[x*y - z]]");

    for arguments in [
        "ours.json",
        "maple.txt",
        "ours.json maple.txt",
        "generic.txt --kalkbrener",
        "generic.txt --zero-sets",
        "generic.txt --order z,y,x",
    ] {
        assert!(desk.expect(0, &format!("verify a.xml {arguments} --verifier all")).stdout.starts_with("equal"));
    }
    desk.expect(1, "verify a.xml generic.txt");
    desk.expect(3, "verify a.xml generic.txt --kalkbrener --verifier difference");
}

#[test]
fn verify_shows_the_point_and_the_wrong_side() {
    let desk = Desk::new();
    desk.system("a.xml", "x,y", &["x^2 - 2", "3*y - 1"]);
    desk.write("right.txt", "[[x^2 - 2, 3*y - 1]]");
    desk.write("empty.txt", "[]");
    desk.write("more.txt", "[[x^2 - 2, 3*y - 1], [2*x - 1, y]]");

    for verifier in ["difference", "groebner"] {
        let more = desk.expect(1, &format!("verify a.xml right.txt more.txt --json --verifier {verifier}")).json();
        assert_eq!((&more["verdict"], &more["wrong"]), (&json!("differ"), &json!("right")));
        assert_eq!(more["witness"]["point"]["coordinates"], json!(["1/2", "0"]));
        assert_eq!(more["witness"]["only_right"]["components"], json!([{"equations": ["2*x - 1", "y"]}]));
        let text = desk.expect(1, &format!("verify a.xml empty.txt --verifier {verifier}")).stdout;
        assert!(
            text.contains("empty.txt lacks the solution x ≈ -1.41421356")
                && text.ends_with("y = 1/3\nwrong: empty.txt\n"),
            "{text}"
        );
    }
}

#[test]
fn verify_refuses_another_field_or_other_variables() {
    let desk = Desk::new();
    desk.system("a.xml", "x,y", &["x"]);
    for (variables, characteristic, cause) in [
        (r#"["x", "y"]"#, 5, "the fields differ"),
        (r#"["x"]"#, 0, "lacks the variable `y`"),
        (r#"["x", "y", "z"]"#, 0, "extra variable `z`"),
    ] {
        desk.write("b.json", &answer(variables, characteristic, "[]"));
        let error = desk.expect(2, "verify a.xml b.json").stderr;
        assert!(error.contains("b.json does not fit a.xml") && error.contains(cause), "{error}");
    }
}

#[test]
fn list_shows_backends_and_systems() {
    let desk = Desk::new();
    assert!(["moeller", "difference", "katsura:N"].iter().all(|word| desk.expect(0, "list").stdout.contains(word)));
    assert_eq!(
        desk.expect(0, "list --corpus katsura:3").stdout.lines().nth(1).unwrap().split_whitespace().collect::<Vec<_>>(),
        ["katsura-3", "4", "4", "2", "Q"]
    );
}
