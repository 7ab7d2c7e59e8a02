"""Solutions as users hold them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from sage.all import QQ, SR, ComplexIntervalField
from sage.symbolic.operators import add_vararg

from ..algebra.family import Family
from ..algebra.names import X
from ..algebra.types import Expression
from ..numerics.formulas import float_value
from ..plotting.curves import Graph, plot_solution
from ..reading.entry import read_functions
from ..solution.narration import Sentence
from ..storage import restore, stored
from ..writing import plain
from ..writing.embedding import Embedding, fresh_names, symbol
from ..writing.expressions import (
    free_symbols,
    function_name,
    function_names,
    has_integral,
    has_opaque_number,
    identity_of,
    subexpressions,
)
from ..writing.rational_function import short_expression
from ..writing.symbols import by_name
from ..writing.text import Printer
from .exact_form import ExactForm
from .specialization import checked_values, reread
from .steps import Steps, sentence
from .typeset import Typeset

_WAYS = {
    "general": "the general solution is rational; it was verified by substitution",
    "singular": "it lies on the discriminant, where the separant vanishes, and solves the equation",
    "equilibrium": "it is a constant that solves the equation",
    "particular": "it is a rational solution that the general solution leaves out; it was verified by substitution",
}


class Solution(Typeset):
    r"""
    A solution of an AODE, or a family of solutions with arbitrary constants.

    Solutions come from the methods of an equation, which verify them first.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: solution = AODE("y'^2 + 3y' - 2y - 3x").rational_general_solution(); solution
        y = 1/2*(c + x)^2 + 3/2*c
        sage: solution(c=1)
        y = 1/2*(x + 1)^2 + 3/2
        sage: solution(2, c=1)
        6
        sage: SR(solution).diff(x)
        c + x
        sage: latex(solution(c=0))
        y = \frac{1}{2} \, x^{2}
    """

    def __init__(
        self,
        kind: str,
        names: tuple[str, str],
        formula: Expression = None,
        *,
        constants: Sequence[Expression] = (),
        relations: Sequence[Expression] = (),
        conditions: Sequence[Expression] = (),
        domain: str = "",
        exact: ExactForm | None = None,
        may_be_rational: bool = False,
        steps: Sequence[Sentence] | Callable[[], Sequence[Sentence]] = (),
        start: Solution | None = None,
    ) -> None:
        """
        Take an expression for y, or a symbolic equation in x and the symbol y, or else an exact form.

        ``names`` are those of x and y, and ``domain`` says on what branch or domain the formula holds. The ``steps``
        may be given by a function, since few users ask for them. The ``start`` of its series tells an implicit
        solution's branch.
        """
        self._kind, self._names, self._domain, self._steps, self._start = kind, names, domain, steps, start
        self._constants, self._relations, self._conditions = tuple(constants), tuple(relations), tuple(conditions)
        if formula is not None:
            self.__dict__["_formula"] = SR(formula)
        if exact is not None or not may_be_rational:
            self.__dict__["_exact"] = exact

    @cached_property
    def _exact(self) -> ExactForm | None:
        return reread(self._formula, self._names[0], list(self._constants))

    @classmethod
    def _of(cls, kind: str, names: tuple[str, str], family: Family, embedding: Embedding) -> list[Solution]:
        """Return a rational family and its conjugates over the constants of the embedding."""
        field = family.function.parent()
        letters = "cd" if family.relation is not None and len(family.constants) == 2 else "c"
        free = fresh_names(
            embedding.taken(field) | set(names), letters if len(family.constants) <= len(letters) else "c"
        )
        if len(family.constants) > len(letters):
            free = (name for name in free if name != "c")
        embedding = embedding.named({X: names[0], **dict(zip(family.constants, free))})
        solutions = []
        for branch in embedding.extensions(field):
            constants = [symbol(branch.names[name]) for name in family.constants] + [
                root for root, _ in branch.unsolved
            ]
            relations = [] if family.relation is None else [branch(family.relation)]
            relations += [relation for _, relation in branch.unsolved]
            solutions.append(
                cls(
                    kind,
                    names,
                    constants=constants,
                    relations=relations,
                    exact=ExactForm(family, branch),
                    steps=[sentence(_WAYS[kind])],
                )
            )
        return solutions

    @cached_property
    def _formula(self) -> Expression:
        assert self._exact is not None
        return short_expression(self._exact.family.function, self._exact.embedding)

    def _changed(self, **changes: Any) -> Solution:
        """Return a copy with some arguments of the constructor changed."""
        arguments = {
            "kind": self._kind,
            "names": self._names,
            "formula": self.__dict__.get("_formula"),
            "domain": self._domain,
            "constants": self._constants,
            "relations": self._relations,
            "conditions": self._conditions,
            "exact": self._exact,
            "steps": self._steps,
            "start": self._start,
        }
        return Solution(**{**arguments, **changes})

    def kind(self) -> str:
        """
        Return ``'general'``, ``'singular'``, ``'equilibrium'``, ``'particular'``, ``'series'`` or ``'reduction'``.

        A constant solution is an equilibrium unless it is singular. In order 2 or more, a family with fewer constants
        than the order is particular, and a reduction is an equation of lower order, with constants, all of whose
        solutions solve this one.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = 1").rational_general_solution().kind()
            'general'
        """
        return self._kind

    def is_explicit(self) -> bool:
        """
        Tell whether there is a formula for `y`, and not just an equation that it satisfies.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = 1").rational_general_solution().is_explicit()
            True
        """
        return "_formula" not in self.__dict__ or not self._formula.is_relational()

    def is_rational(self) -> bool:
        """
        Tell whether the solution is held as a rational function of `x`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y^2").rational_general_solution().is_rational()
            True
        """
        return self._exact is not None

    def expression(self) -> Expression:
        """
        Return `y` as a symbolic expression in `x`, the constants and the parameters.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y^2").rational_general_solution().expression()
            -1/(c + x)
        """
        if not self.is_explicit():
            raise ValueError("this solution is implicit, so it has no expression: use equation()")
        return by_name(self._formula)

    def _symbolic_(self, ring: Any) -> Expression:
        return ring(self.expression())

    def equation(self) -> Expression:
        """
        Return the solution as a symbolic equation in `x` and `y`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y^2").rational_general_solution().equation()
            y == -1/(c + x)
        """
        return by_name(symbol(self._names[1]) == self._formula if self.is_explicit() else self._formula)

    def constants(self) -> tuple[Expression, ...]:
        """
        Return the arbitrary constants; they never take a name that the equation uses.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = c").rational_general_solution().constants()
            (c1,)
        """
        return self._constants

    def relations(self) -> tuple[Expression, ...]:
        """
        Return the polynomials in the constants that must vanish.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: solution = AODE("(y - x*y')^3 = y'^2 + 1").rational_general_solution(); solution
            y = c*x + d, where d^3 - c^2 - 1 = 0
            sage: solution.relations()
            (d^3 - c^2 - 1,)
        """
        return self._relations

    def parameters(self) -> tuple[Expression, ...]:
        """
        Return the parameters in the solution. It holds for generic values of them.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: solution = AODE("y' = a*y^2").rational_general_solution(); solution
            y = -1/(a*x + c), for generic a
            sage: solution.parameters()
            (a,)
        """
        formulas = (self._formula, *self._relations)
        found = {str(v) for e in formulas for v in e.variables()} - {*self._names, *map(str, self._constants)}
        # A relation may define a function of the variable of an integral.
        bound = {str(v) for e in formulas if found for v in set(e.variables()) - free_symbols(e)}
        return tuple(map(symbol, sorted(found - bound)))

    def domain(self) -> str:
        """
        Say on what branch or domain the formula holds.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y^2").rational_general_solution().domain()
            'wherever it is defined'
        """
        where = self._domain or "wherever it is defined"
        return where + "".join(f", and where {condition}" for condition in self._conditions)

    def conditions(self) -> tuple[Expression, ...]:
        """
        Return the inequalities on which the formula solves an equation with radicals, for real values.

        For complex values, a square root is the principal one where its real part is positive.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y' = 2*sqrt(y)").general_solution().conditions()
            (c + x >= 0,)
        """
        return self._conditions

    def steps(self) -> Steps:
        """
        Return the derivation of the solution.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = x^2 + y^2").general_solution().steps()
            1. it is Riccati's equation, which u'/u = -y makes linear: u'' + u*x^2 = 0
            2. it is Bessel's equation in the variable 1/2*x^2, for u divided by sqrt(x)
        """
        if callable(self._steps):
            self._steps = tuple(self._steps())
        return Steps(self._steps)

    def rational_function(self) -> Any:
        """
        Return a rational solution in an exact field of functions of `x`, the constants and the parameters.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: y = AODE("y'^2 = 2").rational_general_solution().rational_function(); y
            sqrt2*x + c
            sage: y.parent().base_ring()
            Number Field in sqrt2 with defining polynomial x^2 - 2 with sqrt2 = 1.414213562373095?
        """
        if self._exact is None:
            raise ValueError("this solution is not a rational function: use expression() or equation()")
        return self._exact.sage_function()

    def specialize(self, *values: Any, **named: Any) -> Solution:
        """
        Return the solution for some values of the constants or parameters, given in order or by name.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: solution = AODE("(y - x*y')^3 = y'^2 + 1").rational_general_solution()
            sage: solution.specialize(0, 1)
            y = 1
            sage: solution.specialize(c=1, d=1)
            Traceback (most recent call last):
            ...
            ValueError: these values do not satisfy d^3 - c^2 - 1 = 0
        """
        if len(values) > len(self._constants):
            raise ValueError(f"the solution has {len(self._constants)} constants, but got {len(values)} values")
        values_ = checked_values(self, {**dict(zip(map(str, self._constants), values)), **named})
        relations = []
        for relation in self._relations:
            if (special := relation.subs(values_)).variables():
                relations.append(special)
            elif not special.expand().is_zero():
                raise ValueError(f"these values do not satisfy {relation} = 0")
        try:
            found = self._substituted(
                values_, constants=[c for c in self._constants if c not in values_], relations=relations
            )
        except (ValueError, ZeroDivisionError, RuntimeError) as error:
            raise ValueError(f"the solution is not defined for these values ({error})") from None
        if any(part.is_infinity() for part in subexpressions(found._formula)):
            raise ValueError("the solution is not defined for these values")
        return found

    def _substituted(self, values: Mapping[Expression, Expression], **changes: Any) -> Solution:
        bound = sum(set(self._names).isdisjoint(map(str, r.variables())) for r in changes["relations"])
        order = len(self._constants) - sum(
            set(self._names).isdisjoint(map(str, r.variables())) for r in self._relations
        )
        is_member = self._kind == "general" and len(changes["constants"]) - bound < order
        conditions = [c for c in (c.subs(dict(values)) for c in self._conditions) if c.variables() or not c]
        return self._changed(
            kind="particular" if is_member else self._kind,
            formula=self._formula.subs(dict(values)),
            conditions=conditions,
            exact=None,
            may_be_rational=self.is_rational() and not changes["relations"],
            start=self._start and self._start._substituted(values, constants=(), relations=()),
            **changes,
        )

    def __call__(self, *point: Any, **named: Any) -> Any:
        """Return the value at a point; with constants or parameters alone, :meth:`specialize`."""
        if self._names[0] in named:
            point = (*point, named.pop(self._names[0]))
        if len(point) > 1:
            raise TypeError("give one point, and the constants by name, as in solution(2, c=1)")
        solution = self.specialize(**named) if named else self
        if not point:
            return solution
        formula = solution._values()
        if any(function_name(part) == "integrate" and len(part.operands()) == 2 for part in subexpressions(formula)):
            raise ValueError("the formula holds an indefinite integral, so it has no value: use solve(ics=...)")
        x, place = symbol(self._names[0]), SR(point[0])
        # Sage can abort when it mixes floats with special functions of exact numbers.
        is_number = place.is_numeric() and function_names(formula) and free_symbols(formula) <= {x}
        value = float_value(formula, str(x), place.pyobject()) if is_number else None
        return formula.subs({x: place}) if value is None else SR(value)

    def _values(self) -> Expression:
        """Return the formula whose values are those of the solution."""
        return self.expression()

    def _equation_text(self, write: Printer) -> str:
        equation = self.equation()
        return f"{write(equation.lhs())} = {write(equation.rhs())}"

    def _graph(self) -> Graph:
        """Return what a plot needs."""
        formula = self._values() if self.is_explicit() else self._formula
        return Graph(
            self._kind, self._names, formula, self._constants, self._relations, self._conditions, self.parameters()
        )

    def plot(self, x_range: Any = (-3, 3), y_range: Any = None, constants: Any = None, **options: Any) -> Any:
        """
        Plot the real part of the solution's graph; for a family, several members.

        INPUT:

        - ``x_range``, ``y_range`` -- pairs of bounds
        - ``constants`` -- the members to draw: values of the constant, or tuples if there are several
        - further keywords go to Sage's plot functions

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = 4y").rational_general_solution().plot(constants=[0, 1])
            Graphics object consisting of 2 graphics primitives
        """
        return plot_solution(self._graph(), x_range, y_range, constants, **options)

    def _text(self, as_latex: bool) -> str:
        x = symbol(self._names[0])
        formulas = [self._formula, *self._relations, *([self._start._formula] if self._start else [])]
        write = Printer(formulas, self._names, as_latex, self._names[1] if self._kind == "reduction" else "")
        # A relation that gives x is the other half of a parametric form.
        sides = [
            (x, x - r)
            if r.operator() is add_vararg
            and any(x.is_trivially_equal(a) for a in r.operands())
            and not self.is_explicit()
            else (r, 0)
            for r in self._relations
        ]
        details = [f"{write(a)} = {write(b)}" for a, b in sides] + [write(c) for c in self._conditions] + write.legend()
        details += [self._start._equation_text(write)] if self._start else []
        generic = ", ".join(map(write, self.parameters()))
        if as_latex:
            return (
                self._equation_text(write)
                + "".join(rf",\quad {text}" for text in details)
                + (rf"\quad\text{{for generic }} {generic}" if generic else "")
            )
        return (
            self._equation_text(write)
            + (", where " + " and ".join(details) if details else "")
            + (f", for generic {generic}" if generic else "")
        )

    def _repr_(self) -> str:
        return self._text(False)

    def _latex_(self) -> str:
        return self._text(True)

    def __eq__(self, other: object) -> bool:
        """Compare the formulas; a family written with another constant is not recognized."""
        if not isinstance(other, Solution) or self._key() != other._key():
            return False
        pairs = zip(*((s.equation().lhs() - s.equation().rhs(), *s._relations) for s in (self, other)))
        return all(_agree(a, b) for a, b in pairs)

    def _key(self) -> tuple[Any, ...]:
        return self._names, tuple(map(str, self._constants)), len(self._relations), self.is_explicit()

    def __hash__(self) -> int:
        return hash(self._key())

    def _plain_details(self) -> Any:
        parts = (
            tuple(map(plain.plain_expression, part)) for part in (self._constants, self._relations, self._conditions)
        )
        return *parts, self._domain, self.steps()._plain_(), self._start and stored(self._start)

    @staticmethod
    def _details_from_plain(data: Any) -> dict[str, Any]:
        parts = ([plain.expression_from_plain(e) for e in part] for part in data[:3])
        return {
            **dict(zip(("constants", "relations", "conditions"), parts)),
            "domain": data[3],
            "steps": data[4],
            "start": data[5] and restore(*data[5]),
        }

    def _plain_(self) -> Any:
        return (
            self._kind,
            self._names,
            plain.plain_expression(self._formula),
            self._exact and self._exact.plain(),
            self._plain_details(),
        )

    @classmethod
    def _from_plain_(cls, data: Any) -> Solution:
        kind, names, formula, exact, details = data
        return cls(
            kind,
            names,
            plain.expression_from_plain(formula),
            exact=exact and ExactForm.from_plain(exact),
            **cls._details_from_plain(details),
        )


def _agree(a: Expression, b: Expression) -> bool:
    """Compare without simplifying, which may call Maxima; ``is_trivially_equal`` can crash on algebraic numbers."""
    if (a - b).is_trivial_zero() or identity_of(a) == identity_of(b):
        return True
    if _differ_at_a_point(a, b):
        return False
    try:
        first, second = read_functions([a, b], {})[0]
    except ValueError:
        return False
    return bool(first == second)


def _differ_at_a_point(a: Expression, b: Expression) -> bool:
    """Try to tell conjugates apart with error bounds, before a field for both is built."""
    difference = a - b
    if has_integral(difference) or not has_opaque_number(difference):
        return False
    point = {name: QQ((7 + 4 * k, 11 + k)) for k, name in enumerate(difference.variables())}
    try:
        return not ComplexIntervalField(100)(difference.subs(point)).contains_zero()
    except (TypeError, ValueError, ArithmeticError):
        return False
