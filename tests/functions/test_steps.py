"""Absolute values, signs, steps and impulses as generators."""

import pytest
from sage.all import QQ, SR

from sage_aode.algebra.names import PI, X
from sage_aode.algebra.tower import number, variable
from sage_aode.functions import ABS, IMPULSE, SIGN, STEP, maximum, minimum, root
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.values import BALLS, Point, is_finite
from sage_aode.runtime.errors import Pole

x = variable(X)


@pytest.mark.parametrize("kind", [ABS, SIGN, STEP, IMPULSE])
@pytest.mark.parametrize("place", [-3, QQ((1, 4)), 2])
def test_values_are_those_of_sage(kind, place):
    field = DifferentialField()
    f = kind.call(field, 2 - 4 * x)
    wanted = QQ(kind.symbolic(SR(2 - 4 * place)))
    assert field.substitute(f, {X: number(place)}) == wanted
    assert Point(field, {X: place})(f).contains_exact(wanted)


def test_a_ball_around_the_switch_holds_both_sides():
    around = BALLS(BALLS.base_ring()(0).add_error(0.5))
    assert STEP.value_at(around).contains_zero() and (STEP.value_at(around) - 1).contains_zero()
    assert not is_finite(IMPULSE.value_at(around))
    with pytest.raises(Pole):
        IMPULSE.call(DifferentialField(), number(0))


def test_extremes():
    field = DifferentialField()
    assert minimum(field, number(4), variable(PI), number(5)) == variable(PI)
    ramp = maximum(field, x, number(0))
    assert [field.substitute(ramp, {X: number(k)}) for k in (-2, 3)] == [0, 3]


def test_the_argument_is_real():
    field = DifferentialField()
    with pytest.raises(ValueError, match="real argument"):
        ABS.call(field, x + root(field, number(-1), 2))
