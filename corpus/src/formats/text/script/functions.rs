//! The functions that a script may call.

use algebra::function_advice;

use super::domains::Restriction;
use super::state::{Binding, Call, Form, Script, Value};
use super::tokens::{Kind, Language, Token};
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::names::is_name;

pub(super) const SOLVERS: [&str; 8] =
    ["solve", "nonlinsolve", "linsolve", "solveset", "solve_poly_system", "fsolve", "nsolve", "reduce_inequalities"];
pub(super) const MATHEMATICA_SOLVERS: [&str; 6] =
    ["FindInstance", "Solve", "NSolve", "Reduce", "SolveValues", "NSolveValues"];
/// These only show or round the solutions.
pub(super) const DISPLAYS: [&str; 14] = [
    "print",
    "pprint",
    "display",
    "show",
    "Print",
    "N",
    "evalf",
    "allvalues",
    "simplify",
    "Simplify",
    "FullSimplify",
    "TableForm",
    "Column",
    "list",
];
/// These choose a method, or the form of the answer.
const HARMLESS_OPTIONS: [&str; 19] = [
    "dict",
    "set",
    "simplify",
    "rational",
    "manual",
    "check",
    "cubics",
    "quartics",
    "quintics",
    "solution_dict",
    "to_poly_solve",
    "explicit_solutions",
    "multiplicities",
    "algorithm",
    "WorkingPrecision",
    "Method",
    "Cubics",
    "Quartics",
    "Backsubstitution",
];
const ASSUMPTIONS: [&str; 13] = [
    "real",
    "positive",
    "negative",
    "nonnegative",
    "nonpositive",
    "nonzero",
    "integer",
    "rational",
    "imaginary",
    "even",
    "odd",
    "prime",
    "extended_real",
];

/// `dict=True`, or `Method -> "Legacy"`.
struct Setting<'a> {
    key: Token<'a>,
    value: Value,
}

pub(super) fn is_solver(name: &str) -> bool {
    SOLVERS.contains(&name) || MATHEMATICA_SOLVERS.contains(&name)
}

/// The text of a name or a string.
fn word(value: &Value) -> &str {
    if let Form::Symbol(word) | Form::String(word) = &value.form { word } else { "" }
}

impl Setting<'_> {
    fn refuse<T>(&self) -> Result<T, Fault> {
        let advice =
            if self.key.text.eq_ignore_ascii_case("modulus") { "; write a line such as `field: GF(7)`" } else { "" };
        Err(Fault::new(self.key.at, format!("the option `{:.40}` is not understood{advice}", self.key.text)))
    }
}

impl<'a> Script<'a> {
    /// A call, from its opening bracket on.
    pub(super) fn function(&mut self, name: Token<'a>) -> Result<Value, Fault> {
        let refuse = |cause: String| Err(Fault::new(name.at, cause));
        let template: &[&str] = match name.text {
            "nsolve" => {
                return refuse(
                    "`nsolve` seeks one root near a guess; for all of them, write `solve` without the guess".into(),
                );
            }
            solver if is_solver(solver) => return self.solver(name),
            "symbols" | "Symbol" | "var" => return self.declaration(name),
            "Eq" | "Ne" | "Gt" | "Ge" | "Lt" | "Le" | "And" | "Or" | "Not" | "Subscript" => &[],
            "sqrt" | "Sqrt" => &["sqrt(", ")"],
            "cbrt" => &["cbrt(", ")"],
            "root" => &["root(", ", ", ")"],
            "Rational" => &["(", ")/(", ")"],
            "Pow" | "Power" | "pow" => &["(", ")^(", ")"],
            "S" | "Integer" | "expand" | "Expand" => &["", ""],
            display if DISPLAYS.contains(&display) => &[],
            other => {
                return refuse(
                    function_advice(other).unwrap_or(format!("the function `{other:.40}` is not understood")),
                );
            }
        };

        let (mut arguments, settings) = self.arguments()?;
        if let Some(setting) = settings.iter().find(|setting| setting.key.text != "evaluate") {
            return setting.refuse();
        }
        if matches!(name.text, "S" | "Rational")
            && let [only] = &mut arguments[..]
        {
            let is_number = |text: &str| text.chars().all(|c| c.is_ascii_digit() || "-./".contains(c));
            return match &only.form {
                Form::String(text) if is_number(text) => Ok(Value::expression(Excerpt::of(text, only.at + 1))),
                Form::String(_) => refuse("only a number can stand in these quotes".into()),
                _ => Ok(arguments.remove(0)),
            };
        }

        let is_whole = |value: &Value| matches!(&value.form, Form::Expression(text) if text.text.trim_start_matches(['-', ' ']).bytes().all(|b| b.is_ascii_digit()));
        let zero = Value::expression(Excerpt::of("0", name.at));
        match (name.text, &arguments[..]) {
            ("Eq", [left]) => left.related("=", name.at, &zero),
            ("Eq", [left, right]) => left.related("=", right.at, right),
            ("Ne", [left, right]) => left.related("!=", right.at, right),
            ("Gt", [left, right]) => left.related(">", right.at, right),
            ("Ge", [left, right]) => left.related(">=", right.at, right),
            ("Lt", [left, right]) => left.related("<", right.at, right),
            ("Le", [left, right]) => left.related("<=", right.at, right),
            ("And" | "Or" | "Not", _) => self.connective(name, arguments),
            ("Subscript", [Value { form: Form::Symbol(base), .. }, Value { form: Form::Expression(index), .. }])
                if index.text.bytes().all(|b| b.is_ascii_digit()) =>
            {
                Ok(Value { at: name.at, form: Form::Symbol(format!("{base}_{}", index.text)) })
            }
            ("Integer", [number]) if !is_whole(number) => refuse("`Integer` would round this".into()),
            (display, _)
                if DISPLAYS.contains(&display)
                    && arguments.iter().any(|value| matches!(value.form, Form::Solutions)) =>
            {
                Ok(Value { at: name.at, form: Form::Solutions })
            }
            _ if template.len() == arguments.len() + 1 => {
                let mut text = Excerpt::of(template[0], name.at);
                for (argument, after) in arguments.iter().zip(&template[1..]) {
                    argument.write(&mut text, ["", ""])?;
                    text.push(after, argument.at);
                }
                Ok(Value::expression(text))
            }
            _ => refuse(format!("`{}` is not understood with these arguments", name.text)),
        }
    }

    fn arguments(&mut self) -> Result<(Vec<Value>, Vec<Setting<'a>>), Fault> {
        let mut values = Vec::new();
        let mut settings = Vec::new();
        let sign = if self.language == Language::Mathematica { "->" } else { "=" };
        let opener = self.advance();
        self.bracketed(opener, |script| {
            // As the first argument, `y = x^2` is an equation.
            if !values.is_empty() && script.peek().kind == Kind::Name && script.ahead(1).text == sign {
                let key = script.advance();
                script.advance();
                settings.push(Setting { key, value: script.value()? });
            } else {
                values.push(script.value()?);
            }
            Ok(())
        })?;
        Ok((values, settings))
    }

    fn solver(&mut self, name: Token) -> Result<Value, Fault> {
        let (arguments, settings) = self.arguments()?;
        if self.call.is_some() {
            return Err(Fault::new(name.at, "a second call of a solver; a file holds one system"));
        }
        let mut restrictions = Vec::new();
        for setting in &settings {
            match setting.key.text {
                "domain" if self.domain(&setting.value, &mut restrictions)? => {}
                key if HARMLESS_OPTIONS.contains(&key) => {}
                _ => return setting.refuse(),
            }
        }

        let mut arguments = arguments.into_iter();
        let conditions = arguments.next().ok_or_else(|| Fault::new(name.at, "this call holds no equation"))?;
        let mut unknowns = Vec::new();
        let mut is_complex = name.text != "fsolve";
        let mut is_listed = false;
        for argument in arguments {
            is_complex |= word(&argument) == "complex";
            if self.domain(&argument, &mut restrictions)?
                || (self.language == Language::Maple && word(&argument) == "explicit")
            {
                continue;
            }
            // In Mathematica, a further list would be of variables to eliminate.
            if is_listed {
                return Err(Fault::new(argument.at, "this argument after the unknowns is not understood"));
            }
            is_listed = self.language != Language::Python || matches!(argument.form, Form::List(_));
            for unknown in argument.into_items() {
                let Form::Symbol(symbol) = unknown.form else {
                    return Err(Fault::new(
                        unknown.at,
                        "expected the name of an unknown, which has not been given a value",
                    ));
                };
                unknowns.push(symbol);
            }
        }

        self.domains.general.extend(restrictions);
        self.domains.preference = (!is_complex).then(|| Restriction::new("fsolve", "fsolve", name.at));
        self.call = Some(Call { at: name.at, conditions, unknowns });
        Ok(Value { at: name.at, form: Form::Solutions })
    }

    /// Whether the value names a set of numbers. A real one is added to the restrictions.
    fn domain(&self, value: &Value, restrictions: &mut Vec<Restriction>) -> Result<bool, Fault> {
        match word(value) {
            name if self.symbols.contains(name) || self.declared.has(name) => return Ok(false),
            "Complexes" | "complex" | "CC" => {}
            name @ ("Reals" | "real" | "RR" | "PositiveReals" | "NonNegativeReals" | "positive") => {
                restrictions.push(Restriction::new(name, name, value.at))
            }
            name @ ("Integers"
            | "integer"
            | "Rationals"
            | "ZZ"
            | "QQ"
            | "PositiveIntegers"
            | "NonNegativeIntegers"
            | "Primes"
            | "Booleans"
            | "Algebraics") => {
                return Err(Fault::new(
                    value.at,
                    format!("solutions in `{name}` cannot be computed; remove it for all complex ones"),
                ));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `symbols('x y')`, `Symbol('x')` or `var('x, y')`.
    fn declaration(&mut self, name: Token<'a>) -> Result<Value, Fault> {
        let first = self.next;
        let (arguments, settings) = self.arguments()?;
        let mut restrictions = Vec::new();
        for setting in &settings {
            match (setting.key.text, word(&setting.value)) {
                ("complex" | "commutative" | "finite", "True") | ("latex_name", _) => {}
                ("domain", _) if self.domain(&setting.value, &mut restrictions)? => {}
                (key, value) if ASSUMPTIONS.contains(&key) => {
                    let word = if value == "True" { key } else { "" };
                    restrictions.push(Restriction::new(word, &format!("{key}={value}"), setting.key.at));
                }
                _ => return setting.refuse(),
            }
        }

        let mut symbols = Vec::new();
        for argument in arguments.into_iter().flat_map(Value::into_items) {
            let Form::String(list) = &argument.form else {
                return Err(Fault::new(argument.at, "expected the names in quotes"));
            };
            for entry in list.split([' ', ',']).filter(|entry| !entry.is_empty()) {
                let names = range(entry).filter(|names| names.iter().all(|name| is_name(name)));
                let names = names.ok_or_else(|| {
                    Fault::new(argument.at, format!("`{entry:.40}` is no name that a variable can have"))
                })?;
                self.spend(names.len() * (64 + entry.len()), argument.at)?;
                symbols.extend(names);
            }
        }
        if name.text == "Symbol" && symbols.len() != 1 {
            return Err(Fault::new(self.tokens[first].at, "`Symbol` takes one name; for several, write `symbols`"));
        }

        let mut values: Vec<Value> =
            symbols.iter().map(|symbol| Value { at: name.at, form: Form::Symbol(symbol.clone()) }).collect();
        if name.text == "var" {
            for (symbol, value) in symbols.iter().zip(&values) {
                self.bindings.insert(symbol.clone(), Binding { value: value.clone(), at: name.at, is_used: true });
            }
        }
        self.spend(symbols.len() * restrictions.len() * 128, name.at)?;
        self.domains.of_symbols.extend(symbols.iter().map(|symbol| (symbol.clone(), restrictions.clone())));
        self.symbols.extend(symbols);
        Ok(if values.len() == 1 { values.remove(0) } else { Value { at: name.at, form: Form::List(values) } })
    }
}

/// The names that SymPy makes of `x`, `x:3`, `x1:4` or `a:c`.
fn range(entry: &str) -> Option<Vec<String>> {
    let Some((start, end)) = entry.split_once(':') else { return Some(vec![entry.into()]) };
    if let ([first], [last]) = (start.as_bytes(), end.as_bytes())
        && last.is_ascii_alphabetic()
    {
        return Some((*first..=*last).map(|letter| char::from(letter).into()).collect());
    }
    let stem = start.trim_end_matches(|c: char| c.is_ascii_digit());
    let first: u16 = if stem == start { 0 } else { start[stem.len()..].parse().ok()? };
    let end: u16 = end.parse().ok().filter(|_| stem.len() < 100)?;
    Some((first..end).map(|index| format!("{stem}{index}")).collect())
}
