//! What counts as proved, and what the output says about it.

use serde_json::json;

use crate::Desk;

#[test]
fn two_solvers_that_agree_on_nonsense_are_not_proved() {
    let desk = Desk::new();
    desk.solver("first", "echo '[]'");
    desk.solver("second", "echo '[]'");
    desk.expect(1, "--corpus katsura:2 --solvers first.toml,second.toml --out o --timeout 60");
    assert_eq!(
        desk.columns("o/checks.csv", &["left", "right", "verdict", "wrong"]),
        ["first input differ first", "first second equal ", "second input differ second"]
    );

    // The same, if the checks against the input had run out of time.
    let rows = desk.read("o/checks.csv");
    let header = rows.lines().next().unwrap();
    desk.write("o/checks.csv", &format!("{header}\n{}\n", rows.lines().find(|row| row.contains(",equal,")).unwrap()));
    desk.expect(0, "report o");
    assert_eq!(desk.columns("o/report/statistics.csv", &["solved", "proved"]), ["1 0", "1 0"]);
    assert!(desk.read("o/report/index.html").contains("0 proved against the input"));
}

#[test]
fn an_answer_that_no_pair_settles_faces_the_input() {
    let desk = Desk::new();
    desk.write("line.txt", "x*(x - 1); x*(y - 1)");
    let summary = desk
        .expect(0, "--corpus line.txt --solvers regular-chains,regular-systems,homotopy --out o --timeout 60")
        .stdout;
    assert!(summary.contains("1 proved against the input, 1 of them independently"), "{summary}");

    let faced: Vec<_> = desk
        .columns("o/checks.csv", &["right", "left", "verdict"])
        .into_iter()
        .filter(|row| row.starts_with("input"))
        .collect();
    assert_eq!(faced, ["input regular-chains equal", "input homotopy equal"]);
    assert_eq!(
        desk.columns("o/report/statistics.csv", &["solver", "proved", "independently"]),
        ["homotopy 1 0", "regular-chains 1 0", "regular-systems 1 1"]
    );
    assert!(desk.rows("o/report/times.csv")[0]["regular-chains"].ends_with('‡'));
}

#[test]
fn verify_says_what_it_proved_and_which_claim_is_false() {
    let desk = Desk::new();
    desk.write("system.txt", "x^2 - 2; (y - x)^2");
    let mut answer = desk.expect(0, "solve system.txt --solver shimoyama-yokoyama --json").json();
    desk.write("answer.json", &answer.to_string());
    let text = desk.expect(0, "verify system.txt answer.json").stdout;
    assert!(
        text.contains("\nproved: set, dimension, distinct, ") && text.ends_with("\nunchecked: primary\n"),
        "{text}"
    );

    answer["facts"]["degree"] = json!(2);
    desk.write("answer.json", &answer.to_string());
    let found = desk.expect(1, "verify system.txt answer.json --json").json();
    assert_eq!((&found["wrong"], &found["witness"]["claim"]), (&json!("left"), &json!("degree")));
    assert!(found["reason"].as_str().unwrap().starts_with("`facts.degree` is 2, but the multiplicities add up to 4"));
}

#[test]
fn a_list_that_could_be_read_in_two_ways_needs_a_flag() {
    let desk = Desk::new();
    desk.write("system.txt", "x*y");
    desk.write("mixed.txt", "[[x*y], [x*y, x^2*y]]");
    assert!(desk.expect(2, "verify system.txt mixed.txt").stderr.contains("component 2 is not triangular"));
    desk.expect(0, "verify system.txt mixed.txt --zero-sets");
    desk.write("ideals.txt", "[[x], [x*y, x^2*y]]");
    assert!(desk.expect(0, "verify system.txt ideals.txt").stderr.contains("read as plain zero sets"));
}

#[test]
fn the_supplements_of_the_default_face_only_the_input_unless_they_are_named() {
    let desk = Desk::new();
    desk.write("cone.txt", "variables: x, y, a\nx^2 + y^2 - a; x*y");
    let checks_of = |solver: &str| {
        let rows = desk.columns("o/checks.csv", &["verifier", "left", "right", "verdict"]);
        rows.into_iter().filter(|row| row.split(' ').any(|word| word == solver)).collect::<Vec<_>>()
    };

    desk.expect(0, "--corpus cone.txt --out o --timeout 60");
    assert_eq!(checks_of("gtz"), ["groebner gtz input equal"]);
    assert_eq!(checks_of("regular-chains-auto"), ["difference regular-chains-auto input equal"]);
    let answer: serde_json::Value =
        serde_json::from_str(&desk.read("o/answers/cone/regular-chains-auto.json")).unwrap();
    assert_eq!(answer["variables"], json!(["a", "x", "y"]));

    desk.expect(0, "--corpus cone.txt --solvers default,gtz --out o --timeout 60");
    assert!(checks_of("gtz").contains(&"difference regular-chains gtz equal".into()));
}
