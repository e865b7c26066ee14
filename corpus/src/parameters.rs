//! Values of parameters, from a CSV file with their names in its first row.

use std::path::Path;

use algebra::Ring;
use rug::Rational;

use crate::error::Fault;
use crate::{Error, read_text};

/// A table of exact complex numbers, each as its real and imaginary part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameters {
    pub names: Vec<String>,
    pub rows: Vec<Vec<(Rational, Rational)>>,
}

/// Reads cells such as `2`, `1/3`, `-1.5e-3` or `1+2i`, separated by commas, semicolons or tabs.
///
/// Each name must be a variable of the ring. Empty lines, and those that start with `#`, are passed over.
pub fn read_parameters(path: &Path, ring: &Ring) -> Result<Parameters, Error> {
    let text = read_text(path)?;
    table(&text, ring).map_err(|fault| fault.locate(path, &text))
}

fn table(text: &str, ring: &Ring) -> Result<Parameters, Fault> {
    // Spreadsheets may say which separator they used.
    let start =
        if text.trim_start_matches('"').starts_with("sep=") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let header =
        text[start..].lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or_default();
    let delimiter = [b';', b'\t'].into_iter().find(|&byte| header.as_bytes().contains(&byte)).unwrap_or(b',');
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).trim(csv::Trim::All);

    let mut table = Parameters { names: Vec::new(), rows: Vec::new() };
    for record in builder.from_reader(&text.as_bytes()[start..]).records() {
        let record = record.map_err(|cause| Fault::new(start, cause))?;
        let line = start + record.position().map_or(0, |position| position.byte() as usize);
        let line = text.len() - text[line..].trim_start().len();
        let mut cells: Vec<&str> = record.iter().map(str::trim).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}

        if cells.first().is_some_and(|cell| is_comment(cell)) {
            continue;
        }
        let fault = |cell: &str, cause: String| {
            Fault::new(line + text[line..].lines().next().and_then(|own| own.find(cell)).unwrap_or(0), cause)
        };
        if table.names.is_empty() {
            for name in cells {
                if !ring.coordinates().iter().any(|variable| variable == name)
                    || table.names.iter().any(|known| known == name)
                {
                    return Err(fault(
                        name,
                        format!(
                            "the first row must name parameters, each once, among {}; it has `{name}`",
                            ring.coordinates().join(", ")
                        ),
                    ));
                }
                table.names.push(name.into());
            }
        } else if cells.len() == table.names.len() {
            table.rows.push(
                cells
                    .iter()
                    .map(|cell| read_number(cell).map_err(|cause| fault(cell, cause)))
                    .collect::<Result<_, _>>()?,
            );
        } else if !cells.is_empty() {
            return Err(Fault::new(
                line,
                format!("this row has {} values for {} parameters", cells.len(), table.names.len()),
            ));
        }
    }
    if table.rows.is_empty() { Err(Fault::new(text.trim_end().len(), "there is no row of values")) } else { Ok(table) }
}

/// A spreadsheet's error, such as `#DIV/0!`, is none: passing over it would lose a row.
fn is_comment(cell: &str) -> bool {
    let is_error = cell == "#N/A" || (cell.ends_with(['!', '?']) && !cell.contains(' '));
    cell.starts_with('#') && !is_error
}

/// The real and imaginary part of a number such as `1/3` or `1+2i`.
pub fn read_number(cell: &str) -> Result<(Rational, Rational), String> {
    if cell.contains(',') {
        return Err(format!("`{cell}` has a comma; write decimals with a point, and no thousands separator"));
    }
    if cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .is_some_and(|inner| inner.parse::<f64>().is_ok_and(|value| value > 0.0))
    {
        return Err(format!("`{cell}` may be a spreadsheet's negative number; write it without brackets"));
    }

    // The parser clears denominators, so the value goes in as the root of a linear polynomial.
    let ring = Ring::new(["_", "I"], 0).expect("two names");
    let parsed = ring.parse(&format!("_ = {}", cell.replace(['i', 'j'], "I"))).ok().filter(|_| !cell.contains('_'));
    let poly = parsed.ok_or_else(|| format!("`{cell}` is not a number such as 2, 1/3, 0.5 or 1+2i"))?;
    let mut terms = poly.terms();
    let mut parts = [Rational::new(), Rational::new()];
    let (_, denominator) = terms.next().expect("the linear term");
    for (monomial, coefficient) in terms {
        parts[monomial[1] as usize % 2] +=
            Rational::from((if monomial[1] % 4 < 2 { -coefficient } else { coefficient }, &denominator));
    }
    Ok(parts.into())
}
