"""A small solver: lexicographic Gröbner bases, split on every element that factors."""

import json
import sys
from pathlib import Path

from sympy import Expr, Symbol, factor_list, groebner, parse_expr


def split(equations: list[Expr], variables: list[Symbol]) -> list[list[Expr]]:
    basis = groebner(equations, *variables, order="lex").exprs
    if basis == [1]:
        return []
    for element in basis:
        _, factors = factor_list(element)
        if sum(exponent for _, exponent in factors) > 1:
            return [part for factor, _ in factors for part in split([*basis, factor], variables)]
    return [basis]


def main() -> None:
    system = json.loads(Path(sys.argv[1]).read_text())
    if system["characteristic"] != 0 or "inequations" in system or "imaginary" in system:
        print("not-applicable: it takes equations over Q only")
        return
    equations = [parse_expr(text.replace("^", "**")) for text in system["equations"]]
    print(split(equations, [Symbol(name) for name in system["variables"]]))


if __name__ == "__main__":
    main()
