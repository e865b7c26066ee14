//! Reading polynomials: sums, products, powers, brackets and division by constants.

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::token::{Token, Tokens};
use super::{Poly, Ring};

const MAX_NESTING: usize = 200;
const MAX_DEGREE: u64 = 1_000_000;
/// The most bits, counting a word for each exponent vector, that the products and powers of one polynomial may be expected to take.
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

impl Ring {
    /// Reads a polynomial such as `x^2*y - 3/4*(x + 1)**3` or `2x y² − 0.25`, and clears its denominators.
    ///
    /// Decimals are read exactly. With `=`, the result is the left side minus the right.
    pub fn parse(&self, text: &str) -> Result<Poly, ParseError> {
        Ok(self.parse_scaled(text)?.0)
    }

    /// The same, and the number by which the text was multiplied.
    pub(crate) fn parse_scaled(&self, text: &str) -> Result<(Poly, Integer), ParseError> {
        let indices = self.variables().iter().enumerate().map(|(i, name)| (name.as_str(), i)).collect();
        let mut tokens = Tokens::new(text);
        let (offset, token) = tokens.next().unwrap_or((text.len(), Token::End));
        let mut parser = Parser { ring: self, indices, text, tokens, offset, token, nesting: 0, expansion: 0.0 };
        let (mut numerator, mut denominator) = parser.sum()?;
        if parser.eat('=') {
            parser.eat('=');
            let (right, right_denominator) = parser.sum()?;
            numerator = &(&numerator * &self.constant(&right_denominator)) - &(&right * &self.constant(&denominator));
            denominator *= right_denominator;
        }

        match parser.token {
            Token::End => Ok((numerator, denominator)),
            Token::Symbol(')') => parser.fail("this `)` closes nothing"),
            _ => parser.unexpected("an operator"),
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
    tokens: Tokens<'a>,
    /// The next token, and where it starts.
    token: Token<'a>,
    offset: usize,
    nesting: usize,
    /// The bits that the products and powers so far were expected to take.
    expansion: f64,
}

impl Parser<'_> {
    fn fail<T>(&self, cause: impl Into<String>) -> Result<T, ParseError> {
        Err(ParseError { offset: self.offset, cause: cause.into() })
    }

    fn unexpected<T>(&self, expected: &str) -> Result<T, ParseError> {
        match self.token {
            Token::End => self.fail(format!("expected {expected}, but the polynomial ends")),
            _ => {
                let found: String = self.text[self.offset..self.tokens.offset()].chars().take(40).collect();
                self.fail(format!("expected {expected}, found `{}`", found.escape_debug()))
            }
        }
    }

    fn advance(&mut self) {
        (self.offset, self.token) = self.tokens.next().unwrap_or((self.text.trim_end().len(), Token::End));
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.token == Token::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }

    /// A numerator and its denominator.
    fn sum(&mut self) -> Result<(Poly, Integer), ParseError> {
        let mut terms = vec![self.term()?];
        while matches!(self.token, Token::Symbol('+' | '-')) {
            terms.push(self.term()?);
        }

        let denominator = terms.iter().fold(Integer::from(1), |d, term| d.lcm(term.coefficient.denom()));
        self.spend(terms.len() as f64, f64::from(denominator.significant_bits()) - 256.0)
            .or_else(|cause| self.fail(cause))?;
        let mut plain = Vec::new();
        let mut summands = Vec::new();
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
        // Each term holds an exponent for every variable, which counts once there are very many.
        self.spend(1.0, 32.0 * (self.ring.arity() as f64 - 200.0) - 128.0).or_else(|cause| self.fail(cause))?;
        let mut dividing = false;
        loop {
            while let Token::Symbol(sign @ ('+' | '-')) = self.token {
                self.advance();
                if sign == '-' {
                    term.coefficient = -term.coefficient;
                }
            }

            let start = self.offset;
            let atom = self.atom()?;
            let exponent = self.exponent()?;
            let applied = if dividing {
                self.divide(&mut term, atom, exponent)
            } else {
                self.multiply(&mut term, atom, exponent)
            };
            applied.map_err(|cause| ParseError { offset: start, cause })?;

            let follows_divisor = std::mem::replace(&mut dividing, self.eat('/'));
            if dividing || self.eat('*') {
                continue;
            }
            match self.token {
                Token::Name(_) | Token::Symbol('(') if follows_divisor && term.degree > 0 => {
                    return self.fail("it is unclear whether this belongs to the divisor; put `*` before it");
                }
                Token::Name(_) | Token::Symbol('(') => {}
                _ => return Ok(term),
            }
        }
    }

    fn atom(&mut self) -> Result<Atom, ParseError> {
        let atom = match self.token {
            Token::Symbol('(') => return self.bracket(),
            Token::Number(text) => Atom::Number(self.number(text)?),
            Token::Name(name) => match self.indices.get(&*super::token::canonical_name(name)) {
                Some(&variable) => Atom::Variable(variable),
                None => return self.fail(format!("the variable `{name}` is not declared{}", self.hint(name))),
            },
            _ => return self.unexpected("a number, a variable or `(`"),
        };
        self.advance();
        Ok(atom)
    }

    fn hint(&self, name: &str) -> String {
        let splits = name.char_indices().skip(1).take(64).map(|(i, _)| name.split_at(i));
        let mut declared = splits.filter(|(a, b)| self.indices.contains_key(a) && self.indices.contains_key(b));
        declared.next().map(|(a, b)| format!("; for a product, write `{a}*{b}`")).unwrap_or_default()
    }

    fn number(&mut self, text: &str) -> Result<Rational, ParseError> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let suffix = &text[mantissa.len()..];
        if let Some(name) = suffix.split(['+', '-']).next().filter(|name| self.indices.contains_key(name)) {
            return self
                .fail(format!("`{text}` may be one number, or hold the variable `{name}`; write `*10^` or `*{name}`"));
        }

        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: Integer = [whole, fraction].concat().parse().expect("digits are an integer");
        let Some(shift) = exponent.parse::<i32>().ok().filter(|e| u64::from(e.unsigned_abs()) <= MAX_DEGREE) else {
            return self.fail(format!("the exponent is above the limit of {MAX_DEGREE}"));
        };
        if shift == 0 && fraction.is_empty() {
            return Ok(digits.into());
        }
        self.spend(16.0, 4.0 * f64::from(shift.abs()) - 256.0).or_else(|cause| self.fail(cause))?;
        let value = Rational::from(10).pow(shift - fraction.len() as i32) * digits;
        if value.denom().is_divisible(self.ring.characteristic()) { self.fail("division by zero") } else { Ok(value) }
    }

    fn bracket(&mut self) -> Result<Atom, ParseError> {
        if self.nesting == MAX_NESTING {
            return self.fail(format!("brackets nest more than {MAX_NESTING} deep"));
        }
        let offset = self.offset;
        self.advance();
        self.nesting += 1;

        let (numerator, denominator) = self.sum()?;
        self.nesting -= 1;
        match self.token {
            Token::Symbol(')') => self.advance(),
            Token::End => return Err(ParseError { offset, cause: "this `(` is never closed".into() }),
            _ => return self.unexpected("an operator or `)`"),
        }
        if numerator.is_constant() {
            let value = numerator.terms().next().map_or_else(Integer::new, |(_, c)| c);
            return Ok(Atom::Number((value, denominator).into()));
        }
        Ok(Atom::Bracket(numerator, denominator))
    }

    fn exponent(&mut self) -> Result<u32, ParseError> {
        let (value, closer) = match self.token {
            Token::Superscript(value) => (value, None),
            Token::Symbol('^') => {
                self.advance();
                let closer = [('(', ')'), ('{', '}')]
                    .into_iter()
                    .find(|&(opener, _)| self.eat(opener))
                    .map(|(_, closer)| closer);
                match self.token {
                    Token::Number(digits) if digits.bytes().all(|b| b.is_ascii_digit()) => {
                        (digits.parse().unwrap_or(u32::MAX), closer)
                    }
                    _ => return self.fail("an exponent must be a whole number, and not negative"),
                }
            }
            _ => return Ok(1),
        };

        if u64::from(value) > MAX_DEGREE {
            return self.fail(format!("the exponent is above the limit of {MAX_DEGREE}"));
        }
        self.advance();
        if closer.is_none_or(|closer| self.eat(closer)) {
            Ok(value)
        } else {
            self.fail("an exponent must be a whole number, and not negative")
        }
    }

    fn spend(&mut self, terms: f64, bits: f64) -> Result<(), String> {
        self.expansion += terms * (bits + 128.0).max(0.0);
        if self.expansion > MAX_EXPANSION_BITS {
            Err("multiplied out, this would pass the limit of 250 MB".into())
        } else {
            Ok(())
        }
    }

    fn divide(&mut self, term: &mut Term, atom: Atom, exponent: u32) -> Result<(), String> {
        let Atom::Number(value) = atom else {
            return Err("only a constant can be a divisor".into());
        };
        if value.numer().is_divisible(self.ring.characteristic()) {
            return Err("division by zero".into());
        }
        self.multiply(term, Atom::Number(value.recip()), exponent)
    }

    fn multiply(&mut self, term: &mut Term, atom: Atom, exponent: u32) -> Result<(), String> {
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
                if exponent > 1 || term.coefficient.numer().significant_bits() > 1 {
                    self.spend(16.0, bits(&value) * f64::from(exponent) + bits(&term.coefficient) - 256.0)?;
                }
                term.coefficient *= value.pow(exponent);
            }
            Atom::Bracket(poly, denominator) => {
                self.multiply(term, Atom::Number(Rational::from((1, denominator))), exponent)?;
                let one = self.ring.constant(1);
                let before = term.bracket.as_ref().unwrap_or(&one);
                let terms = poly.term_count() as f64;
                let power = f64::from(exponent);
                let sparse = before.term_count() as f64 * multisets(terms - 1.0, power);
                let used = (0..self.ring.arity()).filter(|&v| before.degree(v) + poly.degree(v) > 0).count();
                let bits = f64::from(before.height()) + power * (f64::from(poly.height() - 1) + terms.log2());
                self.spend(sparse.min(multisets(used as f64, term.degree as f64)), bits)?;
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
