"""
The real members that a family with conditions has for complex constants.

The equation y' = sqrt(y^2 - 1) has the family cosh(x + c), where x + c >= 0. Its members -cosh(x + c) need an imaginary
constant, for which that condition says nothing. So they are listed as a family of their own. Such families are proposed
here by turning the signs of the functions in the conditions, and the exit decides.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import combinations

from ..algebra.tower import TowerElement, number, variable
from ..functions import EXP, LOG, TANH, Radical, is_number, principal_log, principal_root
from ..functions.field import DifferentialField
from ..functions.rewriting import power_step
from ..runtime.budget import budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, Step
from ..solution.checks.witness import has_real_point
from ..solution.exit import NotConfirmed
from ..solution.inequalities import is_always_real
from ..solution.real_region import real_region
from ..solution.record import Record
from .real_solutions import is_real_with_roots, may_be_real
from .setting import Setting

# The signs of so many functions are turned at most. Each further one doubles the proposals.
_MAX_TURNED = 3
# The work for the images of one family.
_WORK = 300_000


def real_families(setting: Setting, record: Record, steps: tuple[Step, ...]) -> list[Record]:
    """
    Return a family, with real logarithms if it can have them, and its real mirror images; the ``steps`` led to it.

    The images are members of the family, so one that is missed leaves no gap.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y' = sqrt(y^2 - 1)").solve()
        general:     y = cosh(c + x), where c + x >= 0
        general:     y = -cosh(c + x), where c + x <= 0
        equilibrium: y = 1
        equilibrium: y = -1
    """
    found = [record]
    if not record.formula.conditions or not is_real_with_roots(setting):
        return found
    with suppress(UndecidedError, Pole), budget(_WORK * setting.limits.effort):
        better = with_real_logarithms(setting, record)
        if better is not None:
            found = _if_real(setting, better._replace(steps=steps)) or found
        field, family = setting.field, found[0]
        in_conditions = field.names(*(field.reduced(condition.value) for condition in family.piece.region))
        for answer in mirror_images(setting, family.answer(), in_conditions):
            found += _if_real(setting, answer._replace(steps=steps))
    return found


def instead_of_unconfirmed(setting: Setting, answer: Answer) -> list[Record]:
    """
    Return the real mirror images of an answer that fails on the principal branches.

    To the methods, the cube root of -u is minus that of u. For principal roots that is false.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y'' = -1/sqrt(y')").general_solution().conditions()
        (c1 + x <= 0,)
    """
    found = []
    if is_real_with_roots(setting):
        with suppress(UndecidedError, Pole), budget(_WORK * setting.limits.effort):
            for image in mirror_images(setting, answer, setting.field.names(*answer.equations)):
                found += _if_real(setting, image)
    return found


def _if_real(setting: Setting, answer: Answer) -> list[Record]:
    try:
        record = setting.solution(answer)
    except NotConfirmed:
        return []
    return [record] if may_be_real(record) else []


def mirror_images(setting: Setting, family: Answer, names: Collection[str]) -> Iterator[Answer]:
    """
    Yield answers that differ from a family by a complex change of its constants, in which some generators turn.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x*y' = 2*sqrt(y)").solve()
        general:     y = (c + log(x))^2, where c + log(x) >= 0
        general:     y = (c + log(-x))^2, where c + log(-x) >= 0
        equilibrium: y = 0
    """
    field = setting.field
    images = {}
    for name in _own_generators(setting, family):
        image = _turned(field, name, family) if name in names else None
        if image is not None and len(images) < _MAX_TURNED:
            images[name] = image

    for count in range(1, len(images) + 1):
        for turned in combinations(images, count):
            change = {name: images[name] for name in turned}
            answer = _changed(field, family, change)
            if any(map(setting.chooser.is_complex, answer.equations)):
                answer = _changed(field, answer, {c: _unit(field) * variable(c) for c in family.constants})
            if not any(map(setting.chooser.is_complex, answer.equations)):
                yield answer


def with_real_logarithms(setting: Setting, record: Record) -> Answer | None:
    """
    Put log(-u) for each log(u) in a family whose conditions leave u negative; None if there is no such logarithm.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("sqrt(y') + sqrt(y) = 1").general_solution()
        -2/(sqrt(y) - 1) + 2*log(-sqrt(y) + 1) = c + x, where 0 <= y <= 1
    """
    field, family = setting.field, record.answer()
    inequalities = [one.function() for one in real_region(field, record.piece.region).inequalities]
    change = {}
    for name in _own_generators(setting, family):
        u = field.argument(name)
        if field.kind(name) == LOG and not has_real_point(field, [u, *inequalities]):
            change[name] = principal_log(field, -u)
    return _changed(field, family, change) if change else None


def _own_generators(setting: Setting, family: Answer) -> list[str]:
    """Return the generators of a family that the equation does not have."""
    field = setting.field
    own = field.names(*map(field.reduced, family.equations)) - field.names(field.reduced(setting.problem.equation))
    return field.by_age(own & field.generators.keys())


def _turned(field: DifferentialField, name: str, family: Answer) -> TowerElement | None:
    """Return a function with the same differential equation as a generator, which has real values that this lacks."""
    kind, u, g = field.kind(name), field.argument(name), variable(name)
    if is_number(field, g):
        return None
    if kind == LOG and not is_always_real(field, g):
        return principal_log(field, -u)
    if isinstance(kind, Radical) and kind.order % 2 == 1 and not is_always_real(field, g):
        return -principal_root(field, -u, kind.order)
    if field.involves(u, *family.constants):
        if kind == TANH:
            return 1 / g
        if kind == EXP and not field.functions(u):
            has_odd_powers = power_step(field, family.equations, name) % 2 == 1
            return -g if has_odd_powers else _unit(field) * g
    elif kind == Radical(2) and not is_always_real(field, g):
        return _unit(field) * principal_root(field, -u, 2)
    return None


def _unit(field: DifferentialField) -> TowerElement:
    return principal_root(field, number(-1), 2)


def _changed(field: DifferentialField, answer: Answer, change: dict[str, TowerElement]) -> Answer:
    return answer.mapped(lambda f: field.canonical(field.substitute(f, change, literal=True)))
