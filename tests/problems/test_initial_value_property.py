"""
Initial value problems at random: every formula solves its problem, and no local solution is missing.

Run as a script with a number, this checks so many problems.
"""

import sys
from collections import Counter
from random import Random

import pytest
from checks import NUMBERS, number, residual, x
from sage.all import QQ, PolynomialRing

from sage_aode import AODE

RING = PolynomialRing(QQ, "x, y, y1")
STEP = QQ((1, 10**9))


def problem(seed):
    """Return a first-order equation and a point; every other one lies where the separant or a coefficient vanishes."""
    random, slope = Random(seed), RING.gen(2)

    def monomial(*degrees):
        return random.choice((-2, -1, 1, 1, 2, 4)) * RING.monomial(*(random.randint(0, k) for k in degrees))

    while True:
        lead = monomial(1, 1, 0) * slope ** random.choice((1, 1, 2, 2, 3))
        f = lead + monomial(2, 2, 0) + monomial(1, 2, 1) * random.randint(0, 1)
        if f.degree(slope) and [k for _, k in f.factor()] == [1]:
            point = [random.choice((0, 0, 1)) if seed % 2 else random.choice((-2, -1, 1, 2, 3)) for _ in range(2)]
            return f, point


def starts(solution, point):
    """Return the value of an explicit solution, or of the series that goes with it, a small step from the point."""
    if solution.kind() == "series" or not solution.is_explicit():
        solution = solution if solution.kind() == "series" else solution.series(3)
        return number(solution.truncate(), x=point + STEP)
    return number(solution.expression(), x=point + STEP)


def check(seed):
    """Return what was listed."""
    f, (x0, y0) = problem(seed)
    F = AODE(str(f).replace("y1", "y'"))
    solutions = F.solve(ics=[x0, y0], effort=0.3)
    held = [s for s in solutions if "integrate" in str(s) and s.is_explicit()]
    # A solution that begins at a branch point moves like a root of the step. It always comes with a gap.
    distance = 1e-6 if solutions.is_complete() else 1e-2
    for solution in solutions:
        if solution.kind() != "series" and solution.is_explicit() and solution not in held:
            for side in (1, -1):
                formula = solution.expression()
                # The exact point keeps a real argument on its side of a branch cut.
                assert abs(number(formula.subs({x: x0 + side * STEP})) - y0) < distance
                assert abs(residual(F, formula, x=x0 + side * QQ((1, 1000)))) < 1e-25
    # By Cauchy's theorem, each simple root for the slope has its solution.
    section = NUMBERS["z"](f(x0, y0, QQ["z"].gen()))
    values = [starts(s, x0) for s in solutions if s not in held]
    simple = (
        [root for root, k in section.roots() if k == 1 and abs(section.derivative()(root)) > 1e-9] if section else []
    )
    missing = [root for root in simple if not any(abs((value - y0) / STEP - root) < 1e-5 for value in values)]
    assert len(missing) <= len(held)
    if solutions.is_complete():
        analytic = [s for s in F.local_solutions(x0, y0, terms=3) if is_power_series(s)]
        assert len(solutions) >= len(analytic) or any(s.constants() for s in solutions)
    return [s.kind() if s.kind() == "series" else "formula" for s in solutions] + ["gap"] * (
        not solutions.is_complete()
    )


def is_power_series(solution):
    try:
        solution.power_series()
    except ValueError:
        return False
    return True


@pytest.mark.parametrize("seed", range(24))
def test_random_problems(seed):
    check(seed)


if __name__ == "__main__":
    counts = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        try:
            counts.update(["problem", *check(seed)])
        except Exception as error:
            counts["failure"] += 1
            print(seed, problem(seed), repr(error), flush=True)
    print(dict(counts))
