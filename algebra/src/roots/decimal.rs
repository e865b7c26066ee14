//! Between balls and decimal enclosures that still isolate.

use rayon::prelude::*;
use rug::Float;
use rug::float::Round;
use rug::ops::AddAssignRound;

use crate::answer::read_decimal;
use crate::numeric::{Ball, C64, Complex, neighbours};
use crate::{Enclosure, Root};

/// A root before it is rounded to decimals.
#[derive(Clone)]
pub struct Approximate {
    /// Greatest variable first. A real root has imaginary parts of exactly zero.
    pub enclosure: Vec<Ball>,
    pub multiplicity: Option<u64>,
    pub certified: bool,
}

/// The pairs of boxes that meet.
pub fn overlapping(boxes: &[&[Ball]]) -> Vec<(usize, usize)> {
    let rough = |balls: &&[Ball]| {
        let clamp = |part: f64| part.clamp(-1e150, 1e150);
        let parts = balls
            .iter()
            .map(Ball::to_doubles)
            .map(|(z, radius)| (C64 { re: clamp(z.re), im: clamp(z.im) }, clamp(radius)));
        let (centres, radii): (Vec<C64>, Vec<f64>) =
            parts.map(|(z, radius)| (z, radius + 1e-15 * z.size() + 1e-300)).unzip();
        (centres, radii.into_iter().fold(0.0, f64::max))
    };
    let mut pairs = neighbours(&boxes.par_iter().map(rough).collect::<Vec<_>>());
    pairs.retain(|&(i, j)| boxes[i].iter().zip(boxes[j]).all(|(a, b)| a.overlaps(b)));
    pairs
}

/// Rounds to `digits` digits, or to more where two roots would be confused, and sorts them with the real ones first.
///
/// An `Err` holds the roots although some of their enclosures still meet.
pub fn to_decimals(points: &[Approximate], digits: u32) -> Result<Vec<Root>, Vec<Root>> {
    let round = |point: &Approximate, digits: u32| -> (Root, Vec<Ball>) {
        let (coordinates, covers) = point.enclosure.iter().map(|z| enclose(z, digits)).unzip();
        let real = point.enclosure.iter().all(Ball::is_real);
        (Root { multiplicity: point.multiplicity, real, certified: point.certified, coordinates }, covers)
    };
    let mut rounded: Vec<_> = points.par_iter().map(|point| round(point, digits)).collect();
    let are_apart = (1..=8).any(|doublings| {
        let pairs = overlapping(&rounded.iter().map(|(_, covers)| &covers[..]).collect::<Vec<_>>());
        pairs
            .iter()
            .flat_map(|&(i, j)| [i, j])
            .for_each(|i| rounded[i] = round(&points[i], digits.max(8) << doublings));
        pairs.is_empty()
    });

    let key = |root: &Root| {
        root.coordinates.iter().rev().flat_map(|z| [&z.re, &z.im]).map(|t| t.parse().unwrap_or(0.0)).collect()
    };
    let mut keyed: Vec<(Vec<f64>, Root)> = rounded.into_par_iter().map(|(root, _)| (key(&root), root)).collect();
    keyed.sort_by(|a, b| b.1.real.cmp(&a.1.real).then_with(|| a.0.partial_cmp(&b.0).expect("decimals are numbers")));
    let roots = keyed.into_iter().map(|(_, root)| root).collect();
    if are_apart { Ok(roots) } else { Err(roots) }
}

impl Enclosure {
    /// A ball that covers it.
    #[doc(hidden)]
    pub fn to_ball(&self) -> Ball {
        let read = |text: &str| read_decimal(text).unwrap_or_else(|| Float::with_val(1, rug::float::Special::Nan));
        let [re, im, radius] = [&self.re, &self.im, &self.radius].map(|text| read(text));
        let rounding = 1 - i64::from(re.prec().min(im.prec()));
        let centre = Ball::from_floats(&Complex { re, im });
        let radius = Ball::from_floats(&Complex { re: radius, im: Float::new(1) });
        centre.widened(&radius, 1).widened(&radius.shifted(-24), 1).widened(&centre.shifted(rounding), 1)
    }

    #[doc(hidden)]
    pub fn from_ball(ball: &Ball, digits: u32) -> Self {
        enclose(ball, digits).0
    }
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
pub fn decimal(value: &Float, digits: u32, round: Round) -> String {
    let (negative, figures, Some(point)) = value.to_sign_string_exp_round(10, Some(digits.max(2) as usize), round)
    else {
        return "0".into();
    };
    let sign = if negative { "-" } else { "" };
    let figures = figures.trim_end_matches('0');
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
