"""Singular points of planar systems, as users hold them."""

from __future__ import annotations

from typing import Any

from sage.all import latex, sqrt

from ..algebra.extension import square_root
from ..algebra.types import Expression
from ..planar import singularities
from ..planar.singularities import Point
from ..planar.vector_field import VectorField
from ..runtime.time_limit import bounded
from .ground_field import GroundField, plain_values, values_from_plain
from .typeset import Typeset


class Singularity(Typeset):
    """
    A singular point `(s : t : w)` in the projective plane; the line at infinity is `w = 0`.

    EXAMPLES::

        sage: from sage_aode import PlanarSystem
        sage: [(point, point.is_dicritical()) for point in PlanarSystem("s", "5t").singularities()]
        [((0 : 0 : 1), True), ((1 : 0 : 0), False), ((0 : 1 : 0), True)]
    """

    def __init__(self, point: Point, ground: GroundField) -> None:
        self._point, self._ground = point, ground

    def coordinates(self) -> tuple[Expression, ...]:
        """
        Return exact homogeneous coordinates: `(s, t, 1)`, `(1, t, 0)` or `(0, 1, 0)`.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s^2 - 2", "t - s").singularities()[0].coordinates()
            (sqrt(2), sqrt(2), 1)
        """
        return tuple(map(self._ground.expression, self._point.coordinates))

    def is_at_infinity(self) -> bool:
        """
        Tell whether the point lies on the line at infinity.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: [point.is_at_infinity() for point in PlanarSystem("s", "-t").singularities()]
            [False, True, True]
        """
        return not self._point.coordinates[2]

    def multiplicity(self) -> int:
        """
        Return the order to which the field vanishes at the point.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s^2", "t^3").singularities()[0].multiplicity()
            2
        """
        return int(singularities.multiplicity(self._point.local))

    def eigenvalues(self) -> tuple[Expression, Expression]:
        """
        Return the eigenvalues of the linear part. At infinity, only their ratio has a meaning.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("t", "-s").singularities()[0].eigenvalues()
            (-I, I)
        """
        trace, determinant = singularities.trace_and_determinant(self._point.local)
        square = trace**2 - 4 * determinant
        root = square_root(square) if square else square
        gap = sqrt(self._ground.expression(square)) if root is None else self._ground.expression(root)
        middle = self._ground.expression(trace)
        return ((middle - gap) / 2).expand(), ((middle + gap) / 2).expand()

    def is_reduced(self) -> bool:
        """
        Tell whether an eigenvalue is not zero and their ratio is not a positive rational number.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: [point.is_reduced() for point in PlanarSystem("s", "-t").singularities()]
            [True, False, False]
        """
        return singularities.kind_of(self._point.local) in (singularities.REDUCED, singularities.SADDLE_NODE)

    @bounded
    def reduction(self, *, timeout: float | None = None, verbose: bool = False) -> list[tuple[int, int, str]]:
        """
        Return the point and the singular points that blow-ups find above it, depth first.

        Each is a triple: the number of blow-ups below it, its multiplicity, and its kind. Points of the kinds
        ``'reduced'`` and ``'saddle-node'`` are final. The others are ``'dicritical'`` if their
        exceptional line is not invariant, and ``'blown up'`` if it is. Conjugate points appear once.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s", "2t").singularities()[0].reduction()
            [(0, 1, 'blown up'), (1, 1, 'dicritical'), (1, 1, 'reduced')]
        """
        stages = singularities.reduction(self._point.local)
        return [(depth, int(singularities.multiplicity(local)), kind) for depth, kind, local in stages]

    @bounded
    def is_dicritical(self, *, timeout: float | None = None, verbose: bool = False) -> bool:
        """
        Tell whether some blow-up of the full reduction is dicritical, so that infinitely many branches meet here.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("s", "2t").singularities()[0].is_dicritical()
            True
            sage: PlanarSystem("s", "2t + s^2").singularities()[0].is_dicritical()
            False
        """
        return singularities.is_dicritical(self._point.local)

    def _repr_(self) -> str:
        relations = "".join(f" where {relation} = 0" for _, relation in self._ground.embedding.unsolved)
        return "(" + " : ".join(map(str, self.coordinates())) + ")" + relations

    def _latex_(self) -> str:
        relations = "".join(rf",\quad {latex(relation)} = 0" for _, relation in self._ground.embedding.unsolved)
        return r"\left(" + " : ".join(map(latex, self.coordinates())) + r"\right)" + relations

    def _values(self) -> tuple[Any, ...]:
        return *self._point.coordinates, *self._point.local

    def __eq__(self, other: object) -> bool:
        """Compare the points and the fields there."""
        return isinstance(other, Singularity) and self._ground.same(self._values(), other._ground, other._values())

    def __hash__(self) -> int:
        return hash(tuple(map(bool, self._point.coordinates)))

    def _plain_(self) -> Any:
        return plain_values(self._values()), self._ground.plain()

    @classmethod
    def _from_plain_(cls, data: Any) -> Singularity:
        s, t, w, p, q = values_from_plain(data[0])
        return cls(Point((s, t, w), VectorField(p, q)), GroundField.from_plain(data[1]))
