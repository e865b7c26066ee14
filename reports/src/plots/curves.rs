//! Labelled curves over a linear axis, with the legend beside them.

use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::{COLOURS, FONT, svg, tick};
use crate::Error;

pub(super) type Curve = (String, Vec<(usize, f64)>);

/// About so many markers on a curve.
const MARKERS: usize = 14;

/// The outline of a series' marker around the origin.
pub(super) fn marker(series: usize) -> Vec<(i32, i32)> {
    let shapes: [&[(i32, i32)]; 6] = [
        &[(-4, -4), (4, -4), (4, 4), (-4, 4), (-4, -4)],
        &[(0, -5), (5, 4), (-5, 4), (0, -5)],
        &[(-4, -4), (4, 4), (0, 0), (4, -4), (-4, 4)],
        &[(0, -6), (5, 0), (0, 6), (-5, 0), (0, -6)],
        &[(0, 5), (5, -4), (-5, -4), (0, 5)],
        &[(-6, 0), (6, 0), (0, 0), (0, -6), (0, 6)],
    ];
    shapes[series % shapes.len()].to_vec()
}

pub(super) fn plot<Y>(curves: &[Curve], [x_title, y_title]: [&str; 2], y_range: Y) -> Result<String, Error>
where
    Y: AsRangedCoord<Value = f64>,
    Y::CoordDescType: ValueFormatter<f64>,
{
    let xs = || curves.iter().flat_map(|(_, points)| points).map(|point| point.0);
    let first = xs().min().unwrap_or(0);
    let last = xs().max().unwrap_or(0);
    let legend = 60 + 8 * curves.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0) as u32;
    svg((640 + legend, 440.max(40 + 24 * curves.len() as u32)), |area| {
        let (left, right) = area.split_horizontally(640);
        let x_range = first.saturating_sub(1)..last + last / 30 + 1;
        let mut chart = ChartBuilder::on(&left)
            .margin(16)
            .x_label_area_size(48)
            .y_label_area_size(68)
            .build_cartesian_2d(x_range, y_range)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(x_title)
            .y_desc(y_title)
            .y_label_formatter(&tick)
            .label_style(FONT)
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;
        for (series, (label, points)) in curves.iter().enumerate() {
            let style = COLOURS[series % COLOURS.len()].stroke_width(2);
            chart.draw_series(LineSeries::new(points.iter().copied(), style))?;
            let marked = points.iter().rev().step_by(((last - first) / MARKERS).max(1));
            chart
                .draw_series(marked.map(|&point| EmptyElement::at(point) + PathElement::new(marker(series), style)))?;
            let place = EmptyElement::at((18, 30 + 24 * series as i32));
            let sample = place + PathElement::new([(-14, 0), (14, 0)], style) + PathElement::new(marker(series), style);
            right.draw(&(sample + Text::new(label.clone(), (22, -6), FONT)))?;
        }
        Ok(())
    })
}
