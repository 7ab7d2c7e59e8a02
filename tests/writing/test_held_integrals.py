"""Solutions that hold integrals: Sage must never be led to evaluate one."""

from functools import partial

import pytest
from sage.all import QQ, SR, dumps, integrate, latex, loads, tan
from sage.symbolic.integration.integral import definite_integral, indefinite_integral

from sage_aode import AODE, IntegralBirationalTransformations, UndecidedError
from sage_aode.writing.held_integral import held_integral

X = SR.var("x")
CUBIC = "(x^3 + x + 1)"
RIGHT_SIDES = ["1 + y^2", "1 - y^2", "y + x + 1", "y + y^3", "y/(y + 1)", "(1 + y^4)/y"]


@pytest.fixture(autouse=True)
def no_integration(monkeypatch):
    def refuse(*arguments):
        pytest.fail(f"Sage was asked to integrate {arguments}")

    for function in (definite_integral, indefinite_integral):
        monkeypatch.setattr(function, "integrators", [refuse])


@pytest.mark.parametrize(
    "text", [*(f"{CUBIC}*y' = {side}" for side in RIGHT_SIDES), f"{CUBIC}*y'^2 = 1 - y^2", f"{CUBIC}*y'^2 = y^3 + 1"]
)
def test_integrals_stay_held(text):
    F, transformation = AODE(text), IntegralBirationalTransformations(QQ)("(x*y + 1)/(y + x^2)")
    general, member = F.solve()[0], F.solve(ics=[1, 2])[0]
    for solution in (general, general(c=1), member, transformation * general):
        assert "integrate(" in str(solution) and r"\int" in latex(solution)
        assert loads(dumps(solution)) == solution


def test_nested_integrals_are_typeset():
    text = latex(AODE(f"y' = y/{CUBIC} + 1").solve(ics=[0, 1])[0])
    assert r"\int_{0}^{s} \frac{1}{u^{3} + u + 1}\,{d u}" in text and text.count(r"\int") == 3


@pytest.mark.parametrize("side", RIGHT_SIDES[:4])
def test_formulas_with_integrals_are_checked(side):
    F = AODE(f"{CUBIC}*y' = {side}")
    assert F.is_solution(F.general_solution()) and F.is_solution(F.solve(ics=[1, 2])[0])


def test_no_point_refutes_an_integral(monkeypatch):
    wrong = tan(held_integral(1 / (X**3 + 2), X), hold=True)
    monkeypatch.setattr(indefinite_integral, "integrators", [])
    # With one constant of integration this is a solution, so its value at a point proves nothing.
    with pytest.raises(UndecidedError):
        AODE("y' = y").is_solution(held_integral(X.exp(), X))
    # These residuals have a factor without the integral, and no other that can vanish.
    assert not AODE(f"{CUBIC}*y' = 1 + y^2").is_solution(wrong)
    assert not AODE(f"{CUBIC}*y' = 1").is_solution(held_integral(1 / (X**3 + 2), X))


def test_a_users_integral_is_evaluated_if_need_be(monkeypatch):
    monkeypatch.undo()
    s, held = SR.var("s"), partial(integrate, hold=True)
    assert AODE("y' = y").is_solution(held(X.exp(), X))
    assert AODE("y'' + y").is_solution(held((X - s).sin(), s, 0, 1))
    assert AODE("y' = 1").is_solution(X * held(2 * s, s, 0, 1))
    assert not AODE("y' = 2").is_solution(X * held(2 * s, s, 0, 1))


def test_the_value_of_a_constant_integral_is_not_guessed():
    with pytest.raises(UndecidedError):
        AODE("y' = 1").is_solution(X * held_integral(2 * SR.var("s"), SR.var("s"), 0, 1))
