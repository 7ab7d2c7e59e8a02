"""
Proofs that a function is no solution.

An answer is no solution if its residual vanishes identically in no region. For a meromorphic residual, one point
where it is not zero shows that. With roots or logarithms it does not: sqrt((x - 10)^2) - (x - 10) is not zero near the
origin, and vanishes for x > 10. So the functions that have branches are eliminated first. If the residual R vanishes
in a region, then so does its derivative R', and so does

- the norm of R, which is free of a root;
- the resultant of R and R' by a function with an equation of order 1, such as a logarithm, which is free of that.

What is left is meromorphic, and has the same value on all branches. If that shows nothing, the answer may solve the
equation on some branch; it is then refuted if that is never the principal one on the real line.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...algebra.factorization import resultant
from ...algebra.names import PI, X, Y, is_constant
from ...algebra.tower import TowerElement, number
from ...functions import Algebraic, Radical, factorization, is_number, never_vanishes
from ...functions.field import DifferentialField
from ...functions.isolation import linear_value
from ...functions.values import Point, have_no_common_root, is_finite, is_nonzero, is_real
from ...real.signs import is_positive_sum, real_zeros
from ...runtime.errors import Pole
from ..answer import Answer
from ..carrying import Carrier
from ..region import BranchCondition
from .substitution import MAX_SIGNS, Jet, branches, jet_of
from .zero_powers import powers_of_zero

# So many functions are eliminated at most. A derivative may bring in a new one, so their number is no bound.
_MAX_ELIMINATED = 12


def is_refuted(field: DifferentialField, f: TowerElement, answer: Answer) -> bool:
    """
    Try to prove that an answer solves f = 0 in no region, for generic values of its constants and of the parameters.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.names import X, Y
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.solution.answer import Answer
        sage: from sage_aode.solution.checks.refutation import is_refuted
        sage: problem = ODE("y' = 2*sqrt(y)")._problem()
        sage: x = variable(X)
        sage: [is_refuted(problem.field, problem.equation, Answer((variable(Y) - f,))) for f in (x^3, (x - 10)^2)]
        [True, False]
    """
    try:
        given = jet_of(field, answer, field.order(f))
    except Pole:
        return False
    # A power of 0 is 0, or has no value.
    zeros = dict.fromkeys(powers_of_zero(field, f, given.values), number(0))
    try:
        residual = Carrier(field, field, {**given.values, **zeros})(f)
    except Pole:
        return not zeros  # the equation is not defined on it, unless a quotient of powers is a power again
    if _is_nonzero_on(field, residual, given.equations):
        return True
    if zeros:
        return False
    return _fails_for_each_sign(field, f, given) or _needs_impossible_root(field, f, given)


def is_pole(field: DifferentialField, f: TowerElement, answer: Answer) -> bool:
    """Try to prove that an explicit answer makes the denominator of an equation zero."""
    if field.order(f.below()) < 0:
        return False
    try:
        given = jet_of(field, answer, field.order(f))
        return not Carrier(field, field, given.values)(f.below())
    except Pole:
        return False


def _is_nonzero_on(field: DifferentialField, f: TowerElement, equations: list[TowerElement]) -> bool:
    """Try to prove that a function vanishes on no part of the curve of some equations, on any branch."""
    if not equations:
        return is_nonzero_on_every_branch(field, f)
    if len(equations) > 1:
        return False
    curve = equations[0].cleared()
    # As a generic constant varies, the curves fill a region of the plane.
    for name in sorted(curve.names() - field.generators.keys() - {PI}):
        value = linear_value(field, curve, name) if is_constant(name) else None
        if value is not None and field.involves(value, X, Y):
            return is_nonzero_on_every_branch(field, Carrier(field, field, {name: value})(f))
    if _is_polynomial_in(field, curve, Y):
        return _have_no_common_zero(field, f, curve, Y)
    # As a polynomial in x, the curve would not show its horizontal lines; those make the leading coefficient zero.
    if _is_polynomial_in(field, curve, X) and len(factorization(curve)[1]) == 1:
        return _have_no_common_zero(field, f, curve, X)
    return False


def _is_polynomial_in(field: DifferentialField, f: TowerElement, name: str) -> bool:
    """Tell whether a variable occurs, and in no other functions than roots."""
    inside = [g for g in field.functions(f) if field.depends(g, name)]
    return field.involves(f, name) and all(map(field.degree, inside))


def _have_no_common_zero(field: DifferentialField, f: TowerElement, curve: TowerElement, name: str) -> bool:
    """Try to prove that the resultant of a function and a curve, by x or by y, vanishes nowhere."""
    f, curve = _norm(field, f, name), _norm(field, curve, name)
    if not f or field.kernels(f * curve, name) != [name] or not curve.involves(name):
        return False
    if not f.involves(name):
        return is_nonzero_on_every_branch(field, f)
    if not _with_branches(field, f * curve):
        return have_no_common_root(field, f, curve, name)
    return is_nonzero_on_every_branch(field, resultant(f, curve, name))


def _norm(field: DifferentialField, f: TowerElement, name: str) -> TowerElement:
    """Eliminate from a numerator the roots that hold a variable, as far as no other function holds them."""
    f = field.reduced(f).cleared()
    while True:
        roots = [g for g in field.kernels(f, name) if field.degree(g)]
        if not roots:
            return f
        f = field.reduced(resultant(f, field.modulus(roots[-1]), roots[-1])).cleared()


def _with_branches(field: DifferentialField, f: TowerElement) -> list[str]:
    """Return the generators in f that have branches or hold one that has, the outermost last. Numbers have none."""
    generators = field.by_age(field.names(f) & field.generators.keys())
    found: list[str] = []
    for name in generators:
        kind, arguments = field.generators[name]
        is_fixed = all(is_number(field, a) for a in arguments[: kind.bound_from if kind.bound else None])
        if is_fixed:
            continue
        if not kind.is_single_valued or field.depends(name, *found):
            found.append(name)
    return found


def is_nonzero_on_every_branch(field: DifferentialField, f: TowerElement, steps: int = _MAX_ELIMINATED) -> bool:
    """
    Try to prove that a function vanishes identically in no region.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.solution.checks.refutation import is_nonzero_on_every_branch
        sage: def test(text):
        ....:     problem = ODE(f"y' = {text}")._problem()
        ....:     return is_nonzero_on_every_branch(problem.field, problem.equation.coefficient("y1_", 0))
        sage: test("log(x^2) - sqrt(x)"), test("log(x^2) - 2*log(-x)"), test("sqrt(x^2) + x")
        (True, False, False)
    """
    f = field.reduced(f).cleared()
    branched = _with_branches(field, f)
    if not branched or _has_one_cut(field, branched):
        return is_nonzero(field, f)
    if steps == 0:
        return False
    for p, _ in factorization(f)[1]:
        if never_vanishes(field, p):
            continue
        if not any(is_nonzero_on_every_branch(field, simpler, steps - 1) for simpler in _without_outermost(field, p)):
            return False
    return True


def _has_one_cut(field: DifferentialField, names: list[str]) -> bool:
    """
    Tell whether all functions with branches have one argument, which has degree 1 in a variable.

    Their principal branches are then analytic in one connected domain, and a single point decides.
    """
    arguments = set()
    for name in names:
        kind, (argument, *_) = field.generators[name]
        if kind.bound or isinstance(kind, Algebraic):
            return False  # their cuts are not known
        if not kind.is_single_valued:
            arguments.add(argument)
    if len(arguments) != 1:
        return False
    (argument,) = arguments
    if field.functions(argument) or argument.below().names():
        return False
    return any(argument.degree(name) == 1 for name in argument.names() - field.generators.keys() - {PI})


def _without_outermost(field: DifferentialField, p: TowerElement) -> Iterator[TowerElement]:
    """Yield functions that vanish wherever p does in a region, and lack its outermost function with branches."""
    branched = _with_branches(field, p)
    if not branched:
        yield p
        return
    name = branched[-1]
    if field.degree(name):
        yield resultant(p, field.modulus(name), name)
    elif field.generators[name].kind.has_first_order_equation:
        for by in _variables_to_differentiate_by(field, p, name):
            slope = field.derivative(p, by).cleared()
            yield resultant(p, slope, name) if slope.involves(name) else slope


def _variables_to_differentiate_by(field: DifferentialField, p: TowerElement, name: str) -> list[str]:
    """Return the variables in a generator, but for the parameters of functions: those derivatives are not known."""
    parameters: set[str] = set()
    for other in field.names(p) & field.generators.keys():
        kind, arguments = field.generators[other]
        if not field.degree(other):
            parameters |= field.names(number(0), *arguments[kind.bound_from :])
    names = field.names(field.argument(name)) - field.generators.keys() - {PI} - parameters
    return sorted(names, key=lambda other: (is_constant(other), other))


def _fails_for_each_sign(field: DifferentialField, f: TowerElement, given: Jet) -> bool:
    """If only square roots have branches: for each choice of signs, the residual is not zero or a sign is wrong."""
    for branch in branches(field, f, given, ()):
        if not branch.typed or len(branch.typed) > MAX_SIGNS:
            return False
        if any(field.kind(name) != Radical(2) for name in branch.typed):
            return False
        try:
            residual = branch.put(f)
        except Pole:
            continue
        is_empty = any(_never_holds(field, condition) for condition in branch.region(field))
        if not is_empty and not _is_nonzero_on(field, residual, branch.equations):
            return False
    return True


def _needs_impossible_root(field: DifferentialField, f: TowerElement, given: Jet) -> bool:
    """If f = 0 gives a function with branches rationally, that value must be one that the principal branch takes."""
    put = Carrier(field, field, given.values)
    for name in _with_branches(field, f):
        kind, arguments = field.generators[name]
        value = linear_value(field, f, name)
        if value is None or kind.is_single_valued:
            continue
        try:
            condition = BranchCondition(kind, tuple(map(put, arguments)), put(value))
        except Pole:
            continue
        if _never_holds(field, condition):
            return True
    return False


def _never_holds(field: DifferentialField, condition: BranchCondition) -> bool:
    """Try to prove that a branch condition holds on no real interval."""
    kind, arguments, value = condition
    if all(is_number(field, a) for a in (*arguments, value)):
        difference = Point(field)(field.adjoin(kind, *arguments) - value)
        return is_finite(difference) and not difference.contains_zero()
    if not isinstance(kind, Radical):
        return False
    return any(_has_negative_real_part(field, form) for form in dict.fromkeys((value, field.canonical(value))))


def _has_negative_real_part(field: DifferentialField, f: TowerElement) -> bool:
    """Try to prove it for almost all real values of the variables. A principal root has a positive one."""
    if not f:
        return False
    unit, parts = factorization(f)
    sign, complex_factors = unit.sign(), 0
    for p, exponent in parts:
        if is_number(field, p):
            ball = Point(field)(p)
            if not is_real(ball) or ball.contains_zero():
                return False
            if ball.real() < 0 and exponent % 2 == 1:
                sign = -sign
        elif _is_real_valued(field, p):
            if exponent % 2 == 1 and not _is_positive(field, p):
                return False
        elif abs(exponent) == 1 and _is_sum_of_roots(field, p):
            complex_factors += 1
        else:
            return False
    # A product of two numbers in the right half-plane may lie anywhere.
    return sign < 0 and complex_factors <= 1


def _is_real_valued(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether a polynomial is real for all real values of its variables."""
    for name in field.by_age(field.names(p) & field.generators.keys()):
        kind, (argument, *_) = field.generators[name]
        if is_number(field, argument) and is_real(Point(field).value(name)):
            continue
        is_real_root = isinstance(kind, Radical) and all(
            _is_positive(field, a) for a in (argument.cleared(), argument.below())
        )
        if not is_real_root and not kind.is_single_valued:
            return False
    return True


def _is_positive(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether a polynomial with real values is evidently not negative."""
    if is_positive_sum(field, p):
        return True
    return p.names() == {X} and p.top.lc() > 0 and not real_zeros(p)


def _is_sum_of_roots(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether a polynomial is a sum of principal roots, and of 1, with positive weights."""
    roots = [name for name in p.names() if isinstance(field.kind(name), Radical)]
    if not roots or not is_positive_sum(field, p):
        return False
    return all(sum(exponents) <= 1 and _is_real_valued(field, a) for exponents, a in p.rows(*roots).items())
