"""A function that is described in one place is read, differentiated, expanded, evaluated, written and stored."""

import pytest
from sage.all import QQ, RBF, SR, cosh, dumps, loads, sinh, sinh_integral

from sage_aode import ODE
from sage_aode.algebra.names import X
from sage_aode.algebra.tower import number
from sage_aode.functions import Special, exp, registry
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.kind import Names
from sage_aode.functions.values import BALLS, Point
from sage_aode.local.expansion import Germ
from sage_aode.numerics.formulas import evaluator
from sage_aode.reading.entry import read_in_field
from sage_aode.writing.formula import FormulaWriter
from sage_aode.writing.held_integral import held_integral
from sage_aode.writing.plain import expression_from_plain, plain_expression

x = SR.var("x")


class HyperbolicSineIntegral(Special):
    name = "sinh_integral"
    names = Names(sympy="Shi", mathematica="SinhIntegral", maple="Shi", maxima="expintegral_shi")
    is_single_valued = True
    is_odd = True

    def value_at(self, z):
        return z.Shi()

    def rate(self, field, value, u):
        return (exp(field, u) - exp(field, -u)) / (2 * u)


SHI = HyperbolicSineIntegral()


@pytest.fixture(autouse=True)
def registered():
    tables = [*registry._BY_NAME.values(), registry._KINDS]
    before = [dict(table) for table in tables]
    registry.register(SHI)
    yield
    for table, entries in zip(tables, before):
        table.clear()
        table.update(entries)


def test_one_description_is_enough():
    field = DifferentialField()
    f = read_in_field(field, sinh_integral(-2 * x), {"x": X}, ())
    assert registry.function_named("SinhIntegral") is SHI

    write = FormulaWriter(field, {X: x}, ["x"])
    assert str(write(f)) == "-sinh_integral(2*x)"
    assert abs((write(field.derivative(f, X)) + sinh(2 * x) / x).subs(x=1).n()) < 1e-12

    germ = Germ(field, {X: [number(0), number(1)]})
    assert germ.taylor(germ.analytic(f), 4) == [0, -2, 0, QQ((-4, 9))]

    assert Point(field, {X: 1})(f).overlaps(-BALLS(2).Shi())
    assert evaluator(write(f))({"x": 1}).overlaps(-BALLS(2).Shi())
    assert RBF(held_integral(sinh_integral(x), x, 0, 1)).overlaps((BALLS(1).Shi() - BALLS(1).cosh() + 1).real())

    assert registry.kind_from_plain(registry.plain_kind(SHI)) is SHI
    assert (expression_from_plain(plain_expression(write(f))) - write(f)).is_trivial_zero()


def test_it_may_stand_in_an_equation():
    equation = ODE("y' = Shi(x), y(0) = 0")
    (solution,) = equation.solve()
    for same in (solution, loads(dumps(solution))):
        assert abs(same(1.0) - (sinh_integral(1) - cosh(1) + 1).n()) < 1e-14
    assert "sinh_integral(x)" in str(solution) and equation.is_solution(solution)


def test_names_are_not_taken_twice():
    with pytest.raises(ValueError, match="already"):
        registry.register(HyperbolicSineIntegral())
