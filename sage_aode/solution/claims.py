"""The signs to which an answer confines its claim: those of parameters, of x between two bounds, and of functions."""

from __future__ import annotations

from contextlib import suppress

from ..algebra.names import X
from ..algebra.tower import TowerElement, number, variable
from ..functions import SIGN, factorization
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..real.constants import RealConstants, UnknownSign, Unproved
from ..real.paths import LEFT, RIGHT
from .region import BranchCondition, Region


def not_negative(f: TowerElement) -> BranchCondition:
    """Return the condition f >= 0."""
    return BranchCondition(SIGN, (f,), number(1))


def between(low: TowerElement | None, high: TowerElement | None) -> Region:
    """Return the conditions low <= x <= high; None is no bound."""
    conditions = []
    if low is not None:
        conditions.append(not_negative(variable(X) - low))
    if high is not None:
        conditions.append(not_negative(high - variable(X)))
    return tuple(conditions)


class Contradiction(Unproved):
    """What is assumed of the parameters holds for none of their values."""


class Claims:
    """
    The functions that a region says are not negative.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.claims import Claims, not_negative
        sage: E = Example()
        sage: claims = Claims(E.field, tuple(not_negative(E(f)) for f in ("2 - x", "-3*a", "y + x")))
        sage: constants = claims.constants()
        sage: constants.positive, claims.bound(constants, 1), claims.bound(constants, -1)
        ((-a,), 2, None)
        sage: claims.sign_of(E("-2*x - 2*y")), claims.sign_of(E("y"))
        (-1, None)
    """

    def __init__(self, field: DifferentialField, region: Region) -> None:
        self.field = field
        self.functions = [field.reduced(value * arguments[0]) for kind, arguments, value in region if kind == SIGN]

    def constants(self) -> RealConstants:
        """Return the real constants with what is assumed of the parameters."""
        constants = RealConstants(self.field)
        for f in filter(self.field.is_constant, self.functions):
            with suppress(UnknownSign):
                if constants.sign(f) < 0:
                    raise Contradiction("its conditions do not hold")
                continue
            unit, factors = factorization(f)
            odd = [p for p, exponent in factors if exponent % 2 == 1]
            if len(odd) == 1:
                constants = constants.assuming(unit.sign() * odd[0])
        return constants

    def bound(self, constants: RealConstants, direction: int) -> TowerElement | None:
        """Return the nearest bound for x on the right or on the left."""
        assert direction in (LEFT, RIGHT)
        nearest = None
        for f in self.functions:
            point = linear_value(self.field, f, X)
            is_bound = point is not None and self.field.is_constant(point) and self.field.is_constant(f.below())
            if not is_bound or constants.sign(f.derivative(X)) != -direction:
                continue
            if nearest is None or constants.sign(nearest - point) == direction:
                nearest = point
        return nearest

    def sign_of(self, u: TowerElement) -> int | None:
        """Return the sign of a function that is a rational multiple of one of the claims."""
        for f in self.functions:
            ratio = self.field.reduced(u / f).rational() if f else None
            if ratio:
                return int(ratio.sign())
        return None
