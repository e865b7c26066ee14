//! Systems of any size, from their formulas.

use algebra::{Poly, Ring, System};

use crate::{Entry, Error, Source};

const MAX_SIZE: usize = 100;

pub(crate) struct Family {
    pub name: &'static str,
    pub summary: &'static str,
    min_size: usize,
    /// The index of the first variable; the last is the size.
    first_index: usize,
    equations: fn(&Ring, &[Poly]) -> Vec<Poly>,
}

pub(crate) const ALL: [Family; 5] = [
    Family { name: "cyclic", summary: "cyclic n-roots", min_size: 1, first_index: 1, equations: cyclic },
    Family {
        name: "katsura",
        summary: "Katsura's spin glass, in n + 1 variables",
        min_size: 1,
        first_index: 0,
        equations: katsura,
    },
    Family { name: "noon", summary: "Noonburg's neural network", min_size: 2, first_index: 1, equations: noon },
    Family { name: "eco", summary: "Morgan's economic model", min_size: 2, first_index: 1, equations: eco },
    Family {
        name: "reimer",
        summary: "Reimer's alternating power sums",
        min_size: 1,
        first_index: 1,
        equations: reimer,
    },
];

pub(crate) fn entry(name: &'static str, size: usize, origin: &str) -> Entry {
    Entry { name: format!("{name}-{size}"), origin: origin.into(), source: Source::Family(name, size) }
}

/// The members named by `family:n` or `family:m..n`, both ends included.
pub(crate) fn entries(corpus: &str) -> Result<Vec<Entry>, Error> {
    let failure = |cause: String| Error::Corpus { corpus: corpus.into(), cause };
    let (name, sizes) = corpus.split_once(':').unwrap_or((corpus, ""));
    let family = ALL.iter().find(|family| family.name == name).ok_or_else(|| {
        let names = ALL.map(|family| family.name).join(", ");
        failure(format!("no such file or folder, and not `classic`, `symbolicdata` or a family ({names})"))
    })?;
    let (from, to) = sizes.split_once("..").unwrap_or((sizes, sizes));
    match (from.parse(), to.parse()) {
        (Ok(from), Ok(to)) if family.min_size <= from && from <= to && to <= MAX_SIZE => {
            Ok((from..=to).map(|size| entry(family.name, size, family.name)).collect())
        }
        _ => Err(failure(format!(
            "give a size from {} to {MAX_SIZE}, as in `{name}:5` or `{name}:3..6`",
            family.min_size
        ))),
    }
}

pub(crate) fn generate(name: &str, size: usize) -> System {
    let family = ALL.iter().find(|family| family.name == name).expect("entries name listed families");
    let ring = Ring::new((family.first_index..=size).map(|i| format!("x{i}")), 0).expect("distinct names");
    let variables: Vec<Poly> = (0..ring.arity()).map(|v| ring.power(v, 1)).collect();
    System::new(ring.clone(), (family.equations)(&ring, &variables), Vec::new())
}

fn sum(ring: &Ring, terms: impl Iterator<Item = Poly>) -> Poly {
    terms.fold(ring.zero(), |sum, term| &sum + &term)
}

fn cyclic(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let n = x.len();
    let run =
        |start: usize, length: usize| (start..start + length).fold(ring.constant(1), |product, i| &product * &x[i % n]);
    let sums = (1..n).map(|length| sum(ring, (0..n).map(|start| run(start, length))));
    sums.chain([&run(0, n) - &ring.constant(1)]).collect()
}

fn katsura(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let n = x.len() as isize - 1;
    let u = |i: isize| x.get(i.unsigned_abs()).cloned().unwrap_or_else(|| ring.zero());
    let convolutions = (0..n).map(|m| &sum(ring, (-n..=n).map(|i| &u(i) * &u(m - i))) - &u(m));
    convolutions.chain([&sum(ring, (-n..=n).map(u)) - &ring.constant(1)]).collect()
}

fn noon(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let (squares, ten) = (sum(ring, x.iter().map(|x| x.pow(2))), ring.constant(10));
    x.iter().map(|x| &(x * &(&(&ten * &(&squares - &x.pow(2))) - &ring.constant(11))) + &ten).collect()
}

fn eco(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let (last, x) = x.split_last().expect("at least two variables");
    let lagged = |k: usize| &x[k - 1] + &sum(ring, x.iter().zip(&x[k..]).map(|(a, b)| a * b));
    let balances = (1..=x.len()).map(|k| &(&lagged(k) * last) - &ring.constant(k));
    balances.chain([&sum(ring, x.iter().cloned()) + &ring.constant(1)]).collect()
}

fn reimer(ring: &Ring, x: &[Poly]) -> Vec<Poly> {
    let power_sum = |exponent: u32| {
        sum(ring, x.iter().zip([2, -2].iter().cycle()).map(|(x, &c)| &ring.constant(c) * &x.pow(exponent)))
    };
    (2..=x.len() as u32 + 1).map(|exponent| &power_sum(exponent) - &ring.constant(1)).collect()
}
