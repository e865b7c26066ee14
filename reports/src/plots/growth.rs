//! Time over the size of a family's members, and speed-up over the thread count.

use super::curves::{self, Curve};
use super::{FLOOR, cactus};
use crate::Error;
use crate::families::Family;
use crate::report::{Column, Report};
use crate::summing::geometric_mean;
use crate::tables::speed_ups;

pub(super) fn family(report: &Report, family: &Family<'_>) -> Result<String, Error> {
    let curve = |column: &Column| -> Curve {
        (
            column.label.clone(),
            family
                .members
                .iter()
                .filter_map(|(size, entry)| Some((*size as usize, entry.time(column)?.max(FLOOR))))
                .collect(),
        )
    };

    // Empty curves stay, so that a solver has the same colour and marker in every plot.
    let curves: Vec<Curve> = report.columns.iter().map(curve).collect();
    cactus::times(&curves, [&format!("n in {}", family.name), "wall time (s)"])
}

pub(super) fn speed_up(report: &Report) -> Result<String, Error> {
    let groups = speed_ups(report);
    let curve = |group: &&[Column]| -> Curve {
        let point = |column: &Column| {
            let factors: Vec<f64> =
                report.systems.iter().filter_map(|entry| Some(entry.time(&group[0])? / entry.time(column)?)).collect();
            Some((column.threads, geometric_mean(&factors)?))
        };
        (group[0].solver.clone(), group.iter().filter_map(point).collect())
    };

    let mut curves: Vec<Curve> = groups.iter().map(curve).collect();
    let threads = || groups.iter().copied().flatten().map(|column| column.threads.max(1));
    let least = threads().min().unwrap_or(1);
    let most = threads().max().unwrap_or(1);
    curves.push(("ideal".into(), vec![(least, 1.0), (most, most as f64 / least as f64)]));
    let highest = curves.iter().flat_map(|(_, points)| points).fold(1.0, |most: f64, point| most.max(point.1));
    curves::plot(&curves, ["threads", "speed-up (geometric mean)"], 0.0..1.1 * highest)
}
