//! The run folder's lock, where the file system has no `flock`.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;

use crate::{Desk, Output, eventually};

const QUICK: &str = "--corpus cyclic:2 --solvers moeller --out o";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("shim.c", "#include <errno.h>\nint flock(int file, int how) { errno = ENOSYS; return -1; }\n");
    let arguments = ["-shared", "-fPIC", "-o", "shim.so", "shim.c"];
    assert!(Command::new("cc").args(arguments).current_dir(desk.path("")).status().unwrap().success());
    desk
}

fn without_flock(desk: &Desk, arguments: &str) -> Command {
    let mut command = desk.command(arguments);
    command.env("LD_PRELOAD", desk.path("shim.so"));
    command
}

#[test]
fn a_live_run_holds_the_folder_and_a_killed_one_does_not() {
    let desk = desk();
    desk.solver("own", "touch ../../started; sleep 600");
    let mut run = without_flock(&desk, "--corpus cyclic:2 --solvers own.toml --out o --timeout 600").spawn().unwrap();
    eventually(|| desk.path("o/started").exists().then_some(()));

    let refused = [Output::of(&mut without_flock(&desk, QUICK)), Output::of(&mut desk.command(QUICK))];
    run.kill().unwrap();
    run.wait().unwrap();
    assert!(refused.iter().all(|output| output.code == 2 && output.stderr.contains("another run is using o")));

    assert_eq!(Output::of(&mut without_flock(&desk, QUICK)).code, 0);
    assert!(
        fs::read_dir(desk.path("o")).unwrap().all(|entry| !entry
            .unwrap()
            .file_name()
            .to_string_lossy()
            .starts_with(".lock-"))
    );
}

#[test]
fn a_claim_from_another_machine_stands_unless_flock_disproves_it() {
    let desk = desk();
    fs::create_dir_all(desk.path("o/.lock-7-7-1-far-away")).unwrap();

    let refused = Output::of(&mut without_flock(&desk, QUICK));
    assert!(refused.stderr.contains("process 7 on far-away; if that is gone, remove o/.lock-7-7-1-far-away"));
    desk.expect(0, QUICK);
}
