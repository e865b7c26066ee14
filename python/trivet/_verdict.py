"""The outcome of a check, and the witness of a wrong answer."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from ._display import Displayed, Section
from ._errors import ProgramError
from ._names import Names
from ._reading import read_polynomials
from ._root import DEFAULT_DIGITS, Root, boxes_of, make_root
from ._sets import Component, read_components

Side: TypeAlias = Literal["left", "right"]


@dataclass(frozen=True)
class Witness:
    """The proof of a `differ`. In `verify`, the answer is on the left and the system on the right."""

    claim: str | None
    point: Root | None
    solves_system: bool | None
    holder: Side | None
    wrong: Side | None
    only_left: tuple[Component, ...]
    only_right: tuple[Component, ...]
    is_complete: bool
    """Whether `only_left` and `only_right` are the whole differences."""


@dataclass(frozen=True, repr=False)
class Verdict(Displayed):
    """True only if the outcome is `equal`."""

    outcome: Literal["equal", "differ", "consistent", "unknown"]
    reason: str
    verifier: str
    proved: tuple[str, ...]
    unchecked: tuple[str, ...]
    witness: Witness | None
    is_certified: bool
    """Whether the checker accepted a certificate of the set."""

    def __bool__(self) -> bool:
        return self.outcome == "equal"

    def _outline(self) -> tuple[str, list[Section]]:
        headline = self.outcome + ", certified" * self.is_certified + (f": {self.reason}" if self.reason else "")
        sections: list[Section] = [(name, [", ".join(claims)]) for name, claims in (("proved", self.proved), ("unchecked", self.unchecked)) if claims]
        if self.witness:
            sections.append(("witness", [self.witness.point] if self.witness.point else []))
            sections.append(("solutions that the answer lacks", self.witness.only_right))
            sections.append(("points of the answer that are no solutions", self.witness.only_left))
        return headline, sections


def read_witness(document: dict[str, Any], names: Names) -> Witness:
    entry = document["point"]
    point = None
    if entry["coordinates"]:
        point = make_root(boxes_of(entry, entry["variables"]), names, DEFAULT_DIGITS)
        point.equations = read_polynomials(entry, "equations", names)

    left, right = (tuple(read_components(document[key], names)) for key in ("only_left", "only_right"))
    is_complete = document.get("complete", False)
    return Witness(document.get("claim"), point, document.get("solves_system"), document.get("holder"), document.get("wrong"), left, right, is_complete)


def read_verdict(document: dict[str, Any], names: Names) -> Verdict:
    reason = names.translate(document.get("reason", ""))
    certificate = document.get("certificate", {})
    if document["verdict"] == "error":
        raise ProgramError(f"the check failed: {reason or certificate.get('reason', '')}")

    witness = read_witness(document["witness"], names) if "witness" in document else None
    proved, unchecked = (tuple(document.get(key, ())) for key in ("proved", "unchecked"))
    return Verdict(document["verdict"], reason, document["verifier"], proved, unchecked, witness, certificate.get("verdict") == "certified")
