//! The commands that a page shows, and why some are not run.

use super::pages::{Page, Part};

/// What a command may start with, to be run.
const PROGRAMS: [&str; 5] = ["trivet", "trivet-check", "cat", "echo", "printf"];

/// Its commands are there to be timed.
const BENCHMARKS: &str = "docs/performance.md";

pub struct Example {
    /// `page:line`.
    pub place: String,
    pub command: String,
    /// In a `console` block, the lines below the command.
    pub shown: Option<Vec<String>>,
    /// Why it is not run.
    pub excuse: Option<String>,
}

/// The reason in `<!-- not run: REASON -->`.
fn stated_excuse(line: &str) -> Option<&str> {
    let (reason, _) = line.split_once("<!-- not run:")?.1.split_once("-->")?;
    Some(reason.trim()).filter(|reason| !reason.is_empty())
}

/// What the command itself shows that a test cannot count on.
fn evident_excuse(command: &str) -> Option<&'static str> {
    let words: Vec<&str> = command.split([' ', ',', '=']).collect();
    if !PROGRAMS.contains(&words[0]) {
        Some("it installs, builds or starts another program")
    } else if words.contains(&"--slurm") {
        Some("it needs Slurm")
    } else if words.contains(&"symbolicdata") {
        Some("it downloads a corpus")
    } else {
        let mut solvers = command.split("--solver").skip(1).filter_map(|rest| rest.split([' ', '=']).nth(1));
        let is_peer = |name: &str| name == "peers" || solvers::peers::all().iter().any(|peer| peer.name() == name);
        solvers.any(|names| names.split(',').any(is_peer)).then_some("it needs a peer")
    }
}

/// Such as `DIR` or `…`.
fn has_placeholder(command: &str) -> bool {
    let is_capitals = |word: &str| word.len() > 1 && word.chars().all(|c| c.is_ascii_uppercase());
    command.contains('…') || command.split([' ', '/', '.']).any(is_capitals)
}

/// Each command of a block, with the output below it.
fn commands(block: &Part) -> Vec<(String, Option<Vec<String>>)> {
    let text = block.text.replace("\\\n", " ");
    match block.language.as_deref() {
        Some("sh" | "bash") => {
            let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
            lines.map(|line| (line.into(), None)).collect()
        }
        Some("console") => {
            let exchange = |text: &str| {
                let mut lines = text.trim_end().lines().map(String::from);
                (lines.next().unwrap_or_default(), Some(lines.collect()))
            };
            format!("\n{text}").split("\n$ ").skip(1).map(exchange).collect()
        }
        _ => Vec::new(),
    }
}

/// The `trivet` commands in a line of prose, each with whether it has a table's cell to itself.
fn mentions(line: &str) -> Vec<(String, bool)> {
    let spans = line.split('`').skip(1).step_by(2).filter(|span| span.starts_with("trivet ") && !has_placeholder(span));
    spans.map(|span| (span.replace("\\|", "|"), line.contains(&format!("| `{span}` |")))).collect()
}

pub fn of(page: &Page) -> Vec<Example> {
    let page_excuse = (page.path == BENCHMARKS).then_some("it is a benchmark");

    let mut examples = Vec::new();
    let mut above = "";
    for part in &page.parts {
        let example = |command: String, shown, stated: Option<&str>| Example {
            place: format!("{}:{}", page.path, part.line),
            excuse: stated.or(page_excuse).or(evident_excuse(&command)).map(String::from),
            command,
            shown,
        };

        if part.language.is_some() {
            let stated = stated_excuse(above);
            examples.extend(commands(part).into_iter().map(|(command, shown)| example(command, shown, stated)));
        } else {
            for (command, is_cell) in mentions(&part.text) {
                let stated = if is_cell { stated_excuse(&part.text) } else { Some("it is part of a sentence") };
                examples.push(example(command, None, stated));
            }
        }
        above = &part.text;
    }
    examples
}
