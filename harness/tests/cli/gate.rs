use crate::Desk;

const RIGHT: &str = "echo '[[x1], [x2]]'";

/// Runs a solver, and the gate on that run.
fn gate(desk: &Desk, script: &str, code: i32, more: &str) -> String {
    desk.solver("own", script);
    desk.write("axes.txt", "x*y");
    drop(std::fs::remove_dir_all(desk.path("o")));
    desk.command("--corpus axes.txt --solvers own.toml --verifiers none --out o --timeout 60").output().unwrap();
    desk.expect(code, &format!("gate o --baseline base {more}")).stdout
}

#[test]
fn a_lost_component_and_a_crash_fail_and_another_form_of_the_set_passes() {
    let desk = Desk::new();
    gate(&desk, RIGHT, 0, "--update");
    gate(&desk, "echo '[[x2], [x1], [x1, x2]]'", 0, "--ignore-time");
    assert!(
        gate(&desk, "echo '[[x1]]'", 1, "--ignore-time")
            .contains("the solution set changed: the new answer lacks the solution")
    );
    assert!(
        desk.read("o/report/gate.xml").contains("failures=\"1\"")
            && desk.read("o/report/gate.md").contains("| axes | own |")
    );
    assert!(gate(&desk, "exit 1", 1, "--ignore-time").contains("no longer solved: error"));
    assert!(gate(&desk, "exit 1", 1, "--update").is_empty() && desk.read("base/solves.csv").contains(",ok,"));
}

/// The times are written into the rows, since no test may depend on a clock.
#[test]
fn a_slow_down_fails_only_beyond_the_threshold_and_the_noise() {
    let desk = Desk::new();
    desk.expect(0, "--corpus katsura:1..5 --solvers moeller --out o --timeout 60");
    let timed = |times: [f64; 5], status: &str| {
        let mut rows = desk.rows("o/solves.csv");
        let mut writer = csv::Writer::from_writer(Vec::new());
        rows[0].insert("status".into(), status.into());
        writer.write_record(rows[0].keys()).unwrap();
        for (mut row, time) in rows.into_iter().zip(times) {
            row.insert("wall_s".into(), time.to_string());
            writer.write_record(row.values()).unwrap();
        }
        desk.write("o/solves.csv", &String::from_utf8(writer.into_inner().unwrap()).unwrap());
    };

    timed([0.02, 0.02, 0.02, 0.02, 1.0], "ok");
    desk.expect(0, "gate o --baseline base --update");
    for (times, status, code, more) in [
        ([0.03, 0.02, 0.09, 0.01, 1.6], "ok", 0, ""),
        ([0.02, 0.02, 0.02, 0.02, 3.0], "ok", 1, ""),
        ([0.06, 0.06, 0.06, 0.06, 1.9], "ok", 1, ""),
        ([0.06, 0.06, 0.06, 0.06, 3.0], "ok", 0, "--ignore-time"),
        ([0.02, 0.02, 0.02, 0.02, 3.0], "ok", 0, "--threshold 4"),
        ([60.0, 0.02, 0.02, 0.02, 1.0], "timeout", 1, "--ignore-time"),
    ] {
        timed(times, status);
        desk.expect(code, &format!("gate o --baseline base {more}"));
    }
}

#[test]
fn a_system_that_is_missing_or_changed_fails() {
    let desk = Desk::new();
    for (corpus, folder) in [("cyclic:2..3", "base"), ("cyclic:2", "fewer"), ("cyclic:2..3 --order reverse", "other")] {
        desk.expect(0, &format!("--corpus {corpus} --solvers moeller --out {folder} --timeout 60"));
    }
    assert!(desk.expect(1, "gate fewer --baseline base --ignore-time").stdout.contains("the run has no such row"));
    assert!(desk.expect(1, "gate other --baseline base --ignore-time").stdout.contains("is not the baseline's"));
    assert!(desk.expect(2, "gate other --baseline base --update").stderr.contains("whole run folder"));
}

#[test]
fn a_backend_whose_every_job_ran_out_of_time_fails_however_low_the_limit() {
    let desk = Desk::new();
    gate(&desk, RIGHT, 0, "--update");
    desk.solver("own", "sleep 600");
    desk.expect(0, "--corpus axes.txt --solvers own.toml --out low --timeout 0.001");
    for more in ["", "--ignore-time"] {
        assert!(desk.expect(1, &format!("gate low --baseline base {more}")).stdout.contains("nothing was compared"));
    }
}
