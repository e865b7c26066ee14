//! Homotopies, compiled.

use algebra::numeric::{C64, Complex, Graph, Node, Number, Polynomial, Program, Scalar};
use rand::Rng;

use super::{Location, direction, unit};

/// Equations in the affine unknowns and one homogenizing unknown, with a linear patch as the last equation.
///
/// Its program reads the unknowns, the parameters and their rates of change. It gives the values, the
/// Jacobian and the rate of change of the values, in three stages.
pub(crate) struct Homotopy {
    pub(super) program: Program,
    pub(super) clock: Clock,
    patch: Vec<C64>,
}

/// How the parameters depend on the complex time `s` of the tracker.
pub(super) enum Clock {
    /// One parameter, `t = exp(s)`, which runs from 1 to 0. Paths near their ends are smooth in `s`, even where `t` branches.
    Exponential,
    /// The coefficients `c exp(−w (exp(s) − 1))`, with weights `w` for each mixed cell, as `s` falls to 0.
    Polyhedral { coefficients: Vec<C64>, weights: Vec<Vec<f64>> },
}

impl Clock {
    /// Gives each parameter's index, value and derivative by `s`.
    #[inline(always)]
    pub(super) fn read(&self, s: C64, cell: usize, mut set: impl FnMut(usize, C64, C64)) {
        match self {
            Self::Exponential => set(0, s.exp(), s.exp()),
            Self::Polyhedral { coefficients, weights } => {
                let time = s.re.exp_m1();
                let rate = s.re.exp();
                for (index, (&coefficient, weight)) in coefficients.iter().zip(&weights[cell]).enumerate() {
                    let value = coefficient * if weight * time < 90.0 { (-weight * time).exp() } else { 0.0 };
                    set(index, value, value * (-weight * rate));
                }
            }
        }
    }

    pub(super) fn parameter_count(&self) -> usize {
        match self {
            Self::Exponential => 1,
            Self::Polyhedral { coefficients, .. } => coefficients.len(),
        }
    }

    /// The speed of an ordinary path. One that is slower is not asked to be more accurate for it.
    pub(super) fn pace(&self, s: C64) -> f64 {
        match self {
            Self::Exponential => s.re.exp(),
            Self::Polyhedral { .. } => 1e-2,
        }
    }
}

impl Homotopy {
    /// On a random patch. `equations` gets the projective unknowns and `t`, and returns homogeneous equations.
    pub(crate) fn projective<R: Rng>(
        arity: usize,
        rng: &mut R,
        equations: impl FnOnce(&mut Graph, &[Node], Node, &mut R) -> Vec<Node>,
    ) -> Self {
        let mut graph = Graph::default();
        let unknowns = graph.inputs(arity + 1);
        let t = graph.input();
        let equations = equations(&mut graph, &unknowns, t, rng);
        Self::compile(graph, &unknowns, &[t], equations, direction(arity + 1, rng), Clock::Exponential)
    }

    /// For paths that stay finite: the patch sets the homogenizing unknown to 1.
    pub(super) fn affine(
        mut graph: Graph,
        unknowns: &[Node],
        parameters: &[Node],
        equations: Vec<Node>,
        clock: Clock,
    ) -> Self {
        let mut patch = vec![C64::default(); unknowns.len()];
        patch.push(C64::real(1.0));
        let unknowns = [unknowns, &[graph.input()]].concat();
        Self::compile(graph, &unknowns, parameters, equations, patch, clock)
    }

    fn compile(
        mut graph: Graph,
        unknowns: &[Node],
        parameters: &[Node],
        mut equations: Vec<Node>,
        patch: Vec<C64>,
        clock: Clock,
    ) -> Self {
        let form = graph.linear_form(&patch, unknowns);
        equations.push(graph.sub(form, Node::ONE));
        assert_eq!(equations.len(), unknowns.len(), "a homotopy is square");
        let inputs = [unknowns, parameters].concat();
        let rates = graph.inputs(parameters.len());
        let mut jacobian = Vec::new();
        let mut changes = Vec::new();
        for &equation in &equations {
            let gradient = graph.gradient(equation, &inputs);
            jacobian.extend(&gradient[..unknowns.len()]);
            changes.push(graph.dot(&gradient[unknowns.len()..], &rates));
        }

        Self {
            program: Program::new(&graph, &[inputs, rates].concat(), &[&equations, &jacobian, &changes]),
            clock,
            patch,
        }
    }

    /// The number of unknowns, with the homogenizing one.
    pub(super) fn size(&self) -> usize {
        self.patch.len()
    }

    pub(super) fn on_patch<S: Scalar>(&self, location: &Location, bits: u32) -> Vec<Complex<S>> {
        let mut point = location.to::<S>(bits);
        point.push(Complex::real(1.0));
        let terms = point.iter().zip(&self.patch);
        let scale = terms.fold(Complex::real(0.0), |sum, (z, &c)| z.times_plus(&Complex::from_c64(c), &sum)).recip();
        point.iter().map(|z| z.times(&scale)).collect()
    }
}

/// `(1 − t) target + γ t start`, with a random `γ` that keeps the paths apart while `t` is real.
pub(super) fn blend(graph: &mut Graph, target: Node, start: Node, t: Node, rng: &mut impl Rng) -> Node {
    let gamma = graph.constant(Number::from_c64(unit(rng)));
    let rest = graph.sub(Node::ONE, t);
    let weight = graph.mul(gamma, t);
    graph.dot(&[rest, weight], &[target, start])
}

/// An equation in the projective unknowns, at its own degree.
pub(super) fn homogeneous(graph: &mut Graph, equation: &Polynomial, unknowns: &[Node]) -> Node {
    graph.polynomial(&equation.homogenized(equation.degree()), unknowns)
}
