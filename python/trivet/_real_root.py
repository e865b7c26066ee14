"""The bounds of real regions, as SymPy expressions."""

import sympy

# One bound variable for all, so that equal bounds compare equal and no substitution can reach it.
_BOUND = sympy.Dummy("t")


class RealRoot(sympy.Function):  # type: ignore[misc]
    """`RealRoot(Lambda(t, p), k)` is the k-th least of the distinct real roots of `p`, from 1.

    It becomes a number once the coefficients are rational, and `nan` if there is then no such root.
    """

    nargs = 2

    @classmethod
    def eval(cls, function: sympy.Lambda, index: sympy.Integer) -> sympy.Expr | None:
        if function.free_symbols:
            return None

        polynomial = sympy.Poly(function.expr, *function.variables)
        if not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
            return None

        roots = polynomial.sqf_part().real_roots() if polynomial.degree() > 0 else []
        return roots[index - 1] if index <= len(roots) else sympy.nan

    def _eval_is_commutative(self) -> bool:
        return True


def real_root(polynomial: sympy.Expr, variable: sympy.Expr, index: int) -> sympy.Expr:
    return RealRoot(sympy.Lambda(_BOUND, polynomial.xreplace({variable: _BOUND})), index)
