"""
Putting values into an element, or moving it to another field, without changing what its functions mean.

The methods substitute with :class:`~sage_aode.functions.field.Substitution`, which may move a root or a logarithm to
any branch. That will not do for a problem or for a verified solution, in which every function is the principal one.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import lcm

from ..algebra.names import NEW, X
from ..algebra.tower import TowerElement, number, variable
from ..functions import Radical, is_number, principal_root
from ..functions.field import DifferentialField, Generator, Infinite
from ..local.expansion import Germ, NotAnalytic
from .problem import Condition, End, Problem


class Carrier:
    """
    Carries elements from one field to another, which may be the same, and puts values for some of their variables.

    A function whose arguments change is brought to its normal form on the principal branch, so that exp(2 log(x))
    becomes x^2. With ``as_written`` it is only applied to its new arguments. That keeps every identity that the old
    generators had, but may leave new ones unseen.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.solution.carrying import Carrier
        sage: problem = ODE("y' = x^a")._problem()
        sage: Carrier(problem.field, problem.field, {"a": number(2)})(problem.equation)
        -x_^2 + y1_
    """

    def __init__(
        self,
        source: DifferentialField,
        target: DifferentialField,
        values: Mapping[str, TowerElement] | None = None,
        as_written: bool = False,
    ) -> None:
        self.source = source
        self.target = target
        self.values = dict(values or {})
        self.as_written = as_written
        self._images = dict(self.values)

    def __call__(self, f: TowerElement) -> TowerElement:
        f = self.source.reduced(f)
        images = {}
        for name in self.source.by_age(filter(self._moves, f.names())):
            try:
                images[name] = self.image(name)
            except Infinite:
                # A sine is a rational function of a tangent, and has a value where the tangent has a pole.
                f = f.substitute({name: 1 / variable(NEW)}).substitute({NEW: number(0)})
        if not images:
            return f
        return self.target.reduced(f.substitute(images))

    def _moves(self, name: str) -> bool:
        """Tell whether a variable or a generator has an image other than itself."""
        if name in self.values:
            return True
        if name not in self.source.generators:
            return False
        return self.source is not self.target or self.source.depends(name, *self.values)

    def image(self, name: str) -> TowerElement:
        """Return the image of a variable or of a generator."""
        if not self._moves(name):
            return variable(name)
        if name not in self._images:
            kind, arguments = self.source.generators[name]
            self._images[name] = self._applied(Generator(kind, tuple(map(self, arguments))))
        return self._images[name]

    def _applied(self, generator: Generator) -> TowerElement:
        """Return a function of arguments that have been carried already."""
        kind, arguments = generator
        # At 0 and at 1, functions have their poles and their rational values; those must show in any case.
        if arguments[0].rational() in (0, 1):
            return kind.principal(self.target, *arguments)
        if self.as_written or (kind.is_single_valued and self._would_take_root(arguments[0])):
            return self.target.adjoin(kind, *arguments)
        return kind.principal(self.target, *arguments)

    def _would_take_root(self, argument: TowerElement) -> bool:
        """The normal form of exp(log(u)/2), or of tan(arctan(u)/2), holds a root whose branch is not kept."""
        field = self.target
        for name in argument.names() & field.generators.keys():
            kind = field.generators[name].kind
            if kind.is_single_valued or field.degree(name) or is_number(field, variable(name)):
                continue
            weight = argument.derivative(name).rational()
            if weight is not None and weight.denominator() > 1:
                return True
        return False

    def problem(self, problem: Problem) -> Problem:
        """Carry the equations and the conditions of a problem."""
        principal = set(self.target.principal)
        equations = tuple(map(self, problem.equations))
        # As in a problem that has just been read, the check may try other branches of the functions in the equations.
        self.target.principal = principal
        conditions = tuple(map(self._condition, problem.conditions))
        return Problem(self.target, equations, problem.variable, problem.unknowns, conditions)

    def _condition(self, condition: Condition) -> Condition:
        terms = []
        for term in condition.terms:
            place = term.place if isinstance(term.place, End) else self(term.place)
            terms.append(term._replace(weight=self(term.weight), place=place))
        return Condition(tuple(terms), self(condition.value))


class LocalVariable(Carrier):
    """
    Writes functions of x in the variable h with x = x0 + h^index, or with x = 1/h^index if the point is None.

    The name X then stands for h, which is small and positive. So the principal root of h^2 w is h times that of w, and
    a function with a branch point at x0 becomes analytic in h.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.solution.carrying import LocalVariable
        sage: problem = ODE("y' = sqrt(x - 1)")._problem()
        sage: LocalVariable(problem.field, number(1), 2)(problem.equation)
        -x_ + y1_
    """

    def __init__(self, field: DifferentialField, point: TowerElement | None, index: int) -> None:
        h = variable(X)
        self.index = index
        self.x = h**-index if point is None else point + h**index
        super().__init__(field, field, {X: self.x}, as_written=True)

    def derivative(self, f: TowerElement) -> TowerElement:
        """Differentiate a function of h by x."""
        return self.target.derivative(f, X) / self.x.derivative(X)

    def _applied(self, generator: Generator) -> TowerElement:
        kind, (argument, *_) = generator
        if isinstance(kind, Radical) and self.target.order(argument) < 0:
            order = order_at_zero(self.target, argument)
            if order != 0 and order % kind.order == 0:
                h = variable(X)
                return h ** (order // kind.order) * principal_root(self.target, argument / h**order, kind.order)
        return super()._applied(generator)


def order_at_zero(field: DifferentialField, f: TowerElement) -> int:
    """Return the exponent of the first term of a nonzero function of x at 0; raise NotAnalytic if it has none."""
    if not field.functions(f):
        return min(f.cleared().rows(X))[0] - min(f.below().rows(X))[0]
    return Germ(field, {X: [number(0), number(1)]}).series(f, 1)[0]


def ramification_index(field: DifferentialField, point: TowerElement | None, *values: TowerElement) -> int:
    """Return an index for a :class:`LocalVariable` that removes the branch points of the roots in some elements."""
    index = 1
    for name in field.functions(*values):
        kind, (argument, *_) = field.generators[name]
        if isinstance(kind, Radical) and field.order(argument) < 0:
            try:
                order = order_at_zero(field, LocalVariable(field, point, index)(argument))
            except NotAnalytic:
                continue
            if order != 0:
                index *= lcm(order, kind.order) // abs(order)
    return index
