"""What the choice of a form asks about a generator, or about the generators in an element."""

from __future__ import annotations

from collections.abc import Collection

from ...algebra.names import Role, is_constant, role_of
from ...algebra.tower import TowerElement
from ...functions import EXP, LOG, InverseSine, Radical, Tangent
from ...functions.families.held import HELD_EXP
from ...functions.field import DifferentialField

# Values for some generators, which are put in at once.
Change = dict[str, TowerElement]


def is_function(name: str) -> bool:
    """Tell whether a name is that of a generator that is not constant, such as exp(x)."""
    return role_of(name) is Role.FUNCTION


def is_constant_function(name: str) -> bool:
    """Tell whether a name is that of a constant generator, such as exp(c) or sqrt(2)."""
    return role_of(name) is Role.CONSTANT_FUNCTION


def is_exponential(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator turns sums into products. Powers with irrational exponents are such."""
    return field.kind(name) in (EXP, HELD_EXP)


def is_logarithm(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator turns products into sums."""
    return field.kind(name) == LOG


def is_tangent(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator is tan or tanh, on which a shift of the argument acts as a Moebius map."""
    return isinstance(field.kind(name), Tangent)


def is_radical(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator is a root of some order."""
    return isinstance(field.kind(name), Radical)


def is_square_root(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator is a root of order 2."""
    return field.kind(name) == Radical(2)


def is_algebraic(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator has a polynomial relation, by which its higher powers are rewritten."""
    return field.degree(name) > 0


def is_imaginary(field: DifferentialField, name: str) -> bool:
    """
    Tell whether a name is that of a root or of the logarithm of -1.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.properties import is_imaginary
        sage: E = Example()
        sage: [is_imaginary(E.field, E(text).single_name()) for text in ("sqrt(-1)", "sqrt(2)", "x")]
        [True, False, False]
    """
    return (is_logarithm(field, name) or is_radical(field, name)) and field.argument(name) == -1


def limits_real_domain(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator may be complex at a real point, in a way that no constant can make up for."""
    return isinstance(field.kind(name), (Radical, InverseSine))


def has_algebraic(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether an algebraic generator occurs outside all other generators."""
    return any(is_algebraic(field, name) for name in f.names())


def has_exponential(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether an exponential occurs outside all other generators."""
    return any(is_exponential(field, name) for name in f.names())


def is_polynomial_in(f: TowerElement, name: str, degree: int) -> bool:
    """Tell whether a name has this degree in the numerator, and is not in the denominator."""
    return f.degree(name) == degree and not f.below().involves(name)


def varying_names(f: TowerElement) -> list[str]:
    """Return the variables and generators that are not constant, and occur outside all other generators."""
    return sorted(name for name in f.names() if not is_constant(name))


def free_functions(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> list[str]:
    """Return the functions in an element that may be replaced: all but the ``fixed`` ones of the equation."""
    return [name for name in field.functions(f) if name not in fixed]


def functions_on_any_branch(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> list[str]:
    """Return the :func:`free_functions` on whose principal branch no other function depends."""
    return [name for name in free_functions(field, f, fixed) if name not in field.principal]


def with_arguments(field: DifferentialField, f: TowerElement) -> list[TowerElement]:
    """Return an element and the arguments of all its functions: the rational expressions that its formula shows."""
    found = [f]
    for name in field.functions(f):
        found.extend(field.generators[name].arguments)
    return found
