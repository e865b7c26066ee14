//! The reader of displays beside FriCAS itself.

use algebra::{Poly, Ring};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::file;
use crate::programs::{cases, output};

const VARIABLES: [&str; 4] = ["x", "y1", "zeta", "w"];
const TYPES: [&str; 5] = [
    "Polynomial(Integer)",
    "NewSparseMultivariatePolynomial(Integer, OrderedVariableList([x, y1, zeta, w]))",
    "Polynomial(Fraction(Integer))",
    "DistributedMultivariatePolynomial([x, y1, zeta, w], Fraction(Integer))",
    "Fraction(Polynomial(Integer))",
];

fn number(random: &mut SmallRng) -> String {
    let length = *[1, 1, 1, 2, 3, 8, 20, 90].choose(random).unwrap();
    (0..length).map(|_| char::from(random.random_range(b'1'..=b'9'))).collect()
}

fn polynomial(has_fractions: bool, random: &mut SmallRng) -> String {
    let mut text = String::from("0");
    for _ in 0..random.random_range(1..9) {
        text += [" + ", " - "].choose(random).unwrap();
        text += &if random.random_bool(0.3) { "1".into() } else { number(random) };
        if has_fractions && random.random_bool(0.6) {
            text += &format!("/{}", number(random));
        }
        for name in VARIABLES {
            text += &format!("*{name}^{}", [0, 0, 0, 1, 1, 2, 12].choose(random).unwrap());
        }
    }
    text
}

#[test]
#[ignore = "needs the programs that scripts/peers installs"]
fn lists_are_read_as_fricas_shows_them() {
    let ring = Ring::new(VARIABLES, 0).unwrap();
    let random = &mut SmallRng::seed_from_u64(1);
    let mut script = String::from(")set messages autoload off\n)set messages prompt none\n");
    let mut lists = Vec::new();
    for _ in 0..cases(100) {
        let kind = TYPES.choose(random).unwrap();
        let chain = |random: &mut SmallRng| -> Vec<String> {
            (0..random.random_range(1..4)).map(|_| polynomial(kind.contains("Fraction"), random)).collect()
        };
        let list: Vec<_> = (0..random.random_range(1..4)).map(|_| chain(random)).collect();
        let chains: Vec<String> = list.iter().map(|chain| format!("[{}]", chain.join(", "))).collect();

        let width = [40, 55, 77, 77, 120, 245].choose(random).unwrap();
        script += &format!(")set output length {width}\n)lisp (progn (princ \"@\") (terpri) (princ \"@\") (terpri))\n");
        script += &format!("[{}]::List(List({kind}))\n", chains.join(", "));
        lists.push(list);
    }

    let printed = output("fricas", &["-nosman"], &(script + ")quit\n"));
    let displays: Vec<&str> = printed.split("@\n@\n").skip(1).map(|shown| shown.split_once('\n').unwrap().1).collect();
    assert_eq!(displays.len(), lists.len(), "{printed}");

    let normal = |chain: &[Poly]| chain.iter().filter(|f| !f.is_zero()).map(Poly::normalized).collect::<Vec<_>>();
    for (display, list) in displays.iter().zip(&lists) {
        let (_folder, path) = file("display", display);
        let answer = corpus::read_zero_sets(&path, &ring).unwrap_or_else(|error| panic!("{error}\n{display}"));
        let found: Vec<_> = answer.components.iter().map(|component| normal(&component.equations)).collect();

        let parse = |chain: &Vec<String>| chain.iter().map(|text| ring.parse(text).unwrap()).collect::<Vec<_>>();
        let expected: Vec<_> = list.iter().map(|chain| normal(&parse(chain))).collect();
        assert_eq!(found, expected, "{display}");
    }
}
