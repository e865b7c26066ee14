//! Rows of a display: a base line, with the exponents and the fractions that stand above and below it.

use std::ops::Range;

use crate::excerpt::Excerpt;

/// A fraction with exponents in both its parts.
const MAX_HEIGHT: usize = 5;

/// A line, and its offset in the file.
type Line<'a> = (usize, &'a str);

pub(super) struct Row {
    pub text: Excerpt,
    pub indent: usize,
    /// Whether it ends within a number or a name.
    pub is_continued: bool,
}

impl Row {
    pub(super) fn of_line((position, line): Line) -> Self {
        let indent = line.len() - line.trim_start().len();
        Self::new(Excerpt::of(line.trim(), position + indent), indent)
    }

    fn new(mut text: Excerpt, indent: usize) -> Self {
        let cut = text.text.strip_suffix('_').filter(|before| before.ends_with(|c: char| c.is_ascii_digit()));
        let is_continued = cut.is_some() || text.text.ends_with('\\');
        if is_continued {
            text.text.pop();
        }
        Self { text, indent, is_continued }
    }
}

/// Each row takes as many lines as make one picture with no character left over.
pub(super) fn rows(mut lines: &[Line]) -> Vec<Row> {
    let mut rows = Vec::new();
    while let Some(&first) = lines.first() {
        let is_drawn = |(_, line): &&Line| line.is_ascii() && !line.trim().is_empty();
        let tallest = lines.iter().take(MAX_HEIGHT).take_while(is_drawn).count();
        let tall = (2..=tallest).rev().find_map(|height| Some((tall_row(&lines[..height])?, height)));

        let (row, height) = tall.unwrap_or_else(|| (Row::of_line(first), 1));
        if !row.text.text.is_empty() {
            rows.push(row);
        }
        lines = &lines[height..];
    }
    rows
}

fn tall_row(lines: &[Line]) -> Option<Row> {
    let width = lines.iter().map(|(_, line)| line.trim_end().len()).max()?;
    let picture = Picture { lines, columns: 0..width, is_part: false };
    let indent = picture.left()?;

    let mut text = Excerpt::default();
    picture.write(&mut text)?;
    text.text.truncate(text.text.trim_end().len());
    Some(Row::new(text, indent))
}

fn cell((_, line): Line, column: usize) -> u8 {
    line.as_bytes().get(column).copied().filter(|byte| !byte.is_ascii_whitespace()).unwrap_or(b' ')
}

fn is_blank(lines: &[Line], column: usize) -> bool {
    lines.iter().all(|&line| cell(line, column) == b' ')
}

/// Whether this can stand over or under a bar. The signs of the rows around a minus sign cannot.
fn is_operand(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_alphanumeric())
        && !text.contains([',', '{', '}'])
        && text.matches('[').count() == text.matches(']').count()
}

/// A rectangle of the display.
struct Picture<'a> {
    lines: &'a [Line<'a>],
    columns: Range<usize>,
    /// Whether it is a numerator or a denominator.
    is_part: bool,
}

impl Picture<'_> {
    fn left(&self) -> Option<usize> {
        self.columns.clone().find(|&column| !is_blank(self.lines, column))
    }

    /// The end of the run of such characters that starts here.
    fn run(&self, line: Line, start: usize, wanted: impl Fn(u8) -> bool) -> usize {
        (start..self.columns.end).find(|&column| !wanted(cell(line, column))).unwrap_or(self.columns.end)
    }

    /// A formula starts on its base line. If it starts with a fraction, that line has the bar.
    fn base(&self, left: usize) -> Option<usize> {
        let starting = (0..self.lines.len()).filter(|&index| cell(self.lines[index], left) != b' ');
        starting.max_by_key(|&index| self.run(self.lines[index], left, |byte| byte == b'-'))
    }

    fn write(&self, text: &mut Excerpt) -> Option<()> {
        let mut column = self.left()?;
        let (above, rest) = self.lines.split_at(self.base(column)?);
        let (&base, below) = rest.split_first()?;
        if self.is_part && !is_operand(&base.1[column..self.columns.end.min(base.1.len())]) {
            return None;
        }

        text.push("", base.0 + column);
        while column < self.columns.end {
            let byte = cell(base, column);
            let bar = column..self.run(base, column, |byte| byte == b'-');
            let is_bare = |column| is_blank(above, column) && is_blank(below, column);

            if !bar.clone().all(is_bare) {
                for (before, lines) in [("((", above), (")/(", below)] {
                    text.push(before, base.0 + column);
                    Picture { lines, columns: bar.clone(), is_part: true }.write(text)?;
                }
                text.push("))", base.0 + column);
                column = bar.end;
            } else if is_bare(column) {
                let end = bar.end.max(column + 1);
                text.text.extend(std::iter::repeat_n(char::from(byte), end - column));
                column = end;
                continue;
            } else {
                column = self.write_exponent(above, base, below, column, text)?;
            }
            text.push("", base.0 + column);
        }
        Some(())
    }

    /// An exponent is a number over a gap, just after a name or a bracket. Gives the column after it.
    fn write_exponent(
        &self,
        above: &[Line],
        base: Line,
        below: &[Line],
        start: usize,
        text: &mut Excerpt,
    ) -> Option<usize> {
        let (&raised, higher) = above.split_last()?;
        let end = self.run(raised, start, |byte| byte.is_ascii_digit());
        let is_clear = |column| cell(base, column) == b' ' && is_blank(higher, column) && is_blank(below, column);
        if end == start || !(start..end).all(is_clear) {
            return None;
        }

        let before = base.1.get(self.columns.start..start)?;
        let stem = before.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_name = stem.ends_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        let is_index = before.strip_suffix(']').is_some_and(|index| index.ends_with(|c: char| c.is_ascii_digit()));
        // Under a bar, a number with a number above it is a denominator and the row that follows.
        let is_number = stem.len() < before.len() && !self.is_part;
        if !(is_name || is_index || is_number || before.ends_with(')')) {
            return None;
        }

        text.push(&format!("^{} ", &raised.1[start..end]), base.0 + start);
        Some(end)
    }
}
