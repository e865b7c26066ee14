"""Right answers pass in every form, and wrong ones fail with a true witness."""

import random
import subprocess
from pathlib import Path

import pytest
import sympy
import trivet
from sympy import Eq, I, Ne, Rational, sqrt
from sympy.abc import a, x, y
from trivet._program import find_program
from trivet.testing import assert_solves

CIRCLE = [x**2 + y**2 - 1, x - y]
HALF = sqrt(2) / 2
FLOAT = 0.5**0.5
LINES = [x * y]


@pytest.mark.parametrize(
    ("system", "answer"),
    [
        (CIRCLE, sympy.solve(CIRCLE, dict=True)),
        (CIRCLE, sympy.solve_poly_system(CIRCLE, x, y)),
        (CIRCLE, sympy.nonlinsolve(CIRCLE, x, y)),
        (CIRCLE, sympy.groebner(CIRCLE, x, y)),
        (CIRCLE, [[x - y, 2 * y**2 - 1]]),
        (CIRCLE, "[[x - y, 2*y^2 - 1]]"),
        (CIRCLE, [[FLOAT, FLOAT], [-FLOAT, complex(-FLOAT)]]),
        (CIRCLE, [{"x": HALF, "y": FLOAT}, {"x": -HALF, "y": -HALF}]),
        ("x^2 + y^2 = 1, x = y", [(HALF, HALF), (-HALF, -HALF)]),
        ([x**2 - 2, y], [(2**0.5, 1e-17), (-(2**0.5), 0)]),
        (x**2 + 1, [I, -I]),
        (x**2 + 1, sympy.solveset(x**2 + 1)),
        ([x - 1, y - 2], {x: 1, y: 2}),
        ([x, x - 1], []),
        (LINES, [{x: 0}, {y: 0}]),
        (LINES, [(0, y), (x, 0)]),
        (LINES, [[x, Ne(y, 0)], [y]]),
        (LINES, Eq(x, 0) | Eq(y, 0)),
        (x * y - 1, [{x: 1 / y}]),
        ([x**2 - 2, x > 0], [sqrt(2)]),
        ([x**2 - 2, x > 0], [2**0.5]),
        (x**2 > 2, sympy.reduce_inequalities(x**2 > 2)),
        (x**2 < 0, []),
    ],
)
def test_right_answers_are_proved(system: object, answer: object) -> None:
    assert assert_solves(system, answer).outcome == "equal"


@pytest.mark.parametrize(
    ("system", "answer", "solves_system"),
    [
        (CIRCLE, [], True),
        (CIRCLE, [(HALF, HALF)], True),
        (CIRCLE, [(FLOAT, FLOAT)], True),
        (CIRCLE, [(HALF, HALF), (-HALF, -HALF), (0, 0)], False),
        (CIRCLE, [(FLOAT, FLOAT), (-FLOAT, -FLOAT), (0.5, 0.5)], False),
        (CIRCLE, [{x: y}], False),
        (CIRCLE, [[x - y]], False),
        (3 * x - 1, [Rational(1, 3), Rational(1, 3) + Rational(1, 10**60)], False),
        (LINES, [{x: 0}], True),
        (LINES, [[x * y]], True),
        (x * y - y, [{x: 1}, {y: 1 / x}, {y: 0}], False),
        ([x**2 - 2, x > 0], [sqrt(2), -sqrt(2)], False),
        (x**2 >= 2, sympy.reduce_inequalities(x**2 > 2), True),
    ],
)
def test_wrong_answers_have_a_witness(system: object, answer: object, solves_system: bool) -> None:
    verdict = trivet.verify(system, answer)
    assert not verdict
    assert verdict.outcome == "differ"
    assert verdict.witness is not None
    assert verdict.witness.point
    assert verdict.witness.solves_system is solves_system


@pytest.mark.parametrize(
    ("system", "answer"),
    [
        ([x * (x - 1), x * y], [(1.0, 0.0)]),
        (CIRCLE, [(FLOAT, FLOAT), (FLOAT, FLOAT), (-FLOAT, -FLOAT)]),
        ([x**2 - 2, x < 5], [2**0.5]),
        ([x**2 - 2, x > 0], [2**0.5, -(2**0.5)]),
        ([x**2 - 2, x > 0], [2**0.5 + 1j]),
        ([x**2 - 2, x > 0], [1.5]),
        (x >= 0, [0.0]),
        (x**2 < 0, [0.5]),
        (x**5 - x - 1, sympy.solve(x**5 - x - 1)[1:]),
    ],
)
def test_wrong_lists_of_digits_differ(system: object, answer: object) -> None:
    assert trivet.verify(system, answer).outcome == "differ"


@pytest.mark.parametrize("seed", range(4))
def test_a_lost_root_is_the_witness(seed: int) -> None:
    chance = random.Random(seed)
    system = [(x - chance.randint(1, 9) * y) * (x + chance.randint(1, 9)), y**2 - chance.randint(1, 9) ** 2]
    roots = sympy.solve(system, dict=True)
    assert trivet.verify(system, roots)

    lost = roots.pop(chance.randrange(len(roots)))
    witness = trivet.verify(system, roots).witness
    assert witness is not None
    assert witness.point == lost


@pytest.mark.parametrize("system", [CIRCLE, [*CIRCLE, x > 0], [x**3 - x, y**2 - x]])
def test_our_results_pass(system: list[sympy.Basic]) -> None:
    solution = trivet.solve(system)
    assert trivet.verify(system, solution)
    assert trivet.verify(system, solution.roots)
    assert not trivet.verify([*system, x - 1], solution)


def test_components_and_parameters() -> None:
    system = [a * x**2 - y * a, a * y - x]
    assert trivet.verify(system, trivet.solve(system).components)
    assert trivet.verify(system, trivet.solve(system, [x, y]))
    assert trivet.verify(LINES, [LINES], zero_sets=True)
    assert trivet.verify([a * x - 1], [1 / a], x)
    assert not trivet.verify([a * x - a], [1], x)
    assert trivet.verify([x * y - x], [[x], [y - 1, Ne(x, 0)]], kalkbrener=True)


def test_points_of_a_prime_field() -> None:
    system = (x**2 - 2) * (x**2 + 1)
    assert trivet.verify(system, [3, -3], modulus=7)
    assert trivet.verify(x**2 + 1, [], modulus=7)
    for wrong in ([], [3], [3, 4, 5]):
        assert trivet.verify(system, wrong, modulus=7).outcome == "differ"
    assert not trivet.verify(x * y - 1, [(1, 1)], modulus=2**31 - 1)


def test_evidence_is_no_proof() -> None:
    rough = [2**0.5 + 1e-10, -(2**0.5)]
    quintic = x**5 - x - 1
    for system, answer in [(x**2 - 2, rough), (quintic, sympy.solve(quintic))]:
        with pytest.raises(AssertionError, match="consistent"):
            assert_solves(system, answer)
        assert not assert_solves(system, answer, allow_consistent=True)
    assert trivet.verify(x**2 - 2, rough, tolerance=1e-9)


def test_radicals_beyond_reach_are_checked_by_their_digits() -> None:
    roots = [sqrt(sympy.prime(place)) for place in range(1, 10)]
    system = sympy.Mul(*(x**2 - root**2 for root in roots))
    assert trivet.verify(system, [*roots, *roots, *(-root for root in roots)], timeout=2).outcome == "consistent"
    assert trivet.verify(system, roots, timeout=2).outcome == "differ"


def test_the_assertion_fails_with_the_witness_or_on_unknown() -> None:
    with pytest.raises(AssertionError, match="lacks the solution x = -1"):
        assert_solves(x**2 - 1, [1])
    with pytest.raises(AssertionError, match="unknown"):
        assert_solves("cyclic:9", [], timeout=0.05, allow_consistent=True)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "NoneType"),
        ([(1, 2, 3)], "3 coordinates"),
        ([x - y, y], "single component"),
        ([{x: 1.0}], "every symbol"),
        ([{x: 1, a: 2}], "a is no variable"),
        ([{x: 1.0, a: 2}], "a is no variable"),
        ([{sympy.Symbol("x", real=True): 1}], "assumptions"),
        ([{x: sqrt(y)}], "root of a variable"),
        ([(float("nan"), 1)], "finite"),
        ([("1", "2")], "str"),
        ([(1, 2), [x]], "mixes"),
        (x > 0, "not real"),
    ],
)
def test_bad_answers_are_refused(answer: object, message: str) -> None:
    with pytest.raises(trivet.InputError, match=message):
        trivet.verify(CIRCLE, answer)


def test_files_and_a_certificate_that_the_checker_accepts(tmp_path: Path) -> None:
    answer = tmp_path / "answer.json"
    proof = tmp_path / "proof.txt"
    answer.write_text(trivet.solve(CIRCLE).to_json())
    assert trivet.verify(CIRCLE, answer)
    assert trivet.verify(CIRCLE, [[x - y, 2 * y**2 - 1]], certificate=proof).is_certified

    checker = find_program().with_name("trivet-check")
    assert subprocess.run([checker, f"{proof}.system.json", f"{proof}.answer.json", proof], capture_output=True, check=False).returncode == 0
