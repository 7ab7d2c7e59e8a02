"""
Putting functions into functions, so that square roots stay analytic.

A root that a reduction has brought in stands for an analytic function. Once a solution is put into it, the radicand
may have double zeros or poles, through which that function changes its sign and the principal root does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ....algebra.names import is_arbitrary
from ....algebra.tower import TowerElement, number, variable
from ....functions import LAMBERT, TAN, Radical, factorization, principal_root, sin_and_cos
from ....functions.ansatz import algebraic_monomials
from ....functions.carrying import PrincipalSubstitution
from ....functions.field import DifferentialField
from ....functions.polynomial_roots import vanishes
from ....functions.values import Point, is_nonzero
from ....local.expansion import Germ, NotAnalytic
from ....runtime.errors import Pole

Values = dict[str, TowerElement]

# The products of so many known roots are tried as factors of a new one.
_MAX_KNOWN_ROOTS = 3


def value_at(field: DifferentialField, f: TowerElement, point: Values) -> TowerElement:
    """Return the value of a function at a point, on the principal branches, or raise NotAnalytic."""
    germ = Germ(field, {name: [value, number(1)] for name, value in point.items()})
    for name in field.functions(f):
        if field.kind(name) == LAMBERT:
            # This lets the germ learn the exact value of Lambert's function on its branch.
            germ.image(name)
    return field.reduced(germ.value(germ.with_finite_tangents(f)))


def has_values(field: DifferentialField, functions: Values, point: Values, wanted: Values) -> bool:
    """Try to prove that some functions are analytic at a point, and have the wanted values there."""
    try:
        return all(vanishes(field, value_at(field, f, point) - wanted[name]) for name, f in functions.items())
    except (NotAnalytic, Pole):
        return False


def composed(field: DifferentialField, f: TowerElement, values: Values) -> TowerElement:
    """Put functions into a function, on the principal branches. With mere variables, it stays as written."""
    moving = {name: g for name, g in values.items() if field.involves(f, name) and g != variable(name)}
    is_renaming = all(g.single_name() and not field.kind(g.single_name()) for g in moving.values())
    with _any_branch_later(field):
        return PrincipalSubstitution(field, field, moving, as_written=is_renaming)(f)


@contextmanager
def _any_branch_later(field: DifferentialField) -> Iterator[None]:
    """Let the methods try other branches of the functions made here, as in a problem that has just been read."""
    principal = set(field.principal)
    yield
    field.principal &= principal


def square_roots(field: DifferentialField, *values: TowerElement) -> list[str]:
    """Return the square roots that occur and are not constant, the inner ones first."""
    return [name for name in field.functions(*values) if field.kind(name) == Radical(2)]


def analytic_root(field: DifferentialField, u: TowerElement) -> TowerElement:
    """
    Return a square root, up to its sign, with no square under a radical. Thus that of 1 - sn^2 is cn.

    EXAMPLES::

        sage: from sage_aode.problems.systems.nonlinear.branches import analytic_root
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show([analytic_root(E.field, E(u)) for u in ("x*(x - 1)^2", "tan(x)^2 + 2")])
        [(x - 1)*sqrt(x), sqrt(2)*sqrt(-1/2*sin(x)^2 + 1)/cos(x)]
    """
    functions = set(field.functions(u))
    known = [name for name in field.generators if field.degree(name) == 2 and field.kind(name) != Radical(2)]
    known = [name for name in known if functions & field.modulus(name).names()]
    candidates = []
    for m in algebraic_monomials(field, known[:_MAX_KNOWN_ROOTS]):
        outside, inside = _without_squares(field, field.reduced(u / m**2))
        candidates.append((len(field.functions(inside)), m * outside, inside))
    _, outside, inside = min(candidates, key=lambda candidate: candidate[0])
    with _any_branch_later(field):
        return field.reduced(outside * principal_root(field, inside, 2))


def _without_squares(field: DifferentialField, u: TowerElement) -> tuple[TowerElement, TowerElement]:
    """Return a and b with u = a^2 b, where b has no double zero or pole, not even where a tangent is infinite."""
    outside = number(1)
    for p, k in factorization(u)[1]:
        if not field.is_constant(p) or any(map(is_arbitrary, p.names())):
            outside *= p ** int(k / 2)
    inside = field.reduced(u / outside**2)
    for name in field.by_age(inside.names()):
        degree = inside.degree(name) - inside.below().degree(name)
        if field.kind(name) != TAN or not degree or degree % 2 or name in field.retired:
            continue
        secant_square = 1 + variable(name) ** 2
        inside /= secant_square ** (degree // 2)
        outside *= secant_square ** (degree // 4)
        if degree % 4:
            outside /= sin_and_cos(field, field.argument(name))[1]
    return field.reduced(outside), field.reduced(inside)


def continued(field: DifferentialField, f: TowerElement, point: Values, keep_periodic: bool = False) -> TowerElement:
    """
    Return a function with analytic square roots that agrees with f near a point; without one, on some branch.

    On request a root of trigonometric functions stays: one that the user has typed is principal in every period.
    """
    done: set[str] = set()
    while waiting := [name for name in square_roots(field, f) if name not in done]:
        name = waiting[0]
        radicand = field.argument(name)
        done.add(name)
        if keep_periodic and TAN in field.kinds(radicand):
            continue
        value = analytic_root(field, radicand)
        if value == variable(name):
            continue
        done.update(value.names())
        with suppress(NotAnalytic, Pole):
            sign = _sign_at(field, value, variable(name), point) if point else 1
            if sign:
                f = composed(field, f, {name: sign * value})
    return f


def _sign_at(field: DifferentialField, value: TowerElement, wanted: TowerElement, point: Values) -> int:
    """Return the sign that makes one root equal to another at a point; 0 if that is not known."""
    first, second = value_at(field, value, point), value_at(field, wanted, point)
    signs = [sign for sign in (1, -1) if is_nonzero(field, first + sign * second)]
    if len(signs) == 1:
        return signs[0]
    # Roots of parameters are taken to be positive, as they are for the values that users mean.
    ratio = Point(field)(first / second).real()
    return int(ratio > 0) - int(ratio < 0)
