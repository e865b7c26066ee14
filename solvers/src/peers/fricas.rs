//! FriCAS: `zeroSetSplit` of its regular triangular sets.

use algebra::{Answer, Kind, Sense, System};

use super::{Invocation, Peer, Program, read_components};
use crate::{Failure, Options};

pub(super) struct Fricas;

impl Peer for Fricas {
    fn name(&self) -> &str {
        "fricas"
    }

    fn summary(&self) -> &str {
        "FriCAS's regular chains"
    }

    fn program(&self) -> Program {
        Program { command: "fricas", package: "Debian's or Homebrew's `fricas`", version_flag: "--version" }
    }

    fn invocation(&self, system: &System, options: &Options, _: usize) -> Result<Invocation, Failure> {
        let p = system.ring.characteristic();
        let field = if *p == 0 { "Integer".into() } else { format!("PrimeField({p})") };
        let variables = system.ring.variables().join(",");
        // The interpreter would take far longer over a long formula than the solver does, so each polynomial comes as lists.
        let terms = |f: &algebra::Poly| {
            f.terms()
                .map(|(monomial, c)| {
                    format!("({c} {})", monomial.iter().map(u32::to_string).collect::<Vec<_>>().join(" "))
                })
                .collect::<String>()
        };

        let data: String =
            system.equations.iter().filter(|f| !f.is_zero()).map(|f| format!("({})", terms(f))).collect();
        // Without `break quit`, FriCAS carries on after an error and exits as if all were well.
        let script = format!(
            ")set break quit\n)set messages autoload off\n)set messages type off\n)set messages prompt none\n)set output algebra off\n)set history off\n\
             )lisp (progn (defun |trivetData| () '({data})) nil)\n\
             R := {field}\nV := OrderedVariableList([{variables}])\nP := NewSparseMultivariatePolynomial(R, V)\n\
             T := RegularTriangularSet(R, IndexedExponents V, V, P)\nvs := [index(i::PositiveInteger)$V for i in 1..{arity}]\n\
             data := trivetData()$Lisp pretend List List List Integer\n\
             lp : List P := [reduce(+, [monomial((first t)::R::P, vs, (rest t) pretend List NonNegativeInteger)$P for t in f]) for f in data]\n\
             found := zeroSetSplit(lp, {closure})$T\nout : TextFile := open(\"answer.txt\"::FileName, \"output\")\n\
             texts := [[unparse(convert({integral})@InputForm) for f in members t] for t in found]\n\
             (writeLine!(out, \"#begin\"); for t in texts repeat (writeLine!(out, \"@\"); for f in t repeat writeLine!(out, concat(\"$\", f))); writeLine!(out, \"#end\"))\n\
             close! out\n)quit\n",
            arity = system.ring.arity(),
            closure = options.kalkbrener,
            integral = if *p == 0 {
                "f::Polynomial R"
            } else {
                "map((c : R) : Integer +-> convert(c)@Integer, f::Polynomial R)$PolynomialFunctions2(R, Integer)"
            },
        );

        Ok(Invocation {
            program: Default::default(),
            arguments: vec!["-nosman".into()],
            input: ("script.input".into(), script),
            is_piped: true,
            output: "answer.txt".into(),
        })
    }

    fn read(&self, system: &System, options: &Options, output: &str) -> Result<Answer, Failure> {
        let components = read_components(&system.ring, output)?.into_iter().map(|(component, _)| component);
        let mut answer = Answer::new(system.ring.clone(), Kind::RegularChains, components.collect());
        let dimensions =
            answer.components.iter().map(|chain| system.ring.arity() as i64 - chain.equations.len() as i64);
        answer.facts.dimension = Some(dimensions.max().unwrap_or(-1));
        answer.sense = if options.kalkbrener { Sense::Kalkbrener } else { Sense::Lazard };
        Ok(answer)
    }
}
