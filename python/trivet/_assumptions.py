"""What a symbol's assumptions demand of its value."""

from dataclasses import dataclass
from functools import cache

import sympy

from ._errors import InputError

_TELLING = ("commutative", "extended_real", "real", "imaginary", "zero", "positive", "negative", "nonnegative", "nonpositive", "nonzero")
_ARITHMETIC = ("integer", "rational", "irrational", "algebraic", "transcendental", "even", "odd", "prime", "composite")


@dataclass(frozen=True)
class Demand:
    is_real: bool
    relation: str | None = None
    """How the value compares with zero."""


def _signature(symbol: sympy.Expr) -> tuple[bool | None, ...]:
    return (bool(symbol.is_infinite), *(getattr(symbol, f"is_{fact}") for fact in _TELLING + _ARITHMETIC))


@cache
def _honoured() -> dict[tuple[bool | None, ...], Demand]:
    signs = {"real": None, "positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}
    demands = {_signature(sympy.Dummy(**{fact: True})): Demand(True, relation) for fact, relation in signs.items()}
    demands[_signature(sympy.Dummy())] = Demand(False)
    demands[_signature(sympy.Dummy(zero=False))] = Demand(False, "!=")
    return demands


def demand_of(symbol: sympy.Expr) -> Demand:
    demand = _honoured().get(_signature(symbol))
    if demand is None:
        raise InputError(
            f"the assumptions of {symbol} cannot be honoured; those that can are complex, real, positive, negative, nonnegative, nonpositive, "
            "nonzero and zero=False"
        )
    return demand
