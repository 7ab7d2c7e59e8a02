"""
Putting values into an element, or moving it to another field, without changing what its functions mean.

The methods substitute with :class:`~sage_aode.functions.field.Substitution`, which may move a root or a logarithm to
any branch. That will not do for a problem or for a verified solution, in which every function is the principal one.
"""

from __future__ import annotations

from collections.abc import Mapping

from ..algebra.names import NEW
from ..algebra.tower import TowerElement, number, variable
from .factors import is_number
from .field import DifferentialField, Generator, Infinite


class PrincipalSubstitution:
    """
    Carries elements from one field to another, which may be the same, and puts values for some of their variables.

    A function whose arguments change is brought to its normal form on the principal branch, so that exp(2 log(x))
    becomes x^2. With ``as_written`` it is only applied to its new arguments. That keeps every identity that the old
    generators had, but may leave new ones unseen.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.carrying import PrincipalSubstitution
        sage: problem = ODE("y' = x^a")._problem()
        sage: PrincipalSubstitution(problem.field, problem.field, {"a": number(2)})(problem.equation)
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


def with_values(field: DifferentialField, f: TowerElement, values: Mapping[str, TowerElement]) -> TowerElement:
    """Put values for some variables or generators into an element, on the principal branches."""
    return PrincipalSubstitution(field, field, values)(f)
