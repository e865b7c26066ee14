//! Approximate against exact decompositions, after the tables of Moreno Maza, Reid, Scott and Wu (2007).

use serde::Deserialize;

use super::times::seconds;
use crate::report::Report;
use crate::table::{Cell, Table};

/// The `accuracy` column of a check.
#[derive(Deserialize)]
struct Accuracy {
    approximate_degrees: Vec<Vec<u32>>,
    exact_degrees: Vec<Vec<u32>>,
    exact_digits: u32,
    estimated_rho: f64,
    exact_rho: f64,
    sd: f64,
    coefficient_error: f64,
    residual: f64,
}

fn configuration(sets: &[Vec<u32>]) -> Cell {
    let set = |degrees: &Vec<u32>| format!("({})", degrees.iter().map(u32::to_string).collect::<Vec<_>>().join(" "));
    sets.iter().map(set).collect::<Vec<_>>().join(", ").into()
}

fn scientific(value: f64) -> Cell {
    format!("{value:.2e}").into()
}

pub(super) fn all(report: &Report) -> [(&'static str, Table); 3] {
    let yes = |truth: bool| Cell::from(if truth { "yes" } else { "no" });
    let mut exact = Table::new(
        "Exact equiprojectable decompositions",
        ["system", "n", "d", "h", "H", "time (s)", "degree configuration", "complex roots", "real roots"],
        "n: variables. d: total degree. h and H: digits of the largest coefficient in the input and in the decomposition. The time includes isolating all roots.",
    );
    let mut roots = Table::new(
        "Approximate roots",
        ["system", "exact roots", "approximate roots", "time (s)", "estimated ρ", "exact ρ"],
        "ρ: the largest relative error of a root, as bounded by its enclosure and as found against the exact sets.",
    );

    let mut sets = Table::new(
        "Approximate triangular sets",
        ["system", "same degrees", "sd", "exact ρ · sd", "δ", "< sd", "< 2 sd", "residual"],
        "sd: the standard deviation of the coefficients' relative error, in units of ρ. δ: their largest relative error. residual: the largest value of a set at its roots.",
    );
    for (entry, check) in report.systems.iter().flat_map(|entry| entry.checks.iter().map(move |check| (entry, check))) {
        let side = |form: &str| {
            entry.solves.iter().find(|row| [&check.left, &check.right].contains(&&row.solver) && row.form == form)
        };
        let (Ok(found), Some(truth), Some(approximate)) =
            (serde_json::from_str::<Accuracy>(&check.accuracy), side("exact"), side("numeric"))
        else {
            continue;
        };
        let name = || Cell::from(&entry.name);
        let own = &entry.features;
        let estimate = found.sd * found.exact_rho;
        let input = [
            name(),
            own.variables.into(),
            own.degree.into(),
            (f64::from(own.bits) * std::f64::consts::LOG10_2).ceil().into(),
            found.exact_digits.into(),
        ];

        exact.push(input.into_iter().chain([
            seconds(truth.wall_s).into(),
            configuration(&found.exact_degrees),
            Cell::maybe(truth.distinct),
            Cell::maybe(truth.real),
        ]));
        roots.push([
            name(),
            Cell::maybe(truth.distinct),
            Cell::maybe(approximate.distinct),
            seconds(approximate.wall_s).into(),
            scientific(found.estimated_rho),
            scientific(found.exact_rho),
        ]);

        let error = found.coefficient_error;
        let is_same = found.approximate_degrees == found.exact_degrees;
        sets.push([
            name(),
            yes(is_same),
            scientific(found.sd),
            scientific(estimate),
            scientific(error),
            yes(error <= estimate),
            yes(error <= 2.0 * estimate),
            scientific(found.residual),
        ]);
    }
    [("equiprojectable", exact), ("approximate-roots", roots), ("approximate-sets", sets)]
}

/// Each row has the number of roots, the trials, and the shares of them beyond one, two and three standard deviations.
pub fn stability_table(rows: &[(usize, usize, [f64; 3])]) -> Table {
    let header = ["roots", "trials", "> 1 sd (0.32)", "> 2 sd (0.05)", "> 3 sd (0.003)"];
    let mut table = Table::new(
        "The error estimate on random polynomials",
        header,
        "The share of trials whose error passes the estimate; in brackets, that of a normal distribution.",
    );
    for (roots, trials, shares) in rows {
        table.push([roots.into(), trials.into()].into_iter().chain(shares.map(|share| format!("{share:.4}").into())));
    }
    table
}
