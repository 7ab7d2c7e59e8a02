"""
The member of a parametric family x = f(t), y = g(t) that has a given start.

The value t0 of the parameter at the start is one more unknown beside the constants. Once it is known, the functions get
their branches there, and the constants are fitted to those. In the result, the parameter is the slope, or is 0 at
the start.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from math import factorial

from ..algebra.names import NEW, X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions.field import DifferentialField
from ..functions.zero_test import vanishes
from ..local.expansion import Germ, NotAnalytic
from ..runtime.errors import Pole
from ..solution.answer import Answer
from ..solution.forms.shapes import parametric
from .analytic_solutions import Start
from .centred_forms import conjugate_forms, with_integrals_from_point
from .members import solutions_of

# So many values of the parameter are tried, and for each so many choices of the constants.
_MAX_CHOICES = 4

Pair = tuple[TowerElement, TowerElement]


def parametric_members(field: DifferentialField, answer: Answer, start: Start) -> Iterator[Answer]:
    """
    Yield members of an answer with one auxiliary function, which may have a start.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.parametric_members import parametric_members
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: family = E.answer("x - 2*t - c", "y - t^2")
        sage: E.show(next(parametric_members(E.field, family, Start(number(0), [number(1), number(1)]))).equations)
        [-t^2 + y, -2*t + x + 2]
    """
    pair = parametric(field, answer) if len(answer.auxiliaries) == 1 else None
    if pair is None:
        return
    (t,) = answer.auxiliaries
    solutions = solutions_of(field, _differences(field, pair, t, start), [t, *answer.constants])
    places = dict.fromkeys(values[t] for values in islice(solutions, _MAX_CHOICES) if t in values)
    for place in places:
        if field.involves(place, *answer.constants):
            continue
        for x, y in _members_at(field, pair, t, place, answer.constants, start):
            equations = variable(Y) - y, variable(X) - x
            yield Answer(equations, start.constants, answer.auxiliaries)


def _differences(field: DifferentialField, pair: Pair, t: str, start: Start) -> list[TowerElement]:
    """Return by how much x, y, dy/dx and so on differ from a start, as functions of t; the highest derivative first."""
    x, derivative = pair
    speed = field.derivative(x, t)
    found = [x - start.point]
    for k, coefficient in enumerate(start.coefficients):
        if k > 0:
            derivative = field.canonical(field.derivative(derivative, t) / speed)
        found.append(derivative - coefficient * factorial(k))
    return found[::-1]


def _members_at(
    field: DifferentialField, pair: Pair, t: str, place: TowerElement, constants: Sequence[str], start: Start
) -> Iterator[Pair]:
    """Yield the members that may have a start where t is at a place."""
    # As one element, x and y get the same branches.
    both = pair[0] + variable(NEW) * pair[1]
    if not any(vanishes(field, place - slope) for slope in start.coefficients[1:2]):
        both = field.substitute(both, {t: variable(t) + place}, literal=True)
        place = number(0)
    for form in chain([both], conjugate_forms(field, both, constants)):
        germ = Germ(field, {t: [place, number(1)]})
        with suppress(NotAnalytic, Pole):
            form = germ.analytic(with_integrals_from_point(form, constants, germ))
            x, y = form.substitute({NEW: number(0)}), form.derivative(NEW)
            equations = [germ.value(f) for f in _differences(field, (x, y), t, start)]
            for values in islice(solutions_of(field, equations[::-1], constants), _MAX_CHOICES):
                if len(values) == len(constants):
                    yield field.substitute(x, values), field.substitute(y, values)
