//! The README and the manual against the program. `docs/development.md` says what that asks of a page.

mod examples;
mod links;
mod pages;
mod shell;

use self::pages::Page;
use self::shell::Shell;

/// Its examples are doctests of the Python package.
const PYTHON: &str = "docs/python.md";

/// Tries a page's examples in order, in one folder. Prints what became of each, and gives those that failed.
fn failures(page: &Page) -> Vec<String> {
    let shell = Shell::new();
    let mut failures = Vec::new();
    for example in examples::of(page) {
        let title = format!("{}: {}", example.place, example.command);
        let outcome = if let Some(excuse) = &example.excuse {
            println!("{title}\n    not run: {excuse}");
            shell.parse(&example.command)
        } else {
            println!("{title}");
            shell.run(&example)
        };
        failures.extend(outcome.err().map(|cause| format!("{title}\n{cause}")));
    }
    failures
}

#[test]
fn every_example_works_as_shown() {
    let failures: Vec<String> = pages::all().iter().filter(|page| page.path != PYTHON).flat_map(failures).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_stale_example_is_found() {
    let count = |text: &str| failures(&Page::parse("page.md", text)).len();
    let console = |shown: &str| format!("```console\n$ cat own.txt\nx = 3\n$ trivet solve own.txt\n{shown}\n```");
    assert_eq!(count(&console("moeller over Q[x]: …\n…\n  x = 3")), 0);
    assert_eq!(count(&console("moeller over Q[x]: …\n…\n  x = 4")), 1);
    assert_eq!(count(&console("moeller over Q[x]: dimension 0")), 1);

    assert_eq!(count("```sh\ntrivet solve missing.txt\n```"), 1);
    assert_eq!(count("<!-- not run: too long -->\n```sh\ntrivet solve missing.txt\n```"), 0);
    assert_eq!(count("| task | `trivet solve missing.txt` |"), 1);

    assert_eq!(count("```sh\ntrivet --slurm --partition long\n```"), 0);
    assert_eq!(count("```sh\ntrivet --slurm --queue long\nscripts/missing\n```"), 2);
    assert_eq!(count("Use `trivet solve missing.txt`, and not `trivet solve --fast`."), 1);
}
