//! The part of the plane that a picture shows.

use anyhow::{Result, ensure};

use super::subject::Place;

/// The room on each side of what is of interest, as a share of its extent.
const PADDING: f64 = 0.35;
/// The extent of an axis that has a single value of interest, if the other gives none.
const USUAL_EXTENT: f64 = 4.0;
/// Up to this ratio of their extents, both axes get one scale, so that circles are round.
const MOST_STRETCH: f64 = 5.0;
/// Doubles part no finer than this share of a coordinate.
const RESOLUTION: f64 = 1e-12;

/// The least and the greatest value on each axis.
pub(super) struct Window(pub [[f64; 2]; 2]);

fn hull(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}

impl Window {
    /// With room around these values of each axis.
    pub fn around(values: &[Vec<f64>; 2]) -> Result<Self> {
        let hulls = values.each_ref().map(|own| hull(own.iter().copied()).unwrap_or_default());
        let extents = hulls.map(|[low, high]| Some(high - low).filter(|&own| own > RESOLUTION * high.abs()));
        let greatest = extents.into_iter().flatten().reduce(f64::max).unwrap_or(USUAL_EXTENT);

        let window = Self([0, 1].map(|axis| {
            let centre = hulls[axis][0].midpoint(hulls[axis][1]);
            let extent = extents[axis].filter(|own| own * MOST_STRETCH < greatest).unwrap_or(greatest);
            let radius = (0.5 + PADDING) * extent.max(RESOLUTION * centre.abs());
            [centre - radius, centre + radius]
        }));
        let fits = |axis: usize| window.span(axis).is_normal() && window.reach(axis).iter().all(|end| end.is_finite());
        ensure!(fits(0) && fits(1), "--plot cannot draw coordinates beyond the range of a double");
        Ok(window)
    }

    /// Without the landmarks that lie beyond all that is drawn, and with the samples that are not far off.
    pub fn fitted(
        &self,
        landmarks: &[Vec<f64>; 2],
        drawn: impl Iterator<Item = Place>,
        samples: &[Place],
    ) -> Result<Self> {
        let drawn: Vec<Place> = drawn.filter(|&place| self.holds(place)).collect();
        let mut values = [0, 1].map(|axis| {
            let Some([low, high]) = hull(drawn.iter().map(|place| place[axis])) else { return landmarks[axis].clone() };
            let slack = 0.02 * self.span(axis);
            let is_reached = |value: &f64| (low - slack..=high + slack).contains(value);
            let reached: Vec<f64> = landmarks[axis].iter().copied().filter(is_reached).collect();
            if reached.is_empty() { landmarks[axis].clone() } else { reached }
        });

        let tight = Self::around(&values)?;
        let is_near = |place: &Place| (0..2).all(|axis| (-1.0..=2.0).contains(&tight.share(axis, place[axis])));
        for sample in samples.iter().filter(|&&sample| is_near(&sample) && !tight.holds(sample)) {
            values.iter_mut().zip(sample).for_each(|(own, &value)| own.push(value));
        }
        Self::around(&values)
    }

    pub fn span(&self, axis: usize) -> f64 {
        self.0[axis][1] - self.0[axis][0]
    }

    /// How far shapes are followed, which is past the frame.
    pub fn reach(&self, axis: usize) -> [f64; 2] {
        let beyond = 0.25 * self.span(axis);
        [self.0[axis][0] - beyond, self.0[axis][1] + beyond]
    }

    /// From 0 to 1 within the window.
    pub fn share(&self, axis: usize, value: f64) -> f64 {
        (value - self.0[axis][0]) / self.span(axis)
    }

    pub fn holds(&self, place: Place) -> bool {
        (0..2).all(|axis| (0.0..=1.0).contains(&self.share(axis, place[axis])))
    }

    /// Whether no picture would tell the two apart.
    pub fn cannot_part(&self, first: Place, second: Place) -> bool {
        (0..2).all(|axis| (first[axis] - second[axis]).abs() < 1e-6 * self.span(axis))
    }

    /// About six round values on an axis, each with its text.
    pub fn ticks(&self, axis: usize) -> Vec<(f64, String)> {
        let rough = self.span(axis) / 8.0;
        let exponent = rough.log10().floor();
        let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(exponent));
        let step = steps.into_iter().find(|&step| step >= rough).unwrap_or(rough);

        let [low, high] = self.0[axis];
        let size = low.abs().max(high.abs()).log10().floor();
        let last_place = (step.log10() + 1e-9).floor();
        let text = |value: f64| match value {
            0.0 => "0".into(),
            _ if (-4.0..6.0).contains(&size) => format!("{value:.*}", (-last_place).max(0.0) as usize),
            _ => format!("{value:.*e}", (size - last_place).max(0.0) as usize),
        };
        let values = (0..=8).map(|place| ((low / step).ceil() + f64::from(place)) * step);
        values.take_while(|&value| value <= high).map(|value| (value, text(value).replace('-', "−"))).collect()
    }
}
