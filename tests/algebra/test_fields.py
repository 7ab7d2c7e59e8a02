"""Towers as Sage parents, and the functions of a differential field."""

import pytest
from sage.all import QQ, TestSuite, dumps, loads

from sage_aode.algebra.extension import adjoin_square_root
from sage_aode.algebra.names import X
from sage_aode.algebra.tower import number, variable, with_variables
from sage_aode.functions import exp, log, real_root, root, sin_and_cos
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.polynomial_roots import vanishes
from sage_aode.functions.rewriting import circle, harmonics
from sage_aode.functions.values import is_outside_span
from sage_aode.runtime.budget import OutOfWork, budget, remembered, spend, spent

x, a = variable(X), variable("a")


def test_towers_pass_the_test_suite():
    for tower in (with_variables(QQ), with_variables(QQ, "a", X), adjoin_square_root(a + 1).parent()):
        TestSuite(tower).run(raise_on_failure=True)


def test_dependent_functions_are_recognized():
    field = DifferentialField()
    sine, cosine = sin_and_cos(field, x)
    assert vanishes(field, exp(field, x) - exp(field, x / 2) ** 2)
    assert vanishes(field, log(field, x**2 - 1) - log(field, x - 1) - log(field, x + 1))
    assert vanishes(field, sin_and_cos(field, 2 * x)[0] - 2 * sine * cosine)
    assert not vanishes(field, exp(field, x**2) - exp(field, x) ** 2)


@pytest.mark.parametrize("inner", [-1, -2, 3])
@pytest.mark.parametrize("n", [2, 3, 5])
def test_the_root_of_a_radical_belongs_to_that_radical(inner, n):
    field = DifferentialField()
    u = root(field, number(inner), 2) * x**n
    assert vanishes(field, root(field, u, n) ** n - u)


def test_the_root_of_a_negative_parameter_is_real():
    field = DifferentialField()
    value, is_opposite = real_root(field, -4 * a)
    assert is_opposite and [field.argument(name) for name in value.names()] == [a]


def test_a_high_power_is_not_expanded():
    field = DifferentialField()
    assert exp(field, 10**6 * log(field, x + 1)).length() == 2


def test_an_inner_budget_is_paid_by_the_outer():
    with budget(100):
        with budget(1000):
            spend(70)
        with pytest.raises(OutOfWork):
            spend(40)
    spend(10**9)


def test_a_remembered_value_costs_the_same_again():
    function, costs = remembered(lambda n: spend(n)), []
    for _ in range(2):
        before = spent()
        function(25)
        costs.append(spent() - before)
    assert costs == [25, 25]


def test_a_function_in_a_span_is_never_ruled_out():
    field, y = DifferentialField(), variable("y_")
    w, e = root(field, x + y**2, 2), exp(field, x * y)
    others = [w / (y + 1), e, w * x / (y + 1), number(0)]
    assert not is_outside_span(field, [*others, a * x * others[0] - e / (x + 2)], "y_")
    assert is_outside_span(field, [*others, w * y], "y_")


@pytest.mark.parametrize("sign", [1, -1])
def test_harmonics_add_up(sign):
    t = variable("t_")
    f = (a * t**5 + x * t**2 - 3 * t + 1) / (x + 1) / (1 + sign * t**2) ** 3
    (sine, cosine), total, wave = circle("t_", sign), 0, (1, 0)
    for first, second in harmonics(f, "t_", sign):
        total += first * wave[0] + second * wave[1]
        wave = wave[0] * cosine - sign * wave[1] * sine, wave[1] * cosine + wave[0] * sine
    assert total == f


def test_a_denominator_that_cancels_is_the_towers_one():
    f = (x + a) / (2 * x - 1)
    for g in (f * (2 * x - 1), f / f, f - f, f**0, (1 / (x + 1)) ** -2, f.below(), loads(dumps(x + a))):
        assert g.bottom is g.field.flat_one
    assert loads(dumps(f)) - f == 0
