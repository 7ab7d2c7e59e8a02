"""Invariant algebraic curves of planar systems, as users hold them."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.all import latex

from ..algebra.names import C, S, T, X
from ..algebra.tower import TowerElement
from ..algebra.types import Expression
from ..geometry.resolution import genus_and_components
from ..planar.solutions import OnCurve, degree_obstruction, solution_on_curve
from ..planar.vector_field import VectorField, total_degree
from ..runtime.time_limit import bounded
from .certificate import Certificate
from .ground_field import GroundField, plain_values, values_from_plain
from .typeset import Typeset


class InvariantCurve(Typeset):
    """
    An absolutely irreducible curve `G = 0` with `P G_s + Q G_t = K G`, or a family of them with one constant.

    A member of a family is irreducible for all but finitely many values of the constant.

    EXAMPLES::

        sage: from sage_aode import PlanarSystem
        sage: curve = PlanarSystem("s*t", "s + t^2").invariant_curves(2)[-1]; curve
        (t^2 + 2*s)*c + s^2 = 0
        sage: curve.cofactor(), curve.constants()
        (2*t, (c,))
    """

    def __init__(self, system: tuple[TowerElement, ...], polynomial: TowerElement, ground: GroundField) -> None:
        cofactor = VectorField.of_system(*system).cofactor(polynomial)
        if cofactor is None:
            raise ArithmeticError("a computed curve is not invariant; please report it")
        self._system, self._polynomial, self._cofactor, self._ground = system, polynomial, cofactor, ground
        self._free = (C,) if polynomial.involves(C) else ()

    def polynomial(self) -> Any:
        """
        Return `G`, in a polynomial ring over ``QQ`` or a number field.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: [curve.polynomial() for curve in PlanarSystem("s^2 - 2", "t").invariant_curves(1)]
            [s + (-sqrt2), s + sqrt2, t]
        """
        return self._ground.polynomials([self._polynomial], (S, T, *self._free))[0]

    def cofactor(self) -> Any:
        """
        Return `K`, for the ``polynomial_system()`` of the system.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s*t", "s + t^2").invariant_curve("s").cofactor()
            t
        """
        return self._ground.polynomials([self._cofactor], (S, T, *self._free * self._cofactor.involves(C)))[0]

    def degree(self) -> int:
        """
        Return the total degree of `G`.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: [curve.degree() for curve in PlanarSystem("s", "5t").invariant_curves(5)]
            [1, 1, 5]
        """
        return int(total_degree(self._polynomial))

    def constants(self) -> tuple[Expression, ...]:
        """
        Return the constant of a family, in a tuple; for a single curve, the empty tuple.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: [curve.constants() for curve in PlanarSystem("s", "2t").invariant_curves(2)]
            [(), (), (c,)]
        """
        return self._ground.symbols(self._free)

    @bounded
    def genus(self, *, timeout: float | None = None, verbose: bool = False) -> int:
        """
        Return the geometric genus; for a family, that of its general member.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("2t", "3s^2").invariant_curve("t^2 - s^3 - c").genus()
            1
        """
        return 0 if self.degree() < 3 else genus_and_components(self._polynomial, S, T)[0]

    @cached_property
    def _steps(self) -> tuple[OnCurve, GroundField, Certificate | None]:
        steps = solution_on_curve(self._system[0], self._system[1], self._polynomial)
        ground = self._ground.branches(*(f.parent() for f in steps.parametrization))[0].with_fresh_names([T], "TUV")
        return steps, ground, None if steps.reason is None else ground.certificate(steps.reason)

    def _refutation(self) -> Certificate | None:
        """For the general integral curve, return why the solution on it is not rational, if it is not."""
        # Where parametrizing is cheap, its steps say more than the series does.
        is_graph = min(self._polynomial.degree(S), self._polynomial.degree(T)) <= 1
        is_hard = not is_graph and (self.degree() > 2 or bool(self._ground.base.parameters))
        if is_hard and (reason := degree_obstruction(self._system[0], self._system[1], self.degree())):
            return self._ground.certificate(reason)
        return self._steps[2]

    def _functions(self, values: Any, variable: str) -> Any:
        return self._steps[1].functions(values, (variable, *self._free)) if values else None

    @bounded
    def parametrization(self, *, timeout: float | None = None, verbose: bool = False) -> tuple[Any, ...] | None:
        """
        Return a proper parametrization `(s(T), t(T))`; ``None`` proves that the curve is not rational.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s*t", "s + t^2").invariant_curve("t^2 + 2s").parametrization()
            (-1/2*T^2, T)
        """
        return self._functions(self._steps[0].parametrization, T)

    @bounded
    def speed(self, *, timeout: float | None = None, verbose: bool = False) -> Any:
        """
        Return the right side of `T' = g(T)`, the system in terms of :meth:`parametrization`.

        It is ``None`` if the curve is not rational, or if the system is not defined on it.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s*t", "s + t^2").invariant_curve("t^2 + 2s").speed()
            1/2*T^2
        """
        speed = self._steps[0].speed
        return None if speed is None else self._functions([speed], T)[0]

    @bounded
    def reparametrization(self, *, timeout: float | None = None, verbose: bool = False) -> Any:
        """
        Return a Möbius function `T(x)` with `T' = g(T)`; ``None`` proves that there is none.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s*t", "s + t^2").invariant_curve("t^2 + 2s").reparametrization()
            -2/x
        """
        moebius = self._steps[0].moebius
        return None if moebius is None else self._functions([moebius], X)[0]

    @bounded
    def rational_solution(self, *, timeout: float | None = None, verbose: bool = False) -> tuple[Any, ...] | None:
        """
        Return the rational solution `(s(x), t(x))` that runs along the curve, by Ngô's Algorithm 2.

        It is unique up to `x \\mapsto x + k`. ``None`` proves that any rational solution on the curve is constant.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s*t", "s + t^2").invariant_curve("t^2 + 2s").rational_solution()
            (-2/x^2, -2/x)
            sage: PlanarSystem("-t", "s").invariant_curve("s^2 + t^2 - 1").rational_solution() is None
            True
        """
        return self._functions(self._steps[0].solution, X)

    def _expression(self) -> Expression:
        if not self._free:
            return self._ground.expression(self._polynomial)
        first, second = (self._ground.expression(self._polynomial.coefficient(C, k)) for k in range(2))
        is_pencil = self._polynomial.degree(C) == 1
        return first + self.constants()[0] * second if is_pencil else self._ground.expression(self._polynomial)

    def _symbolic_(self, ring: Any) -> Expression:
        return ring(self._expression() == 0)

    def _repr_(self) -> str:
        return f"{self._expression()} = 0" + "".join(f", where {r} = 0" for _, r in self._ground.embedding.unsolved)

    def _latex_(self) -> str:
        return r",\quad ".join(
            f"{latex(e)} = 0" for e in (self._expression(), *(r for _, r in self._ground.embedding.unsolved))
        )

    def __eq__(self, other: object) -> bool:
        """Compare the systems and, up to a constant factor, the polynomials."""
        return isinstance(other, InvariantCurve) and self._ground.same(self._key(), other._ground, other._key())

    def _key(self) -> tuple[TowerElement, ...]:
        terms = self._polynomial.terms(S, T)
        return *self._system, self._polynomial / self._polynomial.parent()(terms[max(terms)])

    def __hash__(self) -> int:
        return hash(frozenset(self._polynomial.terms(S, T)))

    def _plain_(self) -> Any:
        steps = None
        if "_steps" in self.__dict__:
            found, ground, certificate = self._steps
            single = plain_values([f for f in (found.speed, found.moebius) if f is not None])
            lists = plain_values(found.parametrization), single, plain_values(found.solution)
            steps = lists, ground.plain(), certificate and certificate._plain_()
        return plain_values((*self._system, self._polynomial)), self._ground.plain(), steps

    @classmethod
    def _from_plain_(cls, data: Any) -> InvariantCurve:
        p, q, polynomial = values_from_plain(data[0])
        curve = cls((p, q), polynomial, GroundField.from_plain(data[1]))
        if data[2]:
            lists, ground, certificate = data[2]
            point, single, solution = map(values_from_plain, lists)
            speed, moebius = (*single, None, None)[:2]
            found = OnCurve(point, speed, moebius, solution)
            curve.__dict__["_steps"] = (
                found,
                GroundField.from_plain(ground),
                certificate and Certificate._from_plain_(certificate),
            )
        return curve
