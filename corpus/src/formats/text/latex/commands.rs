//! The commands and environments that need no more than a table.

pub(super) const ENVIRONMENTS: [&str; 14] = [
    "cases",
    "dcases",
    "rcases",
    "align",
    "aligned",
    "alignat",
    "alignedat",
    "array",
    "eqnarray",
    "equation",
    "gather",
    "gathered",
    "displaymath",
    "math",
];

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ϵ zeta ζ eta η theta θ vartheta ϑ iota ι \
    kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ phi φ varphi ϕ chi χ psi ψ omega ω \
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ";

pub(super) fn letter(command: &str) -> Option<&'static str> {
    let mut words = GREEK.split_whitespace();
    words.find(|word| *word == command && word.is_ascii())?;
    words.next()
}

/// What a command without arguments is in plain text.
pub(super) fn plain(command: &str) -> Option<&'static str> {
    Some(match command {
        "cdot" | "times" | "ast" => " * ",
        "div" => "/",
        "ne" | "neq" => "!=",
        "le" | "leq" | "leqslant" | "leqq" => "<=",
        "ge" | "geq" | "geqslant" | "geqq" => ">=",
        "lt" => "<",
        "gt" => ">",
        "neg" | "lnot" => "¬",
        "{" | "lbrace" => "(",
        "}" | "rbrace" => ")",
        "colon" => ":",
        "," | ";" | ":" | "!" | " " | "\n" | "displaystyle" | "textstyle" | "nonumber" | "notag" => " ",
        "big" | "Big" | "bigg" | "Bigg" | "bigl" | "Bigl" | "biggl" | "Biggl" | "bigr" | "Bigr" | "biggr" | "Biggr" => {
            ""
        }
        _ => return None,
    })
}
