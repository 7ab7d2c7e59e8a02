"""A system of first order, the paths that solve it, and the way back from a simpler system."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from ....algebra.names import X
from ....algebra.tower import TowerElement, number, variable
from ....functions.field import DifferentialField
from ....functions.polynomial_roots import vanishes
from ....runtime.errors import Pole
from ....runtime.limits import Limits
from ....solution.answer import Step
from .branches import Values, analytic_root, composed, continued, has_values, square_roots, value_at

# So many square roots get each of their signs tried; every further one would double the work.
_MAX_SIGNS = 3


class Flow(NamedTuple):
    """
    The equations z' = ``rates[z]`` in the time X. New variables take over the names of those that they replace.

    - ``start`` -- the values of X and of the variables in an initial value problem; else it is empty
    - ``meanings`` -- X and each variable in the user's terms, for the steps; a mere parameter has none
    - ``has_typed_roots`` -- whether the user's equations hold square roots
    """

    field: DifferentialField
    limits: Limits
    rates: Values
    start: Values
    meanings: Values
    has_typed_roots: bool

    def derivative(self, f: TowerElement) -> TowerElement:
        """Return the derivative of a function along the solutions."""
        return self.field.along(f, {X: number(1), **self.rates})

    def variables_in(self, *values: TowerElement) -> list[str]:
        """Return the variables that occur in some functions."""
        present = self.field.names(*values)
        return [name for name in self.rates if name in present]

    def with_rates(self, rates: Values) -> Flow:
        """Return a flow in some of the same variables."""
        start = {name: value for name, value in self.start.items() if name == X or name in rates}
        return self._replace(rates=rates, start=start)

    def with_values(self, values: Values) -> Flow:
        """Return the flow with functions put into its rates. Its start must be that of their variables."""
        rates = {}
        for name, rate in self.rates.items():
            rate = composed(self.field, rate, values)
            rates[name] = continued(self.field, rate, self.start, keep_periodic=self.has_typed_roots)
        return self._replace(rates=rates)

    def only(self, names: Iterable[str]) -> Flow:
        """Return the flow of some variables."""
        return self.with_rates({name: self.rates[name] for name in names})

    def without(self, *names: str) -> Flow:
        """Return the flow of the other variables, whose rates may still hold these."""
        return self.only(name for name in self.rates if name not in names)

    def at_start(self, f: TowerElement) -> TowerElement:
        """Return the initial value of a function, or raise NotAnalytic."""
        return value_at(self.field, f, self.start)

    def meaning(self, f: TowerElement) -> TowerElement | None:
        """Return a function in the user's terms, or None if it holds a mere parameter."""
        names = self.field.names(f) & {X, *self.rates}
        if not names <= self.meanings.keys():
            return None
        changed = {name: self.meanings[name] for name in names if self.meanings[name] != variable(name)}
        return self.field.substitute(f, changed, literal=True)

    def meanings_with(self, new: Mapping[str, TowerElement | None]) -> Values:
        """Return the meanings once some names stand for these functions of the old variables, or for a parameter."""
        meanings = {name: f for name, f in self.meanings.items() if name not in new}
        for name, f in new.items():
            meaning = None if f is None else self.meaning(f)
            if meaning is not None:
                meanings[name] = meaning
        return meanings

    def told(self, text: str, **data: TowerElement) -> tuple[Step, ...]:
        """Return a step about some functions, if they can be said in the user's terms."""
        meanings = {key: meaning for key, f in data.items() if (meaning := self.meaning(f)) is not None}
        if len(meanings) < len(data):
            return ()
        return (Step(text, meanings),)


class Path(NamedTuple):
    """
    The time X and each variable of a flow, as functions of a parameter that is called X too.

    In an initial value problem, the ``origin`` is the parameter at the start.
    """

    values: Values
    origin: TowerElement | None = None
    steps: tuple[Step, ...] = ()

    @property
    def is_explicit(self) -> bool:
        """Whether the parameter is the time."""
        return self.values[X] == variable(X)


# Returns the branches of the general solution of a flow, or the solution with its start. An empty list proves nothing.
Solver = Callable[[Flow], list[Path]]
# One way to solve a flow, which has yet to be tried.
Attempt = Callable[[], list[Path]]


def explicit_path(flow: Flow, values: Values, steps: tuple[Step, ...] = ()) -> Path:
    """Return the path on which the variables are these functions of the time."""
    return Path({X: variable(X), **values}, flow.start.get(X), steps)


def by_simpler_flow(solve: Solver, flow: Flow, simpler: Flow, old: Values, steps: tuple[Step, ...]) -> list[Path]:
    """Solve a flow by way of a simpler one, given the ``old`` variables that are not simply kept in the new ones."""
    return carried_back(flow, solve(simpler), old, steps)


def carried_back(flow: Flow, paths: Iterable[Path], old: Values, steps: tuple[Step, ...]) -> list[Path]:
    """Return the paths of a flow, given paths in other variables and the ``old`` variables in terms of those."""
    functions = {name: old.get(name, variable(name)) for name in (X, *flow.rates)}
    images = (_image(flow, path, functions) for path in paths)
    return [image._replace(steps=steps + image.steps) for image in images if image is not None]


def _image(flow: Flow, path: Path, functions: Values) -> Path | None:
    """Put a path into some functions. The start decides the signs of their roots, and without one the equations do."""
    field = flow.field
    if path.origin is not None:
        point = {X: path.origin}
        values = {name: continued(field, composed(field, f, path.values), point) for name, f in functions.items()}
        return path._replace(values=values) if has_values(field, values, point, flow.start) else None
    moving = {name: value for name, value in path.values.items() if value != variable(name)}
    roots = _moving_roots(field, functions.values(), moving)
    for given in _with_signs(field, roots, moving):
        with suppress(Pole):
            image = path._replace(values={name: composed(field, f, given) for name, f in functions.items()})
            if not roots or _solves(flow, image):
                return image
    return None


def _moving_roots(field: DifferentialField, functions: Iterable[TowerElement], values: Values) -> list[str]:
    return [name for name in square_roots(field, *functions) if field.depends(name, *values)][:_MAX_SIGNS]


def _with_signs(field: DifferentialField, roots: Sequence[str], values: Values) -> Iterator[Values]:
    """Yield the values together with those of some roots, for all signs."""
    for signs in product((1, -1), repeat=len(roots)):
        given = dict(values)
        for name, sign in zip(roots, signs):
            given[name] = sign * analytic_root(field, composed(field, field.argument(name), given))
        yield given


def _solves(flow: Flow, path: Path) -> bool:
    """Try to prove that a path solves a flow, for some signs of the roots in that."""
    field = flow.field
    speed = field.derivative(path.values[X], X)
    slopes = {name: field.derivative(path.values[name], X) for name in flow.rates}
    for given in _with_signs(field, _moving_roots(field, flow.rates.values(), path.values), path.values):
        if all(vanishes(field, slopes[name] - speed * composed(field, f, given)) for name, f in flow.rates.items()):
            return True
    return False
