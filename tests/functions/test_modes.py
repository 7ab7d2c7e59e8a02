"""Held functions and sums of modes agree with the normal form, and the zero test knows their identities."""

from random import Random

import pytest

from sage_aode.algebra.names import X
from sage_aode.algebra.tower import number, variable
from sage_aode.functions.families.algebraic import IMAGINARY_PART, REAL_PART
from sage_aode.functions.families.held import FUNCTIONS, HELD_COS, HELD_SIN, unheld
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.modes import modes_of, sum_of_modes
from sage_aode.functions.polynomial_roots import all_roots
from sage_aode.functions.registry import kind_from_plain, plain_kind
from sage_aode.functions.zero_test import vanishes

x = variable(X)


@pytest.mark.parametrize("kind", FUNCTIONS, ids=str)
def test_held_functions_have_the_derivatives_of_their_normal_forms(kind):
    field = DifferentialField()
    held = kind.apply(field, 1 - 3 * x)
    normal = kind.function.principal(field, 1 - 3 * x)
    assert unheld(field, field.derivative(held, X)) == field.derivative(normal, X)
    assert vanishes(field, held - normal) and not vanishes(field, held + normal)
    assert kind_from_plain(plain_kind(kind)) == kind


def test_products_are_sums_of_modes():
    random = Random(0)
    for _ in range(10):
        field = DifferentialField()
        f = x + random.randint(-2, 2)
        for kind in random.choices(FUNCTIONS, k=3):
            f = field.reduced(f * kind.function.principal(field, random.randint(1, 3) * x))
        assert not field.reduced(unheld(field, sum_of_modes(field, modes_of(field, f))) - f)


def test_the_addition_theorem_costs_the_same_for_large_numbers():
    field = DifferentialField()
    a, b = x, 10**30 * x
    product = 2 * HELD_SIN.apply(field, a) * HELD_COS.apply(field, b)
    assert vanishes(field, product - HELD_SIN.apply(field, a + b) - HELD_SIN.apply(field, a - b))
    assert not vanishes(field, product - HELD_SIN.apply(field, a + b))


def test_sums_over_the_parts_of_all_roots():
    field = DifferentialField()
    roots = all_roots(field, [number(k) for k in (1, -1, 0, 0, 0, 0, 0, 3, 1)])
    total = number(0)
    for z in roots:
        total += REAL_PART.apply(field, z) ** 2 - IMAGINARY_PART.apply(field, z) ** 2
    assert vanishes(field, total - 9)
    assert not vanishes(field, total - 9 - number(1) / 10**20)
