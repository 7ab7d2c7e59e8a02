"""
Every answer is accepted by ``is_solution``, before and after it is stored, and prints the same.

Run as a script with a range of seeds, this checks so many random problems.
"""

import pickle
import sys
from collections import Counter
from random import Random

import pytest
from method_examples import EXAMPLES

from sage_aode import ODE

FACTORS_IN_X = ("1", "x", "1/x", "x^2", "exp(x)", "sin(x)", "sqrt(x)", "log(x)", "a", "cos(2*x)", "1/(1 + x^2)")
FACTORS_IN_Y = ("1", "y", "y^2", "y^3", "1/y", "sqrt(y)", "exp(y)", "cos(y)", "(1 + y^2)", "sqrt(1 - y^2)", "y*log(y)")
LEFT_SIDES = ("y'", "y'", "y'", "y'^2", "x*y'", "y''", "y'' + y", "y'' - 2*y' + 5*y", "x^2*y'' + x*y'", "y*y''")


def random_problem(seed):
    random = Random(seed)

    def term(is_forcing):
        in_y = "1" if is_forcing else random.choice(FACTORS_IN_Y)
        return f"({random.choice((1, 1, -1, 2, -3))})*{random.choice(FACTORS_IN_X)}*{in_y}"

    left = random.choice(LEFT_SIDES)
    is_linear = "''" in left and "y*" not in left
    text = f"{left} = " + " + ".join(term(is_linear) for _ in range(random.choice((1, 1, 2))))
    if seed % 2:
        point = random.choice((1, 2, "1/2"))
        text += f", y({point}) = {random.choice(('1/2', '1/3', '2/3'))}"
        if "''" in left:
            text += f", y'({point}) = {random.choice((0, 1, -2))}"
    return text


def check(equation, solutions):
    for solution in solutions:
        opened = pickle.loads(pickle.dumps(solution))
        assert repr(opened) == repr(solution) and opened == solution
        assert equation.is_solution(solution) and equation.is_solution(opened)


@pytest.mark.parametrize("text", EXAMPLES.values())
def test_the_answers_of_each_method(text):
    equation = ODE(text)
    solutions = equation.solve()
    assert solutions
    check(equation, solutions)


@pytest.mark.parametrize("seed", range(30))
def test_random_problems(seed):
    equation = ODE(random_problem(seed))
    check(equation, equation.solve(effort=0.1))


@pytest.mark.parametrize(
    "text, point, value",
    [
        ("y'' = 6y^2 + x", "a", "oo"),
        ("x*y'' + y' + x*y = 1", 0, None),
        ("x^3*y'' = y", 0, None),
        ("y'' = x*y", "oo", None),
        ("2y*y' = 1 + y", 0, 0),
        ("y' = sin(x*y)", 1, 2),
    ],
)
def test_series(text, point, value):
    equation = ODE(text)
    solutions = equation.local_solutions(point, value, terms=3)
    assert solutions
    check(equation, solutions)


def test_an_intermediate_integral():
    equation = ODE("y'' = (x*y^3 + 1)*y' + y^4/4 + 1")
    solutions = equation.solve(effort=0.2)
    assert "reduction" in [solution.kind() for solution in solutions]
    check(equation, solutions)


if __name__ == "__main__":
    counts = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        try:
            equation = ODE(random_problem(seed))
            solutions = equation.solve(effort=0.2)
            counts.update(["problem", *(solution.kind() for solution in solutions)])
            if any("confirmed" in gap for gap in solutions.gaps()):
                counts["not confirmed"] += 1
                print(seed, equation, solutions.gaps()[0], flush=True)
            check(equation, solutions)
        except Exception as error:
            counts["failure"] += 1
            print(seed, random_problem(seed), repr(error), flush=True)
    print(dict(counts))
