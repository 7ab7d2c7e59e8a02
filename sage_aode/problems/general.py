"""
The general solution of one irreducible equation.

The search gives answers. For each, the forms are tried in the order of their merit, until one passes the exit on all
its branches. On the way, curves turn up that the general solution may leave out; :mod:`.special` tests them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.tower import variable
from ..algebra.types import Expression
from ..functions.field import DifferentialField
from ..methods.equation import Equation
from ..methods.lost_solutions import exceptional_curves
from ..methods.search import search
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import UndecidedError
from ..runtime.progress import step
from ..solution.answer import Answer, SolutionKind
from ..solution.exit import NotConfirmed
from ..solution.forms.choice import LONGEST_ASKED
from ..solution.forms.families import is_same_family
from ..solution.problem import Problem
from ..solution.record import Record
from .findings import Findings
from .mirrored_families import instead_of_unconfirmed, real_families
from .real_solutions import is_proved_complex, real_findings
from .setting import Setting
from .undecided import why_undecided

# The work for all that is done for one factor: the search, and about as much again for the forms and the checks.
FACTOR_WORK = 7 * MILLION
# The work for checking one form, and the factor for it when the user has asked for a long formula.
_CHECK_WORK = 1_500_000
_PATIENCE = 3
# The work for proving that one branch is no solution.
_REFUTATION_WORK = 200_000

_FAMILY_KINDS = (SolutionKind.GENERAL, SolutionKind.INTERMEDIATE_INTEGRAL)
_FAMILY_NOT_CONFIRMED = "a family was found, but not confirmed on the principal branches"
_BRANCH_NOT_CONFIRMED = "a further branch of the general solution was neither confirmed nor excluded"


class Families(NamedTuple):
    """The findings for a factor, whether its general solution is among them, and what that may leave out."""

    findings: Findings
    is_solved: bool
    left_out: list[Answer]


def general_families(setting: Setting, equation: Equation, longest: float) -> Families:
    """
    Return the general solution on each branch, or else intermediate integrals.

    A formula for y is preferred to any equation if its size is at most ``longest``.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.general import general_families
        sage: setting = ODE("y' = y^3")._setting()
        sage: families = general_families(setting, setting.equations()[0], 70)
        sage: [record.formula.expression for record in families.findings.solutions]
        [1/sqrt(c - 2*x), -1/sqrt(c - 2*x)]
    """
    field = setting.field
    answers, exhausted = search(equation)
    findings = Findings()
    is_solved = False
    left_out = [answer for answer in answers if answer.kind not in _FAMILY_KINDS]
    for answer in answers:
        if answer.kind not in _FAMILY_KINDS:
            continue
        is_general = answer.kind is SolutionKind.GENERAL
        kind = setting.kind_of_family(equation) if is_general else answer.kind
        branches, lost = confirmed_form(setting, answer, kind, longest)
        is_solved = is_solved or (is_general and bool(branches.solutions))
        mirrored = [real_families(setting, record, answer.steps) for record in branches.solutions]
        add_new_families(field, findings, [family for family, *_ in mirrored])
        for _, *images in mirrored:
            for image in images:
                add_new_families(field, findings, [image])
        findings.gaps += [*branches.gaps, *answer.gaps]
        left_out += lost
        if equation.order == 1 and equation.operator is None:
            # A parametric form has all the members that the answer has; another form may have lost some.
            written = [record.answer() for record in branches.solutions if not record.piece.auxiliaries]
            for family in (answer, *written):
                left_out += exceptional_curves(field, family)
    if not is_solved:
        findings.gaps = [*findings.gaps[:1], why_undecided(setting, equation, exhausted)]
    return Families(findings, is_solved, left_out)


def confirmed_form(
    setting: Setting, answer: Answer, kind: SolutionKind, longest: float
) -> tuple[Findings, list[Answer]]:
    """Return the branches of the best form of an answer that passes the exit, and the members that it has lost."""
    work = _CHECK_WORK * setting.limits.effort
    if longest >= LONGEST_ASKED:
        work *= _PATIENCE
    first = None
    for form in setting.chooser.forms(answer, longest):
        first = first or (form, setting.field.snapshot())
        confirmed, failed = [], []
        try:
            with budget(work):
                for branch in form.branches:
                    try:
                        confirmed.append(setting.solution(branch._replace(kind=kind)))
                    except NotConfirmed:
                        failed.append(branch)
        except OutOfWork:
            confirmed = []
        if confirmed and not failed:
            return Findings(confirmed), form.lost
        # Solving for y may have squared away a root of the equation, and brought in the solutions for its other sign.
        if confirmed and setting.field.functions(setting.typed):
            are_refuted = all(_is_refuted(setting, branch) for branch in failed)
            return Findings(confirmed, [] if are_refuted else [_BRANCH_NOT_CONFIRMED]), form.lost
        step("a form of the solution was not confirmed; trying the next")
    assert first is not None
    best, field = first
    # The checks have replaced roots by finer ones, in which the formula no longer shows its own.
    setting.field.restore(field)
    images = []
    for branch in best.branches:
        images += instead_of_unconfirmed(setting, branch._replace(kind=kind))
    if images:
        return Findings(images, [_BRANCH_NOT_CONFIRMED]), best.lost
    return Findings(gaps=[_FAMILY_NOT_CONFIRMED]), []


def _is_refuted(setting: Setting, branch: Answer) -> bool:
    if is_proved_complex(setting, branch):
        return True
    try:
        with budget(_REFUTATION_WORK * setting.limits.effort):
            return setting.is_refuted(branch)
    except UndecidedError:
        return False


def add_new_families(field: DifferentialField, findings: Findings, records: Sequence[Record]) -> None:
    """Add the branches of one answer, but for those that an earlier answer has given with other constants."""
    earlier = list(findings.solutions)
    for record in records:
        if not any(_is_same_family(field, old, record) for old in earlier):
            findings.solutions.append(record)


def _is_same_family(field: DifferentialField, old: Record, new: Record) -> bool:
    if len(old.constants) != len(new.constants) or len(old.piece.equations) != 1 or len(new.piece.equations) != 1:
        return False
    renaming = dict(zip(new.constants, map(variable, old.constants)))
    first = old.piece.equations[0]
    second = field.substitute(new.piece.equations[0], renaming, literal=True)
    if is_same_family(field, first, second, old.constants):
        return True
    return not old.formula.is_explicit and is_same_family(field, first, -second, old.constants)


def general_solution(setting: Setting, equation: Equation, longest: float) -> Record:
    """Return one branch of the general solution, or raise UndecidedError with what is known."""
    with budget(FACTOR_WORK * setting.limits.effort):
        findings = general_families(setting, equation, longest).findings
    for record in real_findings(setting, findings).solutions:
        if record.kind is SolutionKind.GENERAL:
            return record
    message = findings.gaps[-1]
    if findings.solutions:
        message += "; solve() lists a reduction to lower order"
    raise UndecidedError(message)


def fundamental_system(setting: Setting) -> list[Expression]:
    """
    Return a basis of the solutions of a linear equation without its right-hand side.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.general import fundamental_system
        sage: fundamental_system(ODE("x^2*y'' = 2y + sin(x)")._setting())
        [1/x, x^2]
    """
    problem = setting.problem
    f = problem.equation.cleared()
    operator = setting.equation(f).operator
    if operator is None:
        raise ValueError("fundamental_system() takes a linear equation; general_solution() takes any")
    homogeneous = Problem(problem.field, (f - operator[0],), problem.variable, problem.unknowns)
    setting = Setting(homogeneous, setting.limits)
    record = general_solution(setting, setting.only_equation("fundamental_system"), float("inf"))
    formula = record.formula
    if not formula.is_explicit or formula.relations:
        raise UndecidedError("the basis needs the roots of a polynomial; general_solution() shows them")
    basis = []
    for constant in formula.constants:
        values = {other: int(other is constant) for other in formula.constants}
        basis.append(formula.expression.subs(values))
    return basis
