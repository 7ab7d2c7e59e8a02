"""From sums over abstract roots to real functions, where the roots have short radicals."""

from __future__ import annotations

from collections.abc import Sequence

from ....algebra.gcd import primitive
from ....algebra.names import NEW, ROOT, X, is_constant
from ....algebra.tower import TowerElement, number, variable
from ....algebra.univariate import field_roots
from ....functions import EXP, factorization, is_number, principal_root, real_root, sin_and_cos
from ....functions.families.held import HELD_COS, HELD_EXP, HELD_SIN
from ....functions.field import DifferentialField
from ....functions.polynomial_roots import coefficients, real_factors
from ....functions.values import is_negative
from ....functions.view import View
from ....linear.characteristic import Root, roots_of
from ....solution.systems.answer import RootSum
from ....solution.systems.roots import real_and_imaginary
from ....solution.systems.rows import Vector

# A larger common denominator stays in the few entries that have it, and is not multiplied into all.
_MAX_CLEARED = 10**6


def real_modes(
    field: DifferentialField, term: RootSum, is_basis: bool, time: TowerElement | None = None
) -> list[Vector] | None:
    """
    Return the modes of a sum as functions, or None if its roots have no short radicals.

    For a basis, a complex pair gives the real and the imaginary part of its mode, and constant factors are dropped;
    otherwise a pair gives its sum. The functions are held, as they are printed. With a ``time`` in the place of x,
    they are in their normal forms, as further computations need them.

    EXAMPLES::

        sage: from sage_aode.algebra.names import ROOT, X
        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.systems.linear.modes import real_modes
        sage: from sage_aode.solution.systems.answer import RootSum
        sage: from sage_aode.writing.formula import FormulaWriter
        sage: field, r = DifferentialField(), variable(ROOT)
        sage: modes = real_modes(field, RootSum(r^2 + 4, (number(1), r), number(0)), is_basis=True)
        sage: [list(map(FormulaWriter(field, {X: x}, ()), mode)) for mode in modes]
        [[cos(2*x), -2*sin(2*x)], [sin(2*x), 2*cos(2*x)]]
    """
    roots = short_roots(field, term.polynomial)
    return None if roots is None else _modes_of_roots(field, term, roots, is_basis, time)


def short_roots(field: DifferentialField, polynomial: TowerElement) -> list[Root] | None:
    """Return the roots of an irreducible polynomial in ROOT, the complex ones in pairs, if they have short radicals."""
    factors = real_factors(field, [a.trimmed() for a in coefficients(polynomial, ROOT)])
    if factors is None:
        return None
    return [root for factor in factors for root in _roots_of_factor(field, factor)]


def _roots_of_factor(field: DifferentialField, factor: Sequence[TowerElement]) -> list[Root]:
    """Solve a monic polynomial of degree 1 or 2."""
    if len(factor) == 2:
        return [Root(-factor[0])]
    centre = -factor[1] / 2
    spread, is_complex = _square_root(field, field.canonical(centre**2 - factor[0]))
    if is_complex:
        return [Root(centre, spread)]
    return [Root(centre + spread), Root(centre - spread)]


def _modes_of_roots(
    field: DifferentialField, term: RootSum, roots: Sequence[Root], is_basis: bool, time: TowerElement | None
) -> list[Vector]:
    amplitudes = term.amplitudes
    elapsed = variable(X) - term.origin
    if time is not None:
        amplitudes = tuple(a.substitute({X: time}) for a in amplitudes)
        elapsed = time - term.origin

    def exponential(rate: TowerElement) -> TowerElement:
        return (HELD_EXP if time is None else EXP).apply(field, rate * elapsed)

    found = []
    for centre, spread, *_ in roots:
        growth = exponential(centre)
        if not spread:
            values = tuple(field.reduced(a.substitute({ROOT: centre})) for a in amplitudes)
            found.append(added(field, [without_content(values, by_start=True) if is_basis else values], [growth]))
            continue
        if time is None:
            sine, cosine = (kind.apply(field, spread * elapsed) for kind in (HELD_SIN, HELD_COS))
        else:
            sine, cosine = sin_and_cos(field, spread * elapsed)
        halves = tuple(half for a in amplitudes for half in real_and_imaginary(field, a, centre, spread))
        if is_basis:
            halves = without_content(halves, by_start=True)
        parts = list(zip(halves[::2], halves[1::2]))
        real = tuple(field.reduced((p * cosine - q * sine) * growth) for p, q in parts)
        if is_basis:
            found += [real, tuple(field.reduced((p * sine + q * cosine) * growth) for p, q in parts)]
        else:
            found.append(tuple(2 * a for a in real))
    return found


def _square_root(field: DifferentialField, u: TowerElement) -> tuple[TowerElement, bool]:
    """Do as :func:`real_root`, but without a root under a root where a value is a square in its own field."""
    if any(map(field.degree, u.names())):
        view = View(field, u)
        for sign in (1, -1):
            square = view.lift(sign * u)
            for root in field_roots((variable(ROOT) ** 2 - square).trimmed(ROOT).polynomial(ROOT)):
                if not is_negative(field, view.lower(root)):
                    return view.lower(root), sign < 0
        # A parameter counts as positive, and the sign of a number with radicals does not show in its terms.
        has_plain_sign = all(p.single_name() or is_number(field, p) for p, _ in factorization(u)[1])
        if has_plain_sign and is_negative(field, u):
            return principal_root(field, -u, 2), True
    return real_root(field, u)


def all_real_modes(
    field: DifferentialField, terms: Sequence[RootSum], is_basis: bool, time: TowerElement | None = None
) -> list[Vector]:
    """Return the modes of several sums, with a formula for each root."""
    return [mode for term in terms for mode in _modes_of_roots(field, term, each_root(field, term), is_basis, time)]


def each_root(field: DifferentialField, term: RootSum) -> list[Root]:
    """Return the roots of a sum. One without short radicals becomes a generator, which is far slower."""
    roots = short_roots(field, term.polynomial)
    if roots is not None:
        return roots
    view = View(field, term.polynomial)
    return roots_of(view, view.lift(term.polynomial, ROOT))


def added(field: DifferentialField, vectors: Sequence[Vector], weights: Sequence[TowerElement]) -> Vector:
    """Return a linear combination of at least one vector."""
    total = [number(0)] * len(vectors[0])
    for weight, vector in zip(weights, vectors):
        if weight:
            total = [a + weight * b if b else a for a, b in zip(total, vector)]
    return tuple(map(field.reduced, total))


def without_content(vector: Vector, by_start: bool = False) -> Vector:
    """
    Return the multiple of a vector that has no constant factor, and starts positive.

    With ``by_start``, a polynomial is judged by its value at 0, so that the terms x^k/k! stay as they are.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.problems.systems.linear.modes import without_content
        sage: a, t = variable("a"), variable(X)
        sage: without_content((-a*t/2, a/3))
        (3*x_, -2)
    """
    # As the coefficients of one polynomial, the entries have their content taken at once.
    whole = number(0)
    for a in vector:
        whole = whole * variable(NEW) + a
    if by_start and not whole.below().involves(X) and whole.coefficient(X, 0):
        whole = whole.coefficient(X, 0)
    names = sorted(name for name in whole.names() if not is_constant(name) and name != NEW)
    top, bottom = whole.cleared(), whole.below()
    scale = primitive(top, NEW, *names) / top
    scale *= bottom / primitive(bottom, *names) if bottom.involves(*names) else bottom
    scale = scale.trimmed()
    if abs(scale.rational() or 0) > _MAX_CLEARED:
        return vector
    return tuple(scale * a for a in vector)
