use std::process::Command;

use crate::{Desk, Output};

const NAMES: [&str; 3] = ["<b>&_%#$", "=1+1", "[α]é"];

/// Two runs with awkward names, a wrong solver and two thread counts.
fn reported() -> Desk {
    let desk = Desk::new();
    NAMES.iter().for_each(|name| desk.write(&format!("c/{name}.txt"), "x1^2 = 2; x2 = x1"));
    desk.solver("own", "echo '[]'");
    desk.write("own.toml", &format!("name = \"<i>&_\"\n{}", desk.read("own.toml")));
    desk.expect(1, "--corpus c --corpus katsura:2..4 --solvers moeller,approximate,equiprojectable,own.toml --repeat 3 --out one --timeout 60");
    desk.expect(0, "--corpus katsura:2..4 --solvers moeller --threads 2 --out two --timeout 50");
    assert!(desk.expect(0, "report one two --out r").stderr.contains("different time limits"));
    desk
}

#[test]
fn every_table_and_plot_is_written_and_names_stay_text() {
    let desk = reported();
    for table in [
        "statistics",
        "ratios",
        "features",
        "times",
        "spread",
        "components",
        "verification",
        "speed-up",
        "family-katsura",
        "equiprojectable",
        "approximate-roots",
        "approximate-sets",
    ] {
        assert!(
            desk.read(&format!("r/{table}.tex")).contains("\\toprule")
                && desk.read(&format!("r/{table}.md")).starts_with('|')
        );
        assert!(!desk.rows(&format!("r/{table}.csv")).is_empty(), "{table}");
    }

    for plot in ["cactus", "agreement", "growth-katsura"] {
        assert!(
            desk.read(&format!("r/{plot}.svg")).contains("moeller (2 threads)")
                && !desk.read(&format!("r/{plot}.svg")).contains("<i>")
        );
    }

    assert!(
        desk.read("r/speed-up.svg").contains("ideal")
            && desk.read("r/scatter-approximate-equiprojectable.svg").contains("both solved")
    );
    assert!(desk.read("r/times.md").contains("\\<b\\>\\&\\_%\\#\\$") && desk.read("r/times.md").contains("**0."));
    assert!(desk.read("r/times.tex").contains("$<$b$>$\\&\\_\\%\\#\\$"));
    assert!(desk.columns("r/times.csv", &["system", "<i>&_"]).contains(&"'=1+1 wrong".into()));
    assert!(
        desk.columns("r/statistics.csv", &["solver", "solved", "wrong", "PAR-2 (s)"])
            .contains(&"<i>&_ 0 6 120.0".into())
    );
    let page = desk.read("r/index.html");
    assert!(!page.contains("<b>") && !page.contains("<i>") && !page.contains("src="));
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_compiles() {
    let desk = reported();
    let output = Command::new("pdflatex")
        .args(["-halt-on-error", "-interaction=nonstopmode", "tables.tex"])
        .current_dir(desk.path("r"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_sorts_filters_and_opens_a_system() {
    let desk = reported();
    let script = r##"<script>
        const names = () => [...document.querySelectorAll("#systems tbody td:first-child")].map(cell => cell.textContent).join(" ");
        const [roots, filter, seen] = [document.querySelectorAll("#systems th")[3], document.getElementById("filter"), []];
        roots.click(); roots.click(); seen.push(names().split(" ")[0]);
        filter.value = "<b>"; filter.dispatchEvent(new Event("input")); seen.push(names());
        document.querySelector("#systems tbody tr").click();
        const detail = document.getElementById("detail");
        seen.push(detail.open, ...["x1^2 - 2 = 0", "lacks the solution", "solves_system", "x1 = 1.414"].map(text => detail.textContent.includes(text)));
        seen.push(document.querySelectorAll("b, i").length);
        document.title = seen.join("|");
    </script></body>"##;

    desk.write("r/test.html", &desk.read("r/index.html").replace("</body>", script));
    let mut browser = Command::new("chromium");
    browser.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--dump-dom",
    ]);

    // Chromium refuses to start its sandbox as root.
    browser.args((Output::of(Command::new("id").arg("-u")).stdout.trim() == "0").then_some("--no-sandbox"));
    let output = Output::of(
        browser.arg(format!("--user-data-dir={}", desk.path("profile").display())).arg(desk.path("r/test.html")),
    );
    assert!(
        output.stdout.contains("<title>katsura-4|&lt;b&gt;&amp;_%#$|true|true|true|true|true|0</title>"),
        "{:.400}{}",
        output.stdout,
        output.stderr
    );
}
