"""The methods of an equation that find rational solutions."""

from __future__ import annotations

from typing import Any

from ..algebra.reason import Reason
from ..certificate import Certificate
from ..rational.general import rational_general_solution
from ..solution import Solution
from ..time_limit import bounded
from .base import EquationBase


class RationalMethods(EquationBase):
    """Rational general, particular, singular and polynomial solutions."""

    def _rational_general(
        self, algorithm: str | None, parametrization: Any = None, degree_bound: Any = None
    ) -> Solution | Certificate:
        if algorithm not in (None, "default", "parametrization", "surface"):
            raise ValueError(f"algorithm must be 'default', 'parametrization' or 'surface', not {algorithm!r}")
        f = self._first_order_factor("rational_general_solution")
        if algorithm == "surface":
            return self._like(f)._by_surface_method(parametrization, degree_bound)
        if parametrization is not None or degree_bound is not None:
            raise ValueError("parametrization and degree_bound go with algorithm='surface'; the others need neither")
        found = rational_general_solution(f, algorithm == "parametrization")
        return self._certificate(found) if isinstance(found, Reason) else self._solutions("general", found)[0]

    @bounded
    def rational_general_solution(
        self, algorithm: str | None = None, parametrization: Any = None, degree_bound: Any = None
    ) -> Solution | None:
        """
        Return the general solution of a first-order equation if it is rational in `x`, and else ``None``.

        ``None`` is proved, over the algebraic closure of the constants;
        :meth:`has_rational_general_solution` gives the proof. If the equation splits
        into conjugate factors, the solution is that of one of them.

        INPUT:

        - ``algorithm`` -- one of

          - ``'default'`` -- decides every equation
          - ``'parametrization'`` -- parametrizes a curve of genus 0 first; for an autonomous
            equation, this is Ngô's Algorithm 1
          - ``'surface'`` -- RATSOLVE, through the invariant curves of the associated system

        - ``parametrization``, ``degree_bound`` -- for ``'surface'``: a proper parametrization of the
          solution surface, and a bound on the degree of the invariant curves
        - ``timeout`` -- seconds after which to raise :class:`~sage_aode.UndecidedError`
        - ``verbose`` -- whether to print the steps

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 + 3y' - 2y - 3x").rational_general_solution()
            y = 1/2*(c + x)^2 + 3/2*c
            sage: AODE("y'^2 = y^3").rational_general_solution(algorithm="parametrization")
            y = 4/(c + x)^2
            sage: AODE("y' = y").rational_general_solution() is None
            True
        """
        found = self._rational_general(algorithm, parametrization, degree_bound)
        return found if isinstance(found, Solution) else None

    @bounded
    def has_rational_general_solution(self, certificate: bool = False, algorithm: str | None = None) -> Any:
        """
        Tell whether the general solution of a first-order equation is rational in `x`.

        With ``certificate=True``, return a pair: ``True`` and the solution, or ``False`` and a
        :class:`~sage_aode.Certificate`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("x*y' = 2y").has_rational_general_solution(certificate=True)
            (True, y = c*x^2)
            sage: print(AODE("2x*y' = y").has_rational_general_solution(certificate=True)[1])
            The solutions of the linear equation differ by multiples of exp(integral(1/2/x)), which is not
            rational: where x = 0 the integrand has the residue 1/2, not an integer.
        """
        found = self._rational_general(algorithm)
        exists = isinstance(found, Solution)
        return (exists, found) if certificate else exists
