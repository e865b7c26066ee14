"""What a Python solver returns, as an answer file that claims just as much."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanFunction

from ._errors import InputError, TimeLimitError
from ._names import VARIABLE_TYPES, variables_in
from ._numerals import least_digits, write_decimal
from ._program import Limits, run
from ._real_root import RealRoot
from ._root import Root
from ._sets import Component
from ._system import System, leaves, symbol_called
from ._writing import as_sympy, without_infinity, write_expression

# Exact numbers that the program cannot read are evaluated to so many digits.
_EVALUATED_DIGITS = 50
# The time that the program gets to find the relations between the radicals of an answer.
_FIELD_SECONDS = 10

Point = Mapping[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Claim:
    text: str
    needs: str | None = None
    """A claim that must be among the proved ones, though the program's `equal` can do without it."""
    is_rounded: bool = False
    """Whether exact numbers were replaced by their digits."""


def write_claim(answer: object, system: System, limits: Limits, zero_sets: bool, tolerance: float | None) -> Claim:
    items = _items(answer)
    points = [point for item in items if (point := _as_point(item, system)) is not None]
    if not points and items:
        return _components(items, system, zero_sets)
    if len(points) < len(items):
        raise InputError("the answer mixes roots and components")

    values = [value for point in points for value in point.values()]
    is_whole = all(len(point) == len(system.coordinates) for point in points) and not variables_in(values)
    if system.characteristic and is_whole and not system.parameters:
        return _field_points(points, system, limits)
    if any(value.has(sympy.Float) for value in values):
        if not is_whole:
            raise InputError("in an answer with floats, each root must give a number for every symbol of the system")
        return Claim(_enclosures(points, system, limits, tolerance))

    if not is_whole or _is_readable(values, system, limits):
        return Claim(_sets([_graph(point) for point in points], system))

    distinct = {frozenset(point.items()): point for point in points}
    return Claim(_enclosures(list(distinct.values()), system, limits, None), is_rounded=True)


def _is_readable(numbers: list[sympy.Expr], system: System, limits: Limits) -> bool:
    """Whether the numbers are radicals whose field the program can build. Even for SymPy's roots of x^5 - 2, that takes many minutes."""
    try:
        texts = [write_expression(number, system.names) for number in dict.fromkeys(numbers) if not number.is_Rational]
        if texts:
            probe = System(system.names, system.coordinates, (), 0, tuple(f"{system.variables[0]} - ({text})" for text in texts))
            run("convert", ["--to=json"], ["answer"], {"answer": probe.to_json()}, min(limits.timeout or _FIELD_SECONDS, _FIELD_SECONDS)).json()
    except (InputError, TimeLimitError):
        return False
    return True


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


def _field_points(points: list[Point], system: System, limits: Limits) -> Claim:
    """The program checks such points only beside components, so it gets those from a backend."""
    document = system.solve(limits)
    symbols = [system.names.symbols[name] for name in document["variables"]]
    if not all(point.get(symbol, sympy.nan).is_Integer for point in points for symbol in symbols):
        raise InputError("over a prime field, a root gives an integer for each unknown")

    residues = {tuple(int(point[symbol]) % system.characteristic for symbol in symbols) for point in points}
    return Claim(json.dumps({**document, "points": sorted(residues)}), needs="points")


def _enclosures(points: list[Point], system: System, limits: Limits, tolerance: float | None) -> str:
    boxes = [{system.names.name(symbol): box for symbol, box in _enclose(point, tolerance).items()} for point in points]
    if not system.is_real:
        roots = [{"coordinates": [box[name] for name in system.coordinates]} for box in boxes]
        # Without the dimension, the list would say nothing about curves.
        return _document(system, "points", roots=roots, facts={"dimension": 0})

    # The program checks real enclosures only beside an exact description, so it gets that from a backend. It refutes only certified ones.
    document = system.solve(limits)
    exact = {key: document.get(key, []) for key in ("variables", "regions", "samples")}
    strict = [{"coordinates": [box[name] for name in document["variables"]], "certified": True} for box in boxes]
    return _document(system, "semi-algebraic", **exact, roots=strict)


def _enclose(point: Point, tolerance: float | None) -> dict[sympy.Expr, dict[str, str]]:
    digits = {symbol: least_digits(value) or _EVALUATED_DIGITS for symbol, value in point.items()}
    written = max(_EVALUATED_DIGITS, *digits.values()) + 10
    parts = {symbol: _parts(value, written) for symbol, value in point.items()}
    sizes = {symbol: max(map(abs, own)) for symbol, own in parts.items()}
    scale = max(sizes.values()) or 1

    def radius(symbol: sympy.Expr) -> sympy.Float:
        if tolerance is not None:
            return sympy.Float(tolerance)
        if isinstance(point, Root) and point.radius.get(symbol):
            return point.radius[symbol]

        # What is lost beside the largest coordinate is rounding noise around zero.
        share = sympy.Float(10) ** (1 - digits[symbol])
        return share * (sizes[symbol] if sizes[symbol] > share * scale else scale)

    return {
        symbol: {"re": write_decimal(real, written), "im": write_decimal(imaginary, written), "radius": write_decimal(radius(symbol), 15)}
        for symbol, (real, imaginary) in parts.items()
    }


def _parts(value: sympy.Expr, digits: int) -> list[sympy.Float]:
    # `evalf` would take minutes to bisect a complex CRootOf.
    number = value.xreplace({root: root.eval_approx(2 * digits) for root in value.atoms(sympy.CRootOf)}).evalf(digits)
    parts = number.as_real_imag()
    if not all(part.is_Number for part in parts):
        raise InputError(f"{value} has no numerical value")
    return [sympy.Float(part, digits) for part in parts]
