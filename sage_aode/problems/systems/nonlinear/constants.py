"""The choice of the constants in the branches of a general solution, and the solutions that they reach."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from ....algebra.names import X
from ....algebra.tower import TowerElement, number, variable
from ....functions import EXP, factorization
from ....functions.field import DifferentialField
from ....runtime.budget import budget
from ....runtime.errors import Pole, UndecidedError
from ....solution.answer import constants_in
from ....solution.forms.constants import Shortening
from ....solution.forms.levels import is_only_added
from ....solution.forms.measuring import LEAST_GAIN
from .branches import Values, value_at
from .flow import Path
from .ranking import count_radicals, written_size

# The work for one branch: a few tenths of a second.
_WORK = 300_000
# The signs of so many constants are tried, to see that two branches are one family.
_MAX_SIGNS = 4


def with_short_constants(field: DifferentialField, values: Sequence[TowerElement]) -> list[TowerElement]:
    """
    Return some functions after the changes of constants that shorten one of them, and all of them together.

    EXAMPLES::

        sage: from sage_aode.problems.systems.nonlinear.constants import with_short_constants
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(with_short_constants(E.field, [E("x + 2*c + 1"), E("x^2/(x + 2*c + 1) - 3*d")]))
        [c + x, d + x^2/(c + x)]
    """
    values = list(values)
    with suppress(UndecidedError, Pole), budget(_WORK):
        for position in range(len(values)):
            shortening = Shortening(field, values[position:] + values[:position], field.size)
            shortening.shorten(constants_in(field, values[position]), may_lose=False)
            changed = shortening.values[-position:] + shortening.values[:-position] if position else shortening.values
            if changed == values or count_radicals(field, changed) > count_radicals(field, values):
                continue
            if written_size(field, changed) < written_size(field, values) - LEAST_GAIN:
                values = changed
    for c in constants_in(field, *values):
        first, *others = (position for position, f in enumerate(values) if field.involves(f, c))
        f = values[first]
        if not others and is_only_added(field, f, c):
            values[first] = f + (1 - f.derivative(c)) * variable(c)
    return values


def differ_by_signs(field: DifferentialField, first: Sequence[TowerElement], second: Sequence[TowerElement]) -> bool:
    """Try to show that two branches are one family: that other signs of the constants turn one into the other."""
    old, new = constants_in(field, *first), constants_in(field, *second)
    if len(old) != len(new) or len(old) > _MAX_SIGNS:
        return False
    for signs in product((1, -1), repeat=len(old)):
        change = {c: sign * variable(other) for c, other, sign in zip(old, new, signs)}
        with suppress(Pole):
            if all(field.substitute(f, change, literal=True) == field.reduced(g) for f, g in zip(first, second)):
                return True
    return False


def holds_all_solutions(field: DifferentialField, rates: Values, path: Path) -> bool:
    """
    Try to prove that each solution of a system is a member of a family.

    If the rates and the family are entire, a solution is known by its state at 0. The constants reach all states there
    if the variables can be put in an order in which each adds a new constant, times a factor without zeros.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: [ODE(text).solve().is_complete() for text in ("x' = x*y, y' = 1", "x' = x*y + 1, y' = 0")]
        [True, False]
    """
    functions = [*rates.values(), *path.values.values()]
    if (
        not path.is_explicit
        or not rates.keys() <= path.values.keys()
        or not all(_is_entire(field, f) for f in functions)
    ):
        return False
    waiting = [value_at(field, path.values[name], {X: number(0)}) for name in rates]
    chosen: set[str] = set()
    for _ in rates:
        for f in waiting:
            new = [c for c in constants_in(field, f) if c not in chosen]
            if len(new) == 1 and field.kernels(f, *new) == new and _is_unit(field, f.derivative(*new)):
                chosen.update(new)
                waiting.remove(f)
                break
    return not waiting


def _is_entire(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether a function is a polynomial in exponentials of such functions, and in their reciprocals."""
    if not constants_in(field, f) and field.is_constant(f):
        return True
    for name in f.names() & field.generators.keys():
        if field.kind(name) != EXP or not _is_entire(field, field.argument(name)):
            return False
    return _is_unit(field, f.below())


def _is_unit(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether a function is a nonzero product of exponentials and of a constant that is not arbitrary."""
    if not f or (field.is_constant(f) and not constants_in(field, f)):
        return bool(f)
    return all(field.kind(p.single_name()) == EXP for p, _ in factorization(f)[1])
