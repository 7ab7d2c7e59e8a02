"""
Random problems on the real line, and their numerical solutions. Nothing here uses the package.

A problem is an equation for the highest derivative, as text in x, y and y', with initial or boundary values. Python
evaluates that same text for SciPy's integrator.
"""

import ast
import math
from contextlib import suppress
from fractions import Fraction
from itertools import count
from random import Random
from typing import NamedTuple

import numpy
from scipy.integrate import solve_ivp

# A solution is followed so far to each side, and noted at so many points. The length is no multiple of a period.
REACH = 10.3
POINTS = 36
# It is left where a denominator, or the like, comes this near to zero, or where it grows this large.
MARGIN = 0.01
LARGE = 1e6
# It is trusted as long as errors of the size NUDGE, at the start and on the way, change it by less than TRUST.
NUDGE = 1e-10
TRUST = 1e-7
# The integrator gives a side up after so many values, as when it slides along a step.
MAX_CALLS = 20_000

FUNCTIONS = {name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "log", "sqrt", "sinh", "cosh", "pi")}
FUNCTIONS.update(arctan=math.atan, arcsin=math.asin, abs=abs, min=min, max=max)
FUNCTIONS.update(sgn=lambda u: math.copysign(1, u), unit_step=lambda u: float(u >= 0))

# In a pattern, each capital letter is drawn anew: K is a small integer, N a positive one, and B is larger than both.
# S is a sine or a cosine. The other capitals are the functions of x, or of y, in these lists.
PERIODIC = (
    "1/(B + K*S(x))", "1/(K + B*S(x))", "1/(B + K*S(N*x))", "S(x)/(B + K*S(x))", "1/(B + sin(x) + K*cos(x))",
    "1/(N + S(x)^2)", "1/(B - S(x))^2", "1/(1 + S(x))", "1/(K + tan(x))", "tan(x)", "1/S(x)", "S(x)^2", "x*S(x)",
    "S(x)/(N + S(x)^2)", "1/(B + S(x + K))", "tan(x/2)/(B + cos(x))", "1/(sin(x)^4 + cos(x)^4)", "K*S(N*x)",
)  # fmt: skip
RATIONAL = (
    "K", "K*x", "K/x", "1/(x + K)", "1/(x^2 + N)", "1/(x^2 - N)", "(x + K)/(x^2 + K*x + B)", "(x^2 + 1)/(x^4 + 1)",
    "(x^2 + N)/(x^4 + x^2 + 1)", "(x^2 - 2)/(x^4 + 4)", "1/(x^3 + K)", "(x^2 + 1)/(x^4 - x^2 + 1)", "1/(x*(x + K))",
)  # fmt: skip
ROOTS = (
    "sqrt(x + K)", "sqrt(K - x)", "1/sqrt(x^2 + N)", "1/sqrt(x^2 - N)", "sqrt(B - x^2)", "sqrt(x^2 + N)/x",
    "1/(x*sqrt(x^2 - N))", "1/(x*sqrt(B + x))", "1/((x^2 + N)*sqrt(x^2 + B))", "sqrt(B - x^2)/(x^2 + N)",
    "sqrt((x + K)/(x + K))", "1/((x + K)*sqrt(x^2 + x + N))", "sqrt(x^2 + x^4)", "sqrt((x + K)^2)", "sqrt(1 + S(x))",
    "S(x)*sqrt(B + S(x))", "(x^2)^(1/3)", "sqrt(exp(x) + N)", "1/sqrt((x + B)*(N - x))", "S(x)/sqrt(N + S(x)^2)",
)  # fmt: skip
LOGARITHMS = (
    "log(x + K)", "log(K - x)", "log(x^2)", "log(x^2 + N)", "log(K*x)/x", "1/(x*log(x^2))", "x*log(x^2 - N)",
    "arctan(x)", "arctan(1/x)", "1/(exp(x) + K)", "1/cosh(x)", "1/sinh(x)", "1/(B + cosh(x))", "exp(-x^2)",
    "S(x)*log(B + S(x))", "arcsin(x/B)", "exp(K*x)",
)  # fmt: skip
STEPS = (
    "abs(x + K)", "sgn(x + K)", "unit_step(x + K)", "x*unit_step(K - x)", "abs(x^2 - N)", "abs(S(x))", "max(x, K)",
    "min(x, K)", "(unit_step(x + N) - unit_step(x - N))", "S(x)*unit_step(x + K)", "exp(-abs(x))", "1/(1 + abs(x))",
)  # fmt: skip
WITH_PARAMETER = (
    "1/(a + S(x))", "1/(x^2 + a)", "1/(x^2 + a^2)", "1/(x + a)", "1/sqrt(x^2 + a^2)", "1/(1 + a^2*S(x)^2)", "S(a*x)",
    "1/(B + S(a*x))", "1/(x^2 + a*x + N)", "sqrt(a^2 - x^2)", "1/(1 + a*S(x))", "sqrt(a^2)",
)  # fmt: skip
OF_Y = (
    "(B + K*S(y))", "(K + B*S(y))", "S(y)", "S(y)^2", "(N + S(y)^2)", "(1 + S(y))", "tan(y)", "1/S(y)", "(y^2 + K)",
    "y*(K - y)", "K/y", "y^3", "sqrt(y + K)", "sqrt(K - y)", "sqrt(y^2 + K)", "sqrt(B - y^2)", "sqrt(y^2)", "exp(K*y)",
    "y*log(y^2)", "y*log(K*y)", "(y^2)^(1/3)", "y*sqrt(y^2 + K)", "(y^2 + N)/y", "(N + exp(y))", "y/(y + K)",
)  # fmt: skip
STEPS_OF_Y = ("abs(y)", "abs(y + K)", "(N + abs(y))", "max(y, N)", "y*abs(y)", "(B + sgn(y))")
FIRST_ORDER = (
    "F", "F", "F", "F + F", "F*y", "F*y", "K*y + P", "K*y/x + F", "G", "G", "G*P", "G*P", "G*F", "F*y^2", "F*(1 + y^2)",
    "F*y + F*y^2", "B + S(x + y)", "(K*x + y)/(x + K*y)", "y/x + sqrt(x^2 + y^2)/x", "K*y/x + K*x/y", "K*y + P*sqrt(y)",
)  # fmt: skip
LINEAR = ("F", "F", "-y + F", "K*y + P", "K*y' + K*y + P", "F*y'", "K*y'/x + K*y/x^2", "K*y'/x + F", "-4*y + F")
SECOND_ORDER = (
    "N*sqrt(1 + y'^2)", "K*(1 + y'^2)", "K*y'^2/y", "K/y^3", "K*y*y'", "(1 + y'^2)^(3/2)/B", "K*exp(y)", "F*y'^2",
    "B + S(y')", "sqrt(B - y'^2)", "K*(1 + y'^2)/y",
)  # fmt: skip
PLAIN = ("K", "K*x", "S(x)", "K*S(N*x)", "exp(-x)", "1/(1 + x^2)")
STARTS = ("0", "0", "0", "1", "-1", "2", "-2", "1/2", "-3/2", "3", "-4", "7", "-10", "25", "pi", "-pi/2")
VALUES = ("0", "0", "1", "1", "-1", "2", "-2", "1/2", "-1/3", "4", "-7")
PARAMETERS = ("17/10", "-23/10", "31/10", "3/10", "-7/10")


class Problem(NamedTuple):
    """The value of the highest derivative; the conditions as triples of order, point and value; the value of a."""

    order: int
    right_side: str
    conditions: tuple
    parameter: str

    def text(self):
        """Return the problem as a user types it."""
        parts = ["y" + "'" * self.order + " = " + self.right_side]
        parts += ["y" + "'" * order + f"({point}) = {value}" for order, point, value in self.conditions]
        return ", ".join(parts)

    def is_boundary_value_problem(self):
        """Tell whether the conditions are at two points."""
        return self.conditions[0][1] != self.conditions[-1][1]


def _filled(pattern, random, with_steps):
    """Draw each capital letter of a pattern."""
    lists = [PERIODIC, PERIODIC, RATIONAL, ROOTS, ROOTS, LOGARITHMS, WITH_PARAMETER]
    if with_steps:
        lists = [STEPS, STEPS, STEPS, PLAIN]
    choices = {
        "K": ("(-3)", "(-2)", "(-1)", "1", "2", "3"),
        "N": "123",
        "B": "4579",
        "S": ("sin", "cos"),
        "F": [f"({f})" for f in random.choice(lists)],
        "P": [f"({f})" for f in (STEPS if with_steps else PLAIN)],
        "G": OF_Y + STEPS_OF_Y * 4 * with_steps,
    }
    text = ""
    for letter in pattern:
        if letter in choices:
            letter = _filled(random.choice(choices[letter]), random, with_steps)
        text += letter
    return text


def _drawn(random):
    with_steps = random.random() < 0.15
    start, parameter = random.choice(STARTS), random.choice(PARAMETERS)
    first, second = random.choice(VALUES), random.choice(VALUES)
    share = random.random()
    if share < 0.68:
        order, patterns, conditions = 1, FIRST_ORDER, ((0, start, first),)
    elif share < 0.88:
        order, patterns, conditions = 2, LINEAR + SECOND_ORDER, ((0, start, first), (1, start, second))
    else:
        end = random.choice([point for point in STARTS if 0 < abs(_number(point) - _number(start)) < REACH] or ["20"])
        order, patterns, conditions = 2, LINEAR, ((0, start, first), (random.choice((0, 0, 1)), end, second))
    return Problem(order, _filled(random.choice(patterns), random, with_steps), conditions, parameter)


def problem(seed):
    """Return a problem that has a unique real solution, and that solution's :func:`reference` values."""
    random = Random(seed)
    while True:
        drawn = _drawn(random)
        sides = reference(drawn)
        if sides is not None and any(sides):
            return drawn, sides


def _number(text):
    return float(eval(text, {"pi": math.pi}))


def _singular_parts(tree):
    """Yield the parts of a formula at whose zeros the solution may end, or cease to be unique."""
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            yield ast.unparse(node.right)
        radicand = None
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow) and not isinstance(node.right, ast.Constant):
            radicand = ast.unparse(node.left)
        if isinstance(node, ast.Call):
            name, argument = node.func.id, ast.unparse(node.args[0])
            if name == "log":
                yield argument
            if name == "tan":
                yield f"cos({argument})"
            if name == "sqrt":
                radicand = argument
        # Where a root of x alone touches zero, the solution goes on.
        if radicand is not None and "y" in radicand:
            yield radicand


class _Stuck(Exception):
    """The integrator makes no progress."""


class _Flow:
    """The equation of a problem as SciPy takes it."""

    def __init__(self, given):
        source = given.right_side.replace("y'", "y1").replace("^", "**")
        self.names = {**FUNCTIONS, "a": float(Fraction(given.parameter))}
        self.highest = self._function(source)
        self.singular = [self._function(part) for part in _singular_parts(ast.parse(source))]

    def _function(self, source):
        function = eval(f"lambda x, y, y1=0: {source}", self.names)

        def value(x, state):
            try:
                return float(function(float(x), *map(float, state)))
            except (ArithmeticError, ValueError, TypeError):
                return math.nan

        return value

    def is_regular(self, x, state):
        return math.isfinite(self.highest(x, state)) and all(abs(u(x, state)) > 2 * MARGIN for u in self.singular)

    def states(self, start, state, points, least=1e-12):
        """Return the states at those of the points that the solution reaches. Errors below ``least`` pass."""
        events = [lambda x, state: LARGE - max(map(abs, state))]
        for u in self.singular:
            sign = math.copysign(1, u(start, state))
            events.append(lambda x, state, u=u, sign=sign: numpy.nan_to_num(sign * u(x, state)) - MARGIN)
        for event in events:
            event.terminal = True

        calls = count()

        def rates(x, state):
            if next(calls) > MAX_CALLS:
                raise _Stuck
            return [*state[1:], self.highest(x, state)]

        with numpy.errstate(all="ignore"), suppress(_Stuck):
            options = {"events": events, "rtol": 1e-10, "atol": least, "max_step": 0.3}
            found = solve_ivp(rates, (start, points[-1]), state, "DOP853", points, **options)
            return list(numpy.transpose(found.y))
        return []


def _by_shooting(flow, conditions):
    """Return the initial state for two conditions on a linear equation, unless they hardly determine it."""
    (_, start, value), (order, end, wanted) = conditions
    shots = [flow.states(start, [value, slope], [end]) for slope in (0, 1)]
    if not all(shots):
        return None
    flat, steep = (states[0][order] for states in shots)
    if not MARGIN < abs(steep - flat) < 1 / MARGIN:
        return None
    return [value, (wanted - flat) / (steep - flat)]


def reference(given):
    """Return the pairs (x, y) on each side of the first point, outwards; None if the problem is not well posed."""
    flow = _Flow(given)
    conditions = [(order, _number(point), _number(value)) for order, point, value in given.conditions]
    start, state = conditions[0][1], [value for _, _, value in conditions]
    if not flow.is_regular(start, state):
        return None
    if given.is_boundary_value_problem():
        state = _by_shooting(flow, conditions)
        if state is None:
            return None
    sides = []
    for direction in (1, -1):
        points = [start + direction * REACH * (k / POINTS) ** 1.5 for k in range(1, POINTS + 1)]
        nudged = flow.states(start, [value + NUDGE for value in state], points, least=NUDGE)
        side = []
        for x, found, other in zip(points, flow.states(start, state, points), nudged):
            if not abs(found[0] - other[0]) < TRUST * (1 + abs(found[0])):
                break
            side.append((x, float(found[0])))
        sides.append(side)
    return sides
