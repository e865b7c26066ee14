"""Points: the program's enclosures, and the dictionaries that the caller gets."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy

from ._names import Names
from ._numerals import as_float, as_rational, read_fraction
from ._reading import read_polynomials

DEFAULT_DIGITS = 16


@dataclass(frozen=True)
class Box:
    """The complex numbers whose parts each lie within the radius of these."""

    real: Fraction
    imaginary: Fraction = Fraction(0)
    radius: Fraction = Fraction(0)
    digits: int = 0
    """How many are written."""

    @classmethod
    def read(cls, entry: str | int | dict[str, str]) -> "Box":
        if not isinstance(entry, dict):
            return cls(read_fraction(entry) if isinstance(entry, str) else Fraction(entry))

        digits = max(len(re.sub(r"[eE].*|\D", "", entry[part]).lstrip("0")) for part in ("re", "im"))
        return cls(read_fraction(entry["re"]), read_fraction(entry["im"]), read_fraction(entry["radius"]), digits)

    def holds(self, point: "Box") -> bool:
        return abs(self.real - point.real) <= self.radius and abs(self.imaginary - point.imaginary) <= self.radius


class Root(dict[sympy.Expr, sympy.Expr]):
    """A point, as a dictionary from symbols to exact numbers or Floats."""

    radius: dict[sympy.Expr, sympy.Expr]
    """For each symbol, a bound on the error of the real and of the imaginary part; 0 if the value is exact."""
    multiplicity: int | None = None
    is_real: bool | None = None
    is_certified: bool = True
    """If not, the radii are estimates."""
    equations: tuple[sympy.Expr, ...] = ()
    """For a sample or a witness: polynomials that vanish at the point, and define its inexact coordinates."""


def make_root(boxes: Mapping[str, Box], names: Names, digits: int, is_certified: bool = True) -> Root:
    root = Root()
    root.radius = {}
    root.is_certified = is_certified
    for name, symbol in names.symbols.items():
        if name in boxes:
            root[symbol], root.radius[symbol] = _value_and_radius(boxes[name], digits, is_certified)
    return root


def _value_and_radius(box: Box, digits: int, is_certified: bool) -> tuple[sympy.Expr, sympy.Expr]:
    if is_certified and not box.radius:
        return as_rational(box.real) + sympy.I * as_rational(box.imaginary), sympy.S.Zero

    precision = max(digits, box.digits)
    value = as_float(box.real, precision)
    if box.imaginary:
        value += sympy.I * as_float(box.imaginary, precision)

    # The radius covers the rounding to binary, which keeps about one digit more, and its own rounding.
    rounding = max(abs(box.real), abs(box.imaginary)) / (5 * 10**precision)
    return value, as_float((box.radius + rounding) * Fraction(101, 100), 3)


def boxes_of(entry: dict[str, Any], variables: Sequence[str]) -> dict[str, Box]:
    """A coordinate in an extension of a prime field has no value, and is left out."""
    return {name: Box.read(value) for name, value in zip(variables, entry["coordinates"], strict=True) if value is not None}


def read_roots(document: dict[str, Any], points: Sequence[Mapping[str, Box]], names: Names, digits: int) -> list[Root]:
    """The `roots` of an answer, with these coordinates."""
    roots = []
    for entry, boxes in zip(document.get("roots", ()), points, strict=True):
        root = make_root(boxes, names, digits, entry.get("certified", False))
        root.multiplicity = entry.get("multiplicity")

        is_exact = root.is_certified and not any(box.radius for box in boxes.values())
        if any(abs(box.imaginary) > box.radius for box in boxes.values()):
            root.is_real = False
        elif entry.get("real") or is_exact:
            root.is_real = True
        elif root.is_certified and "real" in document.get("facts", {}):
            # Only where the real roots are counted does a missing mark say anything.
            root.is_real = False
        roots.append(root)
    return roots


def points_of(document: dict[str, Any]) -> list[dict[str, Box]]:
    return [boxes_of(entry, document["variables"]) for entry in document.get("roots", ())]


def read_samples(document: dict[str, Any], names: Names, digits: int) -> list[Root]:
    samples: list[Root] = []
    for entry in document.get("samples", ()):
        sample = make_root(boxes_of(entry, document["variables"]), names, digits)
        sample.is_real = True
        sample.equations = samples[entry["equations_as"]].equations if "equations_as" in entry else read_polynomials(entry, "equations", names)
        samples.append(sample)
    return samples
