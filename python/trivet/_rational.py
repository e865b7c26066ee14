"""The roots of a finite set, exact in each coordinate that is rational or Gaussian rational.

Digits only suggest values. The proof is a count: if n solutions have x = c, and just n enclosures of x hold c, then those are the n.
The minimal primes give both values and counts, since a coordinate that is rational at one point of a prime is that constant on all of it.
"""

from collections import Counter
from fractions import Fraction
from math import isqrt
from typing import Any

import sympy

from ._errors import NoRootListError, ProgramError, UnsolvedError
from ._names import Names
from ._numerals import as_fraction, write_integer
from ._program import Limits
from ._reading import names_in, read_polynomial
from ._root import Box, Root, points_of, read_roots
from ._system import System

# A fraction is worth a count if an enclosure would hold one so simple about once in this many times by chance.
_SURPRISE = 10**6
# Distinct values come apart at some precision, so only wrong counts can use up these doublings.
_REFINEMENTS = 16


def exact_roots(system: System, document: dict[str, Any], limits: Limits, digits: int) -> list[Root]:
    """`document` is any solver's answer, and serves if it has all roots in proved enclosures."""
    entries = document.get("roots", ())
    if document.get("facts", {}).get("dimension") != 0 or not entries or not all(entry.get("certified") for entry in entries):
        document = _isolate(system, limits, digits)

    counts = None
    for doubling in range(1, _REFINEMENTS):
        points = points_of(document)
        if counts is None:
            is_exact = not any(box.radius for point in points for box in point.values())
            counts = {} if is_exact else _counts_by_primes(system, limits)

        if all(_settle(system, limits, name, points, known) for name, known in counts.items()):
            return read_roots(document, points, system.names, digits)
        document = _isolate(system, limits, digits << doubling)
    raise ProgramError("the roots of `moeller` contradict the counts of their rational coordinates")


def _isolate(system: System, limits: Limits, digits: int) -> dict[str, Any]:
    try:
        return system.solve(limits, solver="moeller", digits=digits)
    except UnsolvedError as error:
        if "infinite" in str(error):
            raise NoRootListError("there are infinitely many solutions; `approximations` has the isolated ones that the solver found") from None
        raise


def _counts_by_primes(system: System, limits: Limits) -> dict[str, Counter[Box]]:
    """For each variable and value, at least how many solutions have it."""
    counts: dict[str, Counter[Box]] = {name: Counter() for name in system.variables}
    for prime in system.solve(limits, solver="gtz")["components"]:
        for name, values in _constants(prime, system.names).items():
            # Conjugate values share a prime's points evenly.
            for real, imaginary in (sympy.expand(value).as_real_imag() for value in values):
                if real.is_Rational and imaginary.is_Rational:
                    counts[name][Box(as_fraction(real), as_fraction(imaginary))] += prime["degree"] // len(values)
    return counts


def _constants(prime: dict[str, Any], names: Names) -> dict[str, list[sympy.Expr]]:
    """The variables that a prime's generators show to have one value, or two conjugate ones."""
    # Long generators are of no use here, and are not converted.
    uses = {text: names_in(text, names) for text in prime["equations"]}
    found: dict[str, list[sympy.Expr]] = {}
    for text, used in uses.items():
        if len(used) == 1 and (values := _simple_roots(read_polynomial(text, names), names.symbols[used[0]])):
            found[used[0]] = values

    # Of two conjugate points, one coordinate that parts them gives the others.
    parting = next((name for name, values in found.items() if len(values) == prime["degree"] == 2), None)
    for text, used in uses.items():
        if len(used) == 2 and parting in used:
            (name,) = set(used) - {parting}
            special = (read_polynomial(text, names).xreplace({names.symbols[parting]: value}).expand() for value in found[parting])
            values = [root for polynomial in special for root in _simple_roots(polynomial, names.symbols[name], degree=1)]
            if len(values) == 2:
                found.setdefault(name, values)
    return found


def _simple_roots(polynomial: sympy.Expr, variable: sympy.Expr, degree: int = 2) -> list[sympy.Expr]:
    """The root of a linear polynomial, or the two of a rational quadratic one if they are Gaussian and not real."""
    if not polynomial.has(variable) or any(power.base == variable and power.exp > degree for power in polynomial.atoms(sympy.Pow)):
        return []

    a, b, c = (polynomial.coeff(variable, power) for power in (2, 1, 0))
    if a == 0:
        return [-c / b]
    if not all(coefficient.is_Rational for coefficient in (a, b, c)) or b**2 >= 4 * a * c:
        return []

    square = 4 * a * c - b**2
    width = sympy.Rational(isqrt(square.p), isqrt(square.q))
    return [(-b + sign * sympy.I * width) / (2 * a) for sign in (1, -1)] if width**2 == square else []


def _settle(system: System, limits: Limits, name: str, points: list[dict[str, Box]], known: Counter[Box]) -> bool:
    """Makes one coordinate exact wherever it can be. False if that takes narrower enclosures."""
    holders: dict[Box, list[dict[str, Box]]] = {}
    for point in points:
        holders.setdefault(point[name], []).append(point)

    # A prime's generators need not show a constant coordinate, so the digits get a say too.
    for value in {*known, *filter(None, map(_simple_value, holders))}:
        near = [point for box, group in holders.items() if box.holds(value) for point in group]
        if not any(point[name].radius for point in near):
            continue

        count = len(near) if known[value] == len(near) else _count(system, limits, name, value)
        if count not in (0, len(near)):
            return False
        for point in near[:count]:
            point[name] = value
    return True


def _simple_value(box: Box) -> Box | None:
    if not box.radius:
        return None

    bound = isqrt(int(1 / (box.radius * _SURPRISE)))
    value = Box(box.real.limit_denominator(bound), box.imaginary.limit_denominator(bound)) if bound else Box(Fraction(0))
    return value if box.holds(value) else None


def _count(system: System, limits: Limits, name: str, value: Box) -> int:
    real, imaginary = (f"({write_integer(part.numerator)}/{write_integer(part.denominator)})" for part in (value.real, value.imaginary))
    equation = f"{name} - {real} - sqrt(-1)*{imaginary}" if value.imaginary else f"{name} - {real}"
    return len(system.with_equation(equation).solve(limits, solver="moeller").get("roots", ()))
