"""What a Python solver returns, as an answer file that claims just as much."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanFunction

from ._errors import InputError
from ._names import VARIABLE_TYPES, variables_in
from ._numerals import write_decimal
from ._real_root import RealRoot
from ._root import Root, least_digits
from ._sets import Component
from ._system import System, leaves, symbol_called
from ._writing import NotPolynomialError, as_sympy, without_infinity, write_expression

# Exact numbers that the program cannot read are evaluated to so many digits.
_EVALUATED_DIGITS = 50

Point = Mapping[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Claim:
    text: str
    needs: str | None = None
    """A claim that must be among the proved ones, though the program's `equal` can do without it."""
    is_rounded: bool = False
    """Whether exact numbers were replaced by their digits."""


def write_claim(answer: object, system: System, options: Sequence[str], zero_sets: bool, tolerance: float | None) -> Claim:
    items = _items(answer)
    points = [point for item in items if (point := _as_point(item, system)) is not None]
    if not points and items:
        return _components(items, system, zero_sets)
    if len(points) < len(items):
        raise InputError("the answer mixes roots and components")

    values = [value for point in points for value in point.values()]
    is_whole = all(len(point) == len(system.coordinates) for point in points) and not variables_in(values)
    if system.characteristic and is_whole and not system.parameters:
        return _field_points(points, system, options)
    if any(value.has(sympy.Float) for value in values):
        if not is_whole:
            raise InputError("in an answer with floats, each root must give a number for every symbol of the system")
        return Claim(_enclosures(points, system, options, tolerance))

    try:
        return Claim(_sets([_graph(point) for point in points], system))
    except NotPolynomialError:
        if not is_whole:
            raise
    return Claim(_enclosures(points, system, options, None), is_rounded=True)


def _items(answer: object) -> list[object]:
    if isinstance(answer, (Mapping, Component, sympy.GroebnerBasis)):
        return [answer]
    if _is_condition(answer):
        return list(sympy.Or.make_args(sympy.to_dnf(answer)))
    if not isinstance(answer, Iterable) or (isinstance(answer, sympy.Set) and not (answer.is_FiniteSet or answer is sympy.EmptySet)):
        raise InputError(f"an object of the type {type(answer).__name__} is no answer; give a list of roots or of components, and [] for no solution")
    return list(answer)


def _is_condition(item: object) -> bool:
    return isinstance(item, Boolean) and not isinstance(item, sympy.Expr)


def _as_point(item: object, system: System) -> Point | None:
    """None for a component."""
    if isinstance(item, Root):
        return item
    if isinstance(item, Mapping):
        return _checked({symbol_called(key, system.names.symbols.values()): as_sympy(value) for key, value in item.items()})
    if isinstance(item, (Component, sympy.GroebnerBasis)) or _is_condition(item):
        return None

    values = [as_sympy(value) for value in leaves(item)]
    is_tuple = isinstance(item, (tuple, sympy.Tuple))
    if not isinstance(item, (Iterable, sympy.MatrixBase)) and variables_in(values) & {system.names.symbols[name] for name in system.variables}:
        raise InputError(f"{item} is neither a root nor a list of polynomials; a single component is written [[p, q]]")
    if any(map(_is_condition, values)) or (not is_tuple and isinstance(item, Iterable) and (variables_in(values) or not values)):
        return None

    if len(values) != len(system.variables):
        raise InputError(f"a root has {len(values)} coordinates, and the system {len(system.variables)} unknowns")
    return _checked({system.names.symbols[name]: value for name, value in zip(system.variables, values, strict=True)})


def _checked(point: Point) -> Point:
    for symbol, value in point.items():
        if not isinstance(symbol, VARIABLE_TYPES):
            raise InputError(f"a root's keys are symbols or their names, and {symbol} is neither")
        if not isinstance(value, sympy.Expr) or value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            raise InputError(f"{symbol} = {value} is no finite number")
    return point


def _graph(point: Point) -> list[Boolean]:
    return [sympy.Eq(symbol, value, evaluate=False) for symbol, value in point.items()]


def _document(system: System, kind: str, **content: object) -> str:
    return json.dumps({"format": 3, "variables": system.coordinates, "characteristic": system.characteristic, "kind": kind, **content})


def _components(items: list[object], system: System, zero_sets: bool) -> Claim:
    parts = [[as_sympy(leaf) for leaf in leaves(item.condition if isinstance(item, Component) else item)] for item in items]
    is_bare = [isinstance(leaf, sympy.Expr) for part in parts for leaf in part]
    if system.is_real or zero_sets or not any(is_bare) or any(isinstance(item, sympy.GroebnerBasis) for item in items):
        return Claim(_sets(parts, system))
    if not all(is_bare):
        return Claim(_sets(parts, system, "regular-systems"))

    # The program's reader of printed chains knows which lists cannot be meant as triangular sets.
    chains = (", ".join(write_expression(polynomial, system.names) for polynomial in part) for part in parts)
    return Claim("[" + ", ".join(f"[{chain}]" for chain in chains) + "]")


def _sets(parts: list[list[sympy.Basic]], system: System, kind: str = "primes") -> str:
    """The union of sets, each given by conditions that all hold."""
    bounded = ([without_infinity(condition) for condition in part] for part in parts)
    constraints = [[each for condition in part for each in _constraints(condition, system)] for part in bounded]
    if system.is_real:
        regions = [[f"{text} {relation} 0" if isinstance(text, str) else {**text, "relation": relation} for text, relation in part] for part in constraints]
        return _document(system, "semi-algebraic", regions=regions)

    if any(relation not in ("=", "!=") or not isinstance(text, str) for part in constraints for text, relation in part):
        raise InputError("the answer has inequalities, but the system is not real; pass real=True")
    keys = {"equations": "=", "inequations": "!="}
    components = [{key: [text for text, relation in part if relation == sign] for key, sign in keys.items()} for part in constraints]
    return _document(system, kind, components=components)


def _constraints(condition: sympy.Basic, system: System) -> list[tuple[str | dict[str, Any], str]]:
    """Polynomials, or bounds by a root, each with its relation. An answer file has no quotients, so divisors become inequations."""
    names = system.names
    if condition in (sympy.true, sympy.false):
        return [] if condition else [("1", "=")]
    if isinstance(condition, BooleanFunction):
        raise InputError(f"a component holds {condition}; give the whole answer as one condition instead")

    is_relation = isinstance(condition, Relational)
    if is_relation and isinstance(condition.lhs, RealRoot):
        condition = condition.reversed
    left, right = condition.args if is_relation else (condition, sympy.S.Zero)
    relation = condition.rel_op.replace("==", "=") if is_relation else "="
    if isinstance(right, RealRoot):
        function, index = right.args
        return [({"variable": names.name(left), "root": int(index), "of": write_expression(function(left), names)}, relation)]

    divisors = [power.base for side in (left, right) for power in side.atoms(sympy.Pow) if power.exp.is_negative and variables_in([power.base])]
    if not divisors:
        return [(f"{write_expression(left, names)} - ({write_expression(right, names)})", relation)]

    numerator, denominator = (left - right).as_numer_denom()
    cleared = numerator if relation in ("=", "!=") else numerator * denominator
    return [(write_expression(cleared, names), relation), *((write_expression(divisor.as_numer_denom()[0], names), "!=") for divisor in divisors)]


def _field_points(points: list[Point], system: System, options: Sequence[str]) -> Claim:
    """The program checks such points only beside components, so it gets those from a backend."""
    document = system.solve(options)
    symbols = [system.names.symbols[name] for name in document["variables"]]
    if not all(point.get(symbol, sympy.nan).is_Integer for point in points for symbol in symbols):
        raise InputError("over a prime field, a root gives an integer for each unknown")

    residues = {tuple(int(point[symbol]) % system.characteristic for symbol in symbols) for point in points}
    return Claim(json.dumps({**document, "points": sorted(residues)}), needs="points")


def _enclosures(points: list[Point], system: System, options: Sequence[str], tolerance: float | None) -> str:
    def roots(variables: Sequence[str]) -> list[dict[str, Any]]:
        return [{"coordinates": [_enclosure(point, system.names.symbols[name], tolerance) for name in variables]} for point in points]

    for point in points:
        for symbol in point:
            system.names.name(symbol)

    if not system.is_real:
        # Without the dimension, the list would say nothing about curves.
        return _document(system, "points", roots=roots(system.coordinates), facts={"dimension": 0})

    # The program checks real enclosures only beside an exact description, so it gets that from a backend.
    document = system.solve(options)
    exact = {key: document.get(key, []) for key in ("variables", "regions", "samples")}
    return _document(system, "semi-algebraic", **exact, roots=roots(document["variables"]))


def _enclosure(point: Point, symbol: sympy.Expr, tolerance: float | None) -> dict[str, str]:
    value = point[symbol]
    digits = least_digits(value) or _EVALUATED_DIGITS
    written = max(digits, _EVALUATED_DIGITS) + 10
    # `evalf` would take minutes to bisect a complex CRootOf.
    number = value.xreplace({root: root.eval_approx(2 * written) for root in value.atoms(sympy.CRootOf)}).evalf(written)
    parts = [sympy.Float(part, written) if part.is_Number else None for part in number.as_real_imag()]
    if parts[0] is None or parts[1] is None:
        raise InputError(f"{symbol} = {value} has no numerical value")

    size = max(abs(parts[0]), abs(parts[1]))
    if tolerance is not None:
        radius = sympy.Float(tolerance)
    elif isinstance(point, Root) and point.radius.get(symbol):
        radius = point.radius[symbol]
    else:
        radius = size * sympy.Float(10) ** (1 - digits)
    return {"re": write_decimal(parts[0], written), "im": write_decimal(parts[1], written), "radius": write_decimal(sympy.Float(radius), 15)}
