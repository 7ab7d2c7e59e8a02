"""A system of first order, the paths that solve it, and the way back from a simpler system."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ....algebra.names import X
from ....algebra.tower import TowerElement, number, variable
from ....functions import Radical, root
from ....functions.ansatz import algebraic_monomials
from ....functions.carrying import with_values
from ....functions.field import DifferentialField
from ....functions.polynomial_roots import vanishes
from ....local.expansion import Germ, NotAnalytic
from ....runtime.errors import Pole
from ....runtime.limits import Limits
from ....solution.answer import Step

Values = dict[str, TowerElement]

# So many square roots get each of their signs tried; every further one would double the work.
_MAX_SIGNS = 3


class Flow(NamedTuple):
    """
    The equations z' = ``rates[z]`` in the time X. New variables take over the names of those that they replace.

    - ``start`` -- the values of X and of the variables in an initial value problem; else it is empty
    - ``meanings`` -- X and each variable in the user's terms, for the steps; a mere parameter has none
    """

    field: DifferentialField
    limits: Limits
    rates: Values
    start: Values
    meanings: Values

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


def value_at(field: DifferentialField, f: TowerElement, point: Values) -> TowerElement:
    """Return the value of a function at a point, on the principal branches, or raise NotAnalytic."""
    germ = Germ(field, {name: [value, number(1)] for name, value in point.items()})
    return field.reduced(germ.value(germ.with_finite_tangents(f)))


def has_values(field: DifferentialField, functions: Values, point: Values, wanted: Values) -> bool:
    """Try to prove that some functions are analytic at a point, and have the wanted values there."""
    try:
        return all(vanishes(field, value_at(field, f, point) - wanted[name]) for name, f in functions.items())
    except (NotAnalytic, Pole):
        return False


def has_start(flow: Flow, path: Path) -> bool:
    """Try to prove that a path passes through the start of a flow, if that has one."""
    if path.origin is None:
        return True
    return has_values(flow.field, path.values, {X: path.origin}, flow.start)


def by_simpler_flow(solve: Solver, flow: Flow, simpler: Flow, old: Values, steps: tuple[Step, ...]) -> list[Path]:
    """Solve a flow by way of a simpler one, given the ``old`` variables that are not simply kept in the new ones."""
    return carried_back(flow, solve(simpler), old, steps)


def carried_back(flow: Flow, paths: Iterable[Path], old: Values, steps: tuple[Step, ...]) -> list[Path]:
    """Return the paths of a flow, given paths in other variables and the ``old`` variables in terms of those."""
    field = flow.field
    functions = {name: old.get(name, variable(name)) for name in (X, *flow.rates)}
    found = []
    for path in paths:
        moving = {name: value for name, value in path.values.items() if value != variable(name)}
        roots = _square_roots(field, old.values(), moving)
        for given in _with_signs(field, roots, moving):
            try:
                values = {name: _composed(flow, f, given) for name, f in functions.items()}
            except Pole:
                continue
            image = Path(values, path.origin, (*steps, *path.steps))
            if has_start(flow, image) and (not roots or _solves(flow, image)):
                found.append(image)
                break
    return found


def _composed(flow: Flow, f: TowerElement, values: Values) -> TowerElement:
    """Put values into a function. With a start the branches matter; without one, any will do."""
    if flow.start:
        return with_values(flow.field, f, values)
    return flow.field.substitute(f, values)


def _square_roots(field: DifferentialField, functions: Iterable[TowerElement], moving: Values) -> list[str]:
    roots = [name for name in field.functions(*functions) if isinstance(field.kind(name), Radical)]
    return [name for name in roots if field.degree(name) == 2 and field.depends(name, *moving)][:_MAX_SIGNS]


def _with_signs(field: DifferentialField, roots: Sequence[str], values: Values) -> Iterator[Values]:
    """Yield the values together with those of some roots, which are continued through their zeros, for all signs."""
    for signs in product((1, -1), repeat=len(roots)):
        given = dict(values)
        for name, sign in zip(roots, signs):
            given[name] = sign * _analytic_root(field, field.substitute(field.argument(name), given))
        yield given


def _analytic_root(field: DifferentialField, u: TowerElement) -> TowerElement:
    """Return a square root, without a new radical if the functions in u have one: that of 1 - sn^2 is cn."""
    known = [name for name in field.generators if field.degree(name) == 2 and field.depends(name, X)]
    related = [name for name in known if not field.names(field.modulus(name)).isdisjoint(field.functions(u))]
    related = [name for name in related if not isinstance(field.kind(name), Radical)]
    candidates = [m * root(field, field.reduced(u / m**2), 2) for m in algebraic_monomials(field, related[:_MAX_SIGNS])]
    return min(candidates, key=lambda f: len(_square_roots(field, [f], {X: f})))


def _solves(flow: Flow, path: Path) -> bool:
    """Try to prove that a path solves a flow, for some signs of the roots in that."""
    field = flow.field
    speed = field.derivative(path.values[X], X)
    slopes = {name: field.derivative(path.values[name], X) for name in flow.rates}
    for given in _with_signs(field, _square_roots(field, flow.rates.values(), path.values), path.values):
        if all(vanishes(field, slopes[name] - speed * field.substitute(f, given)) for name, f in flow.rates.items()):
            return True
    return False
