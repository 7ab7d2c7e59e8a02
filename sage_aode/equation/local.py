"""The methods of an algebraic equation that give series."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from sage.all import QQ, SR
from sage.structure.element import parent

from ..algebra.extension import roots
from ..algebra.jets import constants_of, order_of, taylor_series
from ..algebra.names import ROOT, X, jet, jets
from ..algebra.tower import TowerElement, compositum, convert, number, tower_of, variable
from ..algebra.types import Scalar
from ..functions import LOG, exp, principal_power
from ..functions.view import View
from ..linear.operators import in_one_tower
from ..local.frobenius import exponents, frobenius_series, ramification
from ..local.newton import Polygon
from ..local.places import INFINITY, LocalOperator, Place, local_operator, place_at
from ..local.recurrence import Series, expansions, is_exact
from ..objects.arguments import checked_integer, checked_limits
from ..objects.local_solution import LocalSolution
from ..objects.solution_list import SolutionList, without_repeats
from ..problems.initial_values import DEFAULT_PRECISION
from ..reading.conditions import read_conditions
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.limits import Limits
from ..runtime.time_limit import bounded
from .closed_form import ClosedFormMethods
from .initial_values import require_consistent
from .setting import CONVERGENT, FORMAL, ExactBlock, Setting

MAX_PRECISION = 2000
_MAX_TERMS = 200
_OPEN = "a branch did not become regular, or depends on a constant in its exponents"
_ADVICE = "use local_solutions() or solve()"
_LOGARITHM = "some solutions go on with a logarithm, and are not listed"


def _is_infinite(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().lstrip("+-").lower() in ("oo", "inf", "infinity", "∞")
    return str(type(value).__name__) in ("PlusInfinity", "MinusInfinity", "UnsignedInfinity", "Infinity") or (
        bool(value.is_infinity()) if parent(value) is SR else isinstance(value, float) and math.isinf(value)
    )


class LocalMethods(ClosedFormMethods):
    """Puiseux, Laurent and Frobenius series."""

    @bounded
    def local_solutions(
        self,
        x0: Any,
        y0: Any = None,
        terms: int = 6,
        *,
        effort: float = 1,
        timeout: float | None = None,
        verbose: bool = False,
    ) -> SolutionList:
        """
        Return the formal solutions at a point, with their free constants.

        INPUT:

        - ``x0`` -- the point: a number, a symbol for a movable one, or ``oo``
        - ``y0`` -- the limit of `y` there, which may be ``oo``; by default, any
        - ``terms`` -- (default: 6) how many terms of each series to show; a series goes on to its last free constant

        OUTPUT:

        A list of :class:`~sage_aode.LocalSolution`: all Puiseux series, unless the list names a gap. A constant in a
        leading coefficient is generic, and its special values are listed apart. For a linear equation without ``y0``,
        the one entry is the general solution, with logarithms and exponential parts.

        ALGORITHM:

        Newton's polygon for differential polynomials, until a branch is regular; for linear equations, that of the
        operator and Frobenius's method. :doc:`/proofs_local` shows that a list without a gap is complete.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("2y*y' = 1").local_solutions(0, 0)
            [y = sqrt(x), y = -sqrt(x)]
            sage: AODE("x*y'' + y' + x*y").local_solutions(0, terms=2)
            [y = c1*(1 - 1/4*x^2 + O(x^4)) + c2*(log(x) - 1/4*x^2*(log(x) - 1) + O(x^4))]
            sage: AODE("y'' = 6y^2 + x").local_solutions("a", oo, terms=3)
            [y = (x - a)^(-2) - 1/10*a*(x - a)^2 - 1/6*(x - a)^3 + c1*(x - a)^4 + O((x - a)^5), for generic a]
        """
        count_, setting = checked_integer(terms, "terms", 1, _MAX_TERMS), self._setting(checked_limits(None, effort))
        point = None if _is_infinite(x0) else setting.read(x0, "the coordinates of the point")
        limit = None if y0 is None or _is_infinite(y0) else setting.read(y0, "the coordinates of the point")
        solutions: list[LocalSolution] = []
        gaps: list[str] = []
        for problem in self._problems(setting):
            view = View(setting.field, problem.f, *filter(None, (point, limit)))
            f, place = view.lift(problem.f).cleared(), INFINITY if point is None else place_at(view.lift(point))
            try:
                with budget(10 * MILLION * setting.limits.effort * max(1, count_ / 6) ** 2):
                    if y0 is None and problem.order and problem.operator is not None:
                        solutions.append(_linear_series(setting, view, f, place, point, count_, gaps))
                    else:
                        start = {} if limit is None else {QQ.zero(): view.lift(limit)}
                        solutions.extend(
                            _puiseux_series(
                                setting, view, f, place, point, start, y0 is not None and limit is None, count_, gaps
                            )
                        )
            except OutOfWork as error:
                gaps.append(str(error))
        return SolutionList(without_repeats(sorted(solutions, key=LocalSolution._rank)), gaps)

    @bounded
    def series_solutions(
        self, ics: Any, prec: int = DEFAULT_PRECISION, *, timeout: float | None = None, verbose: bool = False
    ) -> SolutionList:
        """
        Return the power series solutions at a point, for an equation of any order `n`.

        There is one for each simple root `y^{(n)}(x_0)` of the equation. At a multiple root the point
        is singular, and the list says that it may be incomplete.

        INPUT:

        - ``ics`` -- `[x_0, y(x_0), \\dots, y^{(n-1)}(x_0)]`, perhaps with `y^{(n)}(x_0)` to choose a root;
          the values may be algebraic numbers or hold symbols
        - ``prec`` -- (default: 8) the first power of `x - x_0` that is left out

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y^2 + x").series_solutions([0, 1], 4)
            [y = 1 + x + 3/2*x^2 + 4/3*x^3 + O(x^4)]
            sage: AODE("y'' = 6y^2 + x").series_solutions([0, 0, 1], 6)
            [y = x + 1/6*x^3 + 1/2*x^4 + O(x^6)]
            sage: len(AODE("y'^2 = y + x").series_solutions([0, 2], 3))
            2
        """
        precision, setting = checked_integer(prec, "prec", 1, MAX_PRECISION), self._setting(Limits())
        conditions = sorted(read_conditions(ics, self._names, self.order()), key=lambda condition: condition.order)
        points = [setting.read(condition.point, "the initial values") for condition in conditions]
        if [condition.order for condition in conditions] != list(range(len(conditions))) or len(set(points)) > 1:
            raise ValueError(f"a series needs the values of the unknown and its derivatives at one point, not {ics!r}")
        given = [setting.read(condition.value, "the initial values") for condition in conditions]
        if len(given) > self.order():
            require_consistent(setting, points[0], given, ics)
        solutions, gaps = [], []
        for problem in self._problems(setting):
            view, top = View(setting.field, problem.f, points[0], *given), jet(self.order())
            f, point, *values = view.lift_all([problem.f, points[0], *given])
            constants = tower_of(constants_of(f))
            point, *values = (constants(a) for a in (point, *values))
            section = f.substitute(dict(zip((X, *jets(self.order() - 1)), (point, *values)))).trimmed(
                top, *constants.variables
            )
            if not section:
                gaps.append(f"the equation holds at the point for every value of the highest derivative; {_ADVICE}")
            for root_ in roots(section.polynomial(top)) if section else ():
                if len(values) > self.order() and number(root_.value) != values[-1]:
                    continue
                if root_.multiplicity > 1:
                    gaps.append(f"the point is singular for one value of the highest derivative; {_ADVICE}")
                    continue
                start = [*(convert(a, root_.value.parent()) for a in values[: self.order()]), root_.value]
                series = taylor_series(f, point, start, max(precision, len(start))).truncate(precision)
                for other in view.conjugates(root_.value.parent()):
                    block = number(1), {k: other.lower(a) for k, a in series.dict().items()}, precision
                    solutions.append(setting.series(points[0], [block], (), CONVERGENT))
        return SolutionList(solutions, gaps)


def _puiseux_series(
    setting: Setting,
    view: View,
    f: TowerElement,
    place: Place,
    point: TowerElement | None,
    start: dict[Scalar, TowerElement],
    is_pole: bool,
    count_: int,
    gaps: list[str],
) -> Iterator[LocalSolution]:
    polygon = Polygon(f, place, lambda: setting.field.new_constant().single_name())

    def is_enough(series: Series) -> bool:
        """A long run of zeros ends the search for further terms; the first one decides whether there is a pole."""
        if not series.terms:
            return is_exact(polygon, series)
        return (
            len(series.terms) >= count_ or series.precision > max([*series.terms, series.determined]) + 2 * count_ + 4
        )

    for branch in polygon.branches(start, QQ.zero() if start else None, QQ.zero() if is_pole else None):
        is_formal = branch.recurrence is not None and branch.recurrence.indicial.degree(ROOT) < polygon.order
        for series in expansions(polygon, branch, is_enough):
            if series.status != "series":
                gaps.append(_OPEN if series.status == "open" else _LOGARITHM)
            elif not is_pole or min(series.terms, default=0) < 0:
                is_finite_ = series.precision is None or (len(series.terms) < count_ + 2 and is_exact(polygon, series))
                for other in view.conjugates(series.tower):
                    block = (
                        number(1),
                        {k: other.lower(a) for k, a in series.terms.items()},
                        None if is_finite_ else series.precision,
                    )
                    yield setting.series(
                        point, [block], series.constants, FORMAL if is_formal and not is_finite_ else CONVERGENT
                    )


def _linear_series(
    setting: Setting,
    view: View,
    f: TowerElement,
    place: Place,
    point: TowerElement | None,
    count_: int,
    gaps: list[str],
) -> LocalSolution:
    field, names, x = setting.field, jets(order_of(f)), variable(X)
    *operator, side = in_one_tower(
        [
            *(f.coefficient(name, 1).trimmed() for name in names),
            -f.substitute(dict.fromkeys(names, number(0))).trimmed(),
        ]
    )
    tower = operator[0].field if place.root is None else compositum(operator[0].field, place.root.field)
    local, t = local_operator(operator, place), x if point is None else x - point
    sign = -1 if point is None else 1
    logarithm = sign * field.adjoin(LOG, t)
    blocks: list[ExactBlock] = []
    constants = []

    def block(
        other: View, factor: TowerElement, operator_: LocalOperator, series: Iterator[list[TowerElement]], shift: Scalar
    ) -> ExactBlock:
        q, zeros = ramification(operator_), 0
        terms: dict[Scalar, TowerElement] = {}
        span = int(q * (max(k for k, _ in operator_) - min(k for k, _ in operator_)))
        for n, values in enumerate(series):
            zeros = 0 if values else zeros + 1
            if (values and len(terms) == count_) or zeros > span + (side.degree(X) if side else 0):
                return factor, terms, shift + QQ((n, q)) if values else None
            if values:
                terms[shift + QQ((n, q))] = sum(
                    (other.lower(a) * logarithm**j for j, a in enumerate(values)), number(0)
                )
        raise AssertionError

    for exponent in sorted(exponents(local, tower), key=lambda e: (len(e.polar), e.value.rational() or 0)):
        for other, j in product(view.conjugates(exponent.value.field), range(exponent.multiplicity)):
            value = other.lower(exponent.value)
            phase = sum(
                (-other.lower(c) / s * principal_power(field, t, number(-sign * s)) for s, c in exponent.polar.items()),
                number(0),
            )
            constants.append(c := field.new_constant())
            shift = value.rational() or QQ.zero()
            factor = c * exp(field, phase) * principal_power(field, t, sign * (value - shift))
            blocks.append(
                block(other, factor, exponent.operator, frobenius_series(exponent.operator, exponent.value, j), shift)
            )
    if len(constants) < len(names) - 1:
        gaps.append("a root of a polynomial stands for its conjugates, so the basis shows one series for them all")
    if side:
        terms = local_operator([side], place)
        shift = min(k for k, _ in terms) - min(k for k, _ in local)
        forcing = {int(k - min(k for k, _ in terms)): a for (k, _), a in terms.items()}
        blocks.append(block(view, number(1), local, frobenius_series(local, number(shift), None, forcing), shift))
    is_formal = max(i for k, i in local if k == min(j for j, _ in local)) < len(names) - 1
    return setting.series(point, blocks, [c.single_name() for c in constants], FORMAL if is_formal else CONVERGENT)
