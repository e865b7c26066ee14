//! What a release wrote must open in every later one. Never rewrite `format-1`; add a folder for a new format.

use crate::{Desk, repository};

#[test]
fn a_run_folder_of_format_1_opens_whole() {
    let desk = Desk::new();
    std::process::Command::new("cp")
        .arg("-R")
        .arg(repository("harness/tests/format-1"))
        .arg(desk.path("old"))
        .status()
        .unwrap();
    desk.expect(1, "merge old --out new");

    for table in ["solves.csv", "checks.csv"] {
        let old = desk.rows(&format!("old/{table}"));
        let new = desk.rows(&format!("new/{table}"));
        assert!(
            old.len() == new.len()
                && old.iter().zip(&new).all(|(old, new)| old.iter().all(|(column, value)| new[column] == *value))
        );
    }

    let page = desk.read("new/report/index.html");
    assert!(page.contains("lossy lacks the solution") && !page.contains("too long to show"));
    for row in desk.rows("old/solves.csv").iter().filter(|row| row["status"] == "ok") {
        let system = &row["system"];
        let solver = &row["solver"];
        desk.expect(
            i32::from(solver == "lossy"),
            &format!("verify old/systems/{system}.json old/answers/{system}/{solver}.json"),
        );
    }
}

#[test]
fn a_newer_format_is_refused() {
    let desk = Desk::new();
    desk.write("newer/run.json", r#"{"format": 99}"#);
    desk.write("newer.json", r#"{"format": 99}"#);
    for command in ["report newer", "merge newer --out o", "gate newer --baseline newer", "verify cyclic:2 newer.json"]
    {
        assert!(desk.expect(2, command).stderr.contains("a newer Trivet"), "{command}");
    }
}
