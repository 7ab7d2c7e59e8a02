"""
The general solution of a linear equation, y = p + c1 b1 + ... + cn bn.

It has one natural shape, so no other is sought. What is left to choose is the basis and the particular solution: each
member b of the basis may be multiplied by a constant, and a multiple of one may be added to another, or to p.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...algebra.names import PI, Y, is_constant
from ...algebra.tower import TowerElement, number, variable
from ...functions.field import DifferentialField
from ...writing.constant_factor import has_tangent, without_constant_factor
from ..answer import Answer, SolutionKind
from .measuring import Form, Ruler
from .properties import is_logarithm, is_polynomial_in
from .real_forms import with_real_forms


def has_linear_constants(field: DifferentialField, answer: Answer) -> bool:
    """
    Tell whether a general solution is one equation of degree 1 in y and the constants together.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.superpositions import has_linear_constants
        sage: E = Example()
        sage: [has_linear_constants(E.field, E.answer(text)) for text in ("y - c*x - d", "y - c*(x + d)")]
        [True, False]
    """
    if not answer.constants or answer.auxiliaries or answer.kind != SolutionKind.GENERAL:
        return False
    f = answer.equations[0]
    unknowns = (Y, *answer.constants)
    return all(field.kernels(f, name) == [name] and not f.derivative(name).involves(*unknowns) for name in unknowns)


def particular_part(f: TowerElement, constants: Sequence[str]) -> TowerElement:
    """Return the member of a superposition in which all constants are 0."""
    return f.substitute(dict.fromkeys(constants, number(0)))


def with_tidy_basis(ruler: Ruler, answer: Answer) -> Iterator[Form]:
    """
    Yield the superposition without needless constant factors and terms; or nothing, if the method has seen to that.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.superpositions import with_tidy_basis
        sage: E = Example()
        sage: answer = E.answer("y - 3*c*x - d*x*(log(x) + log(2))/5")
        sage: (form,) = with_tidy_basis(E.chooser("x^2*y2 - x*y1 + y"), answer)
        sage: E.show(form.branches)
        [-d*x*log(x) - c*x + y]
    """
    field, constants = ruler.field, answer.constants
    (f,) = answer.equations
    given = variable(Y) - f / f.derivative(Y)
    value = _without_stray_numbers(field, given, constants)
    (value,) = with_real_forms(field, [value], ruler.fixed, ruler.measure, with_roots=False)
    if answer.has_best_form and value == given:
        return

    # The changes of logarithms may have left new numbers.
    value = _without_stray_numbers(field, value, constants)
    value = _without_printed_number(ruler, value, constants)
    for c in constants:
        member = value.derivative(c)
        value += variable(c) * (without_constant_factor(field, member) - member)
    yield Form(0, [answer._replace(equations=(variable(Y) - value,), has_best_form=False)], [])


def _without_printed_number(ruler: Ruler, f: TowerElement, constants: Sequence[str]) -> TowerElement:
    """If 1 is in the basis, drop the number that shows in the particular solution once it is in sines and cosines."""
    field = ruler.field
    if not has_tangent(field, f) or not any(field.is_constant(f.derivative(c)) for c in constants):
        return f
    layout = ruler.layout(particular_part(f, constants))
    if layout.head == "sum":
        for term in layout.parts:
            if term.head == "number":
                f -= term.value
    return f


def _without_stray_numbers(field: DifferentialField, f: TowerElement, constants: Sequence[str]) -> TowerElement:
    """
    Drop each term that is a member of the basis times pi, or times the logarithm of a constant.

    Inverse functions leave such terms, as in log(2 x) = log(x) + log(2).
    """
    for name in sorted(f.names()):
        is_stray = name == PI or (is_constant(name) and is_logarithm(field, name))
        if is_stray and is_polynomial_in(f, name, 1):
            f = _without_multiples_of(field, f, constants, name)
    return f


def _without_multiples_of(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], name: str
) -> TowerElement:
    """Drop the term with a number from p and from each member, where that term is a multiple of another member."""
    # Each part of the sum, with the factor that it has there.
    parts = [(number(1), particular_part(f, constants))]
    parts += [(variable(c), f.derivative(c)) for c in constants]
    for factor, part in parts:
        if part.below().involves(name):
            continue
        stray = part.coefficient(name, 1)
        if not stray:
            continue
        basis = [f.derivative(c) for c in constants]
        if any(member != part and field.is_constant(stray / member) for member in basis):
            f -= factor * stray * variable(name)
    return f
