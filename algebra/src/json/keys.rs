//! The keys of a file that its reader passes over.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::value::RawValue;

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The keys of the top object, under the empty name, and of the objects or lists of objects within it.
type Schema = [(&'static str, &'static str)];

const SYSTEM: &Schema = &[
    ("", "format variables parameters characteristic equations inequations inequalities imaginary"),
    ("imaginary", "variables characteristic equations inequations"),
];

const ANSWER: &Schema = &[
    (
        "",
        "format variables parameters characteristic kind sense facts equiprojectable components roots approximate_sets \
         witness_sets primary cases points regions samples every_component real_cases verification",
    ),
    ("facts", "dimension degree distinct real counting_polynomial primes real_dimension feasible"),
    ("roots", "multiplicity real certified coordinates"),
    ("witness_sets", "dimension degree reduced slices points"),
    ("approximate_sets", "degrees equations roots rho sd"),
    ("primary", "generators prime dimension embedded"),
    ("cases", "conditions components dimension solutions"),
];

/// A warning for each.
pub fn unknown_system_keys(text: &str) -> Vec<String> {
    unknown_keys(text, SYSTEM)
}

/// A warning for each.
pub fn unknown_answer_keys(text: &str) -> Vec<String> {
    unknown_keys(text, ANSWER)
}

fn unknown_keys(text: &str, schema: &Schema) -> Vec<String> {
    let top: Object<'_> = serde_json::from_str(text).unwrap_or_default();
    let mut warnings = Vec::new();
    for &(place, known) in schema {
        let objects: Vec<Object<'_>> = match top.get(place).map(|value| value.get()) {
            _ if place.is_empty() => vec![top.clone()],
            Some(inner) => serde_json::from_str(inner)
                .or_else(|_| serde_json::from_str(inner).map(|only| vec![only]))
                .unwrap_or_default(),
            None => continue,
        };
        let keys: BTreeSet<&String> = objects.iter().flat_map(Object::keys).collect();
        let within = if place.is_empty() { String::new() } else { format!(" in `{place}`") };
        let unknown = keys.into_iter().filter(|key| !known.split(' ').any(|name| name == *key));
        warnings.extend(unknown.map(|key| {
            format!(
                "the key `{:.60}`{within} is not known, and is passed over; the keys are {}",
                key.escape_debug().to_string(),
                known.replace(' ', ", ")
            )
        }));
    }
    warnings
}
