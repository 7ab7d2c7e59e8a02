"""Conditions, candidates and constants, as the reader hands them on."""

from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from sage.all import QQ, RR, SR, function, oo, pi, sage_eval

from sage_aode.algebra.names import X, Y, jet
from sage_aode.algebra.tower import variable
from sage_aode.functions.field import DifferentialField
from sage_aode.reading.guesses import ReadingWarning
from sage_aode.reading.problem import has_conditions, read_candidate, read_constant, read_problem, with_conditions
from sage_aode.solution.problem import End

pytestmark = pytest.mark.filterwarnings("error::sage_aode.reading.guesses.ReadingWarning")

x = SR.var("x")
y = function("y")(x)
sx, sa = sympy.symbols("x a")
sy = sympy.Function("y")
SYMBOLS = {name: SR.var(name) for name in ("x", "a", "c1", "c2")}


def written(problem):
    """Write the conditions in one fixed form."""
    texts = []
    for condition in problem.conditions:
        terms = []
        for weight, order, place, _ in condition.terms:
            point = place.name if isinstance(place, End) else place
            terms.append(f"{weight}*y{order}({point})")
        texts.append(f"{' + '.join(terms)} = {condition.value}")
    return ", ".join(texts)


@pytest.mark.parametrize(
    "text, expected",
    [
        ("y(0) = 1, y'(0) = y(0)", "1*y0(0) = 1, 1*y1(0) + -1*y0(0) = 0"),
        ("y'(1) + 2y(1) = 0", "1*y1(1) + 2*y0(1) = 0"),
        ("y(0) = y'(0) = 1", "1*y0(0) = 1, 1*y1(0) = 1"),
        ("0 = y(0) = y(1)", "1*y0(0) = 0, 1*y0(1) = 0"),
        ("y(0) = y(1)", "1*y0(0) + -1*y0(1) = 0"),
        ("(x*y' + 1)(2) = a", "2*y1(2) = a - 1"),
        ("(x y)'(3) = 0", "1*y0(3) + 3*y1(3) = 0"),
        ("(cos(x)*y)(pi) = 1", "-1*y0(pi) = 1"),
        (r"y(oo) = 0 and y'(-oo) = 0", "1*y0(RIGHT) = 0, 1*y1(LEFT) = 0"),
        ("y(x0) = y0; y'(x1) = y1", "1*y0(x0) = y0, 1*y1(x1) = y1"),
        ("y[0] == 0.5 && y'[Infinity] == 0", "1*y0(0) = 1/2, 1*y1(RIGHT) = 0"),
        ("D(y)(0) = 1, D[0](y)(1) = 2, dy/dx(2) = 3", "1*y1(0) = 1, 1*y1(1) = 2, 1*y1(2) = 3"),
        ("Eq(y(x).diff(x).subs(x, 0), 1)", "1*y1(0) = 1"),
        (r"\left.\frac{dy}{dx}\right|_{x=0} = 1 \quad y(\infty) = \frac12", "1*y1(0) = 1, 1*y0(RIGHT) = 1/2"),
    ],
)
def test_conditions_in_text(text, expected):
    assert has_conditions("y'' = y, " + text)
    assert written(read_problem("y'' = y, " + text)) == expected
    assert written(with_conditions(read_problem("y'' = y, y(5) = 5"), text)) == expected


@pytest.mark.parametrize(
    "ics",
    [
        [0, 1, "a"],
        ("0", "1", SR.var("a")),
        "0, 1, a",
        ["y(0) = 1", "y'(0) = a"],
        {"y(0)": numpy.int32(1), "y'(0)": "a"},
        {y(x=0): 1.0, y.diff(x)(x=0): SR.var("a")},
        [y(x=0) == 1, y.diff(x)(x=0) == SR.var("a")],
        {sy(0): 1, sy(sx).diff(sx).subs(sx, 0): sa},
        [sympy.Eq(sy(0), 1), "y'(0) = a"],
    ],
    ids=str,
)
def test_forms_of_ics(ics):
    problem = with_conditions(read_problem("y'' = y"), ics)
    assert written(problem) == "1*y0(0) = 1, 1*y1(0) = a" and problem.parameters == ("a",)


def test_symbolic_conditions_may_be_combined_or_at_infinity():
    problem = read_problem("y'' = y")
    assert written(with_conditions(problem, y(x=oo) == 0)) == "1*y0(RIGHT) = 0"
    assert written(with_conditions(problem, [y(x=0) == 2 * y(x=pi)])) == "1*y0(0) + -2*y0(pi) = 0"
    assert written(with_conditions(problem, {sy(sx).diff(sx).subs(sx, sa): 1, sy(-sympy.oo): 0})) == (
        "1*y1(a) = 1, 1*y0(LEFT) = 0"
    )


def test_new_conditions_leave_the_problem_as_it_was():
    problem = read_problem("y' = y")
    with_conditions(problem, [0, "sqrt(2)"])
    assert not problem.field.generators and not problem.conditions


@pytest.mark.parametrize(
    "ics, message",
    [
        ("y(0)^2 = 1", "not linear"),
        ("y(0)*y'(0) = 1", "not linear"),
        ("(y*y')(0) = 1", "not linear"),
        ("y(0) = x", "must be constants"),
        ("y(y(0)) = 1", "must be constants"),
        ("y(0) = y(0)", "is on none"),
        ("y(0) = oo", "must be finite"),
        ("(x*y')(0) = 0", "limit of a product"),
        ("(x*y)(oo) = 1", "limit of a product"),
        ("z(0) = 1", "function"),
        ("y(0) = ab", "another name"),
        (["y(0) = 1", 2], "a condition is written like"),
        (["0", "1,5"], "decimals take a point"),
        ([0], "too few"),
        ([0, 1, 2, 3, 4], "too many"),
        (3, "ics must be"),
    ],
    ids=str,
)
def test_bad_conditions(ics, message):
    with pytest.raises(ValueError, match=message):
        with_conditions(read_problem("y'' = y"), ics)


def test_four_numbers_in_order_two():
    problem = read_problem("y'' + y = 0")
    assert written(with_conditions(problem, [0, 1, pi / 2, 4])) == "1*y0(0) = 1, 1*y0(1/2*pi) = 4"
    with pytest.warns(ReadingWarning, match="desolve") as caught:
        assert written(with_conditions(problem, [0, 1, 2, -1])) == "1*y0(0) = 1, 1*y1(0) = 2, 1*y2(0) = -1"
    assert caught[0].filename == __file__
    # Here the fourth number chooses a root, so it is not redundant.
    assert written(with_conditions(read_problem("y''^2 = y"), [0, 1, 2, -1])).endswith("1*y2(0) = -1")
    # The same point twice cannot be meant.
    assert written(with_conditions(problem, [0, 1, 0, 5])).endswith("1*y2(0) = 5")


def test_candidates():
    problem = read_problem("y' = e*y", parameters="e")
    e, c = variable("e"), variable("c")
    for candidate in ("c*x + e", "y = c x + e", "y(x) == c*x + e", "y[x] == c x + e"):
        assert read_candidate(problem, candidate) == variable(Y) - c * variable(X) - e
    assert read_candidate(problem, sympy.Eq(sy(sx) ** 2, sx)) == variable(Y) ** 2 - variable(X)
    assert (
        read_candidate(problem, y.diff(x) == x) == read_candidate(problem, "y' = x") == variable(jet(1)) - variable(X)
    )
    assert read_candidate(problem, "_C*x") == read_candidate(problem, SR.symbol("_C") * x)
    with pytest.raises(ValueError, match="holds y"):
        read_candidate(problem, "x + y")


@pytest.mark.parametrize(
    "text",
    [
        "c1*bessel_J(1/3, 2*x) + c2*bessel_Y(4/3, x)",
        "airy_ai_prime(-x)*gamma(1/3)",
        "hypergeometric((a, 1/2), (3/2,), -x^2) + hypergeometric_U(a, 1/2, x) + hypergeometric((), (), x)",
        "lambert_w(-1, x*e^x) + dilog(x) + gamma_inc_lower(a, x) + elliptic_f(x, 1/2)",
    ],
)
def test_printed_formulas_can_be_pasted(text):
    problem = read_problem("y' = gamma*y")
    assert read_candidate(problem, text) == read_candidate(problem, sage_eval(text, SYMBOLS))


def test_held_integrals_in_candidates():
    problem = read_problem("y' = y")
    f = read_candidate(problem, "integrate(t^3, t, 0, x)")
    assert problem.field.derivative(f, X) == -(variable(X) ** 3)
    assert read_candidate(problem, "Integral(s**3, (s, 0, x))") == f
    with pytest.raises(ValueError, match="other than through its limits"):
        read_candidate(problem, "integrate(integrate(s*t, s, 0, 1), t, 0, x)")


@pytest.mark.parametrize(
    "value",
    [
        0.1,
        "0.1",
        RR("0.1"),
        QQ((1, 10)),
        Fraction(1, 10),
        Decimal("0.1"),
        numpy.float32(0.1),
        sympy.Float(0.1),
        SR(0.1),
    ],
    ids=repr,
)
def test_constants_are_exact(value):
    assert read_constant(DifferentialField(), value).rational() == QQ((1, 10))


def test_names_in_constants_are_parameters():
    field = DifferentialField()
    assert read_constant(field, "x + y") == variable("x") + variable("y")
    assert read_constant(field, "om") == variable("om")
    assert read_constant(field, "2ab", "a, b") == 2 * variable("a") * variable("b")
    for value in ("oo", float("nan"), "y'", "a = 1"):
        with pytest.raises(ValueError):
            read_constant(field, value)
