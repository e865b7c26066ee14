//! Tables, and their text forms.

/// Rows of text under a header. The first column is aligned left, the others right.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
    /// Sentences that explain the cells.
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub text: String,
    pub bold: bool,
}

impl<T: ToString> From<T> for Cell {
    fn from(value: T) -> Self {
        Self { text: value.to_string(), bold: false }
    }
}

impl Table {
    pub(crate) fn new(header: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            header: header.into_iter().map(|title| title.to_string()).collect(),
            rows: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The header and the rows, padded to equal widths.
    fn padded(&self, render: impl Fn(&Cell) -> String) -> Vec<Vec<String>> {
        let header: Vec<Cell> = self.header.iter().map(Cell::from).collect();
        let mut lines: Vec<Vec<String>> =
            [&header].into_iter().chain(&self.rows).map(|row| row.iter().map(&render).collect()).collect();
        for column in 0..self.header.len() {
            let width = lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
            for line in &mut lines {
                let text = &line[column];
                line[column] = if column == 0 { format!("{text:<width$}") } else { format!("{text:>width$}") };
            }
        }
        lines
    }

    /// For a terminal.
    pub fn to_text(&self) -> String {
        self.padded(|cell| cell.text.clone()).iter().map(|line| line.join("  ") + "\n").collect()
    }

    pub fn to_markdown(&self) -> String {
        let mut lines =
            self.padded(|cell| if cell.bold { format!("**{}**", markdown(&cell.text)) } else { markdown(&cell.text) });
        let rule = lines[0].iter().enumerate().map(|(column, title)| {
            let dashes = "-".repeat(title.chars().count().max(2) - 1);
            if column == 0 { format!(":{dashes}") } else { format!("{dashes}:") }
        });
        lines.insert(1, rule.collect());
        let table: String = lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect();
        self.notes.iter().fold(table, |text, note| format!("{text}\n{note}\n"))
    }

    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let rows = self.rows.iter().map(|row| row.iter().map(|cell| spreadsheet(&cell.text)).collect());
        for row in [self.header.iter().map(|title| spreadsheet(title)).collect::<Vec<_>>()].into_iter().chain(rows) {
            writer.write_record(row).expect("all rows are as long as the header");
        }
        String::from_utf8(writer.into_inner().expect("memory takes any text")).expect("the cells are UTF-8")
    }
}

fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '|' | '$' | '~' | '#' => {
                escaped.extend(['\\', character])
            }
            '\n' | '\r' => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A leading apostrophe keeps a spreadsheet from taking text for a formula.
fn spreadsheet(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err() {
        format!("'{text}")
    } else {
        text.into()
    }
}
