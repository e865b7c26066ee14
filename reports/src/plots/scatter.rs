//! Two backends' times on each system, on logarithmic axes.

use plotters::prelude::*;

use super::curves::marker;
use super::{COLOURS, FLOOR, FONT, svg, tick};
use crate::report::{Column, Entry, Report};
use crate::{Error, Status};

/// `None` if no system suits both, and was solved by one.
pub(super) fn plot(report: &Report, first: &Column, second: &Column) -> Result<Option<String>, Error> {
    let time = |entry: &Entry, column| {
        let row = entry.solve(column).filter(|row| row.status != Status::NotApplicable)?;
        Some(entry.time(column).unwrap_or(row.timeout_s).max(FLOOR))
    };
    let point = |entry: &Entry| {
        let solvers = [first, second].into_iter().filter_map(|column| entry.time(column)).count();
        (solvers > 0).then_some(((time(entry, first)?, time(entry, second)?), solvers == 2))
    };
    let points: Vec<((f64, f64), bool)> = report.systems.iter().filter_map(point).collect();
    let top = 1.5 * points.iter().fold(10.0 * FLOOR, |most, ((x, y), _)| most.max(*x).max(*y));
    let draw = |area: &super::Area<'_>| {
        let mut builder = ChartBuilder::on(area);
        builder.margin(16).margin_top(44).x_label_area_size(48).y_label_area_size(68);
        let mut chart = builder.build_cartesian_2d((FLOOR..top).log_scale(), (FLOOR..top).log_scale())?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(format!("{} (s)", first.label))
            .y_desc(format!("{} (s)", second.label))
            .x_label_formatter(&tick)
            .y_label_formatter(&tick);
        mesh.label_style(FONT).light_line_style(TRANSPARENT).bold_line_style(BLACK.mix(0.12)).draw()?;
        chart.draw_series(LineSeries::new([(FLOOR, FLOOR), (top, top)], BLACK.mix(0.5)))?;
        for (series, (both, label, left)) in
            [(true, "both solved", 92), (false, "one did not, and is shown at the limit", 220)].into_iter().enumerate()
        {
            let sign = || PathElement::new(marker(2 * series), COLOURS[series]);
            chart.draw_series(
                points.iter().filter(|point| point.1 == both).map(|point| EmptyElement::at(point.0) + sign()),
            )?;
            area.draw(&(EmptyElement::at((left, 22)) + sign() + Text::new(label, (12, -6), FONT)))?;
        }
        Ok(())
    };
    (!points.is_empty()).then(|| svg((540, 540), draw)).transpose()
}
