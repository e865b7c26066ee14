//! The `classic` corpus: small members of the families, and worked examples from the literature.

use algebra::{Ring, System};

use super::{Entry, Source};
use crate::families::Member;

const MEMBERS: [(&str, usize, usize); 5] =
    [("cyclic", 3, 5), ("katsura", 2, 4), ("noon", 2, 3), ("eco", 4, 6), ("reimer", 2, 3)];

/// Name, variables, equations.
const EXAMPLES: [(&str, &[&str], &[&str]); 3] = [
    // Example 2.6 of Afzal, Kanwal, Pfister and Steidel (2013): one point of multiplicity 40.
    ("moeller-example", &["x1", "x2"], &["x2^10", "x1*x2^3 + x2^5", "x1^11"]),
    // Donati and Traverso (1989).
    ("donati-traverso", &["x", "y", "z", "t"], &["x^31 - x^6 - x - y", "x^8 - z", "x^10 - t"]),
    // The illustration of approximate triangular sets by Moreno Maza, Reid, Scott and Wu.
    ("equiprojectable-example", &["x", "y", "z"], &["z*x^2 - z*y", "x^2 - 4*y + y^2 + 2", "z*y^2 - 3*z*y + 3*z - 3"]),
];

pub(crate) fn entries() -> Vec<Entry> {
    let members = MEMBERS.iter().flat_map(|&(name, from, to)| {
        (from..=to).map(move |size| Entry::of_member(Member(name, size.to_string()), "classic"))
    });
    let examples = EXAMPLES.iter().map(|&(name, ..)| Entry {
        name: name.into(),
        origin: "classic".into(),
        source: Source::Example(name),
    });
    members.chain(examples).collect()
}

pub(crate) fn example(name: &str) -> System {
    let (_, variables, equations) =
        EXAMPLES.iter().find(|example| example.0 == name).expect("entries name listed examples");
    let ring = Ring::new(variables.iter().copied(), 0).expect("distinct names");
    System::parse(&ring, equations, &[]).expect("the examples are well formed")
}
