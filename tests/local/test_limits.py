"""Expansions at infinity against numerical values, and the conditions for a finite limit."""

import operator
from random import Random

import pytest
from sage.all import QQ, SR
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_aode import UndecidedError
from sage_aode.algebra.names import X
from sage_aode.algebra.tower import number, variable
from sage_aode.functions import principal_power
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.registry import function_named
from sage_aode.functions.values import Point, agree
from sage_aode.local.asymptotics import Expander
from sage_aode.local.limits import limit_conditions
from sage_aode.local.monomials import Monomials
from sage_aode.local.signs import Signs

BITS = 2000
CONSTANTS = ["A", "B", "C"]


def element(field, expression):
    head = expression.operator()
    if head is None:
        if expression.is_numeric():
            return number(QQ(expression))
        return variable(X if str(expression) == "x" else str(expression))
    operands = [element(field, operand) for operand in expression.operands()]
    if head is operator.pow:
        return principal_power(field, *operands)
    if head is add_vararg or head is mul_vararg:
        return field.reduced(head(*operands))
    return function_named(head.name()).call(field, *operands)


def read(*texts):
    """Return a field, and some functions of x in it."""
    field = DifferentialField()
    values = [element(field, SR(text)) for text in texts]
    return field, [field.reduced(value) for value in values]


def value_of(group, monomial, point, size):
    exponent = point.balls.zero()
    for scale, c in monomial:
        if scale >= 0:
            value = value_of(group, group.scale(scale), point, size)
        else:
            value = point.balls(size)
            for _ in range(-scale):
                value = value.log()
        exponent += point(c) * value
    return exponent.exp()


def excess(field, f, expansion, sign, size):
    """Return the rest of an expansion over its errors, at a point."""
    point = Point(field, {X: sign * size}, bits=BITS)
    value = point(f)
    rest = value - sum(point(a) * value_of(expansion.group, m, point, size) for m, a in expansion.terms.items())
    if rest.contains_zero():
        assert rest.above_abs() < QQ(2) ** -100 * (1 + value.below_abs())
        return 0
    return float(abs(rest) / sum(abs(value_of(expansion.group, m, point, size)) for m in expansion.errors))


def check_expansion(field, f, sign, precision):
    """A wrong term would make the rest grow against the errors, at least like sqrt(x)."""
    expansion = Expander(Monomials(Signs(field)), sign, precision)(f)
    near, far = (max(excess(field, f, expansion, sign, size + k) for k in range(4)) for size in (40, 400))
    assert far <= max(2.5 * near, 1)
    return expansion


BOTH_WAYS = """
    (x^2+1)/(x-3); sqrt(x^2+x+1); (x^3+x)^(1/3); x^sqrt(2); log(x+2); log(x^2+1)*exp(1/x); arctan(x); arctan(2+1/x);
    sin(x+1/x); cos(2*log(x^2)); tan(1/x); tanh(x); arcsinh(x); arcsin(1/x); arccos(1/x); exp(sqrt(x^2+1));
    x/(x+sin(x)); erf(x/20); erf(1+1/x); erfi(x); Ei(x); Ei(1/x); sin_integral(x); sin_integral(1/x); cos_integral(x);
    airy_ai(x); airy_bi(x); airy_ai_prime(x); airy_bi_prime(x); airy_ai(1/x); bessel_J(1/3,x); bessel_Y(1/3,x);
    bessel_I(1/4,x); bessel_K(1/4,x); bessel_J(a,x); bessel_Y(2,x); bessel_J(-1/3,1/x); bessel_I(2,1/x);
    bessel_K(0,1/x); bessel_K(1/3,1/x); bessel_Y(1,1/x); hypergeometric_M(1/3,2,x); hypergeometric_M(1/3,2,1/x)
"""
FORWARD = "gamma_inc_lower(1/3,x); hypergeometric_U(1/3,2,x); bessel_K(1,2*sqrt(x)); x^(1/x); log(log(x+1)); x^x"
EXPANDED = [(text.strip(), sign) for text in BOTH_WAYS.split(";") for sign in (1, -1)]
EXPANDED += [(text.strip(), 1) for text in FORWARD.split(";")]


@pytest.mark.parametrize(("text", "sign"), EXPANDED)
def test_expansions_agree_with_values(text, sign):
    field, (f,) = read(text)
    assert check_expansion(field, f, sign, 3).terms


def random_function(random, depth):
    if depth == 0:
        return random.choice(["x", "x", "1/x", "(x + 1)", "(2 - x)", "x^2/9", "2", "exp(-x)", "log(x)"])
    a, b = random_function(random, depth - 1), random_function(random, random.randrange(depth))
    forms = ["({a} + {b})", "({a} - {b})", "({a})*({b})", "({a})/({b})", "sqrt({a})", "({a})^(1/3)", "log({a})"]
    forms += ["sin({b})*({a})", "arctan({a})", "exp({b})*({a})", "erf({b})*({a})"]
    return random.choice(forms).format(a=a, b=b)


def test_random_expansions_agree_with_values():
    random, count = Random(0), 0
    for _ in range(30):
        text, sign = random_function(random, 2), random.choice([1, -1])
        field, (f,) = read(text)
        try:
            check_expansion(field, f, sign, 2)
        except UndecidedError:
            continue
        count += 1
    assert count >= 24


# The function, the direction, the equations solved for their first constants, and the limit.
LIMITS = [
    ("A*exp(x) + B*exp(-x) + 2", 1, ["A"], "2"),
    ("A*exp(x) + B*exp(-x) + C", -1, ["B"], "C"),
    ("(A - 1)*x^2 + (A + B)*x + B + 1/x", 1, ["A - 1", "B + 1"], "-1"),
    ("A*cos(x) + B*sin(x) + sin(x + 1)", 1, ["A + sin(1)", "B + cos(1)"], "0"),
    ("A*cos(x) + B*cos(sqrt(2)*x) + C*cos(x)^2 + sin(x)^2", 1, ["A", "B", "C - 1"], "1"),
    ("(A*cos(w*x) + B*sin(w*x))*exp(-x) + C", 1, [], "C"),
    ("A*cos(w*x) + B*sin(w*x)", 1, ["A", "B"], "0"),
    ("A*exp((k^2 + 1)*x) + B*x^n*exp(-x)", 1, ["A"], "0"),
    ("A*cos(log(x)) + B*sin(log(x))/x", 1, ["A"], "0"),
    ("A*x^sqrt(2) + B*x^(1 - sqrt(2)) + C*log(x)", 1, ["A", "C"], "0"),
    ("x*(A*x - sqrt(x^2 + 1))", 1, ["A - 1"], "-1/2"),
    ("x*(A*x - sqrt(x^2 + 1))", -1, ["A + 1"], "1/2"),
    ("sqrt(x^2 + 1)*exp(x^2)*(A - erf(x))", 1, ["A - 1"], "1/sqrt(pi)"),
    ("exp(x^2)*(A - erf(x))", -1, ["A + 1"], "0"),
    ("x*exp(x)*(A - Ei(-x))", 1, ["A"], "1"),
    ("A*arctan(x) + B*tanh(x)", -1, [], "-A*pi/2 - B"),
    ("A*log(x + 1) - log(2*x)", 1, ["A - 1"], "-log(2)"),
    ("(1 + k/x)^x", 1, [], "exp(k)"),
    ("A*airy_ai(x) + B*airy_bi(x)", 1, ["B"], "0"),
    ("A*airy_ai(x) + B*airy_bi(x)", -1, [], "0"),
    ("A*bessel_I(n, x) + B*bessel_K(n, x)", 1, ["A"], "0"),
    ("sqrt(x)*(A*bessel_J(0, x) + B*bessel_Y(0, x))", 1, ["A", "B"], "0"),
    ("sqrt(pi*x)*bessel_J(0, x) + A*cos(x) + B*sin(x)", 1, ["A + 1", "B + 1"], "0"),
    ("A*bessel_I(0, 2*exp(-x/2)) + B*bessel_K(0, 2*exp(-x/2))", 1, ["B"], "A"),
    ("(A + cos_integral(x))*sin(x) + (B - sin_integral(x))*cos(x)", 1, ["A", "B - pi/2"], "0"),
    ("A*exp(-x - sin(x)) + 1", 1, [], "1"),
    ("A*exp(-x) + x", 1, ["1"], "0"),
    ("A + sin(x)", 1, ["1"], "0"),
    ("x^9*(sin(1/x) - A/x + B/x^3 - C/x^5 + 1/(5040*x^7))", 1, ["A - 1", "B - 1/6", "C - 1/120"], "1/362880"),
]


@pytest.mark.parametrize(("text", "sign", "equations", "value"), LIMITS)
def test_limits(text, sign, equations, value):
    field, (f, value, *equations) = read(text, value, *equations)
    found = limit_conditions(field, f, CONSTANTS, sign)
    point = Point(field)
    assert agree(point(found.value), point(value))
    assert len(found.equations) == len(equations)
    assert all(any(agree(point(a), point(b)) for a in found.equations) for b in equations)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A*exp(k*x)", "sign of k"),
        ("A*x^(2 - n)", "sign of n - 2"),
        ("A*exp(-sqrt(k)*x)", "holds k"),
        ("erf(k*x)", "sign of k"),
        ("A*tan(x)/x", "oscillates"),
        ("exp(x^2)*(sqrt(k^2) + k)", "nonzero"),
        ("1/(A + x)", "not linear"),
        ("lambert_w(x)", "lambert_w"),
        ("exp(x)*(arctan(x) + arctan(1/x) - pi/2)", "cancel"),
    ],
)
def test_what_is_not_proved_is_refused(text, message):
    field, (f,) = read(text)
    with pytest.raises(UndecidedError, match=message):
        limit_conditions(field, f, CONSTANTS, 1)


@pytest.mark.parametrize("seed", range(10))
def test_random_families_tend_to_their_limits(seed):
    """Each part mixes functions without a limit, so that only a combination of the constants cancels them."""
    random = Random(seed)
    lasting = random.sample(["exp(x)", "sqrt(x^2 + 3)", "cos(2*x)", "log(x + 1)", "airy_bi(x)", "x*sin(x)"], 2)
    settled = random.sample(["arctan(x)", "erf(x)", "sin(x)/x", "x/(2*x + 1)", "tanh(x)", "bessel_K(1, x)"], 3)
    field, (u, v, *others) = read(*lasting, *settled)
    a, b, c = map(variable, CONSTANTS)
    weights = [number(random.randint(1, 5)) for _ in range(4)]
    f = (a + weights[0] * b + weights[1]) * u + (b + weights[2] * c + weights[3]) * v
    f += a * others[0] + b * others[1] + c * others[2]
    found = limit_conditions(field, f, CONSTANTS, 1)
    member = {"C": number(1), "B": -weights[2] - weights[3]}
    member["A"] = -weights[0] * member["B"] - weights[1]
    assert len(found.equations) == 2 and not any(e.substitute(member) for e in found.equations)
    gap = Point(field, {X: 10**6})((f - found.value).substitute(member))
    assert float(gap.above_abs()) < 1e-3
