//! Plots as SVG. A series has its own colour and its own marker, so that it can be told in grey and by the colour-blind.

mod agreement;
mod cactus;
mod curves;
mod growth;
mod scatter;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::Error;
use crate::files::file_stem;
use crate::report::Report;
use crate::tables::{families, speed_ups};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

const FONT: (&str, i32) = ("sans-serif", 17);
/// Okabe and Ito's.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(0, 0, 0),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
/// The foot of a logarithmic time axis, in seconds; no process is quicker.
const FLOOR: f64 = 1e-3;

fn svg(size: (u32, u32), draw: impl FnOnce(&Area<'_>) -> Drawn) -> Result<String, Error> {
    let mut text = String::new();
    let drawn = (|| {
        let area = SVGBackend::with_string(&mut text, size).into_drawing_area();
        area.fill(&WHITE)?;
        draw(&area)?;
        Drawn::Ok(area.present()?)
    })();
    drawn.map_err(|error| Error::Drawing(error.to_string()))?;
    Ok(text.replace(|c: char| c.is_control() && c != '\n', " "))
}

fn tick(value: &f64) -> String {
    format!("{}", (value * 1e6).round() / 1e6)
}

/// Each with the stem of its file.
pub(crate) fn all(report: &Report) -> Result<Vec<(String, String)>, Error> {
    let mut plots = vec![("cactus".into(), cactus::plot(report)?)];
    plots.extend(agreement::plot(report)?.map(|svg| ("agreement".into(), svg)));
    for (family, number) in families(report).iter().zip(1..) {
        plots.push((file_stem(&["growth", family.name], number), growth::family(report, family)?));
    }

    if !speed_ups(report).is_empty() {
        plots.push(("speed-up".into(), growth::speed_up(report)?));
    }
    let pairs = report
        .columns
        .iter()
        .enumerate()
        .flat_map(|(i, first)| report.columns[i + 1..].iter().map(move |second| (first, second)));

    for ((first, second), number) in pairs.zip(1..) {
        plots.extend(
            scatter::plot(report, first, second)?
                .map(|svg| (file_stem(&["scatter", &first.label, &second.label], number), svg)),
        );
    }
    Ok(plots)
}
