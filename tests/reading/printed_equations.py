"""
Random equations, printed by SymPy and by Sage, and read back.

Run ``python tests/reading/printed_equations.py COUNT [SEED]`` for the counts on many equations.
"""

import sys
import warnings
from collections import Counter
from random import Random

import sympy
from sage.all import QQ, latex

from sage_aode.algebra.names import X, jet
from sage_aode.functions.values import BALLS, Point
from sage_aode.reading.problem import read_problem

UNKNOWNS = [("y", "x"), ("y", "x"), ("y", "t"), ("x", "t"), ("u", "r"), ("theta", "t"), ("f", "z"), ("R", "rho")]
PARAMETERS = ["a", "b", "c", "d", "g", "k", "n", "A", "alpha", "gamma", "omega", "lam", "k_1", "m_max"]
FUNCTIONS = "sin cos tan cot sec exp log sqrt sinh cosh tanh asin atan asinh erf".split()  # noqa: SIM905
PRINTERS = {
    "SymPy's str": str,
    "SymPy's latex": sympy.latex,
    "mathematica_code": sympy.mathematica_code,
    "maple_code": sympy.maple_code,
    "Sage's str": lambda equation: str(equation._sage_()),
    "Sage's latex": lambda equation: str(latex(equation._sage_())),
}


class RandomEquation:
    """An equation in SymPy, and the value of the difference of its sides at a complex point."""

    def __init__(self, random):
        self.random = random
        self.function, self.variable = random.choice(UNKNOWNS)
        self.x = sympy.Symbol(self.variable)
        self.y = sympy.Function(self.function)(self.x)
        self.order = random.randint(1, 3)
        left = self.leading_term() + self.term(2)
        self.equation = sympy.Eq(left, self.term(2), evaluate=False)
        if random.random() < 0.3:
            self.equation = left

    def leading_term(self):
        highest = self.y.diff(self.x, self.order)
        shape = self.random.randrange(8)
        if shape == 0:
            return highest**2
        if shape == 1:
            return sympy.Derivative(self.x * self.y, self.x, self.order)
        if shape == 2:
            return sympy.Derivative((self.x + self.y) ** 2, self.x, self.order)
        if shape == 3:
            return highest
        return self.term(1) * highest

    def atom(self):
        random = self.random
        number = sympy.Rational(random.choice([-3, -2, -1, 1, 2, 5]), random.choice([1, 1, 2, 3]))
        constant = random.choice([sympy.pi, sympy.E, sympy.I, sympy.sqrt(2)])
        lower = self.y.diff(self.x, random.randrange(self.order))
        parameter = sympy.Symbol(random.choice(PARAMETERS))
        return random.choice([self.x, self.x, self.y, lower, lower, parameter, parameter, number, constant])

    def term(self, depth):
        random = self.random
        shape = random.randrange(9)
        if depth == 0 or shape == 0:
            return self.atom()
        first = self.term(depth - 1)
        if shape <= 2:
            return first + random.choice([1, -1]) * self.term(depth - 1)
        if shape <= 4:
            return first * self.term(depth - 1)
        if not first.free_symbols:
            first += self.x
        if shape == 5:
            return self.term(depth - 1) / first
        if shape == 6:
            return first ** random.choice([2, 3, -1, -2, sympy.Rational(3, 2), sympy.Symbol("n")])
        return getattr(sympy, random.choice(FUNCTIONS))(first)

    def values(self):
        """Return a point near the positive real axis, by the reader's internal names."""
        names = [X, *(jet(k) for k in range(self.order + 1)), *PARAMETERS]
        return {name: (QQ((11 + 3 * k, 83)), QQ((1, 17 + k))) for k, name in enumerate(names)}

    def expected(self):
        """Return the value that SymPy gives."""
        difference = self.equation
        if difference.is_Equality:
            difference = difference.lhs - difference.rhs
        values = {
            name: sympy.Rational(str(a)) + sympy.I * sympy.Rational(str(b)) for name, (a, b) in self.values().items()
        }
        table = {sympy.Symbol(name): values[name] for name in PARAMETERS}
        table[self.x] = values[X]
        for k in range(self.order + 1):
            table[self.y.diff(self.x, k)] = values[jet(k)]
        return complex(difference.doit().xreplace(table).evalf(20))

    def is_differential(self):
        """Tell whether the highest derivative has not cancelled."""
        return self.equation.doit().has(self.y.diff(self.x, self.order))

    def verdict(self, text, expected):
        """Return whether a text is read as this equation: right, refused or misread."""
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                problem = read_problem(text)
        except ValueError:
            return "refused"
        if problem.names != (self.variable, self.function) or not set(problem.parameters) <= set(PARAMETERS):
            return "misread"
        point = Point(problem.field, {name: BALLS(a, b) for name, (a, b) in self.values().items()})
        found = complex(point(problem.equation).mid())
        # Sage may have swapped the sides.
        if min(abs(found - expected), abs(found + expected)) <= 1e-9 * (1 + abs(expected)):
            return "right"
        return "misread"


def verdicts(count, seed):
    """Yield the printer, the text and the verdict for so many equations."""
    random = Random(seed)
    while count > 0:
        sample = RandomEquation(random)
        if not sample.is_differential():
            continue
        count -= 1
        expected = sample.expected()
        for name, printer in PRINTERS.items():
            try:
                text = printer(sample.equation)
            except NotImplementedError:
                # Not every printer has every function.
                continue
            yield name, text, sample.verdict(text, expected)


if __name__ == "__main__":
    counts = Counter()
    for name, text, verdict in verdicts(int(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0):
        counts[name, verdict] += 1
        if verdict != "right":
            print(verdict, name, text)
    for (name, verdict), number in sorted(counts.items()):
        print(name, verdict, number)
