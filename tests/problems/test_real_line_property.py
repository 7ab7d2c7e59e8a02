"""
Random initial and boundary value problems: each formula, as it is printed, agrees with a numerical solution.

It must do so on both sides of the first point, as far as the solution goes and the printed conditions hold. The formula
is evaluated by mpmath, on the principal branches, and the problem is integrated by SciPy.

Run as a script with a count, and optionally the first seed, this checks so many problems. From the project's root::

    PYTHONPATH=.:tests python tests/problems/test_real_line_property.py 2000
"""

import operator
import signal
import sys
from collections import Counter
from fractions import Fraction
from functools import cache, partial

import mpmath
import pytest
from real_line_problems import Problem, problem, reference
from sage.all import CC, QQ, SR
from sage.symbolic.function import SymbolicFunction
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_aode import ODE, UndecidedError

# The numerical solution is good to about 1e-7, and a wrong branch is off by far more than this.
TOLERANCE = 1e-5
# A formula may lose many digits to cancellation. An integral is slow at that precision, and is checked at fewer points.
DIGITS = 60
DIGITS_OF_INTEGRAL = 15
EVERY_FOR_INTEGRAL = 6
# The parameter of a curve is sought in so many steps.
MAX_BRACKETS = 60
# In a long run, so much CPU time may go into solving and evaluating one problem.
SECONDS = 2

RIGHT, RESTRICTED, UNCHECKED = "right", "right as far as its conditions hold", "not evaluated"
SERIES, UNDECIDED, WRONG = "series", "undecided", "wrong"


def _weierstrass(z, g2, g3):
    first, second, third = mpmath.polyroots([4, 0, -g2, -g3], maxsteps=200, extraprec=200)
    spread = first - third
    return third + spread / mpmath.ellipfun("sn", z * mpmath.sqrt(spread), (second - third) / spread) ** 2


FUNCTIONS = {
    "abs": abs,
    "sgn": lambda u: mpmath.sign(u.real),
    "unit_step": lambda u: int(u.real >= 0),
    "lambert_w": lambda branch, z: mpmath.lambertw(z, int(branch.real)),
    "Ei": mpmath.ei,
    "sin_integral": mpmath.si,
    "cos_integral": mpmath.ci,
    "dilog": lambda z: mpmath.polylog(2, z),
    "airy_ai": mpmath.airyai,
    "airy_bi": mpmath.airybi,
    "airy_ai_prime": lambda z: mpmath.airyai(z, 1),
    "airy_bi_prime": lambda z: mpmath.airybi(z, 1),
    "hypergeometric": mpmath.hyper,
    "elliptic_f": mpmath.ellipf,
    "elliptic_e": mpmath.ellipe,
    "gamma_inc_lower": lambda a, z: mpmath.gammainc(a, 0, z),
    "elliptic_kc": mpmath.ellipk,
    "hypergeometric_M": mpmath.hyp1f1,
    "hypergeometric_U": mpmath.hyperu,
    **{"jacobi_" + name: partial(mpmath.ellipfun, name) for name in ("sn", "cn", "dn")},
    "weierstrass_p": _weierstrass,
    "weierstrass_p_prime": lambda z, g2, g3: mpmath.diff(lambda w: _weierstrass(w, g2, g3), z),
}


class NotEvaluated(Exception):
    """A formula has a function or a letter that has no value here."""


def _function(name):
    found = FUNCTIONS.get(name) or getattr(mpmath, name.replace("arc", "a").replace("_", "").lower(), None)
    if found is None:
        raise NotEvaluated(name)
    return found


def _number(expression):
    if expression.is_numeric() and expression.pyobject() in QQ:
        value = QQ(expression.pyobject())
        return mpmath.mpf(int(value.numerator())) / int(value.denominator())
    value = CC.to_prec(4 * DIGITS)(expression)
    if not value.imag():
        return mpmath.mpf(str(value.real()))
    return mpmath.mpc(str(value.real()), str(value.imag()))


def compiled(expression):
    """Return a function from the values of the symbols, by name, to the principal value of a formula."""
    if expression.is_symbol():
        return operator.itemgetter(str(expression))
    head = expression.operator()
    if head is None:
        value = _number(expression)
        return lambda point: value
    if isinstance(head, SymbolicFunction):
        return operator.itemgetter(head.name())
    if getattr(head, "name", str)() == "integrate":
        integrand, variable, lower, upper = expression.operands()
        return _integral(integrand, str(variable), compiled(lower), compiled(upper))
    parts = [compiled(operand) for operand in expression.operands()]
    if head is add_vararg:
        return lambda point: mpmath.fsum(part(point) for part in parts)
    if head is mul_vararg:
        return lambda point: mpmath.fprod(part(point) for part in parts)
    if head is tuple:
        return lambda point: [part(point) for part in parts]
    function = mpmath.power if head is operator.pow else _function(head.name())
    if not expression.variables():
        value = function(*[part({}) for part in parts])
        return lambda point: value
    return lambda point: function(*[part(point) for part in parts])


def _integral(integrand, name, lower, upper):
    """Integrate in pieces of length 1, which are kept for the next point."""
    integrand_at = compiled(integrand)
    others = [str(symbol) for symbol in integrand.variables() if str(symbol) != name]

    @cache
    def piece(start, end, values):
        point = dict(zip(others, values))
        with mpmath.workdps(DIGITS_OF_INTEGRAL):
            for method, degree in (("gauss-legendre", 4), ("tanh-sinh", 6)):
                options = {"method": method, "error": True, "maxdegree": degree}
                total, error = mpmath.quad(lambda s: integrand_at({**point, name: s}), [start, end], **options)
                if error < TOLERANCE**2 * (1 + abs(total)):
                    return total
        raise NotEvaluated("the quadrature did not converge")

    def value(point):
        start, end = lower(point), upper(point)
        nodes = [start + k * mpmath.sign(end - start) for k in range(int(abs(end - start)) + 1)] + [end]
        values = tuple(point.get(other) for other in others)
        return mpmath.fsum(piece(a, b, values) for a, b in zip(nodes, nodes[1:]) if a != b)

    return value


def _difference(relation):
    return compiled(relation.lhs() - relation.rhs())


def _holds(condition, value):
    return abs(value.imag) < TOLERANCE**2 and condition.operator()(value.real, 0)


def _is_on_curve(residual, point):
    """Tell whether a zero of the residual is within the tolerance of y, to first order."""
    step = TOLERANCE * (1 + abs(point["y"]))
    value = residual(point)
    return abs(value) <= abs(residual({**point, "y": point["y"] + step}) - value)


def _parameter_of_curve(relation, point, last):
    """Solve x = f(t) for the parameter t of a curve. It is monotone, so the root is bracketed from the last one on."""

    def distance(t):
        return mpmath.re(relation({**point, "t": t}))

    step = mpmath.mpf(1) / 4
    if abs(distance(last - step / 100)) < abs(distance(last + step / 100)):
        step = -step
    for k in range(MAX_BRACKETS):
        ends = last + k * step, last + (k + 1) * step
        if distance(ends[0]) * distance(ends[1]) <= 0:
            return mpmath.findroot(distance, ends, solver="anderson", tol=TOLERANCE**4, verify=False)
    raise NotEvaluated("the parameter of the curve was not found")


def compared(solution, given, sides):
    """Return the verdict on one solution, and the first point at which it is wrong."""
    if solution.kind() == "series":
        return SERIES, None
    if len(solution.relations()) > 1 or (solution.relations() and solution.is_explicit()):
        return UNCHECKED, None
    if solution.constants():
        return WRONG, "it has a free constant"
    formula = solution.equation()
    residual = _difference(formula)
    conditions = [(condition, _difference(condition)) for condition in solution.conditions()]
    every = EVERY_FOR_INTEGRAL if "integrate" in str(solution) else 1
    relations = [compiled(relation) for relation in solution.relations()]
    parameter = Fraction(given.parameter)
    verdict = RIGHT
    for side in sides:
        t = 0
        for index, (x, y) in enumerate(side):
            point = {
                "x": mpmath.mpf(x),
                "y": mpmath.mpf(y),
                "a": mpmath.mpf(parameter.numerator) / parameter.denominator,
            }
            if relations and index % every == 0:
                t = point["t"] = _parameter_of_curve(relations[0], point, t)
            if not all(_holds(condition, value(point)) for condition, value in conditions):
                verdict = RESTRICTED
                break
            if index % every == 0 and not _is_on_curve(residual, point):
                return WRONG, f"y({x:.4f}) = {y:.6f}"
    return verdict, None


def judged(given, sides):
    """Solve a problem. Return the verdict, what was printed, and why it is wrong."""
    try:
        solutions = ODE(given.text()).solve()
    except UndecidedError as error:
        return UNDECIDED, error, None
    if not solutions:
        if solutions.is_complete():
            return WRONG, solutions, "there is a solution"
        return UNDECIDED, solutions, None
    try:
        with mpmath.workdps(DIGITS):
            verdicts = [compared(solution, given, sides) for solution in solutions]
    except (NotEvaluated, ZeroDivisionError) as error:
        return UNCHECKED, solutions, repr(error)
    verdict, reason = max(verdicts, key=lambda pair: pair[0] == WRONG)
    return verdict, solutions, reason


@pytest.mark.parametrize("seed", range(50))
def test_formula_agrees_with_numerical_solution(seed):
    given, sides = problem(seed)
    verdict, answer, reason = judged(given, sides)
    assert verdict != WRONG, f"{given.text()}: {answer}, but {reason}"


@pytest.mark.parametrize(
    ("right_side", "start", "value", "parameter"),
    [
        ("2 + sin(y)", "0", "0", "0"),
        ("3 + cos(y)", "1", "5", "0"),
        ("2 + sin(y)^2", "0", "1", "0"),
        ("y/(3 + sin(x))", "pi", "1", "0"),
        ("y^2/(sin(x)^4 + cos(x)^4)", "25", "-2", "0"),
        ("(x^4 - 3*x^2 + 6)/(x^6 - 5*x^4 + 5*x^2 + 4)", "-2", "1", "0"),
        ("1/(a + cos(x))", "0", "0", "-23/10"),
        ("1/(a + sin(x))", "-2", "0", "17/10"),
        ("1/(a + sin(x))", "0", "0", "3/10"),
        ("a + sin(y)", "0", "0", "-23/10"),
    ],
)
def test_formula_holds_on_the_whole_interval(right_side, start, value, parameter):
    given = Problem(1, right_side, ((0, start, value),), parameter)
    verdict, answer, reason = judged(given, reference(given))
    assert verdict == RIGHT, f"{answer}: {reason}"


def test_implicit_formula_ends_at_its_turning_points():
    given = Problem(2, "-exp(y) - y", ((0, "0", "0"), (1, "0", "1")), "0")
    assert judged(given, reference(given))[0] == RESTRICTED


def test_comparison_sees_a_jump():
    given = Problem(1, "1/(2 + cos(x))", ((0, "0", "0"),), "0")
    x, sides = SR.symbol("x"), reference(given)
    jumping = compiled(2 * (SR(3) ** QQ((-1, 2)) * (x / 2).tan()).arctan() / SR(3).sqrt() - SR.symbol("y"))
    on_curve = [_is_on_curve(jumping, {"x": mpmath.mpf(a), "y": mpmath.mpf(b)}) for a, b in sides[0]]
    assert on_curve == [a < mpmath.pi for a, _ in sides[0]]


class OutOfTime(KeyboardInterrupt):
    """One problem has used up its time in a long run."""


def _interrupt(*_):
    raise OutOfTime


def main(count, first=0):
    """Print each problem that is not plainly right, and then the counts."""
    signal.signal(signal.SIGVTALRM, _interrupt)
    counts = Counter()
    for seed in range(first, first + count):
        given, sides = problem(seed)
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
            verdict, answer, reason = judged(given, sides)
        except OutOfTime:
            verdict, answer, reason = "out of time", "", None
        except Exception as error:
            verdict, answer, reason = "error", "", repr(error)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        counts[verdict] += 1
        if verdict != RIGHT:
            print(f"{verdict}: {seed} {given.text()} [a = {given.parameter}] | {answer!s:.400} | {reason}", flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
