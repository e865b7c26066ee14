"""Solutions, with SymPy as the oracle."""

import random
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
import trivet
from sympy import And, Dummy, Eq, Float, I, IndexedBase, Matrix, Ne, Or, Poly, Rational, Symbol, sqrt
from sympy.abc import a, b, x, y, z


def values(solution: trivet.Answer) -> set[tuple[sympy.Expr, ...]]:
    assert len({tuple(root.values()) for root in solution.roots}) == len(solution.roots)
    return {tuple(root[symbol] for symbol in solution.unknowns) for root in solution.roots}


@pytest.mark.parametrize("seed", range(6))
def test_rational_coordinates_are_exact_and_no_others(seed: int) -> None:
    chance = random.Random(seed)
    height = 10 ** chance.choice([1, 12, 40])
    p, q, r = (Rational(chance.randint(-height, height), chance.randint(1, height)) for _ in range(3))
    system = [(y - p) * (y**2 - 3) * ((y - q) ** 2 + 4), (x - r) * (x - y - 7)]
    expected = [(value, height) for height in (p, sqrt(3), -sqrt(3), q + 2 * I, q - 2 * I) for value in (r, height + 7)]

    roots = trivet.solve(system).roots
    assert len(roots) == len(set(expected))
    for point in expected:
        assert sum(all(matches(root, symbol, value) for symbol, value in zip((x, y), point, strict=True)) for root in roots) == 1


def matches(root: trivet.Root, symbol: Symbol, value: sympy.Expr) -> bool:
    if not value.has(sqrt(3)):
        return bool(root[symbol] == value and root.radius[symbol] == 0)
    return bool(root[symbol].is_Float and abs(Rational(root[symbol]) - value.evalf(80)) <= root.radius[symbol] < 1e-14 * abs(value.evalf()))


def test_a_value_next_to_a_fraction_is_not_taken_for_it() -> None:
    near = Rational(1, 3) + sqrt(2) / 10**40
    roots = trivet.solve([y * (y - 1), x - Rational(1, 3) * (1 - y) - near * y]).roots
    assert {root[y]: root[x].is_Rational for root in roots} == {0: True, 1: False}
    assert all(root[x].is_Float for root in trivet.solve(x**2 - 1 - Rational(1, 10**50)).roots)


@pytest.mark.parametrize("solver", ["moeller", "regular-chains", "regular-systems", "simple-systems", "gtz", "homotopy", "witness-sets", "regular-chains-auto"])
def test_every_backend_gives_roots(solver: str) -> None:
    solution = trivet.solve([(3 * x - 1) ** 2 * (x + 2), y - 2 * x], solver=solver)
    assert {(root[x], root[y], root.multiplicity) for root in solution.roots} == {(Rational(1, 3), Rational(2, 3), 2), (-2, -4, 1)}


@pytest.mark.parametrize("solver", [None, "gtz", "homotopy"])
def test_an_infinite_set_has_no_list_of_roots(solver: str | None) -> None:
    solution = trivet.solve([x * (x - I * y), x * (y - 1)], solver=solver)
    with pytest.raises(trivet.NoRootListError, match="infinitely many"):
        _ = solution.roots


def test_digits_and_real_roots() -> None:
    solution = trivet.solve(x**3 - 2, digits=5000)
    (root,) = solution.real_roots
    assert len(solution.roots) == 3
    assert abs(root[x] - sympy.cbrt(2).evalf(5050)) <= root.radius[x] < Float(10) ** -4998


def test_a_root_next_to_the_axis_is_not_real() -> None:
    assert trivet.solve((x**2 - 2) ** 2 + Rational(1, 10**80)).real_roots == []


def test_any_symbol_survives() -> None:
    names = ["lambda", "I", "E", "S", "i", "pi", "x_{1}", "x'", "α", "sqrt", "root", "or", "v1_", "2", "a b", "x²", "field", "<b>"]
    symbols = [*map(Symbol, names), Dummy("d"), Dummy("d"), IndexedBase("u")[1], IndexedBase("u")[z, 2], x, Symbol("x", complex=True)]
    expected = {symbol: place + I for place, symbol in enumerate(symbols)}
    system = [symbol - value for symbol, value in expected.items()]

    solution = trivet.solve(system, symbols)
    assert solution.roots == [expected]
    assert set(solution.components[0].equations) == set(system)
    assert trivet.verify(system, solution)
    assert trivet.verify(system, [expected])
    assert "x' = " in trivet.verify([Symbol("x'") - 1], []).reason


def test_assumptions_are_honoured() -> None:
    for assumption, expected in {"real": {-1, 0, 1}, "positive": {1}, "negative": {-1}, "nonnegative": {0, 1}, "nonzero": {-1, 1}}.items():
        t = Symbol("t", **{assumption: True})
        assert {root[t] for root in trivet.solve(t**5 - t).roots} == expected
        assert {root[t] for root in trivet.solve("t^5 = t", t).roots} == expected

    t = Symbol("t", zero=False)
    assert values(trivet.solve(t**3 + t)) == {(I,), (-I,)}

    u = IndexedBase("u", positive=True)[0]
    assert trivet.solve(u**2 - 4).roots == [{u: 2}]


@pytest.mark.parametrize(
    ("system", "message"),
    [
        (Symbol("n", integer=True) - 1, "cannot be honoured"),
        (Symbol("n", commutative=False) - 1, "cannot be honoured"),
        (Symbol("r", real=True) - x, "r is real and x is not"),
        (sympy.sin(x), "sin"),
        (x - sympy.pi, "pi"),
        (sqrt(x) - 1, "root of a variable"),
        (2**x - 1, "exponent"),
        ([x == 1], "Eq"),
        ([x, "y"], "mixes"),
        ([x, None], "NoneType"),
        (Or(Eq(x, 1), Ne(y, 1)), "real=True"),
        ([], "no symbols"),
        ("x +* 1", "system:1:4"),
        ("__import__('os').getcwd()", "system:1"),
        (Path("absent.txt"), "absent.txt"),
    ],
)
def test_bad_systems_are_refused(system: object, message: str) -> None:
    with pytest.raises(trivet.InputError, match=message):
        trivet.solve(system)


def test_the_forms_of_a_system_agree(tmp_path: Path) -> None:
    path = tmp_path / "system.txt"
    path.write_text("x^2 = 4\ny = 1/x")
    forms = [
        [x**2 - 4, y - 1 / x],
        And(Eq(x**2, 4), Eq(x * y, 1)),
        [Poly(x**2 - 4, x, y), Poly(x * y - 1, x, y)],
        Matrix([x**2 - 4, x * y - 1]),
        Eq(Matrix([x**2, x * y]), Matrix([4, 1])),
        [Or(Eq(x, 2), Eq(x, -2)), Eq(x, x), 4 * y - x],
        [x**3 - 4 * x, Ne(x, 0), y - Fraction(1, 4) * x],
        ["x^2 = 4", "x*y = 1"],
        path,
        str(path),
    ]
    for form in forms:
        assert values(trivet.solve(form)) == {(2, Rational(1, 2)), (-2, -Rational(1, 2))}
    assert trivet.solve("cyclic:3").facts.distinct == 6


def test_floats_are_their_decimals() -> None:
    assert trivet.solve([Eq(x + 0.1, 0.3), y - Float("1e-400"), z - (0.1 + 0.2)]).roots == [
        {x: Rational(1, 5), y: Rational(1, 10**400), z: Rational(30000000000000004, 10**17)}
    ]


def test_radicals_are_principal() -> None:
    constant = sympy.root(-8, 3) + (1 + sqrt(2)) ** -3
    (root,) = trivet.solve([x - constant, y**2 - 2, Ne(y, -sqrt(2)), z * y - sqrt(2) / 3]).roots
    assert abs(root[x] - constant.evalf(30)) < 1e-14
    assert root[z] == Rational(1, 3)
    assert values(trivet.solve("variables: x\n9*x^2 = 2*I")) == {((1 + I) / 3,), (-(1 + I) / 3,)}


def test_huge_integers_and_long_polynomials() -> None:
    value = Rational(7**9000, 3**5000)
    solution = trivet.solve([x + value])
    assert solution.roots == [{x: -value}]
    assert solution.components[0].equations == (3**5000 * x + 7**9000,)
    assert len(repr(solution)) < 200

    long = z + sympy.Add(*((i + j + 1) * x**i * y**j for i in range(40) for j in range(40)))
    solution = trivet.solve(long, [z, x, y], solver="regular-chains")
    assert solution.components[0].equations == (long,)
    assert len(solution._repr_html_()) < 1000


def test_components_carry_their_initials() -> None:
    assert trivet.solve(x * y - 1, solver="regular-chains").components == [trivet.Component((x * y - 1,), (y,))]
    assert trivet.solve(x * y - 1, solver="gtz").components == [trivet.Component((x * y - 1,), (), 1, 2)]


@pytest.mark.parametrize("real", [False, True])
def test_cases_count_the_roots(real: bool) -> None:
    polynomial = x**3 + a * x + b
    solution = trivet.solve(polynomial, x, real=real)
    assert solution.parameters == (a, b)
    for point in [{a: -3, b: 2}, {a: 0, b: 0}, {a: 1, b: 1}, {a: -4, b: 1}, {a: 0, b: 1}]:
        special = Poly(polynomial.subs(point))
        (case,) = (case for case in solution.cases if case.condition.subs(point))
        assert case.solutions == len(set(special.real_roots() if real else special.all_roots()))
    with pytest.raises(trivet.NoRootListError, match="parameters"):
        _ = solution.roots


def test_regions_are_conditions() -> None:
    system = And(x**2 + y**2 < 5, x + y > 1)
    solution = trivet.solve(system)
    assert solution.facts.real_dimension == 2
    for point in [{x: i, y: j} for i in range(-1, 4) for j in range(-1, 4)]:
        assert any(region.subs(point) for region in solution.regions) == bool(system.subs(point))
    assert all(system.subs(sample) for sample in solution.samples)
    assert trivet.verify(system, Or(*solution.regions))


def test_prime_fields() -> None:
    system = [x**2 + y**2 - 3, x * y * (x - 2)]
    expected = {(i, j) for i in range(11) for j in range(11) if all(equation.subs({x: i, y: j}) % 11 == 0 for equation in system)}
    assert values(trivet.solve(system, modulus=11)) == expected
    assert values(trivet.solve("x^2 + y^2 = 3, x*y*(x - 2)", modulus=11)) == expected
    assert values(trivet.solve(Poly(x**2 - 2, x, modulus=7))) == {(3,), (4,)}
    assert trivet.solve(x**2 + 1, modulus=7).roots == []
    with pytest.raises(trivet.InputError, match="prime"):
        trivet.solve(x, modulus=6)


def test_a_checked_solution() -> None:
    solution = trivet.solve([x**2 - 2, y - x], verify=True, seed=3, threads=1, memory="1G")
    assert solution.verdict is not None
    assert solution.verdict.is_certified
    assert solution
    assert not trivet.solve([x, x - 1])


def test_decisions_have_exact_points() -> None:
    system = [x**5 - x - 1, y**2 - x, z - sqrt(2) * Rational(1, 3), y < 0]
    decision = trivet.decide(system, verify=True)
    assert decision
    assert decision.point is not None
    assert decision.point[x] == sympy.rootof(x**5 - x - 1, 0)
    assert decision.point[y] == sympy.rootof(x**10 - x**2 - 1, 0)
    assert decision.point[z] == sqrt(2) / 3

    decision = trivet.decide([x**2 + y**2 < 1, sympy.Implies(x < 5, x * y > 1)])
    assert not decision
    assert decision.outcome == "unsat"
    assert decision.point is None


def test_html_is_escaped_and_cut() -> None:
    t = Symbol("<script>")
    page = trivet.solve(t**30 - 2)._repr_html_()
    assert "<script>" not in page
    assert "&lt;script&gt;" in page
    assert "and 10 more" in page
