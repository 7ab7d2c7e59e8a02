"""Handing on an equation of lower order in the same variables, which holds arbitrary constants already."""

from __future__ import annotations

from ..algebra.tower import TowerElement, variable
from ..functions.field import DifferentialField
from ..solution.answer import Answer, SolutionKind, Step
from .equation import Outcome, Subproblem, names_of


def with_constants(field: DifferentialField, f: TowerElement, constants: tuple[str, ...], text: str) -> Subproblem:
    """Hand on f = 0. To its solver the constants are parameters; the way back adds them to those of the answer."""

    def back(answer: Answer) -> Outcome:
        present = [c for c in constants if any(field.involves(g, c) for g in answer.equations)]
        kind = answer.kind
        if kind == SolutionKind.GENERAL and len(present) < len(constants):
            # A factor of f may lack some of the constants.
            kind = SolutionKind.PARTICULAR
        all_constants = tuple(dict.fromkeys((*present, *answer.constants)))
        return [answer._replace(constants=all_constants, kind=kind, has_best_form=False)]

    if constants and _has_one_sign(f):
        # Later steps take constants to be positive, and a sum of positive terms has no real solution.
        last = constants[-1]
        f = field.substitute(f, {last: -variable(last)}, literal=True)
    return Subproblem(Step(text, equation=f), back)


def by_first_integral(field: DifferentialField, integral: TowerElement, text: str = "a first integral is") -> Outcome:
    """Hand on the equation "integral = c"."""
    c = field.new_constant()
    return [with_constants(field, integral - c, names_of([c]), text)]


def _has_one_sign(f: TowerElement) -> bool:
    signs = {a > 0 for a in f.top.coefficients()}
    return len(signs) == 1
