//! The areas, lines and dots that show the cells within a window.
//!
//! A cell is drawn if it stands out: a line whose label is not that of both its sides, and a dot whose label no drawn line at it has.

use std::f64::consts::PI;

use super::cells::{Cells, Stack};
use super::subject::{Label, Place, Subject};
use super::window::Window;

/// The steps of a curve that crosses the whole window, and of the shortest one.
const MOST_STEPS: f64 = 240.0;
const FEWEST_STEPS: f64 = 24.0;
/// A strip is traced to within this share of its width from a wall.
const MARGIN: f64 = 1e-9;
/// A curve ends at a point of a wall if it comes within this share of the window.
const NEAR: f64 = 0.01;

#[derive(Default)]
pub(super) struct Figure {
    pub areas: Vec<(usize, Vec<Place>)>,
    pub lines: Vec<(Label, Vec<Place>)>,
    pub dots: Vec<(Label, Place)>,
}

/// A strip as it is drawn: values of the base in rising order, each with the heights of the curves.
type Trace = Vec<(f64, Vec<f64>)>;

/// A strip at the wall beside it.
struct Edge<'a> {
    heights: &'a [f64],
    labels: &'a [Label],
}

impl Edge<'_> {
    fn area_at(&self, height: f64) -> Label {
        self.labels[2 * self.heights.partition_point(|&own| own < height)]
    }
}

/// A cell of dimension 1.
#[derive(Clone, Copy)]
struct Line {
    label: Label,
    stands_out: bool,
}

impl Line {
    fn in_strip(labels: &[Label], curve: usize) -> Self {
        let [below, label, above] = [0, 1, 2].map(|offset| labels[2 * curve + offset]);
        Self { label, stands_out: label != below || label != above }
    }
}

impl Figure {
    pub fn new(subject: &Subject<'_>, layers: &[Cells<'_>], window: &Window) -> Self {
        let mut figure = Self::default();
        let mut points = subject.points.clone();
        for cells in layers {
            let traces: Vec<Trace> = (0..cells.strips.len()).map(|strip| trace(cells, strip, window)).collect();
            for (strip, trace) in cells.strips.iter().zip(&traces).filter(|(_, trace)| !trace.is_empty()) {
                figure.add_strip(cells, strip, trace, window);
            }

            for (place, wall) in cells.walls.iter().enumerate() {
                let edge = |strip: usize, column: Option<_>| {
                    let heights = column.map_or(&cells.strips[strip].heights, |own: &(f64, Vec<f64>)| &own.1);
                    Edge { heights, labels: &cells.strips[strip].labels }
                };
                let edges = [edge(place, traces[place].last()), edge(place + 1, traces[place + 1].first())];
                figure.add_wall(cells, wall, &edges, window, &mut points);
            }
        }

        figure.dots.extend(points.into_iter().map(|point| (Some(0), point)));
        figure
    }

    /// Those of the lines and the dots.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.lines.iter().flat_map(|line| line.1.iter().copied()).chain(self.dots.iter().map(|dot| dot.1))
    }

    fn add_strip(&mut self, cells: &Cells<'_>, strip: &Stack, trace: &Trace, window: &Window) {
        let [floor, ceiling] = window.reach(1 - cells.base_axis());
        let curve = |height: &dyn Fn(&[f64]) -> f64| -> Vec<Place> {
            trace.iter().map(|(base, heights)| cells.place(*base, height(heights).clamp(floor, ceiling))).collect()
        };
        let inner = (0..strip.heights.len()).map(|place| curve(&|heights| heights[place]));
        let curves: Vec<_> = [curve(&|_| floor)].into_iter().chain(inner).chain([curve(&|_| ceiling)]).collect();

        for (place, pair) in curves.windows(2).enumerate() {
            let outline = || pair[0].iter().chain(pair[1].iter().rev()).copied().collect();
            self.areas.extend(strip.labels[2 * place].map(|label| (label, outline())));
        }
        for (place, curve) in curves[1..curves.len() - 1].iter().enumerate() {
            let line = Line::in_strip(&strip.labels, place);
            self.lines.extend(line.stands_out.then(|| (line.label, curve.clone())));
        }
    }

    /// Takes from `points` those that lie on the wall's curves.
    fn add_wall(
        &mut self,
        cells: &Cells<'_>,
        wall: &Stack,
        edges: &[Edge<'_>; 2],
        window: &Window,
        points: &mut Vec<Place>,
    ) {
        let [floor, ceiling] = window.reach(1 - cells.base_axis());
        let inner = wall.heights.iter().map(|height| height.clamp(floor, ceiling));
        let ends: Vec<f64> = [floor].into_iter().chain(inner).chain([ceiling]).collect();

        let mut lines = Vec::new();
        for (place, pair) in ends.windows(2).enumerate() {
            let label = wall.labels[2 * place];
            let stands_out = edges.iter().any(|edge| edge.area_at(pair[0].midpoint(pair[1])) != label);
            if stands_out {
                self.lines.push((label, pair.iter().map(|&height| cells.place(wall.base, height)).collect()));
            }
            lines.push(Line { label, stands_out });
        }

        let near = NEAR * window.span(1 - cells.base_axis());
        for (place, &height) in wall.heights.iter().enumerate() {
            let corner = cells.place(wall.base, height);
            let listed = points.iter().position(|point| window.cannot_part(*point, corner));
            let own = listed.map(|listed| points.swap_remove(listed)).map_or(wall.labels[2 * place + 1], |_| Some(0));

            let mut touching: Vec<Line> = lines[place..place + 2].to_vec();
            for edge in edges {
                let arriving = edge.heights.iter().enumerate().filter(|(_, other)| (*other - height).abs() < near);
                touching.extend(arriving.map(|(curve, _)| Line::in_strip(edge.labels, curve)));
            }

            let drawn: Vec<Label> = touching.iter().filter(|line| line.stands_out).map(|line| line.label).collect();
            let is_plain = match own {
                _ if drawn.is_empty() => touching.iter().any(|line| line.label == own),
                Some(_) => drawn.contains(&own),
                // Where a solid line ends at a point that is left out, that must show.
                None => drawn.iter().all(Option::is_none),
            };
            self.dots.extend((!is_plain).then_some((own, corner)));
        }
    }
}

/// Empty if the strip lies outside the window.
fn trace(cells: &Cells<'_>, strip: usize, window: &Window) -> Trace {
    let [first, last] = window.reach(cells.base_axis());
    let low = strip.checked_sub(1).map_or(first, |wall| cells.walls[wall].base.max(first));
    let high = cells.walls.get(strip).map_or(last, |wall| wall.base.min(last));
    if low > high {
        return Vec::new();
    }

    // The steps are shortest at the walls, where curves may be steep.
    let steps = (MOST_STEPS * (high - low) / (last - first)).max(FEWEST_STEPS).ceil();
    let share = |step: u32| ((1.0 - (PI * f64::from(step) / steps).cos()) / 2.0).clamp(MARGIN, 1.0 - MARGIN);
    let bases = (0..=steps as u32).map(|step| low + (high - low) * share(step));

    // Where doubles are too coarse, a value may fall outside the strip.
    let known = &cells.strips[strip];
    let columns = bases.map(|base| (base, cells.heights(base)));
    let trace: Trace = columns.filter(|(_, heights)| heights.len() == known.heights.len()).collect();
    if trace.is_empty() { vec![(known.base, known.heights.clone())] } else { trace }
}
