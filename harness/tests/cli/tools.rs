use std::io::Write;
use std::process::Stdio;

use crate::{Desk, Output};

#[test]
fn a_corpus_converts_and_a_system_comes_from_standard_input() {
    let desk = Desk::new();
    desk.expect(0, "convert classic --to bertini --out there");
    desk.expect(0, "convert there/noon-3.bertini --out again.MS");
    assert_eq!(desk.expect(0, "convert again.MS").stdout, desk.expect(0, "convert noon:3").stdout);
    let mut solve = desk.command("solve -").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    solve.stdin.take().unwrap().write_all("2x = 1".as_bytes()).unwrap();
    assert!(String::from_utf8(solve.wait_with_output().unwrap().stdout).unwrap().contains("x = 0.5"));
}

#[test]
fn parameters_give_an_answer_for_each_row() {
    let desk = Desk::new();
    desk.write("a.txt", "x^2 = a");
    desk.write("a.csv", "a\n4\n0\n2i\n");
    let rows = desk.expect(0, "solve a.txt --parameters a.csv --json").json();
    assert_eq!(
        [0, 1, 2].map(|row| rows[row]["answer"]["roots"][0]["coordinates"][0]["re"].as_str()),
        ["-2", "0", "-1"].map(Some)
    );
}

#[test]
fn an_answer_that_may_lack_roots_is_incomplete() {
    let desk = Desk::new();
    // One root lies beyond the range of doubles.
    desk.write("far.txt", "x^2 = 1; (x - 1 + 1/10^320)*y = 1");
    assert!(desk.expect(3, "solve far.txt --solver homotopy").stderr.contains("incomplete: the paths led to 1 root"));
    desk.expect(0, "--corpus far.txt --solvers homotopy --out o --timeout 600");
    assert_eq!(desk.columns("o/solves.csv", &["status", "distinct"]), ["incomplete "]);
}

#[test]
fn approximate_sets_come_beside_the_exact_ones() {
    let text = Desk::new().expect(0, "solve equiprojectable-example --solver approximate --exact --monic").stdout;
    assert!(
        text.contains("  x^2 - y = 0") && text.contains("Degrees: [[1, 2, 2]] approximate, [[1, 2, 2]] exact"),
        "{text}"
    );
}

#[test]
fn witness_sets_answer_membership_and_give_samples() {
    let desk = Desk::new();
    desk.write("a.txt", "(y - x^2)^2*(x - 7)");
    desk.write("a.json", &desk.expect(0, "solve a.txt --solver witness-sets --json").stdout);
    assert_eq!(
        desk.expect(0, "witness a.txt a.json --point -3,9").stdout,
        "The point lies on component 1 (dimension 1, degree 2).\n"
    );
    assert_eq!(desk.expect(0, "witness a.txt a.json --point 3,8").stdout, "The point lies on no component.\n");
    assert_eq!(desk.expect(0, "witness a.txt a.json --sample 2").stdout.matches("x = ").count(), 4);
}

#[test]
fn fuzzing_passes_our_backends_and_catches_a_faulty_one() {
    let desk = Desk::new();
    assert!(
        desk.expect(0, "fuzz --cases 60 --solvers default,gtz,char-sets --timeout 60")
            .stdout
            .contains("60 cases, 0 with a fault")
    );
    desk.solver("own", "echo '[]'");
    assert!(
        desk.expect(1, "fuzz --cases 4 --solvers regular-chains,own.toml --timeout 60")
            .stdout
            .contains("own lacks the solution")
    );
    assert!(std::fs::read_dir(desk.path("runs/fuzz")).unwrap().count() > 0);
}

#[test]
fn a_crash_shrinks_to_its_cause() {
    let desk = Desk::new();
    desk.solver("own", "grep -q '\\^3' \"$1\" && exit 9; echo not-applicable");
    desk.write("a.txt", "x^2*y + 7*z - 1; 5*x*y^3 - z + 2; z^2 - x");
    let small = Output::of(&mut desk.command("reduce a.txt --solvers own.toml --timeout 60")).stdout;
    assert_eq!(small, "# own crashed: exit status: 9\nvariables: y\ny^3 = 0\n");
}
