"""
The differential dx = dy/y' on the curve of an autonomous equation f(y, y') = 0, in any genus.

Its poles lie over the zeros of f(y, 0) and over y = infinity, and the tangent cones there show them. At a simple pole,
y' ~ r (y - a) for a *rate* r, and the residue is e/r if the curve is ramified e times over the line there.

The differential is exact if R' = 1 for a function R on the curve; then it has no simple poles. It is logarithmic if
R' = k R; then all poles are simple, and their residues are commensurable. Either equation is a linear differential
system over K(y) for the coordinates of R in the basis 1, y', y'^2, ..., whose rational solutions can be found.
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
from ..algebra.types import Field, Polynomial, Scalar
from ..runtime.progress import step

# The divisor of the residues may have a finite order in the Jacobian. No bound is computed; these orders are tried.
TORSION_ORDERS = (1, 2, 3, 4, 5, 6)
_WRONG_DERIVATIVE = "the computed integral of dy/y' has the wrong derivative; please report it"

# The coefficients of a polynomial in an unknown and its derivative, by their two exponents.
Terms = dict[tuple[int, ...], Scalar]


class Poles(NamedTuple):
    """Whether dy/y' has a multiple pole, and the rates at its simple ones, up to conjugacy."""

    multiple: bool
    rates: list[Scalar]


class Level(NamedTuple):
    """A function on the curve, the polynomial between its value C and Y, and its differential equation, in Y and Z."""

    function: TowerElement
    relation: TowerElement
    equation: TowerElement


def field_of(terms: Terms) -> Field:
    """Return the field of the coefficients."""
    return next(iter(terms.values())).parent()


def local_equations(f: TowerElement) -> Iterator[tuple[Scalar | None, Terms]]:
    """Yield infinity as None, and the roots a of f(y, 0), each with the terms of the equation for 1/y or y - a."""
    terms = f.terms(Y, Z)
    # With y = 1/u we have y' = -u'/u^2.
    weight = max(i + 2 * j for i, j in terms)
    yield None, {(weight - i - 2 * j, j): a * (-1) ** j for (i, j), a in terms.items()}
    at_rest = PolynomialRing(constants_of(f), Y)({i: a for (i, j), a in terms.items() if j == 0})
    for root in roots(at_rest):
        field = compositum(f.parent(), root.value.parent())
        shifted = field(f).substitute({Y: field.var(Y) + field(root.value)})
        yield root.value, shifted.terms(Y, Z)


def differential_poles(f: TowerElement) -> Poles:
    """
    Return the poles of dy/y' for an absolutely irreducible polynomial in Y and Z alone.

    EXAMPLES::

        sage: from sage_aode.algebra.names import Y, Z
        sage: from sage_aode.examples import equation_from
        sage: from sage_aode.methods.curve_differential import differential_poles
        sage: poles = differential_poles(equation_from("y'^2 = y^2*(4 - y)").polynomial.trimmed(Y, Z))
        sage: poles.multiple, sorted(map(str, poles.rates))
        (False, ['-2', '2'])
    """
    multiple = False
    rates = []
    for _, terms in local_equations(f):
        # The roots of the tangent cone are the limits of u'/u on the branches.
        multiplicity = min(i + j for i, j in terms)
        cone = PolynomialRing(field_of(terms), Z)({j: a for (i, j), a in terms.items() if i + j == multiplicity})
        if not cone[0]:
            multiple = True
        rates += [root.value for root in roots(cone) if root.value]
    return Poles(multiple, rates)


class CurveFunctions:
    """Functions on the curve f(Y, Z) = 0, as polynomials in Z over the field K(Y) of the line."""

    def __init__(self, f: TowerElement) -> None:
        self.f = f
        self.modulus = f.polynomial(Z).monic()
        self.line = self.modulus.base_ring()
        self.z = self.modulus.parent().gen()
        # The derivative of Z by Y, on the curve.
        self.slope = -self._partial(self.modulus) * self.modulus.derivative().inverse_mod(self.modulus) % self.modulus

    def _partial(self, p: Polynomial) -> Polynomial:
        return p.parent()([a.derivative(Y) for a in p.list()])

    def derivative(self, p: Polynomial) -> Polynomial:
        """Differentiate by x."""
        return (self._partial(p) + p.derivative() * self.slope) * self.z % self.modulus

    def exponentials(self, rate: Scalar) -> list[Polynomial]:
        """Return a basis of the functions with R' = rate R."""
        matrix = self._system(rate, self.z.inverse_mod(self.modulus))
        return [self.z.parent()(vector) for vector in rational_solutions_of_system(matrix, Y)]

    def linear_functions(self) -> list[Polynomial]:
        """Return functions that span those with a constant derivative."""
        degree = self.modulus.degree()
        reciprocal = self.z.inverse_mod(self.modulus)
        # The constant is one more unknown, whose own derivative is zero.
        matrix = [[*row, reciprocal[i]] for i, row in enumerate(self._system(0, reciprocal))]
        matrix.append([self.line.zero()] * (degree + 1))
        return [self.z.parent()(vector[:degree]) for vector in rational_solutions_of_system(matrix, Y)]

    def _system(self, rate: Scalar, reciprocal: Polynomial) -> list[list[Scalar]]:
        """Return the matrix M for which R' = rate R says dv/dY = M v of the coordinates, given 1/Z."""
        degree = self.modulus.degree()
        columns = []
        for j in range(degree):
            monomial = self.z**j
            columns.append((monomial * self.line(rate) - self.derivative(monomial)) * reciprocal % self.modulus)
        rows = []
        for i in range(degree):
            rows.append([column[i] for column in columns])
        return rows

    def level(self, function: Polynomial, equation: TowerElement) -> Level:
        """Return the record for a function that satisfies an equation."""
        field = with_variables(self.f.parent(), C)
        eliminated = resultant(field(self.f), (field(function) - field.var(C)).cleared(), Z)
        relation = next(part for part, _ in factors(eliminated, C, Y) if part.involves(C))
        return Level(self.f.parent()(function), relation, equation)


def simple_function(f: TowerElement, poles: Poles) -> Level | None:
    """Return a function on the curve that is x, an exponential or a wave, as the poles allow."""
    if poles.multiple and not poles.rates:
        return exact_form(f)
    if poles.rates and not poles.multiple:
        return logarithmic_form(f, poles.rates)
    return None


def exact_form(f: TowerElement) -> Level | None:
    """
    Return the function with the derivative 1; None proves that dy/y' is not exact.

    EXAMPLES::

        sage: from sage_aode.algebra.names import Y, Z
        sage: from sage_aode.examples import equation_from, written
        sage: from sage_aode.methods.curve_differential import exact_form
        sage: equation = equation_from("y'^2 = 4*y^3")
        sage: written(equation, exact_form(equation.polynomial.trimmed(Y, Z)).function)
        "-1/2*y'/y^2"
    """
    step("deciding whether dy/y' is exact")
    functions = CurveFunctions(f)
    for function in functions.linear_functions():
        derivative = functions.derivative(function)
        if not derivative:
            continue
        function *= 1 / derivative[0]
        if functions.derivative(function) != 1 or derivative[0].involves(Y):
            raise ArithmeticError(_WRONG_DERIVATIVE)
        return functions.level(function, variable(Z) - 1)
    return None


def logarithmic_form(f: TowerElement, rates: list[Scalar]) -> Level | None:
    """Look for a solution that is algebraic in exp(k x), given that all poles are simple. None proves nothing."""
    square = _square_of_rate(rates, f)
    if square is None:
        return None
    step("looking for a function on the curve whose logarithm is a multiple of x")
    known_root = square_root(square)
    if known_root is None:
        rate = adjoin_square_root(square)
    else:
        rate = known_root
    functions = CurveFunctions(compositum(f.parent(), rate.parent())(f))
    # Where the curve is ramified over the line, the true rate is a fraction of the one that the tangent cone shows.
    fractions = [QQ((1, ramification)) for ramification in range(f.degree(Z), 1, -1)]
    for multiple in (*fractions, *TORSION_ORDERS):
        k = rate * multiple
        exponentials = functions.exponentials(k)
        if not exponentials:
            continue
        exponential = exponentials[0]
        if functions.derivative(exponential) != exponential * functions.line(k):
            raise ArithmeticError(_WRONG_DERIVATIVE)
        if known_root is None:
            return _wave_form(f, exponential, square * multiple**2)
        return functions.level(exponential, variable(Z) - variable(Y) * k)
    return None


def _square_of_rate(rates: list[Scalar], f: TowerElement) -> Scalar | None:
    """Return k^2 for the least common multiple k of the rates; None if they are not commensurable."""
    constants = constants_of(f)
    squares = []
    for rate in rates:
        # The conjugates of a rate are rates too. If they are commensurable with it, they differ only in sign.
        square = tower_of(rate.parent())(rate**2)
        new_generators = square.parent().generators[len(f.parent().relations) :]
        if square.involves(*new_generators):
            return None
        squares.append(convert(square, constants))
    multiple = QQ.one()
    for square in squares:
        ratio = number(square / squares[0]).rational()
        if ratio is None or not ratio.is_square():
            return None
        multiple = multiple.lcm(ratio.sqrt())
    return squares[0] * multiple**2


def _wave_form(f: TowerElement, exponential: Polynomial, d: Scalar) -> Level:
    """Avoid the root of d: a coordinate A of exp(sqrt(d) x) over the constants has A'' = d A, so A'^2 = d A^2 + e."""
    functions = CurveFunctions(f)
    line = functions.line
    parts = [coordinates(a, line) for a in exponential.list()]
    first_key = min(set().union(*parts))
    wave = combination([part.get(first_key, line.zero()) for part in parts], functions.z.powers(len(parts)))
    e = (functions.derivative(wave) ** 2 - wave**2 * line(d)) % functions.modulus
    if e.degree() != 0 or e[0].involves(Y):
        raise ArithmeticError(_WRONG_DERIVATIVE)
    return functions.level(wave, variable(Z) ** 2 - variable(Y) ** 2 * d - e[0])
