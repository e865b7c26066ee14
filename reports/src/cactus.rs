//! The cactus plot: how many systems each backend solves within a given time.

use plotters::prelude::*;

use crate::{Error, SolveRecord, Status, names};

/// Okabe and Ito's colours, which stay apart for the colour-blind.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(0, 0, 0),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

/// The foot of the logarithmic axis, in seconds; no process is quicker.
const FLOOR: f64 = 1e-3;

pub(crate) fn svg(solves: &[SolveRecord]) -> Result<String, Error> {
    let mut text = String::new();
    draw(&mut text, solves).map_err(|error| Error::Plot(error.to_string()))?;
    Ok(text)
}

fn draw(text: &mut String, solves: &[SolveRecord]) -> Result<(), Box<dyn std::error::Error>> {
    let curve = |solver| {
        let solved = solves.iter().filter(|row| row.solver == solver && row.status == Status::Ok);
        let mut times: Vec<f64> = solved.map(|row| row.wall_s.max(FLOOR)).collect();
        times.sort_by(f64::total_cmp);
        (solver, times)
    };
    let curves: Vec<(&str, Vec<f64>)> = names(solves.iter().map(|row| &row.solver)).into_iter().map(curve).collect();
    let most = curves.iter().map(|(_, times)| times.len()).max().unwrap_or(0);
    let slowest = curves.iter().filter_map(|(_, times)| times.last()).fold(10.0 * FLOOR, |a, &b| a.max(b));

    let area = SVGBackend::with_string(text, (760, 460)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(68)
        .build_cartesian_2d(0..most + most / 20 + 1, (FLOOR..1.5 * slowest).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("systems solved")
        .y_desc("wall time for one system (s)")
        .y_label_formatter(&|seconds| format!("{}", (seconds * 1e6).round() / 1e6))
        .label_style(("sans-serif", 17))
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .draw()?;
    for ((solver, times), colour) in curves.iter().zip(COLOURS.iter().cycle()) {
        let style = colour.stroke_width(2);
        // A short line would not show without its points.
        let line = LineSeries::new((1..).zip(times.iter().copied()), style).point_size(if most < 40 { 2 } else { 0 });
        chart
            .draw_series(line)?
            .label(format!("{solver} ({})", times.len()))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::LowerRight)
        .label_font(("sans-serif", 17))
        .background_style(WHITE.mix(0.9))
        .draw()?;
    Ok(area.present()?)
}
