"""A held integral keeps Sage's protocol: its variable is bound, it converts to SymPy, and its intervals are right."""

import pytest
from sage.all import (
    CBF,
    CIF,
    RBF,
    RIF,
    SR,
    ComplexBallField,
    I,
    arctan,
    assuming,
    cos,
    dumps,
    erf,
    exp,
    loads,
    log,
    pi,
    sin,
    sqrt,
)

from sage_aode.writing.expressions import free_symbols
from sage_aode.writing.held_integral import held_integral

x, a, s, u = SR.var("x a s u")
F = held_integral(exp(a * cos(s)), s, 0, x)
EXACT = ComplexBallField(300)


def test_the_variable_is_bound():
    for f in (F, loads(dumps(F))):
        assert (f.subs(s=2) - F).is_trivial_zero()
        assert ((s * f).subs(s=2) - 2 * F).is_trivial_zero()
        assert f.diff(s).is_trivial_zero()
        assert free_symbols(f) == {a, x}
    assert str(F) == "integrate(e^(a*cos(s)), s, 0, x)" and F.operands()[1].is_symbol()
    assert SR.var("s").is_trivially_equal(s)
    assert (F + 1).subs({F: u}).is_trivially_equal(u + 1)


def test_no_symbol_is_captured():
    moved = F.subs(a=s)
    assert str(moved) == "integrate(e^(s*cos(u)), u, 0, x)"
    assert moved.subs(s=2, x=1).n() == F.subs(a=2, x=1).n()
    twice = held_integral(F.subs(x=s), s, 0, x)
    assert (twice.diff(x) - F).is_trivial_zero()
    assert twice.subs(a=0, x=2).n() == 2
    assert (twice.subs(x=2 * x).diff(x) - 2 * F.subs(x=2 * x)).is_trivial_zero()


def test_assumptions_do_not_reach_the_variable():
    with assuming(s > 0):
        assert held_integral(exp(sqrt(s**2 + s)), s, 0, x).operands()[1].is_positive() is False


def test_maxima_leaves_it_held():
    assert F.simplify_full().is_trivially_equal(F)
    assert (F.taylor(x, 0, 3) - exp(a) * (x - a * x**3 / 6)).expand().is_trivial_zero()


def test_conversion_to_sympy():
    import sympy

    A, S, X = sympy.symbols("a s x")
    assert F._sympy_() == sympy.Integral(sympy.exp(A * sympy.cos(S)), (S, 0, X))
    assert sympy.sympify(sin(F)).free_symbols == {A, X}
    assert held_integral(exp(s**2), s)._sympy_() == sympy.Integral(sympy.exp(S**2), S)


@pytest.mark.parametrize(
    ("integral", "value"),
    [
        (held_integral(exp(-(s**2)), s, 0, 3), sqrt(pi) * erf(3) / 2),
        (held_integral(1 / (s**2 + SR(10) ** -8), s, -1, 1), 2 * 10**4 * arctan(10**4)),
        (held_integral(sqrt(4 - s**2), s, 0, 1), pi / 3 + sqrt(3) / 2),
        (held_integral(log(s), s, 1, pi), pi * log(pi) - pi + 1),
        (held_integral(s * held_integral(exp(u * s), u, 0, 1), s, 0, 1), exp(1) - 2),
    ],
)
def test_intervals_hold_the_value(integral, value):
    for numbers in (RIF, CIF, RBF, CBF):
        found = EXACT(numbers(integral))
        assert EXACT(value) in found and 0 < found.rad() < 1e-13 * abs(value.n())


def test_a_path_may_cross_a_cut():
    above, below = -1 + 2 * I, -1 - I
    value = (above * sqrt(above) - below * sqrt(below) + 2 * I) * 2 / 3
    found = CBF(held_integral(sqrt(s), s, below, above))
    assert found.overlaps(CBF(value)) and found.rad() < 1e-10


@pytest.mark.parametrize("numbers", [RIF, CIF, RBF, CBF])
def test_no_interval_without_a_proof(numbers):
    for f in (held_integral(1 / s, s, -1, 2), F):
        with pytest.raises((TypeError, ValueError)):
            numbers(f)
