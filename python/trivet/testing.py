"""An assertion for the tests of a solver."""

from typing import Any

from ._commands import verify
from ._system import Equations, Unknowns
from ._verdict import Verdict

__all__ = ["assert_solves"]


def assert_solves(system: Equations, answer: object, unknowns: Unknowns = None, *, allow_consistent: bool = False, **options: Any) -> Verdict:
    """Fails, with the witness, unless the answer is proved to be the solutions of the system. The options are those of `trivet.verify`.

    `unknown` always fails. `consistent` is evidence and no proof, and passes only with `allow_consistent`.
    """
    __tracebackhide__ = True

    verdict = verify(system, answer, unknowns, **options)
    if verdict or (allow_consistent and verdict.outcome == "consistent"):
        return verdict

    hint = "\nNothing wrong was found, but nothing is proved. Give floats a `tolerance`, or pass allow_consistent=True."
    raise AssertionError(f"{verdict}{hint if verdict.outcome == 'consistent' else ''}")
