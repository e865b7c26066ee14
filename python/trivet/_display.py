"""Results for a terminal and for a notebook, from one outline."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import islice
from typing import TypeAlias

import sympy
from sympy.printing.str import StrPrinter

from ._numerals import write_integer

_ROWS = 20
_TERMS = 12
_DIGITS = 60
_CHARACTERS = 400

Section: TypeAlias = tuple[str, Sequence[object]]


class _Abridged(StrPrinter):  # type: ignore[misc]
    def _print_Integer(self, number: sympy.Integer) -> str:
        text = write_integer(number.p)
        return text if len(text) <= _DIGITS else f"{text[:10]}…({len(text.lstrip('-'))} digits)"

    def _print_Rational(self, number: sympy.Rational) -> str:
        return f"{self._print(sympy.Integer(number.p))}/{self._print(sympy.Integer(number.q))}"

    def _print_Add(self, total: sympy.Add, order: str | None = None) -> str:
        if len(total.args) <= _TERMS:
            return str(super()._print_Add(total, order))
        return f"{self._print(sympy.Add(*total.args[:_TERMS]))} + … ({len(total.args)} terms)"


def show(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(cells(value))

    text = str(_Abridged().doprint(value) if isinstance(value, sympy.Basic) else value)
    return text if len(text) <= _CHARACTERS else text[:_CHARACTERS] + "…"


def cells(row: object) -> list[str]:
    if not isinstance(row, Mapping):
        return [show(row)]

    multiplicity = getattr(row, "multiplicity", None) or 1
    values = [f"{show(key)} {'≈' if isinstance(value, sympy.Basic) and value.has(sympy.Float) else '='} {show(value)}" for key, value in row.items()]
    return values + [f"multiplicity {multiplicity}"] * (multiplicity > 1)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def _first_rows(rows: Sequence[object]) -> Iterator[list[str]]:
    yield from map(cells, islice(rows, _ROWS))
    if len(rows) > _ROWS:
        yield [f"… and {len(rows) - _ROWS} more"]


class Displayed(ABC):
    @abstractmethod
    def _outline(self) -> tuple[str, list[Section]]:
        """A headline, and lists under headings. Empty lists are not shown."""

    def __repr__(self) -> str:
        headline, sections = self._outline()
        lines = [headline]
        for heading, rows in sections:
            lines += [f"{heading}:", *("  " + ", ".join(row) for row in _first_rows(rows))] if rows else []
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        headline, sections = self._outline()
        parts = [f"<p><strong>{escape(headline)}</strong></p>"]
        for heading, rows in sections:
            lines = ("".join(f'<td style="text-align: left"><code>{escape(cell)}</code></td>' for cell in row) for row in _first_rows(rows))
            body = "".join(f"<tr>{line}</tr>" for line in lines)
            parts += [f'<table><caption style="text-align: left">{escape(heading)}</caption>{body}</table>'] if rows else []
        return f"<div>{''.join(parts)}</div>"
