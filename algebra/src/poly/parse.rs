//! Reading polynomials: sums, products, powers, brackets and division by constants.

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::{Poly, Ring};

const MAX_NESTING: usize = 200;
const MAX_DEGREE: u64 = 1_000_000;
/// The most bits, counting a word for each exponent vector, that one product or power may be expected to take.
const MAX_EXPANSION_BITS: f64 = 2e9;

/// Why a text is not a polynomial of the ring.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct ParseError {
    /// Where the fault starts, in bytes from the start of the text.
    pub offset: usize,
    pub cause: String,
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit()
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name)
}

impl Ring {
    /// Reads a polynomial such as `x^2*y - 3/4*(x + 1)^3`, and clears its denominators.
    pub fn parse(&self, text: &str) -> Result<Poly, ParseError> {
        let indices = self.variables().iter().enumerate().map(|(i, name)| (name.as_str(), i)).collect();
        let mut parser = Parser { ring: self, indices, text, offset: 0, nesting: 0 };
        let (numerator, _) = parser.sum()?;
        match parser.peek() {
            None => Ok(numerator),
            Some(')') => parser.fail("this `)` closes nothing"),
            Some(c) => parser.fail(format!("expected an operator, found `{c}`")),
        }
    }
}

/// `coefficient * monomial * bracket`; most terms have no bracket and cost no polynomial arithmetic.
struct Term {
    coefficient: Rational,
    monomial: Vec<u32>,
    bracket: Option<Poly>,
    degree: u64,
}

enum Atom {
    Number(Rational),
    Variable(usize),
    Bracket(Poly, Integer),
}

struct Parser<'a> {
    ring: &'a Ring,
    indices: FxHashMap<&'a str, usize>,
    text: &'a str,
    offset: usize,
    nesting: usize,
}

impl<'a> Parser<'a> {
    fn fail<T>(&self, cause: impl Into<String>) -> Result<T, ParseError> {
        Err(ParseError { offset: self.offset, cause: cause.into() })
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.offset..];
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.text[self.offset..].chars().next()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek();
        let found = self.text[self.offset..].starts_with(token);
        if found {
            self.offset += token.len();
        }
        found
    }

    /// A numerator and its denominator.
    fn sum(&mut self) -> Result<(Poly, Integer), ParseError> {
        let mut terms = vec![self.term()?];
        while matches!(self.peek(), Some('+' | '-')) {
            terms.push(self.term()?);
        }
        let denominator = terms.iter().fold(Integer::from(1), |d, term| d.lcm(term.coefficient.denom()));
        let (mut plain, mut summands) = (Vec::new(), Vec::new());
        for term in terms {
            let (numerator, own) = term.coefficient.into_numer_denom();
            let scaled = (term.monomial, numerator * Integer::from(denominator.div_exact_ref(&own)));
            match term.bracket {
                None => plain.push(scaled),
                Some(bracket) => summands.push(&bracket * &self.ring.polynomial([scaled])),
            }
        }
        summands.push(self.ring.polynomial(plain));
        Ok((Poly::sum(self.ring, summands), denominator))
    }

    fn term(&mut self) -> Result<Term, ParseError> {
        let mut term = Term { coefficient: 1.into(), monomial: vec![0; self.ring.arity()], bracket: None, degree: 0 };
        let mut dividing = false;
        loop {
            while let Some(sign @ ('+' | '-')) = self.peek() {
                self.offset += 1;
                if sign == '-' {
                    term.coefficient = -term.coefficient;
                }
            }
            let start = self.offset;
            let (atom, exponent) = (self.atom()?, self.exponent()?);
            let applied = if dividing {
                self.divide(&mut term, atom, exponent)
            } else {
                self.multiply(&mut term, atom, exponent)
            };
            applied.map_err(|cause| ParseError { offset: start, cause })?;
            dividing = self.eat("/");
            if !dividing && !self.eat("*") {
                return Ok(term);
            }
        }
    }

    fn atom(&mut self) -> Result<Atom, ParseError> {
        match self.peek() {
            Some('(') => self.bracket(),
            Some(c) if c.is_ascii_digit() => {
                let digits = self.take_while(|c| c.is_ascii_digit());
                Ok(Atom::Number(digits.parse::<Integer>().expect("digits are an integer").into()))
            }
            Some(c) if starts_name(c) => {
                let offset = self.offset;
                let name = self.take_while(continues_name);
                let undeclared = || ParseError { offset, cause: format!("the variable `{name}` is not declared") };
                self.indices.get(name).map(|&v| Atom::Variable(v)).ok_or_else(undeclared)
            }
            Some(c) => self.fail(format!("expected a number, a variable or `(`, found `{c}`")),
            None => self.fail("expected a number, a variable or `(`, but the polynomial ends"),
        }
    }

    fn bracket(&mut self) -> Result<Atom, ParseError> {
        if self.nesting == MAX_NESTING {
            return self.fail(format!("brackets nest more than {MAX_NESTING} deep"));
        }
        let offset = self.offset;
        self.offset += 1;
        self.nesting += 1;
        let (numerator, denominator) = self.sum()?;
        self.nesting -= 1;
        match self.peek() {
            Some(')') => self.offset += 1,
            Some(c) => return self.fail(format!("expected an operator or `)`, found `{c}`")),
            None => return Err(ParseError { offset, cause: "this `(` is never closed".into() }),
        }
        if numerator.is_constant() {
            let value = numerator.terms().next().map_or_else(Integer::new, |(_, c)| c);
            return Ok(Atom::Number((value, denominator).into()));
        }
        Ok(Atom::Bracket(numerator, denominator))
    }

    fn exponent(&mut self) -> Result<u32, ParseError> {
        if !self.eat("^") && !self.eat("**") {
            return Ok(1);
        }
        self.peek();
        let offset = self.offset;
        let cause = match self.take_while(|c| c.is_ascii_digit()) {
            "" => "an exponent must be a whole number, not negative".into(),
            digits => match digits.parse::<u32>() {
                Ok(exponent) if u64::from(exponent) <= MAX_DEGREE => return Ok(exponent),
                _ => format!("the exponent is above the limit of {MAX_DEGREE}"),
            },
        };
        Err(ParseError { offset, cause })
    }

    fn divide(&self, term: &mut Term, atom: Atom, exponent: u32) -> Result<(), String> {
        let Atom::Number(value) = atom else {
            return Err("only a constant can be a divisor".into());
        };
        if value.numer().is_divisible(self.ring.characteristic()) {
            return Err("division by zero".into());
        }
        self.multiply(term, Atom::Number(value.recip()), exponent)
    }

    fn multiply(&self, term: &mut Term, atom: Atom, exponent: u32) -> Result<(), String> {
        term.degree += u64::from(exponent)
            * match &atom {
                Atom::Number(_) => 0,
                Atom::Variable(_) => 1,
                Atom::Bracket(poly, _) => poly.total_degree(),
            };
        if term.degree > MAX_DEGREE {
            return Err(format!("the degree is above the limit of {MAX_DEGREE}"));
        }
        match atom {
            Atom::Variable(v) => term.monomial[v] += exponent,
            Atom::Number(value) => {
                let bits =
                    |q: &Rational| f64::from(q.numer().significant_bits()) + f64::from(q.denom().significant_bits());
                // Multiplying one long number costs far more than its size suggests.
                check_expansion(16.0, bits(&value) * f64::from(exponent) + bits(&term.coefficient))?;
                term.coefficient *= value.pow(exponent);
            }
            Atom::Bracket(poly, denominator) => {
                self.multiply(term, Atom::Number(Rational::from((1, denominator))), exponent)?;
                let one = self.ring.constant(1);
                let before = term.bracket.as_ref().unwrap_or(&one);
                let (terms, power) = (poly.term_count() as f64, f64::from(exponent));
                let sparse = before.term_count() as f64 * multisets(terms - 1.0, power);
                let used = (0..self.ring.arity()).filter(|&v| before.degree(v) + poly.degree(v) > 0).count();
                let bits = f64::from(before.height()) + power * (f64::from(poly.height() - 1) + terms.log2());
                check_expansion(sparse.min(multisets(used as f64, term.degree as f64)), bits)?;
                term.bracket = Some(before * &poly.pow(exponent));
            }
        }
        Ok(())
    }
}

/// The binomial coefficient of `a + b` over `a`: the monomials of degree up to `b` in `a` variables.
fn multisets(a: f64, b: f64) -> f64 {
    (1..=a.min(b) as u32).map(f64::from).fold(1.0, |count, i| count * (a.max(b) + i) / i)
}

fn check_expansion(terms: f64, bits: f64) -> Result<(), String> {
    if terms * (bits + 128.0) > MAX_EXPANSION_BITS {
        return Err("multiplied out, this would be too large".into());
    }
    Ok(())
}
