//! A model, as z3 and cvc5 print it.

use algebra::real::{Number, RealPoint};
use algebra::{Poly, Ring, Sample};
use rug::{Integer, Rational};

/// Deeper than any value that either program prints.
const MAX_NESTING: usize = 20;

/// The values of `x1`, `x2`, … as a point; `None` if one cannot be read.
pub(super) fn sample(ring: &Ring, model: &str, digits: u32) -> Option<Sample> {
    let line = RealPoint::origin(&Ring::new(["x"], 0).ok()?).ok()?;
    let definitions: Vec<(&str, &str)> = model.split("(define-fun ").skip(1).filter_map(definition).collect();
    definitions.first()?;

    let mut sample = Sample::new(Vec::new(), Vec::new());
    for (variable, name) in ring.coordinates().iter().enumerate() {
        // A variable that does not matter may be left out.
        let text = definitions.iter().find(|(own, _)| own == name).map_or("0", |(_, value)| value);
        let alone = line.with(0, number(&line, text)?).to_sample(digits);
        sample.coordinates.extend(alone.coordinates);
        sample.equations.extend(alone.equations.iter().map(|equation| in_variable(equation, ring, variable)));
    }
    Some(sample)
}

/// The name, and the text from the value on.
fn definition(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once(' ')?;
    Some((name, rest.split_once("Real").map_or("", |(_, value)| value.trim_start())))
}

/// The real number that starts the text.
fn number(line: &RealPoint, text: &str) -> Option<Number> {
    let roots = |poly: &str| line.roots(&line.ring().parse(poly).ok()?, 0);

    // cvc5: `(_ real_algebraic_number <1*x^2 + (-2), (5/4, 3/2)>)`
    if let Some(rest) = text.strip_prefix("(_ real_algebraic_number <") {
        let (poly, interval) = rest.split_once('>')?.0.split_once(',')?;
        let (low, high) = interval.trim_matches([' ', '(', ')']).split_once(',')?;
        let end = |text: &str| text.trim().parse::<Rational>().ok().map(Number::from);
        let (low, high) = end(low).zip(end(high))?;
        let is_inside = |root: &Number| line.compare(root, &low).is_gt() && line.compare(root, &high).is_lt();
        return roots(poly)?.into_iter().find(is_inside);
    }

    // z3: `(root-obj (+ (^ x 2) (- 2)) 1)`
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    if let ["(", "root-obj", rest @ ..] = &words[..] {
        let (poly, rest) = infix(rest, 0)?;
        let index: usize = rest.first()?.parse().ok()?;
        return roots(&poly)?.into_iter().nth(index.checked_sub(1)?);
    }

    let (value, _) = infix(&words, 0).filter(|(value, _)| !value.contains('x'))?;
    roots(&format!("x = {value}"))?.pop()
}

/// The first term, with its operators between their operands, and the words after it.
fn infix<'a>(words: &'a [&'a str], nesting: usize) -> Option<(String, &'a [&'a str])> {
    let ["(", operator @ ("+" | "-" | "*" | "/" | "^"), inside @ ..] = words else {
        return words.split_first().map(|(word, rest)| (word.to_string(), rest));
    };
    (nesting < MAX_NESTING).then_some(())?;

    let mut operands = Vec::new();
    let mut rest = inside;
    while *rest.first()? != ")" {
        let (operand, after) = infix(rest, nesting + 1)?;
        operands.push(operand);
        rest = after;
    }
    let sign = if *operator == "-" && operands.len() == 1 { "-" } else { "" };
    Some((format!("({sign}{})", operands.join(operator)), &rest[1..]))
}

fn in_variable(univariate: &Poly, ring: &Ring, variable: usize) -> Poly {
    let moved = |(exponents, coefficient): (Vec<u32>, Integer)| {
        let mut monomial = vec![0; ring.arity()];
        monomial[variable] = exponents[0];
        (monomial, coefficient)
    };
    ring.polynomial(univariate.terms().map(moved))
}
