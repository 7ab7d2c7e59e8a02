"""Carrying solutions along a transformation, given by its defining function and its constants."""

from __future__ import annotations

from ..algebra.names import X, Y
from ..algebra.tower import TowerElement
from ..functions.field import DifferentialField
from ..functions.view import View
from ..problems import derived
from ..runtime.errors import Pole
from ..solution.answer import SolutionKind
from ..solution.record import Record
from ..symmetry.action import entries, inverse_function
from ..writing.constants import Constants
from ..writing.embedding import symbol
from . import earlier_formats
from .solution import Solution
from .solution_list import SolutionList


def view_of(base: Constants, field: DifferentialField) -> View:
    """Return the view that carries a user's constants into a differential field."""
    return View.of_numbers(field, base.numbers, [] if base.generator is None else [base.generator])


def transport(solution: Solution, function: TowerElement, base: Constants) -> Solution:
    """Return the image of a solution."""
    image = _image(solution._record, function, base)
    if image is None:
        raise ValueError(f"{solution} is the one exceptional solution: the transformation sends it to infinity")
    return Solution(image)


def transport_list(solutions: SolutionList, function: TowerElement, base: Constants) -> SolutionList:
    """Return the images; the exceptional solution has none, and infinity may have one."""
    images = [_image(solution._record, function, base) for solution in solutions]
    gaps = list(solutions.gaps())
    _, _, moves_infinity, _ = entries(function)
    if moves_infinity:
        gaps.append("the image of infinity, which is not listed, may be a solution too")
    return SolutionList([Solution(image) for image in images if image is not None], gaps, solutions._show_kinds)


def _image(record: Record, function: TowerElement, base: Constants) -> Record | None:
    """Return None for the pole of the defining function."""
    names = record.problem.names
    if record.kind is SolutionKind.SERIES:
        raise NotImplementedError("a truncated series is not carried along: expand the transformed equation instead")
    if function.involves(*names):
        raise ValueError("a parameter of the transformation has the name of a variable of the solution")
    inverse = inverse_function(function)
    if not record.problem.equations:
        symbols = {X: symbol(names[0]), Y: symbol(names[1])}
        return earlier_formats.transformed(record, base.embedding(function, symbols), base.embedding(inverse, symbols))
    field = record.field.snapshot()
    view = view_of(base, field)
    try:
        return derived.transformed(record, field, view.lower(function), view.lower(inverse))
    except Pole:
        return None
