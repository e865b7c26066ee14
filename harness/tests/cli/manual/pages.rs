//! The README and the manual, as far as their Markdown matters here.

use std::fs;

use crate::repository;

pub struct Page {
    /// From the repository's root.
    pub path: String,
    pub parts: Vec<Part>,
}

/// A line of prose, or a fenced block.
pub struct Part {
    /// From 1.
    pub line: usize,
    /// `None` for prose.
    pub language: Option<String>,
    pub text: String,
}

impl Page {
    pub fn parse(path: &str, text: &str) -> Self {
        let mut lines = (1..).zip(text.lines());
        let mut parts = Vec::new();
        while let Some((line, first)) = lines.next() {
            let Some(language) = first.trim_start().strip_prefix("```") else {
                parts.push(Part { line, language: None, text: first.into() });
                continue;
            };

            let indent = &first[..first.len() - first.trim_start().len()];
            let inner = lines.by_ref().map(|(_, own)| own).take_while(|own| own.trim() != "```");
            let text = inner.map(|own| own.strip_prefix(indent).unwrap_or(own)).collect::<Vec<_>>().join("\n");
            parts.push(Part { line, language: Some(language.into()), text });
        }
        Self { path: path.into(), parts }
    }

    pub fn read(path: &str) -> Self {
        Self::parse(path, &fs::read_to_string(repository(path)).unwrap())
    }

    pub fn prose(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.language.is_none())
    }
}

pub fn all() -> Vec<Page> {
    let names = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut paths: Vec<String> = names.map(|name| format!("docs/{}", name.display())).collect();
    paths.retain(|path| path.ends_with(".md"));
    paths.push("README.md".into());
    paths.sort();

    paths.iter().map(|path| Page::read(path)).collect()
}
