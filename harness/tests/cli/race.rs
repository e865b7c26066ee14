use serde_json::json;

use crate::Desk;

#[test]
fn coordinates_come_in_the_order_of_the_file() {
    let desk = Desk::new();
    desk.system("a.xml", "x,y,z", &["x - 1", "y - 2", "z - 3"]);
    for solver in ["moeller", "homotopy"] {
        let text = desk.expect(0, &format!("solve a.xml --order y,z,x --solver {solver}")).stdout;
        assert!(text.contains("x = 1, y = 2, z = 3"), "{text}");
        assert_eq!(text.contains("triangular in the order y > z > x."), solver == "moeller", "{text}");
    }
    assert!(!desk.expect(0, "solve a.xml").stdout.contains("order"));

    let answer = desk.expect(0, "solve a.xml --order y,z,x --json").json();
    assert_eq!(answer["variables"], json!(["y", "z", "x"]));
    assert_eq!(answer["roots"][0]["coordinates"][0]["re"], "2");
}

#[test]
fn points_of_a_prime_field_do_too() {
    let desk = Desk::new();
    desk.write(
        "a.json",
        r#"{"format": 1, "variables": ["x", "y"], "characteristic": 5, "equations": ["x + y - 1", "x*y"]}"#,
    );
    let text = desk.expect(0, "solve a.json --order reverse").stdout;
    assert!(text.ends_with("  x = 0, y = 1\n  x = 1, y = 0\n"), "{text}");
}

/// Triangular as it stands in the order d, c, b, a, while eliminating `a`, `b` and `c` first is hopeless.
const LADDER: [&str; 3] = [
    "b - a^31 - 3*a^17 - a - 1",
    "c - a^29*b^11 - 5*a^13*b^23 - a*b - 2",
    "d - a^19*b^7*c^23 - 7*a^5*b^21*c^3 - a*c - 3",
];

#[test]
fn another_order_can_win_unless_one_is_named() {
    let desk = Desk::new();
    desk.system("a.xml", "a,b,c,d", &LADDER);
    desk.expect(3, "solve a.xml --kalkbrener --order file --timeout 0.3");

    let output = desk.expect(0, "solve a.xml --kalkbrener --json");
    assert_eq!(output.json()["variables"][0], "d");
    assert!(output.stderr.contains("triangular in the order d > "), "{}", output.stderr);
}

#[test]
fn a_wait_is_explained_on_standard_error() {
    let desk = Desk::new();
    // It ends only once the line has been read.
    desk.solver("slow", &format!("until [ -e {} ]; do sleep 0.1; done; echo '[[x1]]'", desk.path("go").display()));
    desk.system("a.xml", "x", &["x"]);
    let log = std::fs::File::create(desk.path("log")).unwrap();
    let mut command = desk.command("solve a.xml --solver slow.toml --json --timeout 100");
    let child = command.stderr(log).stdout(std::process::Stdio::piped()).spawn().unwrap();
    crate::eventually(|| desk.read("log").contains("s: solving with slow").then_some(()));
    desk.write("go", "");

    let answer: serde_json::Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answer["components"], json!([{"equations": ["x"]}]));
}
