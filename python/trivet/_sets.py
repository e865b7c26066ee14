"""The parts of an answer: components, cases and facts."""

from dataclasses import dataclass
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from ._display import counted, show
from ._names import Names, variables_in
from ._reading import compare, read_polynomials, read_region


@dataclass(frozen=True, repr=False)
class Component:
    """The points where all `equations` vanish and no `inequations` do. The initials of a triangular set are among the latter."""

    equations: tuple[sympy.Expr, ...]
    inequations: tuple[sympy.Expr, ...] = ()
    dimension: int | None = None
    degree: int | None = None

    @property
    def condition(self) -> Boolean:
        return sympy.And(*(compare(equation, "=") for equation in self.equations), *(compare(inequation, "!=") for inequation in self.inequations))

    def __repr__(self) -> str:
        conditions = [f"{show(equation)} = 0" for equation in self.equations] + [f"{show(inequation)} != 0" for inequation in self.inequations]
        return "{" + ", ".join(conditions) + "}"


@dataclass(frozen=True, repr=False)
class Case:
    """The solutions for those values of the parameters that meet the `condition`."""

    condition: Boolean
    dimension: int
    solutions: int | None
    """How many distinct ones; None if infinitely many."""
    components: tuple[Component, ...]
    """Empty in a real case."""

    def __repr__(self) -> str:
        size = f"dimension {self.dimension}" if self.solutions is None else counted(self.solutions, "solution")
        return " ".join([f"if {show(self.condition)}: {size}", *map(repr, self.components)])


@dataclass(frozen=True)
class Facts:
    """What a solver states of the set; None where it states nothing."""

    dimension: int | None = None
    degree: int | None = None
    distinct: int | None = None
    real: int | None = None
    real_dimension: int | None = None
    feasible: str | None = None
    primes: str | None = None
    counting_polynomial: str | None = None


def read_components(document: dict[str, Any], names: Names) -> list[Component]:
    """The components of an answer file."""
    order = [] if document["kind"] == "primes" else [names.symbols[name] for name in document["variables"]]
    return [_read_component(entry, names, order) for entry in document.get("components", ())]


def _read_component(entry: dict[str, Any], names: Names, order: list[sympy.Expr]) -> Component:
    """With an `order` of the variables, the initials are implied not to vanish."""
    equations = read_polynomials(entry, "equations", names)
    initials = [_initial(equation, order) for equation in equations]
    inequations = [*read_polynomials(entry, "inequations", names), *(initial for initial in initials if variables_in([initial]))]
    return Component(equations, tuple(dict.fromkeys(inequations)), entry.get("dimension"), entry.get("degree"))


def _initial(polynomial: sympy.Expr, order: list[sympy.Expr]) -> sympy.Expr:
    used = variables_in([polynomial])
    main = next((symbol for symbol in order if symbol in used), None)
    if main is None:
        return sympy.S.One

    degrees = {term: term.as_powers_dict().get(main, 0) for term in sympy.Add.make_args(polynomial)}
    top = max(degrees.values())
    return sympy.Add(*(term / main**top for term, degree in degrees.items() if degree == top)).primitive()[1]


def read_cases(document: dict[str, Any], names: Names) -> list[Case]:
    cases = []
    for entry in document.get("cases", ()):
        condition = sympy.Or(*(_read_component(part, names, []).condition for part in entry["conditions"]))
        components = tuple(_read_component(part, names, []) for part in entry["components"])
        cases.append(Case(condition, entry["dimension"], entry.get("solutions"), components))

    for entry in document.get("real_cases", ()):
        condition = sympy.Or(*(read_region(region, names) for region in entry["conditions"]))
        cases.append(Case(condition, entry["dimension"], entry.get("solutions"), ()))
    return cases
