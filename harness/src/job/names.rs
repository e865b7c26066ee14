//! Choosing among known names.

use anyhow::{Result, anyhow};

pub fn choose<'a>(kind: &str, wanted: &[String], known: Vec<&'a str>) -> Result<Vec<&'a str>> {
    let mut chosen = Vec::new();
    for name in wanted {
        let matching: Vec<_> = known.iter().copied().filter(|known| name == "all" || name.trim() == *known).collect();
        matching.first().ok_or_else(|| anyhow!("there is no {kind} `{name}`; there are {}", known.join(", ")))?;
        chosen.extend(matching.into_iter().filter(|name| !chosen.contains(name)).collect::<Vec<_>>());
    }
    Ok(chosen)
}
