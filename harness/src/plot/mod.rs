//! Pictures of a real set in the plane, and of the cases of two parameters.
//!
//! The plane is cut exactly along the polynomials of the answer, and each cell is drawn. So no curve or point is missed,
//! as it would be on a grid.

mod cells;
mod figure;
mod subject;
mod svg;
mod window;

use algebra::{Answer, Kind, System};
use anyhow::{Result, ensure};

use self::cells::Cells;
use self::figure::Figure;
use self::subject::Subject;
use self::window::Window;
use crate::host::output::count;

/// What is drawn, and over which variables.
pub struct Axes {
    /// The horizontal one first.
    names: [String; 2],
    shows_cases: bool,
}

impl Axes {
    pub fn of(system: &System) -> Result<Self> {
        let coordinates = system.ring.coordinates();
        let shows_cases = system.parameters.len() == 2;
        let names = if shows_cases { &system.parameters } else { coordinates };
        ensure!(
            names.len() == 2,
            "--plot draws two variables or two parameters, and the system has {} and {}; --for names the unknowns",
            count(coordinates.len() - system.parameters.len(), "unknown"),
            count(system.parameters.len(), "parameter")
        );
        Ok(Self { names: [names[0].clone(), names[1].clone()], shows_cases })
    }
}

/// The picture, as SVG.
pub fn draw(answer: &Answer, axes: &Axes) -> Result<String> {
    ensure!(answer.kind == Kind::SemiAlgebraic, "--plot needs a description of the real set, and the answer is none");
    let subject = Subject::new(answer, axes)?;
    let layers: Vec<Cells<'_>> = subject.layers().into_iter().map(|layer| Cells::new(&subject, layer)).collect();

    // The first window holds all that may be of interest, and the second what has turned out to be.
    let landmarks = [0, 1].map(|axis| {
        let points = subject.points.iter().map(|point| point[axis]);
        layers.iter().flat_map(|cells| cells.landmarks(axis)).chain(points).collect::<Vec<f64>>()
    });
    let wide = Window::around(&landmarks)?;
    let window = wide.fitted(&landmarks, Figure::new(&subject, &layers, &wide).places(), &subject.samples)?;
    Ok(svg::picture(&Figure::new(&subject, &layers, &window), &subject, &window, &axes.names))
}
