//! The cactus plot: how many systems each backend solves within a given time.

use plotters::prelude::*;

use super::FLOOR;
use super::curves::{self, Curve};
use crate::Error;
use crate::report::{Column, Report};

pub(super) fn plot(report: &Report) -> Result<String, Error> {
    let curve = |column: &Column| -> Curve {
        let mut times: Vec<f64> =
            report.systems.iter().filter_map(|entry| Some(entry.time(column)?.max(FLOOR))).collect();
        times.sort_by(f64::total_cmp);
        (format!("{} ({})", column.label, times.len()), (1..).zip(times).collect())
    };
    times(&report.columns.iter().map(curve).collect::<Vec<_>>(), ["systems solved", "wall time for one system (s)"])
}

/// On a logarithmic axis.
pub(super) fn times(curves: &[Curve], titles: [&str; 2]) -> Result<String, Error> {
    let slowest = curves.iter().flat_map(|(_, points)| points).fold(10.0 * FLOOR, |most, point| most.max(point.1));
    curves::plot(curves, titles, (FLOOR..1.5 * slowest).log_scale())
}
