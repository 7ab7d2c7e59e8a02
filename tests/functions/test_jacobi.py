"""Values of Jacobi's functions against mpmath, and Weierstrass's function where it is elementary."""

import mpmath
import pytest
from sage.all import QQ

from sage_aode.algebra.names import X
from sage_aode.algebra.tower import number, variable
from sage_aode.functions import ELLIPTIC_F, JACOBI_AM, WEIERSTRASS, WEIERSTRASS_PRIME, jacobi_functions, root, tan
from sage_aode.functions.families.jacobi import jacobi_values
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.values import BALLS, Point, agree
from sage_aode.functions.zero_test import vanishes


@pytest.mark.parametrize("m", [0, 1, 0.3, 2, -3, 1 + 1j, -1 - 1j, 3 + 0.125j])
def test_values(m):
    for u in (1.25, -70.5, 2 + 1j):
        values = jacobi_values(BALLS(u.real, u.imag), BALLS(m.real, m.imag))
        for name, value in zip(("sn", "cn", "dn"), values):
            assert complex(value.mid()) == pytest.approx(complex(mpmath.ellipfun(name, u, m)), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("m", [-5, 0.5, 0.999])
def test_the_amplitude_inverts_the_elliptic_integral(m):
    for angle in (0.5, -2, 40):
        assert agree(JACOBI_AM.value_at(BALLS(angle).elliptic_f(BALLS(m)), BALLS(m)), BALLS(angle))


@pytest.mark.parametrize("m", [0, 1, QQ((1, 3)), 3])
def test_exact_values_are_principal(m):
    field, m = DifferentialField(), number(m)
    for u in (variable(X), -ELLIPTIC_F.principal(field, number(QQ((1, 2))), m)):
        point = Point(field)
        for exact, value in zip(jacobi_functions(field, u, m), jacobi_values(point(u), point(m))):
            assert agree(point(exact), value)
        assert agree(point(JACOBI_AM.principal(field, u, m)), JACOBI_AM.value_at(point(u), point(m)))


@pytest.mark.parametrize("invariants", [(0, 0), (3, 1), (12, -8)])
@pytest.mark.parametrize("kind", [WEIERSTRASS, WEIERSTRASS_PRIME])
def test_a_degenerate_weierstrass_function_is_elementary(kind, invariants):
    field = DifferentialField()
    f = kind.principal(field, variable(X), *map(number, invariants))
    assert all(field.kind(name).is_elementary for name in field.functions(f))
    assert agree(Point(field, {X: 2})(f), kind.value_at(BALLS(2), *map(BALLS, invariants)))


def test_roots_of_transcendental_numbers_are_related():
    field = DifferentialField()
    t = tan(field, number(1))
    product = root(field, t, 2) * root(field, t + 1, 2)
    whole = field.adjoin(field.kind(min(product.names())), t * (t + 1))
    assert vanishes(field, product - whole) and not vanishes(field, product + whole)
