//! The script behind the GitHub Action.

use std::path::Path;
use std::process::Command;

use crate::{Desk, Output, repository};

fn gate(desk: &Desk) -> Output {
    let programs = Path::new(env!("CARGO_BIN_EXE_trivet")).parent().unwrap();
    let mut command = Command::new(repository("scripts/action"));
    command.arg("gate").current_dir(desk.path("."));
    command.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
    command.envs([
        ("RUN_ARGUMENTS", "--corpus 'two axes.txt' --solvers regular-chains,own.toml --timeout 60"),
        ("GATE_ARGUMENTS", "--ignore-time"),
        ("BASELINE", "base"),
        ("OUT", "runs/ci"),
        ("GITHUB_STEP_SUMMARY", "summary.md"),
    ]);
    Output::of(&mut command)
}

#[test]
fn the_action_passes_a_right_solver_and_reports_a_wrong_one() {
    let desk = Desk::new();
    desk.write("two axes.txt", "x*y");
    desk.solver("own", "echo '[[x1], [x2]]'");
    assert_eq!(gate(&desk).code, 2, "there is no baseline yet");
    desk.expect(0, "gate runs/ci --baseline base --update");
    assert_eq!(gate(&desk).code, 0);

    desk.solver("own", "echo '[[x1]]'");
    assert_eq!(gate(&desk).code, 1);
    assert!(desk.read("summary.md").contains("lacks the solution"));
}
