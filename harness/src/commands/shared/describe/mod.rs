//! Answers as text for people.

mod real;

use algebra::{Answer, Component, Enclosure, Kind, Poly, Root, Sense, System};
use corpus::{Format, Unfit};

pub use self::real::exact_point;
use crate::host::output::count;

/// Longer polynomials are for the answer file.
const MAX_SHOWN_CHARACTERS: usize = 2000;
const MAX_SHOWN_POINTS: usize = 200;

fn shown(text: String, poly: &Poly) -> String {
    match text.len() {
        0..=MAX_SHOWN_CHARACTERS => text,
        _ => format!("({} of up to {} bits; --json shows them)", count(poly.term_count(), "term"), poly.height()),
    }
}

/// The order in which coordinates are listed, which need not be the answer's.
struct Listing<'a> {
    names: &'a [String],
    /// Of each name, among the answer's coordinates.
    places: Vec<usize>,
}

impl<'a> Listing<'a> {
    /// The names are the answer's own.
    fn new(answer: &Answer, names: &'a [String]) -> Self {
        let own = answer.ring.coordinates();
        let place = |name: &String| own.iter().position(|other| other == name).expect("the same variables");
        Self { names, places: names.iter().map(place).collect() }
    }

    fn arranged<T: Clone>(&self, coordinates: &[T]) -> Vec<T> {
        self.places.iter().map(|&place| coordinates[place].clone()).collect()
    }

    fn point(&self, coordinates: &[Enclosure]) -> String {
        point(self.names, &self.arranged(coordinates))
    }
}

/// A system under these comments, and its format: text, or SMT-LIB for the conditions that text cannot hold.
pub fn system<'a>(system: &System, remarks: impl IntoIterator<Item = &'a String>) -> Result<(String, Format), Unfit> {
    let (text, format, mark) = match corpus::write(system, Format::Text) {
        Err(_) if system.is_real() => (corpus::write(system, Format::Smtlib)?, Format::Smtlib, ';'),
        text => (text?, Format::Text, '#'),
    };
    let comments: String = remarks.into_iter().map(|remark| format!("{mark} {remark}\n")).collect();
    Ok((comments + &text, format))
}

/// A sentence on the answer's variable order, if its components depend on that and it is not the given one.
pub fn order(answer: &Answer, names: &[String]) -> Option<String> {
    let is_triangular =
        (answer.kind != Kind::Primes && !answer.components.is_empty()) || !answer.approximate_sets.is_empty();
    let own = answer.ring.coordinates();
    (is_triangular && own != names).then(|| format!("The components are triangular in the order {}.", own.join(" > ")))
}

pub fn answer(answer: &Answer, solver: &str, monic: bool) -> String {
    answer_in_order(answer, solver, monic, answer.ring.coordinates())
}

/// Points have their coordinates in the order of `names`, which are the answer's own.
pub fn answer_in_order(answer: &Answer, solver: &str, monic: bool, names: &[String]) -> String {
    let listing = Listing::new(answer, names);
    if answer.kind.is_real() {
        return format!("{solver} over {}: {}", answer.ring, real::answer(answer, &listing));
    }

    let remark = order(answer, names).map(|sentence| sentence + "\n").unwrap_or_default();
    if !answer.cases.is_empty() {
        return cases(answer, solver, &remark) + &field_points(answer, &listing);
    }

    let mut text = format!("{solver} over {}: {}\n{remark}", answer.ring, headline(answer));
    for (place, own) in answer.components.iter().enumerate() {
        let invariants =
            answer.invariants.get(place).map(|(dimension, degree)| format!(": dimension {dimension}, degree {degree}"));
        text += &format!(
            "\nComponent {}{}\n{}",
            place + 1,
            invariants.unwrap_or_default(),
            component(own, answer.kind, monic)
        );
    }

    for (part, number) in answer.primary.iter().zip(1..) {
        let list = |polys: &[Poly]| polys.iter().map(|f| shown(f.to_string(), f)).collect::<Vec<_>>().join(", ");
        let embedded = if part.embedded { ", embedded" } else { "" };
        text += &format!(
            "\nPrimary ideal {number}: dimension {}{embedded}\n  ({})\n  with radical ({})\n",
            part.dimension,
            list(&part.generators),
            list(&part.prime)
        );
    }

    for (set, number) in answer.approximate_sets.iter().zip(1..) {
        text += &format!(
            "\nApproximate set {number}: degrees {:?}, sd {:.3e}, estimated coefficient error {:.1e}\n",
            set.degrees,
            set.sd,
            set.sd * set.rho
        );
        let line = |equation: &String| {
            if equation.len() > MAX_SHOWN_CHARACTERS {
                "  (a long polynomial; --json shows it)\n".into()
            } else {
                format!("  {equation} = 0\n")
            }
        };
        text.extend(set.equations.iter().map(line));
    }

    for (set, number) in answer.witness_sets.iter().zip(1..) {
        let reduced = if set.reduced { "" } else { ", not reduced" };
        text += &format!("\nComponent {number}: dimension {}, degree {}{reduced}\n", set.dimension, set.degree);
        text.extend(set.points.iter().take(1).map(|sample| format!("  through {}\n", listing.point(sample))));
    }

    if !answer.roots.is_empty() {
        text += "\nRoots\n";
    }
    text.extend(answer.roots.iter().map(|own| root(&listing, own)));
    text + &field_points(answer, &listing)
}

fn field_points(answer: &Answer, listing: &Listing<'_>) -> String {
    let Some(points) = &answer.points else { return String::new() };
    let mut points: Vec<_> = points.iter().map(|point| listing.arranged(point)).collect();
    if !listing.places.is_sorted() {
        points.sort();
    }

    let line = |point: &Vec<_>| {
        let values = listing.names.iter().zip(point).map(|(name, value)| format!("{name} = {value}"));
        format!("  {}\n", values.collect::<Vec<_>>().join(", "))
    };
    let more = if points.len() > MAX_SHOWN_POINTS { "  (--json shows the others)\n" } else { "" };
    let lines: String = points.iter().take(MAX_SHOWN_POINTS).map(line).collect();
    format!("\n{} in GF({})\n{lines}{more}", count(points.len(), "point"), answer.ring.characteristic())
}

fn cases(answer: &Answer, solver: &str, remark: &str) -> String {
    let parameters = answer.parameters.join(", ");
    let mut text =
        format!("{solver} over {}: {} on {parameters}\n{remark}", answer.ring, count(answer.cases.len(), "case"));
    for (case, number) in answer.cases.iter().zip(1..) {
        let solutions = match (case.dimension, case.solutions) {
            (..0, _) => "no solution".into(),
            (0, Some(solutions)) => count(solutions, "solution"),
            (0, None) => "finitely many solutions".into(),
            (dimension, _) => format!("infinitely many solutions, of dimension {dimension}"),
        };
        text += &format!("\nCase {number}: {solutions}\n");
        for (values, place) in case.conditions.iter().zip(0..) {
            text += &format!("{} {}\n", if place == 0 { "if" } else { "or" }, condition(values));
        }
        let sets: Vec<String> = case.components.iter().map(|set| component(set, Kind::Primes, false)).collect();
        text += &sets.join("  or\n");
    }
    text
}

fn condition(values: &Component) -> String {
    let relation = |polys: &[Poly], sign: &str| {
        polys.iter().map(|f| format!("{} {sign} 0", shown(f.to_string(), f))).collect::<Vec<_>>()
    };
    let relations = [relation(&values.equations, "="), relation(&values.inequations, "!=")].concat();
    if relations.is_empty() { "the parameters have any values".into() } else { relations.join(", ") }
}

fn component(component: &Component, kind: Kind, monic: bool) -> String {
    if component.equations.is_empty() && component.inequations.is_empty() {
        return "  every point\n".into();
    }
    let write = if monic { Poly::to_monic_string } else { Poly::to_string };
    let listed = if kind == Kind::Primes { component.clone() } else { component.with_initials() }.inequations;
    let first_mentions = listed
        .iter()
        .enumerate()
        .filter(|(i, h)| !listed[..*i].iter().any(|other| other.normalized() == h.normalized()));
    let equations = component.equations.iter().map(|f| format!("  {} = 0\n", shown(write(f), f)));
    equations.chain(first_mentions.map(|(_, h)| format!("  {} != 0\n", shown(h.normalized().to_string(), h)))).collect()
}

pub fn point(names: &[String], coordinates: &[Enclosure]) -> String {
    names.iter().zip(coordinates).map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

fn root(listing: &Listing<'_>, root: &Root) -> String {
    let remarks = [
        root.multiplicity.filter(|&m| m > 1).map(|m| format!("multiplicity {m}")),
        (!root.certified).then(|| "not certified".into()),
    ];
    let remarks = remarks.into_iter().flatten().collect::<Vec<_>>().join(", ");
    format!(
        "  {}{}\n",
        listing.point(&root.coordinates),
        if remarks.is_empty() { remarks } else { format!("  ({remarks})") }
    )
}

fn headline(answer: &Answer) -> String {
    let facts = &answer.facts;
    let is_points = answer.kind == Kind::Points;
    if facts.dimension == Some(-1) {
        return "no solution".into();
    }

    let noun = if is_points && facts.dimension.is_none() { "isolated root" } else { "distinct root" };
    let parts = [
        facts.dimension.map(|dimension| format!("dimension {dimension}")),
        (!is_points || !answer.approximate_sets.is_empty()).then(|| count(answer.component_count(), "component")),
        facts.distinct.or(is_points.then_some(answer.roots.len() as u64)).map(|distinct| count(distinct, noun)),
        facts.degree.filter(|_| facts.degree != facts.distinct).map(|degree| format!("{degree} with multiplicity")),
        facts.real.map(|real| format!("{real} real")),
        (is_points && facts.distinct.is_none()).then(|| "there may be curves besides".into()),
        (answer.sense == Sense::Kalkbrener).then(|| "the solution set is their closure".into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
