//! SMT-LIB's QF_NRA.

use std::cmp::Ordering;

use algebra::Poly;
use corpus::{Format, write};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rug::Rational;

use crate::pasted::{assert_refused, assert_same, value_at};
use crate::{file, read};

fn script(assertion: &str) -> String {
    format!("(declare-fun x () Real)(declare-const y Real)\n(assert {assertion})\n(check-sat)")
}

#[test]
fn a_script_is_read_whatever_it_says_about_itself() {
    let whole = "; a comment (\n(set-info :source |two\nlines; )|)(set-info :status unsat)(set-info :a \"b\"\")\")\n\
        (set-option :produce-models true)(set-logic QF_NRA)(declare-fun |x| () Real)(declare-fun y () Real)\n\
        (define-fun r () Real (+ (* x x) (* y y)))(define-fun p () Bool (< 0 x 0.5))\n\
        (assert (! (= r 1.0) :named circle))(assert p)(check-sat)(get-model)(exit)(assert false)";
    let swapped = script("(let ((x y) (y x)) (and (= (+ (* x x) (* y y)) 1) (> y 0) (> (/ y -2) (/ (- 1) 4))))");
    assert_same("variables: x, y\n0 < x < 1/2 and x^2 + y^2 = 1", &[whole, &swapped]);

    let (folder, _) = file("disc.smt2", whole);
    let entries = corpus::open(folder.path().to_str().unwrap()).unwrap();
    assert!(entries[0].name() == "disc" && entries[0].load().unwrap().is_real());
}

#[test]
fn what_is_beyond_the_logic_is_refused_with_its_place() {
    assert_refused(&[
        (&script("(forall ((z Real)) (> z x))"), "f:2:9: quantifiers"),
        (&script("(> (/ 1 x) 0)"), "f:2:12: only a constant can be a divisor"),
        (&script("(> (/ x (- 1 1)) 0)"), "f:2:12: division by zero"),
        (&script("(> (sin x) 0)"), "f:2:12: `sin` is no function"),
        (&script("(> z 0)"), "f:2:12: `z` is not declared"),
        (&script("(and (let ((z x)) (> z 0)) (> z 0))"), "`z` is not declared"),
        (&script("(let ((z x) (z y)) true)"), "binds `z` twice"),
        (&script("(> x #x1f)"), "f:2:14: `#x1f` is no numeral"),
        (&script("(and x true)"), "needs a formula"),
        (&script("(= x true)"), "needs a real term"),
        (&script("(not true false)"), "cannot take 2 arguments"),
        (&script("(+ x 1)"), "`assert` needs a formula"),
        (&script("(> x 0"), "f:2:1: this `(` is never closed"),
        (&script("(> |x 0)"), "f:2:12: this `|` is never closed"),
        (&script("true)(push 1"), "`push` is not read"),
        (&(script("true") + "(check-sat)"), "f:3:12: a second `check-sat`"),
        (&(script("true") + "(assert false)"), "f:3:12: an assertion after"),
        ("(declare-const n Int)", "f:1:18: only variables of the sort `Real`"),
        ("(declare-fun p () Bool)", "f:1:19: only variables of the sort `Real`"),
        ("(declare-fun f (Real) Real)", "a function with arguments"),
        ("(declare-const x Real)(declare-const |x| Real)", "f:1:38: `x` already has a meaning"),
        ("(assert (> x 0))(declare-const x Real)", "`x` is not declared"),
        ("(set-logic QF_NRA)(minimize x)", "the command `minimize` is not read"),
    ]);
}

#[test]
fn depth_costs_no_stack_and_growth_meets_a_limit() {
    let nested = |opening: &str, core: &str, depth| [opening.repeat(depth), core.into(), ")".repeat(depth)].concat();
    let doubled = |first: &str, step: &str, last: &str| {
        script(&format!("(let ((a {first})) {})", nested(&format!("(let ((a {step})) "), last, 100)))
    };
    let deep = [
        script(&nested("(not ", "(> x 0)", 100_000)),
        script(&nested("(and true ", "(> x 0)", 100_000)),
        script(&format!("(> {} 0)", nested("(- ", "x", 100_000))),
        doubled("(> x 0)", "(and a a)", "a"),
    ];
    assert_same("variables: x, y\nx > 0", &deep.each_ref().map(String::as_str));

    let parities = nested("(xor (> x y) ", "(> x 0)", 23);
    assert_refused(&[
        (&doubled("x", "(* a a)", "(> a 0)"), "the degree is above the limit"),
        (&doubled("(+ x y 1)", "(* a a)", "(> a 0)"), "the limit of 500 MB"),
        (&doubled("3", "(* a a)", "(> a x)"), "the limit of 500 MB"),
        (&doubled("x", "(ite (> x y) a a)", "(> a 0)"), "the limit of 500 MB"),
        (&script(&parities), "the limit of 1,000,000 conditions"),
        (&doubled("(> x 0)", "(and (> y 0) (or (> y 1) a))", "a"), "nest more than 50"),
    ]);
}

#[test]
fn each_symbol_has_its_own_name_and_is_written_as_it_was() {
    let symbols = ["x.1", "smt_x_2e_1", "smt_y", "|a b|", "|1|", "|let|", "||", "|x[1, 2]|", "|x[1,2]|", "|α|", "?v_0"];
    let declarations: String = symbols.iter().map(|symbol| format!("(declare-fun {symbol} () Real)\n")).collect();
    let system = read(format!("{declarations}(assert (> (+ {}) 0))", symbols.join(" "))).unwrap();
    assert_eq!(system.ring.variables()[..3], ["smt_x_2e_1", "smt_smt_5f_x_5f_2e_5f_1", "smt_y"]);

    let through_text = read(write(&system, Format::Text).unwrap()).unwrap();
    let written = write(&through_text, Format::Smtlib).unwrap();
    assert!(written.contains(&declarations), "{written}");
    assert_eq!(read(written), Ok(system));
}

#[test]
fn the_writer_pins_radicals_and_refuses_what_it_would_change() {
    let written = |text: &str| write(&read(text).unwrap(), Format::Smtlib).map_err(|unfit| unfit.to_string());
    let pinned = "(assert (= (+ (* |sqrt(2)| |sqrt(2)|) (- 2)) 0))\n(assert (>= |sqrt(2)| 0))\n";
    assert!(written("x > sqrt(2)").unwrap().contains(pinned));

    let power = written("x^99999 > y^35").unwrap();
    assert!(power.len() < 1000 && read(power) == read("x^99999 > y^35"));

    for (text, cause) in [
        ("x^2 + 1", "complex solutions"),
        ("field: 7\nx", "a prime field"),
        ("parameters: a\nx > a", "parameters"),
        ("ite > 0", "the name of one of its functions"),
    ] {
        assert!(written(text).is_err_and(|error| error.contains(cause)), "{text}");
    }
}

/// Makes terms together with their values at one point.
struct Maker {
    rng: SmallRng,
    /// What `x` and `y` stand for here.
    scope: [Rational; 2],
}

impl Maker {
    fn pick(&mut self, words: &'static str) -> &'static str {
        let words: Vec<&str> = words.split(' ').collect();
        words[self.rng.random_range(0..words.len())]
    }

    fn several<T>(&mut self, make: impl Fn(&mut Self) -> (String, T)) -> (String, Vec<T>) {
        let count = self.rng.random_range(2..=3);
        let (texts, values): (Vec<String>, Vec<T>) = (0..count).map(|_| make(self)).unzip();
        (texts.join(" "), values)
    }

    fn choice<T>(&mut self, depth: u32, make: fn(&mut Self, u32) -> (String, T)) -> (String, T) {
        let (condition, holds) = self.formula(depth);
        let [then, otherwise] = [make(self, depth), make(self, depth)];
        (format!("(ite {condition} {} {})", then.0, otherwise.0), if holds { then.1 } else { otherwise.1 })
    }

    fn term(&mut self, depth: u32) -> (String, Rational) {
        let operator = self.pick(if depth == 0 { "x y x y 0.5 2" } else { "x + - * / neg ite" });
        match operator {
            "x" | "y" => (operator.into(), self.scope[usize::from(operator == "y")].clone()),
            "0.5" => (operator.into(), (1, 2).into()),
            "2" => (operator.into(), 2.into()),
            "ite" => self.choice(depth - 1, Self::term),
            "neg" | "/" => match self.term(depth - 1) {
                (text, value) if operator == "neg" => (format!("(- {text})"), -value),
                (text, value) => (format!("(/ {text} (- 1.5) (/ 1 3))"), value * -2),
            },
            _ => {
                let (texts, values) = self.several(|maker| maker.term(depth - 1));
                let value = values.into_iter().reduce(|left, right| match operator {
                    "+" => left + right,
                    "-" => left - right,
                    _ => left * right,
                });
                (format!("({operator} {texts})"), value.unwrap())
            }
        }
    }

    fn formula(&mut self, depth: u32) -> (String, bool) {
        let operator = self.pick(if depth == 0 { "< <= = >= > distinct" } else { "< = and or => xor iff not ite let" });
        match operator {
            "ite" => self.choice(depth - 1, Self::formula),
            "not" => {
                let (text, holds) = self.formula(depth - 1);
                (format!("(not {text})"), !holds)
            }
            "let" => {
                let [first, second] = [self.term(1), self.term(0)];
                let outer = std::mem::replace(&mut self.scope, [first.1, second.1]);
                let (body, holds) = self.formula(depth - 1);
                self.scope = outer;
                (format!("(let ((x {}) (y {})) {body})", first.0, second.0), holds)
            }
            "and" | "or" | "=>" | "xor" | "iff" => {
                let (texts, values) = self.several(|maker| maker.formula(depth - 1));
                let holds = match operator {
                    "and" => !values.contains(&false),
                    "or" => values.contains(&true),
                    "=>" => values.into_iter().rev().reduce(|conclusion, premise| !premise || conclusion).unwrap(),
                    "xor" => values.into_iter().filter(|&value| value).count() % 2 == 1,
                    _ => values.iter().all(|&value| value == values[0]),
                };
                (format!("({} {texts})", operator.replace("iff", "=")), holds)
            }
            _ => {
                let (texts, values) = self.several(|maker| maker.term(depth.min(2)));
                let is_linked = |pair: &[Rational]| match pair[0].cmp(&pair[1]) {
                    Ordering::Less => operator.contains('<'),
                    Ordering::Equal => operator.contains('='),
                    Ordering::Greater => operator.contains('>'),
                };
                let holds = match operator {
                    "distinct" => (1..values.len()).all(|place| !values[..place].contains(&values[place])),
                    _ => values.windows(2).all(is_linked),
                };
                (format!("({operator} {texts})"), holds)
            }
        }
    }
}

#[test]
fn a_random_formula_has_the_truth_that_direct_evaluation_gives() {
    let mut true_ones = 0;
    for seed in 0..500 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let point = [(); 2].map(|()| Rational::from((rng.random_range(-2..=4), 2)));
        let (text, holds) = Maker { rng, scope: point.clone() }.formula(1 + seed as u32 % 2);
        true_ones += usize::from(holds);

        let system = read(script(&text)).unwrap();
        let rewritten = [Format::Text, Format::Smtlib].map(|format| read(write(&system, format).unwrap()).unwrap());
        for system in rewritten.iter().chain([&system]) {
            let mut sign = |poly: &Poly| Some(value_at(poly, &point).cmp0());
            assert_eq!(system.formula().truth(&mut sign), Some(holds), "{text} at {point:?}");
        }
    }
    assert!((100..400).contains(&true_ones), "{true_ones}");
}
