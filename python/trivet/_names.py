"""The caller's symbols, and the names under which the program knows them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import count

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from ._errors import InputError

VARIABLE_TYPES = (sympy.Symbol, sympy.Indexed, MatrixElement)

_PLAIN = re.compile(r"[A-Za-zΑ-Ρα-ωΣ-Ω][A-Za-z0-9_]*(\[[0-9]+\])?")
_RESERVED = {"sqrt", "cbrt", "root", "and", "or", "not"}


def variables_in(expressions: Iterable[sympy.Basic]) -> set[sympy.Expr]:
    """Unlike `free_symbols`, this does not look inside `x[i]`, and needs no recursion."""
    found = set()
    pending = list(expressions)
    while pending:
        node = pending.pop()
        if isinstance(node, VARIABLE_TYPES):
            found.add(node)
        elif isinstance(node, (sympy.Lambda, sympy.CRootOf)):
            found |= variables_in(node.args) - set(node.variables if isinstance(node, sympy.Lambda) else node.poly.gens)
        else:
            pending.extend(node.args)
    return found


def in_natural_order(symbols: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """Alphabetical, with x2 before x10."""

    def key(symbol: sympy.Expr) -> tuple[list[str | int], str]:
        parts = re.split(r"([0-9]+)", str(symbol))
        return [int(part) if place % 2 else part for place, part in enumerate(parts)], sympy.srepr(symbol)

    return sorted(symbols, key=key)


class Names:
    def __init__(self, symbols: Mapping[str, sympy.Expr]) -> None:
        self.symbols = dict(symbols)
        self._names = {symbol: name for name, symbol in symbols.items()}

    @classmethod
    def for_symbols(cls, symbols: Iterable[sympy.Expr]) -> "Names":
        """A symbol keeps its name where that is safe. The others' names depend on the set of symbols alone, so that answers fit across calls."""
        ordered = in_natural_order(symbols)
        uses = Counter(map(str, ordered))
        spare = (name for name in map("v{}_".format, count(1)) if name not in uses)

        def name_of(text: str) -> str:
            return text if uses[text] == 1 and _PLAIN.fullmatch(text) and text not in _RESERVED else next(spare)

        return cls({name_of(str(symbol)): symbol for symbol in ordered})

    def name(self, symbol: sympy.Expr) -> str:
        if symbol not in self._names:
            is_twin = any(str(own) == str(symbol) for own in self._names)
            hint = "; it has another symbol of that name, so compare their assumptions" if is_twin else ""
            raise InputError(f"{symbol} is no variable of the system{hint}")
        return self._names[symbol]

    def translate(self, message: str) -> str:
        """A message of the program, in the caller's names."""
        return re.sub(r"\bv[0-9]+_\b", lambda name: str(self.symbols.get(name[0], name[0])), message)
