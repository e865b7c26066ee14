"""The program's polynomials and conditions as SymPy's. No text is evaluated."""

import re
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from ._errors import InputError
from ._names import Names
from ._numerals import read_integer
from ._real_root import real_root

_TOKEN = re.compile(r"[0-9]+|[-+*/^(),]|[^-+*/^(),\s\[]+(?:\[[^\]]*\])*|\S")
_RELATION = re.compile(r"(<=|>=|!=|<|>|=)")
_END = ""


class _Parser:
    """Recursive descent; it recurses on brackets only, never on the length of a sum."""

    def __init__(self, text: str, names: Names) -> None:
        self._tokens = [_END, *reversed(_TOKEN.findall(text))]
        self._symbols = names.symbols

    def whole(self) -> sympy.Expr:
        value = self._sum()
        self._expect(_END)
        return value

    def _takes(self, token: str) -> bool:
        is_next = self._tokens[-1] == token
        if is_next:
            self._tokens.pop()
        return bool(is_next)

    def _expect(self, token: str) -> None:
        if not self._takes(token):
            raise InputError(f"a polynomial has `{self._tokens[-1]}` where `{token or 'its end'}` belongs")

    def _sum(self) -> sympy.Expr:
        terms = [self._product()]
        while self._takes("+") or self._tokens[-1] == "-":
            terms.append(self._product())
        return sympy.Add(*terms)

    def _product(self) -> sympy.Expr:
        factors = [sympy.S.NegativeOne] if self._takes("-") else []
        factors.append(self._power())
        while self._tokens[-1] in ("*", "/"):
            is_divisor = self._tokens.pop() == "/"
            factors.append(1 / self._power() if is_divisor else self._power())
        return sympy.Mul(*factors)

    def _power(self) -> sympy.Expr:
        base = self._atom()
        return sympy.Pow(base, self._atom()) if self._takes("^") else base

    def _atom(self) -> sympy.Expr:
        token = self._tokens.pop()
        if token.isdecimal():
            return sympy.Integer(read_integer(token))
        if token in self._symbols and self._tokens[-1] != "(":
            return self._symbols[token]
        if token not in ("(", "sqrt", "root"):
            raise InputError(f"a polynomial has `{token or 'its end'}` where a number or a variable belongs")

        if token != "(":
            self._expect("(")
        value = self._sum()
        if token == "root":
            self._expect(",")
            value = sympy.root(value, self._atom())
        self._expect(")")
        return sympy.sqrt(value) if token == "sqrt" else value


def read_polynomial(text: str, names: Names) -> sympy.Expr:
    return _Parser(text, names).whole()


def names_in(text: str, names: Names) -> list[str]:
    return sorted(names.symbols.keys() & _TOKEN.findall(text))


def read_polynomials(document: dict[str, Any], key: str, names: Names) -> tuple[sympy.Expr, ...]:
    return tuple(read_polynomial(text, names) for text in document.get(key, ()))


def compare(left: sympy.Expr, relation: str, right: sympy.Expr = sympy.S.Zero) -> Boolean:
    """Unevaluated, or a positive symbol's `x > 0` would vanish from the description."""
    return sympy.Rel(left, right, "==" if relation == "=" else relation, evaluate=False)


def read_condition(entry: str | dict[str, Any], names: Names) -> Boolean:
    """A constraint of a region."""
    if isinstance(entry, str):
        left, relation, right = _RELATION.split(entry)
        return compare(read_polynomial(left, names), relation, read_polynomial(right, names))

    variable = names.symbols[entry["variable"]]
    return compare(variable, entry["relation"], real_root(read_polynomial(entry["of"], names), variable, entry["root"]))


def read_region(entries: list[str | dict[str, Any]], names: Names) -> Boolean:
    return sympy.And(*(read_condition(entry, names) for entry in entries))
