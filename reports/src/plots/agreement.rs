//! The agreement matrix: for each pair of backends, how their checks ended.

use std::collections::HashMap;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{COLOURS, FONT, svg};
use crate::report::Report;
use crate::{CheckRecord, Error, Verdict};

const CELL: (i32, i32) = (128, 72);

/// `None` if nothing was checked.
pub(super) fn plot(report: &Report) -> Result<Option<String>, Error> {
    let labels: Vec<&str> =
        report.columns.iter().map(|column| column.label.as_str()).chain([CheckRecord::INPUT]).collect();
    let mut tallies: HashMap<(usize, usize), Vec<Verdict>> = HashMap::new();
    for row in report.systems.iter().flat_map(|entry| &entry.checks).filter(|row| !row.is_certificate()) {
        if let [Some(a), Some(b)] = [&row.left, &row.right].map(|side| labels.iter().position(|label| label == side)) {
            tallies.entry((a.max(b), a.min(b))).or_default().push(row.verdict);
        }
    }

    let count = labels.len() as i32 - 1;
    let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0) as i32;
    let margin = 24 + 8 * longest;
    let width = CELL.0.max(8 + 7 * longest);
    let draw = |area: &super::Area<'_>| {
        let font = |horizontal| TextStyle::from(FONT).pos(Pos::new(horizontal, VPos::Center));
        for (place, pair) in (0..).zip(labels.windows(2)) {
            area.draw(&Text::new(pair[1], (margin - 10, 10 + place * CELL.1 + CELL.1 / 2), font(HPos::Right)))?;
            area.draw(&Text::new(
                pair[0],
                (margin + place * width + width / 2, 26 + count * CELL.1),
                font(HPos::Center),
            ))?;
        }
        for (row, column) in (1..labels.len()).flat_map(|row| (0..row).map(move |column| (row, column))) {
            let verdicts = tallies.get(&(row, column)).map_or(&[][..], Vec::as_slice);
            let tally = |verdict| verdicts.iter().filter(|&&own| own == verdict).count();
            let x = margin + column as i32 * width;
            let y = 10 + (row as i32 - 1) * CELL.1;
            let corners = [(x + 2, y + 2), (x + width - 2, y + CELL.1 - 2)];
            let is_bad = tally(Verdict::Differ) + tally(Verdict::Error) > 0;
            let shade = if is_bad {
                COLOURS[1].mix(0.5)
            } else {
                COLOURS[0].mix(0.3 * tally(Verdict::Equal) as f64 / verdicts.len().max(1) as f64)
            };
            area.draw(&Rectangle::new(corners, shade.filled()))?;
            area.draw(&Rectangle::new(
                corners,
                if is_bad { BLACK.stroke_width(3) } else { BLACK.mix(0.25).stroke_width(1) },
            ))?;
            let order = [Verdict::Differ, Verdict::Error, Verdict::Equal, Verdict::Consistent, Verdict::Unknown];
            let lines: Vec<String> = order
                .into_iter()
                .filter(|&verdict| tally(verdict) > 0)
                .take(4)
                .map(|verdict| format!("{} {verdict}", tally(verdict)))
                .collect();
            for (line, text) in (0..).zip(&lines) {
                area.draw(&Text::new(
                    text.as_str(),
                    (x + width / 2, y + CELL.1 / 2 + 16 * line - 8 * (lines.len() as i32 - 1)),
                    font(HPos::Center),
                ))?;
            }
        }
        Ok(())
    };
    (!tallies.is_empty())
        .then(|| svg(((margin + count * width + 12) as u32, (count * CELL.1 + 48) as u32), draw))
        .transpose()
}
