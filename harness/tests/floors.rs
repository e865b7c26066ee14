//! No module imports one above it, or one beside it. The floors are those of the diagram in `docs/development.md`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// Without comments, and without the tests at the end of the file.
fn code(text: &str) -> String {
    let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The paths at the start of a text such as `a::{b, c::d}`.
fn paths(text: &str) -> Vec<Vec<&str>> {
    let text = text.trim_start();
    let Some(inner) = text.strip_prefix('{') else {
        let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        let tails = rest.strip_prefix("::").map_or_else(|| vec![Vec::new()], paths);
        return tails.into_iter().map(|tail| [vec![name], tail].concat()).collect();
    };

    let mut found = paths(inner);
    let mut depth = 0;
    for (offset, mark) in inner.match_indices(['{', '}', ',']) {
        match (mark, depth) {
            ("}", 0) => break,
            (",", 0) => found.extend(paths(&inner[offset + 1..])),
            _ => depth += i32::from(mark == "{") - i32::from(mark == "}"),
        }
    }
    found.retain(|path| !path[0].is_empty());
    found
}

/// What a module names within its crate, as paths from the crate's root.
fn imports<'a>(module: &[&'a str], code: &'a str) -> Vec<Vec<&'a str>> {
    let absolute = code.split("crate::").skip(1).flat_map(paths);
    let starts = code.match_indices("super::").filter(|(offset, _)| !code[..*offset].ends_with("super::"));
    let relative = starts.flat_map(|(offset, _)| paths(&code[offset..])).map(|path| {
        let ups = path.iter().take_while(|&&name| name == "super").count();
        [&module[..module.len() - ups], &path[ups..]].concat()
    });
    absolute.chain(relative).collect()
}

/// `line` is a row of the diagram: a crate or a folder in one, and its floors from the bottom.
fn faults(line: &str) -> Vec<String> {
    let (place, diagram) = line.split_once(' ').unwrap();
    let floors = diagram
        .split('→')
        .enumerate()
        .flat_map(|(floor, names)| names.split_whitespace().map(move |name| (name, floor)));
    let floors: BTreeMap<&str, usize> = floors.collect();
    let (package, folder) = place.split_once('/').map_or((place, None), |(package, folder)| (package, Some(folder)));
    let source = root().join(package).join("src");

    // What the root hands on counts as the module's that it comes from.
    let top = code(&fs::read_to_string(source.join("lib.rs")).unwrap_or_default());
    let exports: Vec<Vec<&str>> = top.split("pub use ").skip(1).flat_map(paths).collect();
    let depth = usize::from(folder.is_some());

    let mut faults = Vec::new();
    for file in sources(&source.join(folder.unwrap_or_default())) {
        let Some(name) = file.strip_prefix(&source).unwrap().to_str().unwrap().strip_suffix(".rs") else { continue };
        let module: Vec<&str> = name.split('/').filter(|part| !["mod", "lib", "main"].contains(part)).collect();
        let Some(&own) = module.get(depth) else { continue };
        let Some(floor) = floors.get(own) else {
            faults.push(format!("{place}: `{own}` has no floor in the diagram"));
            continue;
        };

        let code = code(&fs::read_to_string(&file).unwrap());
        for path in imports(&module, &code) {
            let is_module = source.join(path[0]).is_dir() || source.join(format!("{}.rs", path[0])).exists();
            let path = exports.iter().find(|export| !is_module && export.last() == path.first()).unwrap_or(&path);
            let Some(&other) = path.get(depth).filter(|_| folder.is_none_or(|folder| folder == path[0])) else {
                continue;
            };
            if other != own && floors.get(other).is_none_or(|below| below >= floor) {
                faults.push(format!("{package}/src/{name}.rs imports `{other}`, which is not below `{own}`"));
            }
        }
    }
    faults
}

#[test]
fn every_module_imports_only_from_lower_floors() {
    let page = fs::read_to_string(root().join("docs/development.md")).unwrap();
    let diagram = page.split("```floors\n").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(diagram.lines().flat_map(faults).collect::<Vec<_>>(), [""; 0]);

    for entry in fs::read_dir(root()).unwrap().map(Result::unwrap).filter(|entry| entry.path().join("src").is_dir()) {
        let name = entry.file_name().into_string().unwrap();
        assert!(diagram.lines().any(|line| line.split(' ').next() == Some(&name)), "{name} is not in the diagram");
    }
}

#[test]
fn a_diagram_that_is_upside_down_or_incomplete_is_refused() {
    assert!(
        faults("solvers peers → backends → engines → progress solver")
            .iter()
            .any(|fault| fault.contains("imports `solver`"))
    );
    assert!(faults("solvers/backends gtz").iter().any(|fault| fault.contains("`moeller` has no floor")));
    assert_eq!(imports(&["a", "b"], "use super::super::{c::D, e}; crate::f()"), [&["f"][..], &["c", "D"], &["e"]]);
}
