"""All that is known of the solutions of one irreducible equation: its general solution, and what that leaves out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..algebra.names import X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import factorization, never_vanishes
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation, without_roots
from ..functions.polynomial_roots import vanishes
from ..functions.values import have_no_common_root, is_nonzero
from ..methods.equation import SPECIAL_VALUES, UNTESTED, Equation
from ..methods.lost_solutions import SPECIAL, exceptional_curves, plane_curves, singular_locus
from ..methods.search import search
from ..methods.table import METHODS
from ..runtime.budget import MILLION, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, constants_in
from ..solution.checks.substitution import jet_of, verified
from ..solution.exit import FormChooser, Formula
from ..solution.forms.choice import LONGEST_LISTED
from ..solution.forms.constants import is_same_family
from ..solution.forms.real_forms import with_real_forms
from ..solution.forms.shapes import level_constant
from ..solution.narration import remark_text
from ..symmetry.painleve import painleve_name

# The work for all that is done for one factor, and for one special solution of it.
FACTOR_WORK, _SPECIAL_WORK = 7 * MILLION, MILLION // 2


class Findings(NamedTuple):
    """Formulas, the plane curves that may be further solutions of a first-order equation, and what may be missing."""

    formulas: list[Formula]
    curves: list[TowerElement]
    gaps: list[str]


def general_formulas(
    problem: Equation, way_out: FormChooser, longest: float
) -> tuple[list[Formula], list[Answer], list[str]]:
    """Return the general solution on each branch, or else reductions; the other answers; and the gaps."""
    field, (answers, exhausted) = problem.field, search(problem)
    formulas: list[Formula] = []
    others, gaps = (
        [answer for answer in answers if answer.kind not in (SolutionKind.GENERAL, SolutionKind.INTERMEDIATE_INTEGRAL)],
        [],
    )
    for answer in (
        answer for answer in answers if answer.kind in (SolutionKind.GENERAL, SolutionKind.INTERMEDIATE_INTEGRAL)
    ):
        found, lost = way_out.formulas(answer, longest)
        if not found:
            gaps.append("a family was found, but not confirmed on the principal branches")
        formulas += [new for new in found if not any(_is_repeated(field, old, new) for old in formulas)]
        others, gaps = others + lost, gaps + list(answer.gaps)
        if problem.order == 1 and problem.operator is None:
            # A parametric form has all the members that the answer has.
            written = [formula.answer for formula in found if not formula.answer.auxiliaries]
            others += [curve for a in (answer, *written) for curve in exceptional_curves(field, a)]
    if not any(formula.kind == SolutionKind.GENERAL for formula in formulas):
        gaps = [*gaps[:1], undecided(problem, way_out, exhausted)]
    return formulas, others, gaps


def _is_repeated(field: DifferentialField, old: Formula, new: Formula) -> bool:
    first, second = old.answer, new.answer
    if len(first.constants) != len(second.constants) or len(first.equations) != 1 or len(second.equations) != 1:
        return False
    moved = field.substitute(second.equations[0], dict(zip(second.constants, map(variable, first.constants))), True)
    is_level = old.expression.is_relational()
    return any(
        is_same_family(field, first.equations[0], moved * sign, first.constants) for sign in (1, -1)[: 1 + is_level]
    )


def findings(problem: Equation, way_out: FormChooser) -> Findings:
    """Return the formulas and the candidates."""
    formulas, others, gaps = general_formulas(problem, way_out, LONGEST_LISTED)
    field, curves = problem.field, []
    if problem.order == 1 and not problem.is_algebraic:
        levels = [
            f.answer for f in formulas if f.kind == SolutionKind.GENERAL and not (f.answer.auxiliaries or f.conditions)
        ]
        integrals = (a.equations[0] for a in levels if level_constant(field, a.equations[0], a.constants))
        others += singular_locus(problem, next(integrals, None))
    for answer in others:
        try:
            with budget(_SPECIAL_WORK * problem.limits.effort):
                if problem.order > 1 and (problem.operator or any(map(way_out.is_complex, answer.equations))):
                    continue  # it is a member, or the list names its gap in any case
                if problem.order > 1:
                    member = answer._replace(
                        kind=SolutionKind.PARTICULAR, constants=constants_in(field, *answer.equations)
                    )
                    written = way_out.formulas(member, LONGEST_LISTED)[0]
                    formulas += [f for f in written if not any(_is_repeated(field, old, f) for old in formulas)]
                elif (found := plane_curves(field, answer)) is not None:
                    curves += found
                else:
                    gaps.append(UNTESTED)
        except Pole:
            continue  # y is infinite there
        except UndecidedError:
            gaps.append(UNTESTED)
    if problem.order > 1 and any(formula.kind == SolutionKind.GENERAL for formula in formulas):
        # A fundamental system leaves nothing out; in other equations of higher order, no proof says what is left.
        gaps = [gap for gap in gaps if gap != UNTESTED] + [SPECIAL_VALUES] * (problem.operator is None)
    return Findings(formulas, list(dict.fromkeys(curves)), gaps)


def on_curves(problem: Equation, way_out: FormChooser, curves: Iterable[TowerElement]) -> Findings:
    """Return the solutions on some curves, which may hold any functions."""
    field, gaps = problem.field, []
    formulas: list[Formula] = []
    every = (p for curve in curves if curve for p, _ in factorization(curve)[1])
    parts = dict.fromkeys(p for p in every if field.involves(p, Y) and not never_vanishes(field, p))
    # A curve that is solved for x may have horizontal lines among its parts; they are zeros of its leading coefficient.
    leads = [p.leading_coefficient(X) for p in parts if field.kernels(p, X) == [X] and field.kernels(p, Y) != [Y]]
    parts.update(dict.fromkeys(p for lead in leads for p, _ in factorization(lead)[1] if field.involves(p, Y)))
    for curve in parts:
        try:
            with budget(_SPECIAL_WORK * problem.limits.effort):
                values = Isolation(field, Y, every=True)(curve)
                values = values and [with_real_forms(field, [a], way_out.fixed, way_out.measure)[0] for a in values]
                for f in [curve] if values is None else [variable(Y) - value for value in values]:
                    answer = Answer((f,), kind=_kind(problem, f), steps=(SPECIAL,))
                    if (formula := way_out.checked(answer)) is not None:
                        formulas += [formula] * all(
                            not vanishes(field, f - old.answer.equations[0]) for old in formulas
                        )
                    elif not _is_refuted(problem, answer):
                        gaps.append(UNTESTED)
        except Pole:
            continue
        except UndecidedError:
            gaps.append(UNTESTED)
    return Findings(formulas, [], gaps)


def _kind(problem: Equation, f: TowerElement) -> SolutionKind:
    field, may_be_singular = problem.field, problem.order == 1 and problem.highest is None
    if may_be_singular and verified(field, field.derivative(problem.f, Z), Answer((f,))) is not None:
        return SolutionKind.SINGULAR
    return SolutionKind.PARTICULAR if field.involves(f, X) else SolutionKind.EQUILIBRIUM


def _is_refuted(problem: Equation, answer: Answer) -> bool:
    """Try to prove that a curve is no solution: the equation is not defined on it, or a residual is not zero."""
    field = problem.field
    values, equations = jet_of(field, answer, 1)
    try:
        residual = field.substitute(problem.f, values)
    except Pole:
        return True
    if equations:
        for name in (Y, X):
            f, g = (without_roots(field, a, name) for a in (residual, equations[0]))
            if field.kernels(f * g, name) == [name] and g.involves(name) and (name == Y or g == equations[0].cleared()):
                return have_no_common_root(field, f, g, name)
        return False
    return is_nonzero(field, residual) or (not residual and bool(field.functions(problem.f)))


def undecided(problem: Equation, way_out: FormChooser, exhausted: Sequence[str]) -> str:
    """Say what is known and what was tried, from the table, and what could help."""
    known = list(
        dict.fromkeys(remark_text(way_out, remark) for remark in problem.remarks[: None if problem.operator else 1])
    )
    if problem.is_algebraic and (name := painleve_name(problem.polynomial)):
        known.append(f"it is {name}, up to affine changes of the variables")
    tried = [method.name for method in METHODS if method.applies(problem)]
    text = "; ".join(["no general solution was found", *known]) + f". Tried: {', '.join(tried)}. "
    if exhausted:
        text += f"Out of work: {', '.join(exhausted)}; pass a larger effort to go on. "
    if problem.order == 1 and problem.is_algebraic and problem.highest is not None and not known:
        bound = problem.limits.degree_bound
        text += (
            f"First integrals were sought up to degree {bound} if rational, and else {2 * bound}; "
            "pass a larger degree_bound to go on. "
        )
    return text + ("local_solutions() gives series" if problem.is_algebraic else "solve(ics=...) gives series")
