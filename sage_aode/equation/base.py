"""What an equation is: its polynomial, its geometry, and how it prints and compares."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from sage.all import AffineSpace, PolynomialRing

from ..algebra.extension import absolute_factor
from ..algebra.factorization import factors
from ..algebra.family import Family
from ..algebra.jets import constants_of, normalized, order_of
from ..algebra.names import T, X, Y, Z, jet, jets, sage_jet_names
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, with_variables
from ..functions.field import DifferentialField
from ..functions.view import View
from ..geometry.resolution import genus_and_components
from ..objects.certificate import Certificate
from ..objects.solution import Solution
from ..objects.steps import sentence
from ..objects.typeset import Typeset
from ..rational.members import function_of
from ..runtime.limits import Limits
from ..runtime.sage_bases import Element
from ..runtime.time_limit import bounded
from ..writing.constants import Constants
from ..writing.differential_polynomial import polynomial_text
from ..writing.embedding import Embedding, fresh_names, symbol
from ..writing.radicals import radical_roots
from ..writing.rational_function import short_expression
from ..writing.symbols import unknown_function
from .checking import solves
from .setting import Setting

_ON_CURVE = "it is a branch of an algebraic curve that solves the equation"


class EquationBase(Element):
    """The methods that do not solve. ``_polynomial`` is normalized, in the internal names."""

    def __init__(self, parent: Any, polynomial: TowerElement) -> None:
        Element.__init__(self, parent)
        self._polynomial = polynomial
        self._base: Constants = parent._constants
        self._names: tuple[str, str] = parent._variables

    def _setting(self, limits: Limits) -> Setting:
        field = DifferentialField()
        return Setting(field, self._view(field).lower(self._polynomial), self._names, limits)

    def _view(self, field: DifferentialField) -> View:
        return View.of_numbers(
            field, self._base.numbers, [] if self._base.generator is None else [self._base.generator]
        )

    def _like(self, polynomial: TowerElement) -> Any:
        """Return the equation of another polynomial over the same constants."""
        if polynomial is self._polynomial:
            return self
        return self.parent().element_class(self.parent(), normalized(polynomial))

    def _jet_names(self) -> dict[str, str]:
        return sage_jet_names(self._names, self.order(), self._base.parameters)

    @cached_property
    def _embedding(self) -> Embedding:
        return self._base.embedding.named(self._jet_names())

    @cached_property
    def _factors(self) -> list[TowerElement]:
        """The distinct irreducible factors, with or without derivatives."""
        found = factors(self._polynomial, *jets(self.order())[::-1], X)
        return [self._polynomial] if [k for _, k in found] == [1] else [normalized(factor) for factor, _ in found]

    def _first_order_factor(self, method: str) -> TowerElement:
        """Return the one factor that holds a derivative, for a method that needs order 1."""
        self._require_first_order(method)
        return self._only_factor(method)

    def _only_factor(self, method: str) -> TowerElement:
        """Return the one factor that holds the highest derivative."""
        found = [factor for factor in self._factors if order_of(factor) == self.order()]
        if len(found) > 1:
            raise ValueError(
                f"the equation has {len(found)} factors with a derivative: call {method}() on each of its "
                "irreducible_components(), or use solve()"
            )
        return found[0]

    def _require_first_order(self, method: str) -> None:
        if self.order() > 1:
            raise NotImplementedError(
                f"{method}() takes equations of order 1, but this one has order {self.order()}; solve() takes any"
            )

    def _solutions(self, kind: str, family: Family) -> list[Solution]:
        """Return a rational family and its conjugates."""
        return Solution._of(kind, self._names, family, self._embedding)

    def _curve_solutions(self, kind: str, curve: TowerElement) -> list[Solution]:
        """Return the branches of an irreducible polynomial in X and Y: rational, by radicals, or one implicit."""
        curve = with_variables(constants_of(curve), X, Y)(curve)
        part = absolute_factor(curve, X, Y)
        if part.degree(Y) == 1:
            return self._solutions(kind, Family(function_of(part)))
        exponents = [k for (k,) in curve.terms(Y)]
        if max(exponents) <= 2 * math.gcd(*exponents):
            coefficients = [
                short_expression(curve.coefficient(Y, k), self._embedding) for k in range(max(exponents) + 1)
            ]
            domain = "where the radicands are not zero, on any branch of the roots"
            return [
                Solution(kind, self._names, root, domain=domain, steps=[sentence(_ON_CURVE)])
                for root in radical_roots(coefficients) or []
            ]
        return [Solution(kind, self._names, self._embedding(curve) == 0, steps=[sentence(_ON_CURVE)])]

    def _certificate(self, reason: Reason) -> Certificate:
        parameter = next(fresh_names([*self._names, *self._base.parameters], "tsw"))
        if self._base.parameters:
            reason = reason.after(f"Let {', '.join(self._base.parameters)} be generic.")
        return Certificate._of(reason, self._embedding.named({T: parameter}))

    def order(self) -> int:
        """
        Return the order of the highest derivative.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'' = 6y^2 + x").order()
            2
        """
        return order_of(self._polynomial)

    def degree(self) -> int:
        """
        Return the degree in the highest derivative.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^3 = y^5").degree()
            3
        """
        return self._polynomial.degree(jet(self.order()))

    def parameters(self) -> tuple[Any, ...]:
        """
        Return the parameters that occur. All results are for generic values of them.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = k*y^2 - g").parameters()
            (g, k)
        """
        return tuple(symbol(name) for name in self._base.parameters if self._polynomial.involves(name))

    def _sage_polynomial(self, f: TowerElement) -> Any:
        names = self._jet_names()
        # Singular's rings with parameters divide wrongly in Sage 9.5.
        options = {"implementation": "generic"} if self._base.parameters else {}
        ring = PolynomialRing(self.base_ring(), len(names), list(names.values()), **options)
        return self._base.sage_polynomial(f, ring, list(names))

    def defining_polynomial(self) -> Any:
        """
        Return `F` in the ring with generators ``x, y, y1, y2, ...`` for `x, y, y', y'', \\dots`

        Denominators are cleared, and factors in `x` alone are dropped.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'/2 = y/x").defining_polynomial()
            x*y1 - 2*y
        """
        return self._sage_polynomial(self._polynomial)

    def separant(self) -> Any:
        """
        Return the derivative of the defining polynomial by the highest derivative.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 + 3y' - 2y - 3x").separant()
            2*y1 + 3
        """
        return self._sage_polynomial(self._polynomial.derivative(jet(self.order())))

    def is_autonomous(self) -> bool:
        """
        Tell whether the equation is free of `x`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y^2").is_autonomous(), AODE("y' = x").is_autonomous()
            (True, False)
        """
        return not self._polynomial.involves(X)

    def is_irreducible(self) -> bool:
        """
        Tell whether the defining polynomial is irreducible over the field of constants.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = 2").is_irreducible(), AODE("y'^2 = 1").is_irreducible()
            (True, False)
        """
        return self._factors == [self._polynomial]

    def irreducible_components(self) -> list[Any]:
        """
        Return the equations of the irreducible factors that hold a derivative.

        Conjugate factors count as one. A factor without a derivative is no differential
        equation; ``solve()`` and ``rational_solutions()`` list its solutions.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y*y'^2 = y^3").irreducible_components()
            [y' + y = 0, y' - y = 0]
        """
        return [self._like(factor) for factor in self._factors if order_of(factor) > 0]

    def surface(self) -> Any:
        """
        Return the solution surface `F(x, y, y', \\dots) = 0`, a hypersurface in affine space.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = x*y").surface()
            Closed subscheme of Affine Space of dimension 3 over Rational Field defined by:
              -x*y + y1^2
        """
        names = self._jet_names()
        space = AffineSpace(self.base_ring(), len(names), list(names.values()))
        return space.subscheme([self._base.sage_polynomial(self._polynomial, space.coordinate_ring(), list(names))])

    def curve(self) -> Any:
        """
        Return the plane curve `F(y, y') = 0`: over the constants if the equation is autonomous, else over `K(x)`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y^3 + 1").curve()
            Affine Plane Curve over Rational Field defined by -y^3 + y1^2 - 1
            sage: AODE("y'^2 = y^3 + x").curve().base_ring()
            Fraction Field of Univariate Polynomial Ring in x over Rational Field
        """
        self._require_first_order("curve")
        names = self._jet_names()
        extra = {} if self.is_autonomous() else {X: names[X]}
        terms = {
            key[1:]: self._base.sage_function(self._polynomial.coefficient(Y, key[1]).coefficient(Z, key[2]), extra)
            if extra
            else self._base.sage_scalar(value)
            for key, value in self._polynomial.terms(X, Y, Z).items()
        }
        space = AffineSpace(next(iter(terms.values())).parent(), 2, [names[Y], names[Z]])
        return space.curve(space.coordinate_ring()(terms))

    @bounded
    def genus(self, *, timeout: float | None = None, verbose: bool = False) -> int:
        """
        Return the geometric genus of the curve `F(y, y') = 0` over `K(x)`.

        If the curve splits into conjugate components, it is the genus of each.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y^3 + x").genus(), AODE("y'^2 = y^3 + x*y^2").genus()
            (1, 0)
            sage: AODE("y'^2 + y^2").genus()
            0
        """
        return genus_and_components(self._first_order_factor("genus"), Y, Z)[0]

    def is_solution(self, candidate: Any) -> bool:
        """
        Tell whether a function solves the equation, for generic values of any other symbols in it.

        INPUT:

        - ``candidate`` -- a solution, a symbolic expression, or a rational function as text or in a Sage ring

        The candidate is put into a differential field, where ``True`` is exact; with radicals or logarithms it means
        that the formula is a solution in some region. ``False`` is exact for a rational function, and for any other
        needs a residual that is provably not zero at points all over the plane. Otherwise it is undecided.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: F = AODE("y'^2 = 4y")
            sage: F.is_solution("(x + c)^2"), F.is_solution(x^3)
            (True, False)
            sage: AODE("y' = 1 + y^2").is_solution(tan(x))
            True
        """
        return solves(self._setting(Limits()), candidate)

    def _repr_(self) -> str:
        return polynomial_text(self._polynomial, self._embedding, False) + " = 0"

    def _latex_(self) -> str:
        return polynomial_text(self._polynomial, self._embedding, True) + " = 0"

    _repr_latex_ = Typeset._repr_latex_

    def _symbolic_(self, ring: Any) -> Any:
        x = symbol(self._names[0])
        y = unknown_function(self._names[1])(x)
        return ring(self._embedding(self._polynomial, {jet(k): y.diff(x, k) for k in range(self.order() + 1)}) == 0)

    def __eq__(self, other: object) -> bool:
        """Compare up to a constant factor, whatever the fields of constants."""
        if not isinstance(other, EquationBase) or self._names != other._names or self.order() != other.order():
            return False
        if self._base is other._base:
            return bool(self._polynomial == other._polynomial)
        base = self._base.join(other._base)
        return bool(
            normalized(base.adopt(self._polynomial, self._base))
            == normalized(base.adopt(other._polynomial, other._base))
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self._names, frozenset(self._polynomial.terms(X, *jets(self.order())))))
