"""
Formulas for y.

The answer is solved for y, and then its constants and its functions are chosen. A change of functions may open the way
for more changes of constants, so those get a second turn. Branches that turn out to be one family are listed once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...algebra.names import Y
from ...algebra.size import size
from ...algebra.tower import TowerElement, variable
from ...functions.field import DifferentialField
from ...functions.isolation import linear_value
from ..answer import Answer, candidate
from .constants import Shortening
from .families import distinct_families
from .measuring import Form, Ruler
from .properties import has_algebraic
from .real_forms import with_real_forms
from .shapes import explicit_values

# Roots are moved out of the denominator only up to so many terms, since the norm multiplies their number.
_MAX_RATIONALIZED = 20
# That is kept if it divides the size by this. Otherwise nothing has cancelled, and the writer places the roots.
_CANCELLATION = 2
# This is added to the size of a form whose functions were left unchanged, so that it loses a tie.
_UNCHANGED_PENALTY = 1


def explicit_forms(ruler: Ruler, answer: Answer, shapes: Iterable[list[Answer]], long: bool = False) -> Iterator[Form]:
    """
    Yield formulas for y, given the :func:`.plane_shapes` of an answer; with ``long``, also Cardano's and Euler's.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.explicit import explicit_forms
        sage: E = Example()
        sage: answer = E.answer("log(y) - x^2 - 3*c")
        sage: [E.show(form.branches) for form in explicit_forms(E.chooser("y1 - 2*x*y"), answer, [[answer]])]
        [[-c*e^(x^2) + y]]
    """
    field = ruler.field
    for values in explicit_values(field, shapes, long):
        real_values = [value for value in values if not ruler.is_complex(value)]
        values = _with_roots_cancelled(field, real_values or values)
        values, lost = _with_short_constants(ruler, answer, values)

        changed = with_real_forms(field, values, ruler.fixed, ruler.measure)
        if changed != values:
            changed, also_lost = _with_short_constants(ruler, answer, changed)
            lost += also_lost
        yield _form(ruler, answer, changed, lost, penalty=0)
        if changed != values:
            # The changed functions may be on a branch that fails the verification.
            yield _form(ruler, answer, values, lost, penalty=_UNCHANGED_PENALTY)


def given_formula(ruler: Ruler, answer: Answer) -> Iterator[Form]:
    """Yield the answer as it is if it has degree 1 in y. So it stays explicit when the work of shortening runs out."""
    if answer.auxiliaries:
        return
    value = linear_value(ruler.field, answer.equations[0], Y)
    if value is not None:
        yield Form(ruler.measure(value), [answer._replace(equations=(variable(Y) - value,))], [])


def _with_roots_cancelled(field: DifferentialField, values: list[TowerElement]) -> list[TowerElement]:
    """A substitution that made an integrand rational may leave roots in a denominator that would cancel."""
    if values[0].length() > _MAX_RATIONALIZED or not has_algebraic(field, values[0].below()):
        return values
    rationalized = [field.canonical(value) for value in values]
    if _CANCELLATION * size(rationalized[0]) < size(values[0]):
        return rationalized
    return values


def _with_short_constants(
    ruler: Ruler, answer: Answer, values: list[TowerElement]
) -> tuple[list[TowerElement], list[Answer]]:
    """Return the values of y after the changes of constants, and the members that those have lost."""
    shortening = Shortening(ruler.field, values, ruler.measure)
    shortening.shorten(answer.constants)
    return shortening.values, [candidate(variable(Y) - value) for value in shortening.lost]


def _form(ruler: Ruler, answer: Answer, values: list[TowerElement], lost: list[Answer], penalty: float) -> Form:
    """Return the form with these values of y. Its branches are alike, so the first gives its size."""
    values = distinct_families(ruler.field, values, answer.constants)
    branches = [answer._replace(equations=(variable(Y) - value,), auxiliaries=()) for value in values]
    return Form(ruler.measure(values[0]) + penalty, branches, lost)
