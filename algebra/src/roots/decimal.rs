//! From balls to decimal enclosures that still isolate.

use rug::Float;
use rug::float::Round;
use rug::ops::AddAssignRound;

use super::Point;
use crate::flint::ball::Ball;
use crate::{Enclosure, Root};

/// Rounds to `digits` digits; `None` if two roots would then be confused.
pub(super) fn disjoint_roots(points: Vec<(Point, u64)>, digits: u32) -> Option<Vec<Root>> {
    let mut rounded: Vec<(Root, Point, Vec<f64>)> = Vec::new();
    for (point, multiplicity) in points {
        let (coordinates, covers) = point.iter().rev().map(|z| enclose(z, digits)).unzip();
        let root = Root { multiplicity, real: point.iter().all(Ball::is_real), coordinates };
        let key =
            root.coordinates.iter().rev().flat_map(|z| [&z.re, &z.im]).map(|t| t.parse().unwrap_or(0.0)).collect();
        rounded.push((root, covers, key));
    }
    let meet = |a: &Point, b: &Point| a.iter().zip(b).all(|(a, b)| a.overlaps(b));
    if (0..rounded.len()).any(|i| rounded[..i].iter().any(|other| meet(&other.1, &rounded[i].1))) {
        return None;
    }
    rounded.sort_by(|a, b| b.0.real.cmp(&a.0.real).then_with(|| a.2.partial_cmp(&b.2).expect("decimals are numbers")));
    Some(rounded.into_iter().map(|(root, ..)| root).collect())
}

/// The decimal enclosure of a ball, and a ball that covers that enclosure.
fn enclose(ball: &Ball, digits: u32) -> (Enclosure, Ball) {
    let mut radius = Float::new(32);
    let [re, im] = ball.to_floats().map(|(midpoint, own_radius)| {
        let text =
            if *midpoint.as_abs() <= own_radius { "0".into() } else { decimal(&midpoint, digits, Round::Nearest) };
        let precision = midpoint.prec() + 4 * digits + 64;
        let distance = |round| {
            let (value, _) = Float::with_val_round(precision, Float::parse(&text).expect("a decimal"), round);
            Float::with_val_round(32, &value - &midpoint, Round::AwayZero).0.abs()
        };
        let mut error = distance(Round::Down).max(&distance(Round::Up));
        error.add_assign_round(own_radius, Round::Up);
        radius.max_mut(&error);
        text
    });
    let (mantissa, exponent) = radius.to_f64_exp();
    // Rounding the radius up to two digits adds at most a tenth, and the decimals are within a radius of the midpoint.
    let cover = ball.midpoint().widened(&Ball::from_parts(mantissa, 0.0, exponent.into()), 3);
    (Enclosure { re, im, radius: decimal(&radius, 2, Round::Up) }, cover)
}

/// Without trailing zeros, and with an exponent only for very large and very small numbers.
fn decimal(value: &Float, digits: u32, round: Round) -> String {
    let (negative, figures, Some(point)) = value.to_sign_string_exp_round(10, Some(digits.max(2) as usize), round)
    else {
        return "0".into();
    };
    let (sign, figures) = (if negative { "-" } else { "" }, figures.trim_end_matches('0'));
    let pointed = |whole: usize| match figures.split_at_checked(whole) {
        Some((before, after)) if !after.is_empty() => format!("{before}.{after}"),
        _ => format!("{figures:0<whole$}"),
    };
    match point {
        1..=15 => format!("{sign}{}", pointed(point as usize)),
        -3..=0 => format!("{sign}0.{}{figures}", "0".repeat(point.unsigned_abs() as usize)),
        _ => format!("{sign}{}e{}", pointed(1), point - 1),
    }
}
