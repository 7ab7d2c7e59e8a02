"""
The shapes that an answer can take: formulas for y, one equation in x and y, or a parametric form.

A shape is a list of answers, its *branches*, since solving an equation may give several values. It is *plane* if it
has no auxiliary functions. An auxiliary function is eliminated by solving one equation for it, or by a resultant.
Nothing is shortened here.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, permutations, product

from ...algebra.factorization import resultant
from ...algebra.names import X, Y
from ...algebra.tower import TowerElement, variable
from ...functions import factorization
from ...functions.field import DifferentialField
from ...functions.isolation import Isolation, linear_value, without_roots
from ...runtime.errors import Pole
from ..answer import Answer
from ..auxiliaries import eliminated, without
from .levels import as_level, exponentiated, tidy_level

# A resultant is taken up to this product of degrees. Beyond it, the curve is far longer than the parametric form.
_MAX_ELIMINATED = 24
# So many plane shapes are compared. The first ones come from the simplest equations.
_MAX_SHAPES = 3
# After a formula of this estimated size, half a line, no other way to it is tried.
_SHORT = 40


def plane_shapes(
    field: DifferentialField, answer: Answer, long: bool = False, every: bool = False
) -> Iterator[list[Answer]]:
    """
    Yield ways to eliminate all auxiliary functions, each as its branches. The options are those of ``Isolation``.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.shapes import plane_shapes
        sage: E = Example()
        sage: E.show(plane_shapes(E.field, E.answer("x - t^2", "y - t^3 - c")))
        [[-x^(3/2) - c + y, x^(3/2) - c + y], [x - (-c + y)^(2/3)], [-x^3 + c^2 - 2*c*y + y^2]]
    """
    if not answer.auxiliaries:
        yield [answer]
        return
    for branches in _with_one_eliminated(field, answer, long, every):
        shape: list[Answer] = []
        for branch in branches:
            further = next(plane_shapes(field, eliminated(field, branch), long, every), None)
            if further is None:
                break
            shape += further
        else:
            yield shape


def _with_one_eliminated(field: DifferentialField, answer: Answer, long: bool, every: bool) -> Iterator[list[Answer]]:
    """Yield the branches after one auxiliary function is eliminated, by a formula or by a resultant."""
    # Equations without y come first: solving one of those keeps an explicit answer explicit.
    indices = sorted(range(len(answer.equations)), key=lambda index: field.involves(answer.equations[index], Y))
    for name, index in product(answer.auxiliaries, indices):
        f = answer.equations[index]
        if not field.involves(f, name):
            continue
        # With y under the radicals of a long formula, the rest could not be solved for it.
        values = Isolation(field, name, long and not field.involves(f, Y), every)(f)
        if values:
            with suppress(Pole):
                yield [without(field, answer, name, index, value) for value in values]
    if len(answer.auxiliaries) == 1:
        curves = _curves_by_resultant(field, answer)
        if curves:
            yield [answer._replace(equations=(curve,), auxiliaries=()) for curve in curves]


def _curves_by_resultant(field: DifferentialField, answer: Answer) -> list[TowerElement]:
    """Return the factors of the resultant that may be the family, if both equations are algebraic in the auxiliary."""
    (name,) = answer.auxiliaries
    equations = [exponentiated(field, f, answer) or f for f in answer.equations]
    first, second = (without_roots(field, f, name) for f in equations)
    if field.kernels(first, name) != [name] or field.kernels(second, name) != [name]:
        return []
    if first.degree(name) * second.degree(name) > _MAX_ELIMINATED:
        return []
    _, factors = factorization(field.reduced(resultant(first, second, name)))
    return [p for p, _ in factors if _involves_all(field, p, Y, *answer.constants)]


def _involves_all(field: DifferentialField, f: TowerElement, *names: str) -> bool:
    return field.names(f).issuperset(names)


def explicit_values(
    field: DifferentialField, shapes: Iterable[list[Answer]], long: bool = False, every: bool = False
) -> Iterator[list[TowerElement]]:
    """
    Yield ways to solve some :func:`plane_shapes` for y, each as the values on its branches.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.shapes import explicit_values
        sage: E = Example()
        sage: E.show(explicit_values(E.field, [[E.answer("y^2 - x - c")]]))
        [[sqrt(c + x), -sqrt(c + x)]]
    """
    for branches in shapes:
        values = _solved_for_y(field, branches, long, every)
        if values:
            yield values
            if field.size(values[0]) < _SHORT:
                return


def _solved_for_y(field: DifferentialField, branches: list[Answer], long: bool, every: bool) -> list[TowerElement]:
    """Return the values of y that hold all constants; or none, if some branch has no formula."""
    isolation = Isolation(field, Y, long, every)
    found = []
    for branch in branches:
        values = isolation(branch.equations[0])
        if values is None:
            return []
        for value in values:
            if _involves_all(field, value, *branch.constants) and value not in found:
                found.append(value)
    return found


def plane_equations(field: DifferentialField, answer: Answer) -> list[TowerElement]:
    """Return equations in x and y alone, for the branches of an answer in several ways."""
    found = []
    for branches in islice(plane_shapes(field, answer), _MAX_SHAPES):
        levels = [as_level(field, branch.equations[0], branch) for branch in branches]
        found += levels
        for f, branch in zip(levels, branches):
            powers = exponentiated(field, f, branch)
            if powers:
                found.append(powers)
    return found


def implicit_shapes(field: DifferentialField, answer: Answer, plane: Iterable[list[Answer]]) -> Iterator[list[Answer]]:
    """Yield ways to write an answer by equations, each as its branches, given its :func:`plane_shapes`."""
    if len(answer.auxiliaries) == 1:
        yield from _parametric_shapes(field, answer)
    shapes = list(islice(plane, _MAX_SHAPES))
    if answer.auxiliaries:
        shapes.append([answer])
    for branches in shapes:
        yield [_with_tidy_levels(field, branch) for branch in branches]


def _with_tidy_levels(field: DifferentialField, answer: Answer) -> Answer:
    return answer._replace(equations=tuple(tidy_level(field, f, answer) for f in answer.equations))


def _parametric_shapes(field: DifferentialField, answer: Answer) -> Iterator[list[Answer]]:
    """Yield x = f(t), y = g(t), in t or in 1/t; and x = f(t), y = g(x, t), if the answer has such an equation."""
    pair = parametric(field, answer)
    if pair is None:
        return
    (name,) = answer.auxiliaries
    inverted = tuple(field.substitute(f, {name: 1 / variable(name)}) for f in pair)
    x, y = min(pair, inverted, key=lambda values: field.size(values[0]) + field.size(values[1]))
    yield [answer._replace(equations=(variable(X) - x, variable(Y) - y))]

    for f in answer.equations:
        if field.involves(f, X) and f.derivative(Y) in (1, -1) and not field.involves(f, *answer.constants):
            yield [answer._replace(equations=(variable(X) - pair[0], f))]


def parametric(field: DifferentialField, answer: Answer) -> tuple[TowerElement, TowerElement] | None:
    """
    Return x and y as functions of the one auxiliary function, if the equations give each on one branch.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.shapes import parametric
        sage: E = Example()
        sage: E.show(parametric(E.field, E.answer("y - x*t", "log(x) - t - c")))
        [e^(c + t), t*e^(c + t)]
    """
    # One equation may hold only one of x and y.
    for first, second in permutations((X, Y)):
        for f, g in permutations(answer.equations):
            if field.involves(f, second):
                continue
            value = _only_solution(field, f, first)
            if value is None:
                continue
            other = _only_solution(field, field.substitute(g, {first: value}), second)
            if other is not None:
                values = {first: value, second: other}
                return values[X], values[Y]
    # Or both hold both, and can be solved rationally.
    for f, g in permutations(answer.equations):
        x = linear_value(field, f, X)
        if x is None:
            continue
        y = linear_value(field, field.substitute(g, {X: x}), Y)
        if y is not None:
            return field.substitute(x, {Y: y}), y
    return None


def _only_solution(field: DifferentialField, f: TowerElement, name: str) -> TowerElement | None:
    """Return the solution of f = 0 for a variable, if it has a formula with one branch."""
    values = Isolation(field, name)(f)
    if values is None or len(values) != 1:
        return None
    return values[0]
