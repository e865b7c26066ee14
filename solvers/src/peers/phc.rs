//! PHCpack's black box, which appends its solutions to its input file.

use algebra::numeric::{C64, clusters, neighbours};
use algebra::{Answer, Enclosure, Poly, Root, System};

use super::{Invocation, Peer, Program, not_applicable, unreadable};
use crate::{Failure, Options};

pub(super) struct Phc;

/// PHCpack's own bound on the inverse condition number of a regular root.
const REGULAR: f64 = 1e-8;

struct Solution {
    point: Vec<C64>,
    /// Generous, since its own error estimates are not bounds.
    radius: f64,
    is_regular: bool,
}

impl Peer for Phc {
    fn name(&self) -> &str {
        "phc"
    }

    fn summary(&self) -> &str {
        "PHCpack's black box; isolated roots of square systems"
    }

    fn program(&self) -> Program {
        Program { command: "phc", package: "Debian's `phcpack`", version_flag: "--version" }
    }

    fn takes_complex_coefficients(&self) -> bool {
        true
    }

    fn invocation(&self, system: &System, _: &Options, threads: usize) -> Result<Invocation, Failure> {
        let arity = system.ring.arity();
        let joined = system.with_unit_as_variable("I").expect("the names are plain");
        let equations: Vec<&Poly> = joined.equations.iter().filter(|f| !f.is_zero()).collect();
        let is_square = equations.len() == arity && (0..arity).all(|v| equations.iter().any(|f| f.degree(v) > 0));
        if *system.ring.characteristic() != 0
            || !is_square
            || equations.iter().any(|f| f.variables().all(|v| v == arity))
        {
            return Err(not_applicable("it takes square systems in characteristic 0"));
        }

        let text = format!("{arity}\n{}", equations.iter().map(|f| format!(" {f};\n")).collect::<String>());
        let threads = (threads > 1).then(|| format!("-t{threads}"));
        let arguments = ["-b".into(), "-0".into()]
            .into_iter()
            .chain(threads)
            .chain(["system.phc".into(), "log.txt".into()])
            .collect();
        Ok(Invocation {
            program: Default::default(),
            arguments,
            input: ("system.phc".into(), text),
            is_piped: false,
            output: "system.phc".into(),
        })
    }

    fn read(&self, system: &System, _: &Options, output: &str) -> Result<Answer, Failure> {
        let list = output.rsplit_once("THE SOLUTIONS").map_or(output, |(_, list)| list);
        let solutions = list.split("the solution for t :").skip(1).map(|text| solution(text, system.ring.variables()));
        let solutions: Vec<Solution> =
            solutions.collect::<Option<_>>().ok_or_else(|| unreadable("a solution is cut short"))?;
        // It lists a multiple root once for each path, and its multiplicities are running counts.
        let regions: Vec<_> = solutions.iter().map(|own| (own.point.clone(), own.radius)).collect();
        let root = |group: Vec<usize>| {
            let first = &solutions[group[0]];
            let radius = group.iter().map(|&i| solutions[i].radius).sum::<f64>();
            let enclose =
                |z: &C64| Enclosure::new(&format!("{:e}", z.re), &format!("{:e}", z.im), &format!("{radius:.1e}"));
            let mut root = Root::default();
            root.coordinates = first.point.iter().map(enclose).collect::<Option<_>>()?;
            root.multiplicity = (first.is_regular && group.len() == 1).then_some(1);
            root.real = first.point.iter().all(|z| z.im.abs() <= radius);
            Some(root)
        };
        let roots = clusters(solutions.len(), neighbours(&regions)).into_iter().map(root).collect::<Option<_>>();
        Ok(Answer::from_roots(system.ring.clone(), roots.ok_or_else(|| unreadable("a coordinate is not a number"))?))
    }
}

fn solution(text: &str, variables: &[String]) -> Option<Solution> {
    let (coordinates, diagnostics) = text.split_once("==")?;
    let coordinate = |name: &String| {
        let (_, values) =
            coordinates.lines().filter_map(|line| line.split_once(':')).find(|(own, _)| own.trim() == name)?;
        let mut parts = values.split_whitespace().map(|part| part.parse().ok());
        Some(C64 { re: parts.next()??, im: parts.next()?? })
    };
    let figure = |label: &str| diagnostics.split_once(label)?.1.split_whitespace().nth(1)?.parse::<f64>().ok();
    let point: Vec<C64> = variables.iter().map(coordinate).collect::<Option<_>>()?;
    let is_regular = figure("rco")? > REGULAR;
    let scale = point.iter().map(C64::size).fold(1.0, f64::max);
    let floor = if is_regular { 1e-10 } else { 1e-7 };
    Some(Solution { radius: (100.0 * figure("err")?).clamp(floor * scale, 1e-3 * scale), point, is_regular })
}
