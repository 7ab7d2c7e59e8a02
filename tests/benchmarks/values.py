"""
Time the values of solutions beside SciPy's solve_ivp and mpmath's odefun.

    python tests/benchmarks/values.py [--seconds S]

Each solver gives 100 evenly spaced values of a solution, from nothing but its equation. The time is CPU time, the least
of three runs if one takes under a second. The digits are those of the worst value, relative to the largest, against our
own run with 40 more bits.
"""

import argparse
import math
import platform
import time
from typing import Callable, NamedTuple

import mpmath
import sage.version
import scipy
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, RealField
from scipy.integrate import solve_ivp

from sage_aode import ODE

COUNT = 100
# SciPy accepts no smaller one.
LEAST_TOLERANCE = 2.3e-14


class Case(NamedTuple):
    """The ``rates`` of the system of order 1 take the time, the state, and the module with the functions."""

    name: str
    text: str
    rates: Callable
    start: list
    end: float
    bits: int = 53
    scipy_method: str = "DOP853"


def van_der_pol(mu, end, **options):
    text = f"u'' - {mu}*(1 - u^2)*u' + u = 0, u(0) = 2, u'(0) = 0"
    return Case(
        f"van der Pol, mu = {mu}",
        text,
        lambda t, u, m: [u[1], mu * (1 - u[0] ** 2) * u[1] - u[0]],
        [2, 0],
        end,
        **options,
    )


CASES = [
    van_der_pol(1, 20),
    Case(
        "damped pendulum",
        "u'' + u'/5 + sin(u) = 0, u(0) = 2, u'(0) = 0",
        lambda t, u, m: [u[1], -u[1] / 5 - m.sin(u[0])],
        [2, 0],
        20,
    ),
    Case("Abel's equation", "y' = x + y^3, y(0) = 1", lambda x, y, m: [x + y[0] ** 3], [1], 15 / 32),
    van_der_pol(1000, 3000, scipy_method="Radau"),
    van_der_pol(1, 20, bits=200),
]


def points_of(case):
    """These have few bits, so that all solvers get the same numbers."""
    return [round(case.end * k / COUNT * 2**20) / 2**20 for k in range(1, COUNT + 1)]


def ours(case, bits=None):
    (solution,) = ODE(case.text).solve()
    reals = RealField(bits or case.bits)
    return lambda: [solution(reals(point)) for point in points_of(case)]


def by_scipy(case):
    def rates(t, state):
        return case.rates(t, state, math)

    tolerances = {"rtol": LEAST_TOLERANCE, "atol": LEAST_TOLERANCE / 100}
    return lambda: solve_ivp(rates, (0, case.end), case.start, case.scipy_method, points_of(case), **tolerances).y[0]


def by_mpmath(case):
    def run():
        with mpmath.workprec(case.bits):
            function = mpmath.odefun(lambda t, state: case.rates(t, state, mpmath), 0, case.start)
            return [function(point)[0] for point in points_of(case)]

    return run


def exact(value):
    if isinstance(value, mpmath.mpf):
        return QQ(int(mpmath.ldexp(value, 400))) / 2**400
    return RealField(400)(value).exact_rational()


def measure(solver, case, reference, limit):
    """Return the time and the digits, as text."""
    times = []
    while not times or (len(times) < 3 and min(times) < 1):
        run = solver(case)
        start = time.process_time()
        try:
            alarm(limit)
            values = run()
        except AlarmInterrupt:
            return f"stopped after {time.process_time() - start:.0f} s"
        finally:
            cancel_alarm()
        times.append(time.process_time() - start)
    error = max(abs(exact(value) - right) for value, right in zip(values, reference)) / max(map(abs, reference))
    return f"{min(times):.2f} s, {-math.log10(error):.1f} digits"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=60, help="the limit for one run, by the clock")
    options = parser.parse_args()
    versions = f"SciPy {scipy.__version__}, mpmath {mpmath.__version__}, Python {platform.python_version()}"
    print(f"Sage {sage.version.version}, {versions}")
    for case in CASES:
        print(f"{case.name}, to {case.end}, {case.bits} bits", flush=True)
        reference = list(map(exact, ours(case, case.bits + 40)()))
        solvers = {"sage_aode": ours, "mpmath": by_mpmath}
        if case.bits == 53:
            solvers["SciPy"] = by_scipy
        for label, solver in solvers.items():
            print(f"  {label:10}{measure(solver, case, reference, options.seconds)}", flush=True)


if __name__ == "__main__":
    main()
