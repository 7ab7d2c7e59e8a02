"""Weierstrass's function keeps Sage's protocol: pickles, series, its pole, and intervals."""

import subprocess
import sys

import pytest
from sage.all import CBF, CIF, RBF, RIF, SR, ComplexBallField, I, dumps, gamma, loads, pi, sin, sqrt, unsigned_infinity

from sage_aode import weierstrass_p, weierstrass_p_prime
from sage_aode.writing.held_integral import held_integral

x, a, s = SR.var("x a s")


def test_pickles_open_here_and_in_a_fresh_process():
    f = weierstrass_p(x, 0, 1) + weierstrass_p_prime(x, a, 1) * held_integral(weierstrass_p(s, 0, 1), s, 1, x)
    assert (loads(dumps(f)) - f).is_trivial_zero()
    script = "import sys; from sage.all import *; f = loads(sys.stdin.buffer.read()); print(f.subs(x=2, a=1).n())"
    fresh = subprocess.run([sys.executable, "-c", script], input=dumps(f), capture_output=True, check=True)
    assert fresh.stdout.decode().strip() == str(f.subs(x=2, a=1).n())


@pytest.mark.parametrize(("z", "point"), [(x, 0), (sin(x), 0), (x**2 - 1, 1), (x**2, 0), (x, 1), (x**2 + 1, 0)])
def test_series_solve_the_equation(z, point):
    p, slope = (f(z, a, 1).series(x == point, 6).truncate() for f in (weierstrass_p, weierstrass_p_prime))
    residual = (p.diff(x) - slope * z.diff(x)).series(x == point, 4).truncate()
    assert residual.expand().is_trivial_zero()
    near = {x: point + SR(1) / 100, a: 2}
    assert abs((p - weierstrass_p(z, a, 1)).subs(near).n(100)) < 1e-9


def test_the_pole():
    p = weierstrass_p(x, 0, 1)
    assert (p.series(x, 6).truncate() - x**-2 - x**4 / 28).is_trivial_zero()
    assert ((1 / p).series(x, 9).truncate() - x**2 + x**8 / 28).is_trivial_zero()
    assert p.subs(x=0) == unsigned_infinity == weierstrass_p_prime(0, a, 1)
    for f in (p, x**2 * p, 1 / weierstrass_p_prime(x, 0, 1)):
        with pytest.raises((TypeError, RuntimeError), match="pole"):
            f.taylor(x, 0, 1)
    assert (p.taylor(x, 1, 1) - p.series(x == 1, 2).truncate()).expand().is_trivial_zero()


@pytest.mark.parametrize("numbers", [RIF, CIF, RBF, CBF, ComplexBallField(300)])
def test_intervals_hold_the_value(numbers):
    # The real half period for g2 = 4 and g3 = 0, where the function is 1 and its derivative 0.
    half_period = gamma(SR(1) / 4) ** 2 / (4 * sqrt(2 * pi))
    for z in (half_period, 7 * half_period):
        assert CBF(numbers(weierstrass_p(z, 4, 0)) - 1).contains_zero()
        assert CBF(numbers(weierstrass_p_prime(z, 4, 0))).contains_zero()
    value = ComplexBallField(400)(numbers(weierstrass_p(1, 0, 1)))
    assert 0 < value.rad() < 1e-14 and ComplexBallField(400)(weierstrass_p(1, 0, 1)) in value
    with pytest.raises((TypeError, ValueError)):
        numbers(weierstrass_p(2 * half_period, 4, 0))


def test_values_agree_with_arb():
    balls = ComplexBallField(200)
    tau, z = balls(I + SR(1) / 5), balls(SR(7) / 3 + I / 9)
    assert weierstrass_p(z, *tau.elliptic_invariants()).overlaps(z.elliptic_p(tau))
    with pytest.raises(TypeError):
        RIF(weierstrass_p(1 + I, 1, 1))
