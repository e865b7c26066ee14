//! Every link within the repository leads to a file, and to a heading there.

use std::path::Path;

use super::pages::{self, Page};
use crate::repository;

/// As GitHub makes them.
fn anchors(page: &Page) -> Vec<String> {
    let mut plain = Vec::new();
    let mut anchors = Vec::new();
    for heading in page.prose().filter(|part| part.text.starts_with('#')) {
        let title = heading.text.trim_start_matches('#').trim().to_lowercase();
        let anchor = title.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "").replace(' ', "-");

        let earlier = plain.iter().filter(|&own| *own == anchor).count();
        anchors.push(if earlier == 0 { anchor.clone() } else { format!("{anchor}-{earlier}") });
        plain.push(anchor);
    }
    anchors
}

fn targets(line: &str) -> Vec<String> {
    let outside_code: String = line.split('`').step_by(2).collect();
    let targets = outside_code.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    targets.filter(|target| !target.contains(':')).map(String::from).collect()
}

fn resolves(page: &Page, target: &str) -> bool {
    let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
    let has_anchor = |page: &Page| anchors(page).iter().any(|own| own == anchor);
    if file.is_empty() {
        return has_anchor(page);
    }

    let path = Path::new(&page.path).with_file_name(file).display().to_string();
    repository(&path).exists() && (anchor.is_empty() || has_anchor(&Page::read(&path)))
}

fn broken(page: &Page) -> Vec<String> {
    let links = page.prose().flat_map(|part| targets(&part.text).into_iter().map(|target| (part.line, target)));
    links
        .filter(|(_, target)| !resolves(page, target))
        .map(|(line, target)| format!("{}:{line}: {target}", page.path))
        .collect()
}

#[test]
fn every_link_resolves() {
    assert_eq!(pages::all().iter().flat_map(broken).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_missing_file_or_heading_is_found() {
    let text = "# The `a-b`'s use\n[a](#the-a-bs-use) [b](#other) `x[1](2)`\n[c](usage.md#commands) [d](usage.md#none) [e](none.md)";
    assert_eq!(
        broken(&Page::parse("docs/a.md", text)),
        ["docs/a.md:2: #other", "docs/a.md:3: usage.md#none", "docs/a.md:3: none.md"]
    );
}
