//! Expressions, relations and lists. Arithmetic is only copied, with each definition filled in.

use algebra::{function_advice, is_radical};

use super::state::{Form, Script, Value};
use super::tokens::{Kind, Language, Token};
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::logic::find_order;

const MAX_NESTING: usize = 200;

impl<'a> Script<'a> {
    pub(super) fn relation(&mut self) -> Result<Value, Fault> {
        let left = self.arithmetic()?;
        let sign = self.peek();
        if !sign.is_relation() {
            return Ok(left);
        }
        if sign.text == "="
            && (self.language == Language::Mathematica || self.language == Language::Python && self.nesting == 0)
        {
            return Err(Fault::new(sign.at, "`=` assigns in this language; for an equation, write `==`"));
        }
        self.advance();
        let right = self.arithmetic()?;
        if self.peek().is_relation() && find_order(sign.text).is_some() {
            return self.chain(&left.related(sign.text, sign.at, &right)?);
        }

        // Mathematica compares lists item by item.
        let is_threaded = self.language == Language::Mathematica && sign.text == "==";
        let items: Result<_, _> = match (&left.form, &right.form) {
            (Form::List(lefts), Form::List(rights)) if is_threaded && lefts.len() == rights.len() => {
                lefts.iter().zip(rights).map(|(left, right)| left.related("=", sign.at, right)).collect()
            }
            (Form::List(lefts), Form::Expression(zero)) if is_threaded && zero.text == "0" => {
                lefts.iter().map(|left| left.related("=", sign.at, &right)).collect()
            }
            _ => return left.related(sign.text, sign.at, &right),
        };
        Ok(Value { at: left.at, form: Form::List(items?) })
    }

    /// The further links of `0 < x <= 1`.
    fn chain(&mut self, first: &Value) -> Result<Value, Fault> {
        let mut text = Excerpt::at(first.at);
        first.write_condition(&mut text)?;
        while self.peek().is_relation() {
            let sign = self.advance();
            text.push(sign.text, sign.at);
            self.arithmetic()?.write(&mut text, ["", ""])?;
        }
        Ok(Value { at: first.at, form: Form::Condition(text.into()) })
    }

    fn arithmetic(&mut self) -> Result<Value, Fault> {
        let start = self.next;
        let mut text = Excerpt::at(self.peek().at);
        let mut last = None::<Token>;
        loop {
            let token = self.peek();
            if token.is_operator() || token.kind == Kind::Superscript {
                text.push(token.text, token.at);
                text.push(" ", token.at);
                last = Some(self.advance()).filter(|token| token.kind == Kind::Superscript);
                continue;
            }
            if !self.starts_operand() {
                return if last.is_some() { Ok(Value::expression(text)) } else { self.unexpected("an expression") };
            }
            if let Some(last) = last {
                text.push(self.juxtaposition(last, token)?, token.at);
            }

            last = Some(token);
            if token.kind == Kind::Number {
                text.push(self.advance().text, token.at);
                continue;
            }
            let is_first = self.next == start;
            let operand = self.operand()?;
            if is_first && !self.peek().is_operator() && self.peek().kind != Kind::Superscript && !self.starts_operand()
            {
                return Ok(operand);
            }
            operand.write(&mut text, ["(", ")"])?;
        }
    }

    fn starts_operand(&self) -> bool {
        matches!(self.peek().kind, Kind::Name | Kind::Number | Kind::String)
            || matches!(self.peek().text, "(" | "[" | "{")
    }

    /// What stands for the missing operator. Outside Mathematica, only `2x` is safe from keywords, calls and literals.
    fn juxtaposition(&self, last: Token, next: Token) -> Result<&'static str, Fault> {
        let is_coefficient =
            last.kind == Kind::Number && next.kind == Kind::Name && last.at + last.text.len() == next.at;
        let is_literal = last.text == "0" || next.text.starts_with('_') || matches!(next.text, "j" | "J");
        match self.language {
            Language::Mathematica if next.text != "[" && !next.text.starts_with('.') => Ok("*"),
            _ if is_coefficient && !is_literal => Ok(" "),
            _ => Err(Fault::new(
                next.at,
                format!("this statement is not understood: expected an operator before `{:.40}`", next.text),
            )),
        }
    }

    fn operand(&mut self) -> Result<Value, Fault> {
        let token = self.advance();
        match token.kind {
            Kind::Name => self.named(token),
            Kind::String => Ok(Value { at: token.at, form: Form::String(token.text[1..token.text.len() - 1].into()) }),
            _ => {
                let mut items = self.bracketed(token, Self::value)?;
                if token.text == "(" && items.len() == 1 && self.tokens[self.next - 2].text != "," {
                    return Ok(items.remove(0));
                }
                self.list(items, token.at)
            }
        }
    }

    pub(super) fn list(&self, items: Vec<Value>, at: usize) -> Result<Value, Fault> {
        // Python can index a list, so it would see the difference.
        if self.language == Language::Python && items.iter().any(|item| matches!(item.form, Form::List(_))) {
            return Err(Fault::new(at, "a list within a list is not understood"));
        }
        Ok(Value { at, form: Form::List(items.into_iter().flat_map(Value::into_items).collect()) })
    }

    /// The items after an opening bracket.
    pub(super) fn bracketed<T>(
        &mut self,
        opener: Token,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        if self.nesting == MAX_NESTING {
            return Err(Fault::new(opener.at, format!("brackets nest more than {MAX_NESTING} deep")));
        }
        let closer = match opener.text {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };

        self.nesting += 1;
        let mut items = Vec::new();
        while !self.eat(closer) {
            if self.peek().kind == Kind::End {
                return Err(Fault::new(opener.at, format!("this `{}` is never closed", opener.text)));
            }
            items.push(item(self)?);
            if !self.eat(",") && self.peek().text != closer && self.peek().kind != Kind::End {
                return self.unexpected(&format!("an operator, `,` or `{closer}`"));
            }
        }
        self.nesting -= 1;
        Ok(items)
    }

    fn named(&mut self, mut name: Token<'a>) -> Result<Value, Fault> {
        let is_prefixed = self.modules.contains(name.text) && !self.bindings.contains_key(name.text) && self.eat(".");
        if is_prefixed {
            name = self.name()?;
        }
        let is_own = !is_prefixed && (self.bindings.contains_key(name.text) || self.declared.has(name.text));
        let is_mathematica = self.language == Language::Mathematica;
        let constant = |text: &str| Ok(Value::expression(Excerpt::of(text, name.at)));
        let refuse = |cause: String| Err(Fault::new(name.at, cause));

        match self.peek().text {
            "." if name.text == "S" && !is_own => {
                self.advance();
                return match self.name()?.text {
                    "Half" => constant("1/2"),
                    "One" => constant("1"),
                    "Zero" => constant("0"),
                    set @ ("Reals" | "Complexes" | "Integers") => {
                        Ok(Value { at: name.at, form: Form::Symbol(set.into()) })
                    }
                    other => refuse(format!("`S.{other:.40}` is not understood")),
                };
            }
            "." => return refuse(format!("`{:.40}.{:.40}` is not understood", name.text, self.ahead(1).text)),
            "(" if !is_mathematica && is_own => {
                return refuse(format!("`{0:.40}(…)` is a call; for a product, write `{0:.40}*(…)`", name.text));
            }
            "(" if !is_mathematica => return self.function(name),
            "(" if function_advice(name.text).is_some() || is_radical(name.text) => {
                return refuse(format!(
                    "in Mathematica, `{}(…)` is a product; a function takes square brackets",
                    name.text
                ));
            }
            "[" if is_mathematica && !is_own && (is_built_in(name.text) || self.ahead(1).kind != Kind::Number) => {
                return self.function(name);
            }
            "[" => return self.indexed(name),
            _ if is_prefixed && name.text == "I" => return constant("sqrt(-1)"),
            _ if is_prefixed && !matches!(name.text, "Reals" | "Complexes") => {
                return refuse(format!("SymPy's `{:.40}` has no place in a polynomial", name.text));
            }
            _ => {}
        }

        let Some(binding) = self.bindings.get_mut(name.text) else {
            self.free.insert(name.text);
            return Ok(Value { at: name.at, form: Form::Symbol(name.text.into()) });
        };
        binding.is_used = true;
        let value = Value { at: name.at, form: binding.value.form.clone() };
        self.spend(value.weight(), name.at)?;
        Ok(value)
    }

    /// `x[1]` is a name, unless `x` is a list of Python's.
    fn indexed(&mut self, name: Token<'a>) -> Result<Value, Fault> {
        let opener = self.advance();
        let indices = self.bracketed(opener, |script| match script.peek().text.parse::<usize>() {
            Ok(_) => Ok(script.advance().text),
            Err(_) => script.unexpected("a whole number as an index"),
        })?;

        let Some(binding) = self.bindings.get_mut(name.text) else {
            self.free.insert(name.text);
            return Ok(Value { at: name.at, form: Form::Symbol(format!("{}[{}]", name.text, indices.join(","))) });
        };
        binding.is_used = true;
        let item = match (&binding.value.form, &indices[..]) {
            (Form::Solutions, _) => Some(&binding.value),
            (Form::List(items), [index]) if self.language == Language::Python => {
                index.parse().ok().and_then(|index: usize| items.get(index))
            }
            _ => None,
        };
        let item =
            item.ok_or_else(|| Fault::new(opener.at, format!("this index of `{:.40}` is not understood", name.text)))?;
        let value = Value { at: name.at, form: item.form.clone() };
        self.spend(value.weight(), name.at)?;
        Ok(value)
    }
}

/// Whether Mathematica may have a function of this name, so that `Log[2]` is not taken for a variable.
fn is_built_in(name: &str) -> bool {
    let is_word = name.starts_with(|c: char| c.is_ascii_uppercase()) && name.len() > 1;
    is_word || matches!(name, "D" | "E" | "I" | "N" | "O") || is_radical(name) || function_advice(name).is_some()
}
