"""
Implicit and parametric forms.

Of the shapes of an answer, those are kept whose estimated size is near the least. In each, the functions and the
constants are chosen, and then each equation is scaled. No change is made that would lose a member.

A change must be made in all equations of a branch at once, and be judged by all of them. So the equations f0, f1, ...
are *packed* into the one element f0 m0 + f1 m1 + ..., with new variables m0, m1, ..., and read off again afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...algebra.names import X, Y
from ...algebra.tower import TowerElement, number, variable
from ..answer import Answer
from .constants import Shortening
from .levels import level_constant
from .measuring import Form, Ruler
from .real_forms import with_real_forms
from .scaling import scaled_equation

# A shape is written only if its estimated size is within this factor of the least.
_PROMISING = 1.7
# Equations with an auxiliary function come out at about this part of their estimate.
_AUXILIARY_SHRINKAGE = 1 / 2
# An auxiliary function adds this part to the size: little if x and y are given by it, and more if the reader has to
# solve for them.
_PARAMETER_BURDEN = 0.3
_AUXILIARY_BURDEN = 0.8


def promising_shapes(ruler: Ruler, shapes: list[list[Answer]]) -> list[list[Answer]]:
    """Return the shapes that may become the shortest, each by its real branches if it has any."""
    shapes = [_real_branches(ruler, branches) for branches in shapes]
    if len(shapes) < 2:
        return shapes
    sizes = [_estimated_size(ruler, branches) for branches in shapes]
    limit = _PROMISING * min(sizes)
    return [branches for branches, size in zip(shapes, sizes) if size <= limit]


def implicit_forms(
    ruler: Ruler, answer: Answer, shapes: list[list[Answer]], change_functions: bool = True
) -> Iterator[Form]:
    """
    Yield a form for each of some shapes of an answer.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.implicit import implicit_forms
        sage: E = Example()
        sage: answer = E.answer("y^5/5 + y/5 - x + exp(c)")
        sage: [E.show(form.branches) for form in implicit_forms(E.chooser("(5*y^4 + 1)*y1 - 5"), answer, [[answer]])]
        [[y^5 - c - 5*x + y]]
    """
    field = ruler.field
    for branches in shapes:
        count = len(branches[0].equations)
        packed = _packed(branches)
        if change_functions:
            packed = with_real_forms(field, packed, ruler.fixed, ruler.measure)

        # One equation F = c is left to the scaling. A shift of c that shortens F as one quotient would add a number to
        # the sum that is printed.
        is_level = count == 1 and len(answer.constants) == 1 and level_constant(field, packed[0], answer.constants)
        if not is_level:
            shortening = Shortening(field, packed, ruler.measure)
            shortening.shorten(answer.constants, may_lose=False)
            packed = shortening.values

        found = []
        for element in packed:
            equations = tuple(scaled_equation(ruler, f, answer) for f in _unpacked(element, count))
            branch = branches[0]._replace(equations=equations)
            if branch not in found:
                found.append(branch)
        yield Form(_written_size(ruler, found), found, [])


def _real_branches(ruler: Ruler, branches: list[Answer]) -> list[Answer]:
    """Return the branches that are real, or all if none is."""
    real = []
    for branch in branches:
        if not any(ruler.is_complex(f) for f in branch.equations):
            real.append(branch)
    return real or branches


def _estimated_size(ruler: Ruler, branches: list[Answer]) -> float:
    """Return what :func:`_written_size` is likely to be, once the shape is shortened."""
    total = 0.0
    for branch in branches:
        for f in branch.equations:
            total += ruler.field.size(f)
    if branches[0].auxiliaries:
        total *= _burden(branches[0]) * _AUXILIARY_SHRINKAGE
    return total


def _written_size(ruler: Ruler, branches: list[Answer]) -> float:
    """Return the size of all equations of all branches."""
    total = 0.0
    for branch in branches:
        for f in branch.equations:
            total += ruler.measure(f) * _burden(branch)
    return total


def _burden(answer: Answer) -> float:
    """Return the factor by which its auxiliary functions make an answer harder to read."""
    if _is_parametric(answer):
        return 1 + len(answer.auxiliaries) * _PARAMETER_BURDEN
    return 1 + len(answer.auxiliaries) * _AUXILIARY_BURDEN


def _is_parametric(answer: Answer) -> bool:
    """Tell whether x and y are given by formulas in auxiliary functions."""
    if not answer.auxiliaries:
        return False
    gives_x = any(f.derivative(X) in (1, -1) for f in answer.equations)
    gives_y = any(f.derivative(Y) in (1, -1) for f in answer.equations)
    return gives_x and gives_y


def _mark(index: int) -> str:
    """Return the variable that marks an equation in a packed element."""
    return f"mark{index}_"


def _packed(branches: list[Answer]) -> list[TowerElement]:
    """Return one element for the equations of each branch."""
    if len(branches[0].equations) == 1:
        return [branch.equations[0] for branch in branches]
    # The equation x - f = 0 is printed as x = f, so it is the signs in f that count.
    sign = -1 if _is_parametric(branches[0]) else 1
    packed = []
    for branch in branches:
        terms = [f * variable(_mark(index)) * sign for index, f in enumerate(branch.equations)]
        packed.append(sum(terms, number(0)))
    return packed


def _unpacked(element: TowerElement, count: int) -> list[TowerElement]:
    """Return the equations in a packed element, up to their signs."""
    if count == 1:
        return [element.trimmed()]
    return [element.coefficient(_mark(index), 1).trimmed() for index in range(count)]
