"""
The stretches of the real line on which no switch changes.

A *switch* is an absolute value, a sign, a step or an impulse. On a *stretch*, the argument of each has one sign, so
each can be replaced by the analytic function that it is there. A switch in the unknown is followed along a function.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.names import X, jets
from ..algebra.tower import TowerElement, number
from ..functions import IMPULSE, Switch, switches_in
from ..functions.carrying import PrincipalSubstitution, with_values
from ..functions.field import DifferentialField
from .constants import NotReal, UnknownSign, Unproved
from .line import RealLine
from .paths import Path


class Stretch(NamedTuple):
    """
    A path, and what some ``elements`` are on it.

    Where the zeros of an argument were not found, the path may be too long. The elements are then right as far as the
    functions in ``not_negative`` are so; these may hold the unknown.
    """

    path: Path
    elements: tuple[TowerElement, ...]
    not_negative: tuple[TowerElement, ...] = ()


def on_side(field: DifferentialField, name: str, sign: int) -> PrincipalSubstitution:
    """Return the substitution that replaces a switch by what it is where its argument has a sign."""
    kind = field.generators[name].kind
    assert isinstance(kind, Switch)
    if kind == IMPULSE:
        return PrincipalSubstitution(field, field, {name: number(0)})
    return PrincipalSubstitution(field, field, {name: kind.on_side(sign, field.argument(name))})


def along(field: DifferentialField, f: TowerElement, function: TowerElement) -> TowerElement:
    """Put a function of x for the unknown, and its derivatives for those of the unknown."""
    values = {}
    for name in jets(field.order(f)):
        values[name] = function
        function = field.derivative(function, X)
    return with_values(field, f, values)


def first_stretch(
    line: RealLine, elements: Sequence[TowerElement], path: Path, function: TowerElement | None = None
) -> Stretch:
    """
    Return the first stretch of a path. Without a ``function`` for the unknown, the switches that hold that stay.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.line import RealLine
        sage: from sage_aode.real.paths import RIGHT, Path
        sage: from sage_aode.real.stretches import first_stretch
        sage: E = Example()
        sage: line, path = RealLine(RealConstants(E.field)), Path(number(0), RIGHT)
        sage: stretch = first_stretch(line, [E("abs(y) + unit_step(x - 3)")], path, E("x - 2"))
        sage: stretch.path.end, E.show(stretch.elements)
        (2, [-y])
    """
    field = line.field
    stretch = Stretch(path, tuple(map(field.reduced, elements)))
    while True:
        names = switches_in(field, *stretch.elements)
        in_x = [name for name in names if field.order(field.argument(name)) < 0]
        if in_x:
            stretch = _with_switch_settled(line, stretch, in_x[0], field.argument(in_x[0]))
        elif names and function is not None:
            argument = along(field, field.argument(names[0]), function)
            stretch = _with_switch_settled(line, stretch, names[0], argument)
        else:
            return stretch


def _with_switch_settled(line: RealLine, stretch: Stretch, name: str, argument: TowerElement) -> Stretch:
    field = line.field
    is_in_unknown = field.order(field.argument(name)) >= 0
    if field.kind(name) == IMPULSE:
        if is_in_unknown:
            raise Unproved("an impulse may depend on the variable, but not on the unknown")
        sign, stretch = 1, stretch._replace(path=line.while_nonzero(argument, stretch.path))
    else:
        known = stretch.not_negative
        sign, stretch = while_signed(line, stretch, argument, may_split=not is_in_unknown)
        typed = field.argument(name)
        if stretch.not_negative != known and field.order(typed) == 0 and field.size(typed) < field.size(argument):
            stretch = stretch._replace(not_negative=(*known, sign * typed))
    return stretch._replace(elements=tuple(map(on_side(field, name, sign), stretch.elements)))


def while_signed(line: RealLine, stretch: Stretch, f: TowerElement, may_split: bool = False) -> tuple[int, Stretch]:
    """
    Return the sign of a function after the start of a stretch, and the part of that on which it keeps the sign.

    With ``may_split``, a zero whose place depends on the signs of parameters raises the error that asks for cases.
    """
    try:
        sign, path = line.first_sign(f, stretch.path)
    except NotReal:
        raise
    except Unproved as error:
        if may_split and isinstance(error, UnknownSign):
            raise
        sign = line.sign_at_start(f, stretch.path)
        return sign, stretch._replace(not_negative=(*stretch.not_negative, sign * f))
    return sign, stretch._replace(path=path)
