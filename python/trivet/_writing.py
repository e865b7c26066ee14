"""SymPy's expressions and conditions in the program's syntax."""

from typing import Any

import sympy
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from ._errors import InputError
from ._names import VARIABLE_TYPES, Names, variables_in
from ._numerals import decimal_value, write_integer


def as_sympy(value: object) -> sympy.Basic:
    """Converts numbers of any library. Text is never evaluated."""
    if isinstance(value, bool):
        raise InputError(f"{value} is no equation; `==` and `!=` compare at once, so write Eq(a, b) or Ne(a, b)")
    if isinstance(value, sympy.Poly):
        return value.as_expr()

    try:
        return sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        raise InputError(f"an object of the type {type(value).__name__} is no SymPy expression or number") from None


def write_expression(expression: sympy.Basic, names: Names) -> str:
    try:
        return _sum(expression, names)
    except RecursionError:
        raise InputError("an expression is nested too deeply; expand it first") from None


def _sum(expression: sympy.Basic, names: Names) -> str:
    terms = [_product(term, names) for term in (expression.args if expression.is_Add else [expression])]
    return " + ".join(terms).replace("+ -", "- ")


def _product(term: sympy.Basic, names: Names) -> str:
    if not term.is_Mul:
        return _number(term) if term.is_Rational else _factor(term, names)

    first, *others = term.args
    return "*".join([_product(first, names), *(_factor(factor, names) for factor in others)])


def _number(value: sympy.Rational) -> str:
    return write_integer(value.p) if value.q == 1 else f"{write_integer(value.p)}/{write_integer(value.q)}"


def _factor(factor: sympy.Basic, names: Names) -> str:
    if isinstance(factor, VARIABLE_TYPES):
        return names.name(factor)
    if factor.is_Pow:
        return _power(factor, names)
    if factor.is_Add or factor.is_Mul or factor.is_Rational:
        return f"({_sum(factor, names)})"
    if factor.is_Float:
        return f"({_number(decimal_value(factor))})"
    if factor is sympy.I:
        return "sqrt(-1)"
    if isinstance(factor, sympy.AlgebraicNumber):
        return _factor(factor.as_expr(), names)
    if factor in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return _factor(factor.expand(func=True), names)
    raise InputError(f"{factor} is not taken: expressions are made of symbols, rational numbers, radicals of numbers and I by +, -, *, / and **")


def _power(power: sympy.Pow, names: Names) -> str:
    exponent = decimal_value(power.exp) if power.exp.is_Float else power.exp
    if not exponent.is_Rational:
        raise InputError(f"{power} is not taken: an exponent must be a rational number")
    if exponent.q != 1 and variables_in([power.base]):
        raise InputError(f"{power} is a root of a variable; give it a symbol r of its own, and add the equation r**{exponent.q} = {power.base}")

    if exponent.q != 1:
        radicand = _sum(power.base, names)
        base = f"sqrt({radicand})" if exponent.q == 2 else f"root({radicand}, {exponent.q})"
    else:
        base = f"({_power(power.base, names)})" if power.base.is_Pow else _factor(power.base, names)

    text = base if abs(exponent.p) == 1 else f"{base}^{write_integer(abs(exponent.p))}"
    return f"(1/{text})" if exponent.p < 0 else text


def write_difference(relation: Relational, names: Names) -> str:
    """The sides are not subtracted in SymPy, which would round Floats and cancel poles."""
    left = write_expression(relation.lhs, names)
    return left if relation.rhs is sympy.S.Zero else f"{left} - ({write_expression(relation.rhs, names)})"


def without_infinity(condition: sympy.Basic) -> sympy.Basic:
    """SymPy's solvers write `x < oo` for no bound at all."""
    if isinstance(condition, Relational) and {sympy.oo, -sympy.oo} & set(condition.args):
        return condition.func(*(side if side.is_infinite else 0 for side in condition.args))
    return condition


def write_condition(condition: sympy.Basic, names: Names) -> str | dict[str, Any]:
    """An entry of a real system's `inequalities`."""
    condition = without_infinity(condition)
    if isinstance(condition, BooleanAtom):
        return {"and" if condition else "or": []}
    if isinstance(condition, Relational):
        return f"{write_difference(condition, names)} {condition.rel_op.replace('==', '=')} 0"
    if isinstance(condition, sympy.Not):
        return {"not": write_condition(condition.args[0], names)}
    if isinstance(condition, (sympy.And, sympy.Or)):
        return {type(condition).__name__.lower(): [write_condition(part, names) for part in condition.args]}
    if isinstance(condition, BooleanFunction):
        return write_condition(condition.to_nnf(simplify=False), names)
    raise InputError(f"{condition} is no comparison")
