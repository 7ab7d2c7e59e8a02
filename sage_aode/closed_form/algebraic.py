"""Whether the general solution is algebraic."""

from __future__ import annotations

from ..algebra.names import T, X
from ..algebra.tower import TowerElement
from . import clocks, search
from .forms import ClosedForm, General, Level, Reversed


def _by_clock(general: General) -> bool | None:
    """A solution and its clock are algebraic over each other and x."""
    if general.time is not None:
        return True if general.time.rest is None and _by_clock(general._replace(time=None)) else None
    for form in general.forms:
        if isinstance(form, (ClosedForm, Reversed)) and (verdict := clocks.is_algebraic(form.clock)) is not None:
            return verdict
        if isinstance(form, Level) and form.integral.rational.involves(T) and form.integral.terms:
            # If there were a rational first integral, each part of this one would be a function of it.
            rational, whole = form.integral.rational, form.integral
            if rational.derivative(X) * whole.derivative(T) != rational.derivative(T) * whole.derivative(X):
                return False
    return None


def is_algebraic(f: TowerElement, general: General | None, degree_bound: int) -> tuple[bool | None, General | None]:
    """Return the verdict or None, for an absolutely irreducible f; and the forms that show a positive one."""
    verdict = None if general is None else _by_clock(general)
    if verdict is not None:
        return verdict, general
    autonomous = search.by_autonomy(f) if f.involves(X) else general
    if autonomous is not None:
        # An exact dy/y' always gets this clock.
        return any(
            isinstance(form, ClosedForm) and isinstance(form.clock, clocks.Sum) for form in autonomous.forms
        ), autonomous
    found = search.by_first_integral(f, degree_bound)
    return (True if found else None), found
