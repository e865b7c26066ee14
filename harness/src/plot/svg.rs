//! A figure as SVG, with its axes and its legend.

use super::figure::Figure;
use super::subject::{Label, Place, Subject};
use super::window::Window;

/// The frame's corner and its side, and the size of the whole picture, in pixels.
const LEFT: f64 = 84.0;
const TOP: f64 = 16.0;
const SIDE: f64 = 520.0;
const WIDTH: f64 = 840.0;
const HEIGHT: f64 = 596.0;

/// Okabe and Ito's for lines, each with a tint for areas.
const COLOURS: [[&str; 2]; 6] = [
    ["#0072b2", "#b8d8ea"],
    ["#d55e00", "#f5d2b8"],
    ["#009e73", "#b8e4d8"],
    ["#b4508c", "#edcfe0"],
    ["#b07a00", "#f8e4b0"],
    ["#3d9ad1", "#dcf0fb"],
];
const GREY: [&str; 2] = ["#555555", "#eeeeee"];

/// How the shapes of each label look. They take pixels.
struct Pen(Vec<[&'static str; 2]>);

impl Pen {
    fn new(subject: &Subject<'_>) -> Self {
        let mut colours = COLOURS.into_iter().cycle();
        let colour = |is_solvable: bool| if is_solvable { colours.next().unwrap_or(GREY) } else { GREY };
        Self(subject.parts.iter().map(|part| part.is_solvable).map(colour).collect())
    }

    /// What is left out has the colour of the set that it is left out of.
    fn ink(&self, label: Label) -> &'static str {
        self.0[label.unwrap_or(0)][0]
    }

    /// The outline hides the seams between neighbours.
    fn area(&self, label: usize, outline: &[Place]) -> String {
        let tint = self.0[label][1];
        format!(
            "<path class=\"area\" d=\"{}Z\" fill=\"{tint}\" stroke=\"{tint}\" stroke-width=\"1.5\"/>\n",
            path(outline)
        )
    }

    fn line(&self, label: Label, places: &[Place]) -> String {
        let style = match label {
            Some(_) => r#"class="line" stroke-width="2.5""#,
            None => r#"class="open-line" stroke-width="1.8" stroke-dasharray="6 6""#,
        };
        format!("<path {style} d=\"{}\" fill=\"none\" stroke=\"{}\"/>\n", path(places), self.ink(label))
    }

    fn dot(&self, label: Label, [x, y]: Place) -> String {
        let ink = self.ink(label);
        let (class, fill) = if label.is_some() { ("dot", ink) } else { ("open-dot", "white") };
        format!(
            "<circle class=\"{class}\" cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"4.5\" fill=\"{fill}\" stroke=\"{ink}\" stroke-width=\"1.8\"/>\n"
        )
    }
}

fn cross([x, y]: Place) -> String {
    format!(
        "<path class=\"sample\" d=\"M{x:.2} {y:.2}m-3.5 -3.5l7 7m0 -7l-7 7\" stroke=\"black\" stroke-width=\"1.3\"/>\n"
    )
}

/// A single place makes a line of no length, which shows by its round ends.
fn path(places: &[Place]) -> String {
    let mut texts: Vec<String> = places.iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
    texts.dedup();
    format!("M{}h0", texts.join("L"))
}

fn text([x, y]: Place, anchor: &str, content: &str) -> String {
    let escaped = content.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"0.35em\" text-anchor=\"{anchor}\">{escaped}</text>\n")
}

fn pixel(window: &Window, [x, y]: Place) -> Place {
    [LEFT + SIDE * window.share(0, x), TOP + SIDE * (1.0 - window.share(1, y))]
}

pub(super) fn picture(figure: &Figure, subject: &Subject<'_>, window: &Window, names: &[String; 2]) -> String {
    let pen = Pen::new(subject);
    let pixels = |places: &[Place]| places.iter().map(|&place| pixel(window, place)).collect::<Vec<_>>();
    let samples: Vec<Place> = subject.samples.iter().copied().filter(|&place| window.holds(place)).collect();

    let areas: String = figure.areas.iter().map(|(label, outline)| pen.area(*label, &pixels(outline))).collect();
    let lines: String = figure.lines.iter().map(|(label, places)| pen.line(*label, &pixels(places))).collect();
    let dots: String = figure.dots.iter().map(|&(label, place)| pen.dot(label, pixel(window, place))).collect();
    let crosses: String = pixels(&samples).into_iter().map(cross).collect();
    let (grid, scales) = axes(window, names);
    let legend = legend(figure, subject, &pen, !samples.is_empty());

    let frame = format!(r#"x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}""#);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="14" stroke-linecap="round" stroke-linejoin="round">
<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>
<clipPath id="frame"><rect {frame}/></clipPath>
<g id="figure" clip-path="url(#frame)">
{areas}{grid}{lines}{crosses}{dots}</g>
<rect {frame} fill="none" stroke="black"/>
{scales}<g id="legend">
{legend}</g>
</svg>
"#
    )
}

/// The grid, and the texts around the frame.
fn axes(window: &Window, names: &[String; 2]) -> (String, String) {
    let mut grid = String::new();
    let mut scales = text([LEFT + SIDE / 2.0, TOP + SIDE + 42.0], "middle", &names[0]);
    let upright = text([0.0, 0.0], "middle", &names[1]);
    scales += &format!("<g transform=\"translate(14 {}) rotate(-90)\">{upright}</g>\n", TOP + SIDE / 2.0);

    for axis in 0..2 {
        for (value, title) in window.ticks(axis) {
            let [x, y] = pixel(window, [value; 2]);
            let (ends, place, anchor) = match axis {
                0 => ([[x, TOP], [x, TOP + SIDE]], [x, TOP + SIDE + 16.0], "middle"),
                _ => ([[LEFT, y], [LEFT + SIDE, y]], [LEFT - 8.0, y], "end"),
            };
            let opacity = if value == 0.0 { 0.4 } else { 0.1 };
            grid += &format!("<path d=\"{}\" stroke=\"black\" opacity=\"{opacity}\"/>\n", path(&ends));
            scales += &text(place, anchor, &title);
        }
    }
    (grid, scales)
}

/// Each entry shows the kinds of shape that its label has in the figure.
fn legend(figure: &Figure, subject: &Subject<'_>, pen: &Pen, has_samples: bool) -> String {
    let left = LEFT + SIDE + 18.0;
    let swatch = |label: Label, y: f64| {
        let corners = [[left, y - 8.0], [left + 30.0, y - 8.0], [left + 30.0, y + 8.0], [left, y + 8.0]];
        let has_area = |own: &usize| figure.areas.iter().any(|area| area.0 == *own);
        let area = label.filter(has_area).map(|own| pen.area(own, &corners));
        let line =
            figure.lines.iter().any(|own| own.0 == label).then(|| pen.line(label, &[[left, y], [left + 30.0, y]]));
        let dot = figure.dots.iter().any(|own| own.0 == label).then(|| pen.dot(label, [left + 15.0, y]));
        [area, line, dot].into_iter().flatten().collect::<String>()
    };

    let parts = subject.parts.iter().enumerate().map(|(label, part)| (Some(label), part.title.as_str()));
    let mut legend = String::new();
    let mut y = TOP + 12.0;
    for (label, title) in parts.chain([(None, "left out")]) {
        let shapes = swatch(label, y);
        if !shapes.is_empty() {
            legend += &(shapes + &text([left + 40.0, y], "start", title));
            y += 26.0;
        }
    }

    if has_samples {
        legend += &(cross([left + 15.0, y]) + &text([left + 40.0, y], "start", "sample of a region"));
    }
    if legend.is_empty() { text([left, y], "start", "no real solution") } else { legend }
}
