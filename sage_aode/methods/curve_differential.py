"""
The differential dx = dy/y' on the curve of an autonomous equation, in any genus.

Newton polygons show its poles. It is exact if R' = 1, and logarithmic if R' = k R, for a
function R on the curve; both are linear systems over K(y) for the coordinates of R.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.all import QQ, PolynomialRing

from ..algebra.extension import adjoin_square_root, coordinates, roots, square_root
from ..algebra.factorization import factors, resultant
from ..algebra.jets import constants_of
from ..algebra.linear_ode import rational_solutions_of_system
from ..algebra.matrices import combination
from ..algebra.names import C, Y, Z
from ..algebra.tower import TowerElement, compositum, convert, number, tower_of, variable, with_variables
from ..algebra.types import Polynomial, Scalar
from ..runtime.progress import step

# A divisor of residues may have a finite order in the Jacobian; these orders are tried.
TORSION_ORDERS = (1, 2, 3, 4, 5, 6)

Terms = dict[tuple[int, ...], Scalar]


class Poles(NamedTuple):
    """Whether dy/y' has a multiple pole, and the rates r with y' ~ r (y - a) at its simple ones, up to conjugacy."""

    multiple: bool
    rates: list[Scalar]


class Level(NamedTuple):
    """A function on the curve, the polynomial between its value C and Y, and its differential equation, in Y and Z."""

    function: TowerElement
    relation: TowerElement
    equation: TowerElement


def local_equations(f: TowerElement) -> Iterator[tuple[Scalar | None, Terms]]:
    """Yield infinity as None, and the roots a of f(y, 0), each with the terms of the equation for 1/y or y - a."""
    terms = f.terms(Y, Z)
    weight = max(i + 2 * j for i, j in terms)
    yield None, {(weight - i - 2 * j, j): a * (-1) ** j for (i, j), a in terms.items()}
    for root in roots(PolynomialRing(constants_of(f), Y)({i: a for (i, j), a in terms.items() if j == 0})):
        field = compositum(f.parent(), root.value.parent())
        yield root.value, field(f).substitute({Y: field.var(Y) + field(root.value)}).terms(Y, Z)


def differential_poles(f: TowerElement) -> Poles:
    """Return the poles of dy/y' for an absolutely irreducible polynomial in Y and Z alone."""
    multiple, rates = False, []
    for _, terms in local_equations(f):
        order = min(map(sum, terms))
        cone = PolynomialRing(next(iter(terms.values())).parent(), Z)(
            {j: a for (i, j), a in terms.items() if i + j == order}
        )
        multiple = multiple or not cone[0]
        rates += [root.value for root in roots(cone) if root.value]
    return Poles(multiple, rates)


class CurveFunctions:
    """Functions on the curve f(Y, Z) = 0, as polynomials in Z over K(Y)."""

    def __init__(self, f: TowerElement) -> None:
        self.f, self.modulus = f, f.polynomial(Z).monic()
        self.line, self.z = self.modulus.base_ring(), self.modulus.parent().gen()
        self.slope = -self._partial(self.modulus) * self.modulus.derivative().inverse_mod(self.modulus) % self.modulus

    def _partial(self, p: Polynomial) -> Polynomial:
        return p.parent()([a.derivative(Y) for a in p.list()])

    def derivative(self, p: Polynomial) -> Polynomial:
        """Differentiate by x."""
        return (self._partial(p) + p.derivative() * self.slope) * self.z % self.modulus

    def solutions(self, rate: Scalar, side: int) -> list[Polynomial]:
        """Return functions that span the solutions R of R' = rate R + side, with all multiples of the side."""
        m, inverse = self.modulus.degree(), self.z.inverse_mod(self.modulus)
        columns = [
            (self.z**j * self.line(rate) - self.derivative(self.z**j)) * inverse % self.modulus for j in range(m)
        ]
        matrix = [[column[i] for column in columns + [inverse] * side] for i in range(m)]
        matrix += [[self.line.zero()] * (m + 1)] * side
        return [self.z.parent()(vector[:m]) for vector in rational_solutions_of_system(matrix, Y)]

    def level(self, function: Polynomial, equation: TowerElement) -> Level:
        """Return the record for a function that satisfies an equation."""
        field = with_variables(self.f.parent(), C)
        eliminated = resultant(field(self.f), (field(function) - field.var(C)).cleared(), Z)
        relation = next(part for part, _ in factors(eliminated, C, Y) if part.involves(C))
        return Level(self.f.parent()(function), relation, equation)


def exact_form(f: TowerElement) -> Level | None:
    """Return the function with the derivative 1; None proves that dy/y' is not exact."""
    step("deciding whether dy/y' is exact")
    functions = CurveFunctions(f)
    for level in functions.solutions(0, 1):
        if change := functions.derivative(level):
            level *= 1 / change[0]
            if functions.derivative(level) != 1 or change[0].involves(Y):
                raise ArithmeticError("the computed integral of dy/y' has the wrong derivative; please report it")
            return functions.level(level, variable(Z) - 1)
    return None


def _square_of_rate(rates: list[Scalar], f: TowerElement) -> Scalar | None:
    """Return k^2 for the least common multiple k of the rates; None if they are not commensurable."""
    constants = constants_of(f)
    squares = [tower_of(rate.parent())(rate**2) for rate in rates]
    if any(square.involves(*square.parent().generators[len(f.parent().relations) :]) for square in squares):
        return None
    squares = [convert(square, constants) for square in squares]
    multiple = QQ.one()
    for square in squares:
        ratio = number(square / squares[0]).rational()
        if ratio is None or not ratio.is_square():
            return None
        multiple = multiple.lcm(ratio.sqrt())
    return squares[0] * multiple**2


def logarithmic_form(f: TowerElement, rates: list[Scalar]) -> Level | None:
    """Look for a solution that is algebraic in exp(k x), given that all poles are simple. None proves nothing."""
    square = _square_of_rate(rates, f)
    if square is None:
        return None
    step("looking for a function on the curve whose logarithm is a multiple of x")
    rate = square_root(square)
    root = adjoin_square_root(square) if rate is None else rate
    larger = CurveFunctions(compositum(f.parent(), root.parent())(f))
    for multiple in (*(QQ((1, e)) for e in range(f.degree(Z), 1, -1)), *TORSION_ORDERS):
        for level in larger.solutions(root * multiple, 0):
            if larger.derivative(level) != level * larger.line(root * multiple):
                raise ArithmeticError("the computed integral of dy/y' has the wrong derivative; please report it")
            if rate is None:
                return _wave_form(f, level, square * multiple**2)
            return larger.level(level, variable(Z) - variable(Y) * (rate * multiple))
    return None


def _wave_form(f: TowerElement, exponential: Polynomial, d: Scalar) -> Level:
    """A coordinate A of the exponential over the constants has A'' = d A."""
    functions = CurveFunctions(f)
    line = functions.line
    parts = [coordinates(a, line) for a in exponential.list()]
    key = min(key for part in parts for key in part)
    level = combination([part.get(key, line.zero()) for part in parts], functions.z.powers(len(parts)))
    e = (functions.derivative(level) ** 2 - level**2 * line(d)) % functions.modulus
    if e.degree() != 0 or e[0].involves(Y):
        raise ArithmeticError("the computed integral of dy/y' has the wrong derivative; please report it")
    return functions.level(level, variable(Z) ** 2 - variable(Y) ** 2 * d - e[0])


def simple_function(f: TowerElement, poles: Poles) -> Level | None:
    """Return a function on the curve that is x, an exponential or a wave, as the poles allow."""
    if poles.rates:
        return None if poles.multiple else logarithmic_form(f, poles.rates)
    return exact_form(f) if poles.multiple else None
