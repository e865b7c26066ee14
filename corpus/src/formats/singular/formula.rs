//! Polynomials as text in Trivet's notation. They are multiplied out once, within the limits of every other format.

use std::cell::OnceCell;
use std::rc::Rc;

use algebra::names_in;
use rug::Integer;

/// The weakest operator outside all brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Clone)]
pub(super) struct Formula {
    pub text: String,
    level: Level,
    /// Where it starts in the script.
    pub at: usize,
    /// Known once it has been multiplied out.
    pub is_zero: OnceCell<bool>,
}

impl Formula {
    pub(super) fn new(text: impl Into<String>, level: Level, at: usize) -> Rc<Self> {
        Rc::new(Self { text: text.into(), level, at, is_zero: OnceCell::new() })
    }

    pub(super) fn integer(value: &Integer, at: usize) -> Rc<Self> {
        Self::new(value.to_string(), if *value < 0 { Level::Sum } else { Level::Atom }, at)
    }

    pub(super) fn zero(at: usize) -> Rc<Self> {
        Self::new("0", Level::Atom, at)
    }

    pub(super) fn is_plain_zero(&self) -> bool {
        self.text == "0"
    }

    fn write(&self, text: &mut String, least: Level) {
        if self.level < least { text.extend(["(", &self.text, ")"]) } else { text.push_str(&self.text) }
    }

    /// The left text is reused where it can be, so that a long sum takes linear time.
    pub(super) fn join(self: Rc<Self>, sign: char, right: &Self) -> Rc<Self> {
        let (level, least_left, least_right) = match sign {
            '+' => (Level::Sum, Level::Sum, Level::Sum),
            '-' => (Level::Sum, Level::Sum, Level::Product),
            '*' => (Level::Product, Level::Product, Level::Product),
            '/' => (Level::Product, Level::Product, Level::Power),
            _ => (Level::Power, Level::Atom, Level::Atom),
        };
        let at = self.at;
        let left = if self.level < least_left { self.bracketed() } else { self };

        let mut text = Rc::unwrap_or_clone(left).text;
        text.push(sign);
        right.write(&mut text, least_right);
        Self::new(text, level, at)
    }

    pub(super) fn bracketed(&self) -> Rc<Self> {
        Self::new(format!("({})", self.text), Level::Atom, self.at)
    }

    pub(super) fn negated(&self, at: usize) -> Rc<Self> {
        let mut text = String::from("-");
        self.write(&mut text, Level::Product);
        Self::new(text, Level::Sum, at)
    }

    /// With each name replaced by its image, if it has one. `None` if that is longer than `limit`.
    pub(super) fn mapped<'a>(&self, image: impl Fn(&str) -> Option<&'a Self>, limit: usize) -> Option<Rc<Self>> {
        let mut text = String::new();
        let mut done = 0;
        for (place, name) in names_in(&self.text) {
            let Some(value) = image(&name) else { continue };
            text.push_str(&self.text[done..place.start]);
            value.write(&mut text, Level::Atom);
            done = place.end;
            if text.len() > limit {
                return None;
            }
        }

        text.push_str(&self.text[done..]);
        Some(Self::new(text, self.level, self.at))
    }
}
