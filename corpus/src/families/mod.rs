//! Systems of any size, from their formulas.

mod linkages;
mod minors;
mod standard;
mod sudoku;

use algebra::{Poly, Ring, System};

use crate::Error;

pub(crate) struct Family {
    pub name: &'static str,
    /// What follows the colon. `N` may be a range.
    pub argument: &'static str,
    pub summary: &'static str,
    kind: Kind,
}

enum Kind {
    /// The least size, the index of the first variable (the last is the size), and the equations.
    Standard(usize, usize, fn(&Ring, &[Poly]) -> Vec<Poly>),
    /// The least and greatest size, and whether the parameters stay variables.
    Linkage(usize, usize, bool, fn(usize, bool) -> System),
    Minors,
    Sudoku,
}

const MAX_SIZE: usize = 100;

const fn family(name: &'static str, summary: &'static str, kind: Kind) -> Family {
    let argument = match kind {
        Kind::Minors => "KxMxN",
        Kind::Sudoku => "PUZZLE",
        _ => "N",
    };
    Family { name, argument, summary, kind }
}

pub(crate) const ALL: &[Family] = &[
    family("cyclic", "cyclic n-roots", Kind::Standard(1, 1, standard::cyclic)),
    family("katsura", "Katsura's spin glass, in n + 1 variables", Kind::Standard(1, 0, standard::katsura)),
    family("noon", "Noonburg's neural network", Kind::Standard(2, 1, standard::noon)),
    family("eco", "Morgan's economic model", Kind::Standard(2, 1, standard::eco)),
    family("reimer", "Reimer's alternating power sums", Kind::Standard(1, 1, standard::reimer)),
    family("kss", "Wright–KSS, with one root of high multiplicity", Kind::Standard(2, 1, standard::kss)),
    family("minors", "the adjacent K×K minors of an M×N matrix", Kind::Minors),
    family("sudoku", "16 or 81 cells, row by row, with . or 0 for an empty one", Kind::Sudoku),
    family("fourbar", "four-bar linkages through n points", Kind::Linkage(2, 9, false, linkages::four_bar)),
    family(
        "fourbar-parametric",
        "the same, with the points as variables",
        Kind::Linkage(2, 9, true, linkages::four_bar),
    ),
    family("stephenson", "Stephenson-pattern structures", Kind::Linkage(2, MAX_SIZE, false, linkages::stephenson)),
    family(
        "stephenson-parametric",
        "the same, with the dimensions as variables",
        Kind::Linkage(2, MAX_SIZE, true, linkages::stephenson),
    ),
];

/// A family's name and an argument that it takes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member(pub &'static str, pub String);

fn find(name: &str) -> Option<&'static Family> {
    ALL.iter().find(|family| family.name == name)
}

/// How each generated family is named, as in `cyclic:N`, and a line on it.
pub fn families() -> impl Iterator<Item = (String, &'static str)> {
    ALL.iter().map(|family| (format!("{}:{}", family.name, family.argument), family.summary))
}

/// The members named by `family:n` or `family:m..n`, both ends included.
pub(crate) fn members(corpus: &str) -> Result<Vec<Member>, Error> {
    let failure = |cause: String| Error::Corpus { corpus: corpus.into(), cause };
    let (name, argument) = corpus.split_once(':').unwrap_or((corpus, ""));
    let family = find(name).ok_or_else(|| {
        let names = ALL.iter().map(|family| family.name).collect::<Vec<_>>().join(", ");
        failure(format!("no such file or folder, and not `classic`, `symbolicdata` or a family ({names})"))
    })?;
    let sizes = |text: &str, least: usize, most: usize| {
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        let range =
            from.parse().ok().zip(to.parse().ok()).filter(|&(from, to)| least <= from && from <= to && to <= most);
        range.map(|(from, to): (usize, usize)| from..=to)
    };

    let numbered = |least, most| {
        let advice = || format!("give a size from {least} to {most}, as in `{name}:5` or `{name}:3..6`");
        Ok(sizes(argument, least, most).ok_or_else(advice)?.map(|size| size.to_string()).collect())
    };
    let arguments: Result<Vec<String>, String> = match family.kind {
        Kind::Standard(least, ..) => numbered(least, MAX_SIZE),
        Kind::Linkage(least, most, ..) => numbered(least, most),
        Kind::Sudoku => sudoku::canonical(argument).map(|puzzle| vec![puzzle]),
        Kind::Minors => {
            let members = || {
                let [k, m, n] = argument.split(['x', ',', ':']).collect::<Vec<_>>().try_into().ok()?;
                let k = *sizes(k, 1, 6)?.start();
                let m = *sizes(m, k, 20)?.start();
                Some(sizes(n, k, MAX_SIZE)?.map(|n| format!("{k}x{m}x{n}")).collect())
            };
            members().ok_or_else(|| "give K up to 6, then M up to 20 and N up to 100, both at least K, as in `minors:2x3x5` or `minors:2x3x3..9`".into())
        }
    };
    Ok(arguments.map_err(failure)?.into_iter().map(|argument| Member(family.name, argument)).collect())
}

impl Member {
    pub(crate) fn name(&self) -> String {
        format!("{}-{}", self.0, self.1)
    }

    pub(crate) fn generate(&self) -> System {
        let numbers = || {
            self.1
                .split('x')
                .map(|number| number.parse().expect("an entry has a valid argument"))
                .collect::<Vec<usize>>()
        };
        match find(self.0).expect("entries name listed families").kind {
            Kind::Standard(_, first, equations) => {
                let (ring, variables) = ring((first..=numbers()[0]).map(|i| format!("x{i}")));
                System::new(ring.clone(), equations(&ring, &variables), Vec::new())
            }
            Kind::Linkage(_, _, is_parametric, system) => system(numbers()[0], is_parametric),
            Kind::Minors => minors::adjacent(numbers()[0], numbers()[1], numbers()[2]),
            Kind::Sudoku => sudoku::system(&self.1),
        }
    }
}

/// The ring over Q, and its variables.
fn ring(names: impl Iterator<Item = String>) -> (Ring, Vec<Poly>) {
    let ring = Ring::new(names, 0).expect("distinct names");
    let variables = (0..ring.arity()).map(|v| ring.power(v, 1)).collect();
    (ring, variables)
}
