from random import Random

import pytest
from sage.all import RR, SR

from sage_aode.algebra.tower import number
from sage_aode.reading.examples import Example
from sage_aode.real.constants import NotReal, RealConstants, UnknownSign, Unproved
from sage_aode.real.line import RealLine
from sage_aode.real.paths import LEFT, RIGHT, Path


def first_sign(text, start, direction):
    example = Example()
    line = RealLine(RealConstants(example.field))
    sign, part = line.first_sign(example(text), Path(example(start), direction))
    return sign, None if part.end is None else example.show(part.end)


@pytest.mark.parametrize(
    "text, start, direction, sign, end",
    [
        ("x^2 - 2", "0", LEFT, -1, "-sqrt(2)"),
        ("(x - 1)^2*(x - 3)", "0", RIGHT, -1, "3"),
        ("sin(x)", "0", RIGHT, 1, "pi"),
        ("sin(x)", "0", LEFT, -1, "-pi"),
        ("sin(x)", "1000", RIGHT, 1, "319*pi"),
        ("sin(x^2)", "2", RIGHT, -1, "sqrt(2*pi)"),
        ("sin(x/2) + cos(x/2)", "0", RIGHT, 1, "3*pi/2"),
        ("2 + cos(x)", "0", RIGHT, 1, None),
        ("1 + sin(x)", "0", LEFT, 1, None),
        ("exp(-x) - 1/3", "0", RIGHT, 1, "log(3)"),
        ("exp(x) - 1 - x", "-1", RIGHT, 1, None),
        ("x - sqrt(1 - x^2)", "0", RIGHT, -1, "sqrt(2)/2"),
        ("log(x)", "0", RIGHT, -1, "1"),
        ("1/(x - 1)", "0", RIGHT, -1, "1"),
        ("tan(x)", "0", RIGHT, 1, "pi/2"),
        ("arctan(x) - 1", "0", RIGHT, -1, "tan(1)"),
        ("a^2*x^2 + 1", "0", RIGHT, 1, None),
    ],
)
def test_the_first_change_of_sign(text, start, direction, sign, end):
    found_sign, found_end = first_sign(text, start, direction)
    assert found_sign == sign
    if end is None:
        assert found_end is None
    else:
        assert abs(RR(found_end - SR(end))) < 1e-12


def test_a_monotone_function_is_followed_over_its_flat_points():
    example = Example()
    line = RealLine(RealConstants(example.field))
    assert line.sign_on(example("x - sin(x)"), Path(number(0), RIGHT, number(20))) == 1


@pytest.mark.parametrize(
    "text, error", [("x + exp(x) - 2", Unproved), ("x - a", UnknownSign), ("sqrt(x - 5) - 1", NotReal)]
)
def test_what_is_not_proved_is_an_error(text, error):
    with pytest.raises(error):
        first_sign(text, "0", RIGHT)


def test_a_function_has_the_sign_that_is_proved_at_each_point_of_the_path():
    random = Random(1)
    kernels = ["x", "exp(x)", "sin(x)", "cos(2*x)", "x^2", "log(x^2 + 1)", "sqrt(x^2 + 1)", "arctan(x)"]
    proved = 0
    for _ in range(60):
        first, second = random.choice(kernels), random.choice(kernels)
        text = f"({random.randint(1, 4)}*{first} + {random.randint(-3, 3)})*({second} + {random.randint(-2, 2)})"
        start, direction = random.randint(-9, 9), random.choice((LEFT, RIGHT))
        try:
            sign, end = first_sign(text, str(start), direction)
        except Unproved:
            continue
        proved += 1
        last = start + 30 * direction if end is None else RR(end)
        for k in range(40):
            assert sign * RR(SR(text).subs(x=start + (last - start) * (k + 0.37) / 40)) > 0, (text, start, direction)
    assert proved >= 55
