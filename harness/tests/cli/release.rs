//! What a release wrote must open in every later one. Never rewrite a `format-` folder; add a folder for a new format.

use crate::{Desk, repository};

/// Copies the folder to `old`, and merges that into `new` with this exit status.
fn reopen(folder: &str, status: i32) -> Desk {
    let desk = Desk::new();
    let source = repository("harness/tests").join(folder);
    std::process::Command::new("cp").arg("-R").arg(source).arg(desk.path("old")).status().unwrap();
    desk.expect(status, "merge old --out new");

    for table in ["solves.csv", "checks.csv"] {
        let old = desk.rows(&format!("old/{table}"));
        let new = desk.rows(&format!("new/{table}"));
        assert!(
            old.len() == new.len()
                && old.iter().zip(&new).all(|(old, new)| old.iter().all(|(column, value)| new[column] == *value))
        );
    }

    for row in desk.rows("old/solves.csv").iter().filter(|row| row["status"] == "ok") {
        let system = &row["system"];
        let solver = &row["solver"];
        desk.expect(
            i32::from(solver == "lossy"),
            &format!("verify old/systems/{system}.json old/answers/{system}/{solver}.json"),
        );
    }
    desk
}

#[test]
fn a_run_folder_of_format_1_opens_whole() {
    let page = reopen("format-1", 1).read("new/report/index.html");
    assert!(page.contains("lossy lacks the solution") && !page.contains("too long to show"));
}

#[test]
fn a_run_folder_of_format_2_opens_whole() {
    let desk = reopen("format-2", 0);
    let [system, answer] =
        ["systems/cases.json", "answers/cases/simple-systems.json"].map(|name| desk.read(&format!("new/{name}")));
    let certificate = desk.read("new/certificates/cases/simple-systems.txt");
    assert_eq!(checker::check(&checker::Statement::read(&system, &answer).unwrap(), certificate.as_bytes()), Ok(()));
}

#[test]
fn a_run_folder_of_format_3_opens_whole() {
    let desk = reopen("format-3", 0);
    assert!(desk.read("new/run.json").contains(r#""format": 3"#));
    assert!(
        desk.columns("new/report/real.csv", &["system", "feasible", "real dimension"]).contains(&"disc sat 2".into())
    );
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
