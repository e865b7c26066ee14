"""A real sample's coordinates as SymPy's algebraic numbers."""

from copy import copy

import sympy

from ._names import variables_in
from ._root import Root


def algebraic_point(sample: Root) -> Root:
    """A coordinate stays a Float only if its enclosure holds several roots of the polynomial that elimination gives."""
    point = copy(sample)
    point.radius = dict(sample.radius)
    exact = {symbol: value for symbol, value in sample.items() if not sample.radius[symbol]}

    tower: dict[sympy.Expr, sympy.Expr] = {}
    for equation in sample.equations:
        defining = equation.xreplace(exact)
        (symbol,) = variables_in([defining]) - tower.keys()

        eliminant = defining
        for lower, polynomial in reversed(tower.items()):
            eliminant = sympy.resultant(polynomial, eliminant, lower) if eliminant.has(lower) else eliminant
        tower[symbol] = defining

        value = _only_root(eliminant, symbol, sympy.Rational(sample[symbol]), sympy.Rational(sample.radius[symbol]))
        if value is not None:
            point[symbol] = value
            point.radius[symbol] = sympy.S.Zero
    return point


def _only_root(eliminant: sympy.Expr, symbol: sympy.Expr, centre: sympy.Rational, radius: sympy.Rational) -> sympy.Expr | None:
    variable = sympy.Symbol("x")
    polynomial = sympy.Poly(eliminant.xreplace({symbol: variable}), variable, extension=True)
    if polynomial.domain.is_AlgebraicField:
        polynomial = polynomial.lift()

    low = centre - radius
    factors = [factor for factor, _ in polynomial.factor_list()[1] for _ in factor.intervals(inf=low, sup=centre + radius)]
    if len(factors) != 1:
        return None

    below = 0 if factors[0].degree() == 1 else len(factors[0].intervals(sup=low))
    return sympy.rootof(factors[0], below)
