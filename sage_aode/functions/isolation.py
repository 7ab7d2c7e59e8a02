"""
Solving an equation for a variable, by radicals and by the inverses of the elementary functions.

The *kernels* of an equation are the variable and the generators that hold it, as far as they occur outside all others.
Each irreducible factor is treated by itself:

- With one kernel, it is a polynomial in that. Its roots come from :mod:`.radical_inverses`. If the kernel is a
  function g(u), the inverse of g gives the values of u, and each leaves an equation with one function less.
- With several kernels, it is first turned into an equation with fewer: by a norm, or by applying the exponential, the
  tangent, Lambert's function or the logarithm to both sides.

A root that is squared away brings in the solutions of its other branch, so a caller verifies what it keeps.
"""

from __future__ import annotations

from sage.all import gcd

from ..algebra.factorization import resultant
from ..algebra.names import INNER, PI
from ..algebra.tower import TowerElement, number, variable
from . import (
    ARCCOS,
    ARCSIN,
    ARCSINH,
    ARCTAN,
    EXP,
    LAMBERT,
    LOG,
    TAN,
    TANH,
    Radical,
    arctan,
    exp,
    factorization,
    is_number,
    log,
    never_vanishes,
    root,
    sin_and_cos,
    tan,
)
from .field import DifferentialField, Infinite
from .radical_inverses import Values, polynomial_solutions, rational_preimages, union
from .rewriting import circle, expressed_in

# So many functions are undone in turn. The limit also ends a circle, as when a logarithm undoes an exponential.
_MAX_DEPTH = 6
# Beyond this degree a sum of logarithms is shorter than the product of powers.
MAX_PRODUCT_DEGREE = 60
# Up to this degree, the norm of a root is short.
_LOW_DEGREE = 3


class Isolation:
    """
    Solves equations for the variable ``name``.

    - ``long`` -- whether the formulas of Cardano and Euler may be used
    - ``every`` -- whether all branches come; else those are left out that a complex unit or a reflection of an angle
      gives
    - ``real`` -- whether those of a complex unit are left out in any case

    EXAMPLES::

        sage: from sage_aode.functions.isolation import Isolation
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: solve = Isolation(E.field, E.y)
        sage: E.show(solve(E("exp(y^3) - x")))
        [log(x)^(1/3)]
        sage: E.show(solve(E("y + log(y) - x")))
        [lambert_w(e^x)]
        sage: solve(E("y + sin(y) - x")) is None
        True
        sage: E.show(Isolation(E.field, E.y, every=True)(E("sin(y) - x")))
        [arcsin(x), pi - arcsin(x)]
    """

    def __init__(
        self, field: DifferentialField, name: str, long: bool = False, every: bool = False, real: bool = False
    ) -> None:
        self.field = field
        self.name = name
        self.long = long
        self.every = every
        self.every_root = every and not real

    def __call__(self, f: TowerElement, depth: int = 0) -> Values:
        """Return the solutions of f = 0, or None if some have no formula. ``depth`` counts the functions undone."""
        field = self.field
        f = field.reduced(f).cleared()
        if not f or depth > _MAX_DEPTH:
            return None
        value = linear_value(field, f, self.name)
        if value is not None:
            return [value]
        _, factors = factorization(f)
        parts = [p for p, _ in factors if field.involves(p, self.name) and not never_vanishes(field, p)]
        return union(self._solve_irreducible(p, depth + 1) for p in parts)

    def roots(self, p: TowerElement, name: str) -> Values:
        """Return the roots of a polynomial in any variable or generator, by radicals."""
        return polynomial_solutions(self.field, p, name, self.long, self.every_root)

    def inverse(self, f: TowerElement, name: str, value: TowerElement) -> Values:
        """Return the solutions of f = value, for a rational function with constant coefficients."""
        return rational_preimages(self.field, f, name, value, self.long, self.every_root)

    def _solve_irreducible(self, p: TowerElement, depth: int) -> Values:
        field = self.field
        kernels = field.kernels(p, self.name)
        if len(kernels) > 1:
            values = self._by_its_root(p, kernels)
            if values is not None:
                return values
            simpler = _with_fewer_kernels(field, p, self.name, kernels)
            if simpler is None:
                return None
            return self(simpler, depth)

        (kernel,) = kernels
        if kernel == self.name:
            return self.roots(p, kernel)
        arguments = self._arguments(p, kernel)
        if arguments is None:
            return None
        return union(self(field.argument(kernel) - value, depth) for value in arguments)

    def _by_its_root(self, p: TowerElement, kernels: list[str]) -> Values:
        """Solve a u^(k/n) + b = 0, for a linear u, by the root of u. The norm would multiply out the n-th power."""
        field, radical = self.field, kernels[-1]
        if kernels != [self.name, radical] or not isinstance(field.kind(radical), Radical):
            return None
        variable_by_radicand = linear_value(field, field.argument(radical) - variable(INNER), self.name)
        if variable_by_radicand is None:
            return None
        order = field.degree(radical)
        by_root = variable_by_radicand.substitute({INNER: variable(radical) ** order})
        rows = p.substitute({self.name: by_root}).rows(radical)
        terms = {k: row for (k,), row in rows.items() if field.reduced(row)}
        if len(terms) != 2 or max(max(terms) - min(terms), order) <= _LOW_DEGREE:
            return None
        low, high = sorted(terms)
        roots = self.roots(terms[high] * variable(INNER) ** (high - low) + terms[low], INNER)
        if roots is None:
            return None
        return [field.reduced(variable_by_radicand.substitute({INNER: field.reduced(r**order)})) for r in roots]

    def _arguments(self, p: TowerElement, kernel: str) -> Values:
        """Return the arguments of a generator at which a polynomial in it vanishes."""
        if self.field.kind(kernel) == TAN:
            return self._angles(p, kernel)
        values = self.roots(p, kernel)
        if not values:
            return None
        return union(self.preimages(kernel, value) for value in values)

    def preimages(self, kernel: str, value: TowerElement) -> Values:
        """Return the arguments at which a generator has a value, or None if it has no elementary inverse."""
        field = self.field
        kind = field.generators[kernel].kind
        argument = kind.inverse(field, value)
        if argument is not None:
            return [field.reduced(argument)]
        if kind == EXP:
            if not value:
                return []
            return [log(field, value)]
        if kind == TANH:
            if not field.reduced(1 - value**2):
                return []
            return [log(field, (1 + value) / (1 - value)) / 2]
        if kind == LAMBERT:
            return [value * exp(field, value)]
        if kind == ARCSINH:
            exponential = exp(field, value)
            return [(exponential - 1 / exponential) / 2]
        if kind in (ARCSIN, ARCCOS):
            sine, cosine = sin_and_cos(field, value)
            argument = sine if kind == ARCSIN else cosine
            if self.every and is_number(field, value):
                # Half a turn further, the other branches have the opposite argument.
                return [argument, -argument]
            return [argument]
        if kind == ARCTAN:
            try:
                return [tan(field, value)]
            except Infinite:
                return []
        return None

    def _angles(self, p: TowerElement, tangent: str) -> Values:
        """Solve a polynomial in tan(u) for u. If it is one in the sine, cosine or tangent of 2 u, that is inverted."""
        if p.degree(tangent) % 2 == 0:
            doubles = self._double_angles(p, tangent)
            if doubles is not None:
                return [angle / 2 for angle in doubles]
        values = self.roots(p, tangent)
        if values is None:
            return None
        return [arctan(self.field, value) for value in values]

    def _double_angles(self, p: TowerElement, tangent: str) -> Values:
        """Return the values of 2 u, by sin(2 u) = 2 t/(1 + t^2), cos(2 u) = (1 - t^2)/(1 + t^2) or their quotient."""
        field, t, pi = self.field, variable(tangent), variable(PI)
        sine, cosine = circle(tangent)

        values = self._values_of(p, tangent, sine, 1 + t**2)
        if values is not None:
            angles = [ARCSIN.apply(field, value) for value in values]
            return self._with_others(angles, [pi - angle for angle in angles])

        values = self._values_of(p, tangent, cosine, 1 + t**2)
        if values is not None:
            angles = [_arccos(field, value) for value in values]
            return self._with_others(angles, [-angle for angle in angles])

        values = self._values_of(p, tangent, sine / cosine, 1 - t**2)
        if values is not None:
            angles = [arctan(field, value) for value in values]
            return self._with_others(angles, [angle + pi for angle in angles])
        return None

    def _values_of(self, p: TowerElement, tangent: str, inner: TowerElement, denominator: TowerElement) -> Values:
        """Return the values of a quadratic function of a tangent at the roots of p, if p is a polynomial in it."""
        outer = expressed_in(self.field, p / denominator ** (p.degree(tangent) // 2), tangent, inner)
        if outer is None:
            return None
        return self.roots(outer.cleared(), INNER)

    def _with_others(self, principal: list[TowerElement], others: list[TowerElement]) -> list[TowerElement]:
        """Return the principal angles, and the others if every branch is wanted."""
        if self.every:
            return principal + others
        return principal


def _arccos(field: DifferentialField, value: TowerElement) -> TowerElement:
    """Return arccos(v); as 2 arcsin(sqrt((1 - v)/2)) or 2 arccos(sqrt((1 + v)/2)), if that root can be taken."""
    if not field.is_constant(value):
        for kind, square in ((ARCSIN, (1 - value) / 2), (ARCCOS, (1 + value) / 2)):
            _, factors = factorization(field.reduced(square))
            if all(k % 2 == 0 or field.is_constant(p) or never_vanishes(field, p) for p, k in factors):
                return 2 * kind.apply(field, root(field, square, 2))
    return ARCCOS.apply(field, value)


def _with_fewer_kernels(
    field: DifferentialField, p: TowerElement, name: str, kernels: list[str]
) -> TowerElement | None:
    """Return an equation that follows from p = 0 and is likely to have fewer kernels in a variable, or None."""
    return _norm(field, p, kernels) or _inverted_sum(field, p, name, kernels) or _by_logarithm(field, p, kernels)


def _norm(field: DifferentialField, p: TowerElement, kernels: list[str]) -> TowerElement | None:
    """Remove the newest algebraic kernel by a resultant, unless it also occurs inside another kernel."""
    algebraic = [kernel for kernel in kernels if field.degree(kernel)]
    if not algebraic:
        return None
    newest = algebraic[-1]
    if any(field.depends(kernel, newest) for kernel in kernels if kernel != newest):
        return None
    return resultant(p, field.modulus(newest), newest)


def _by_logarithm(field: DifferentialField, p: TowerElement, kernels: list[str]) -> TowerElement | None:
    """Turn a exp(u) + b exp(v) = 0 into u - v = log(-b/a)."""
    exponentials = [kernel for kernel in kernels if field.kind(kernel) == EXP]
    if not exponentials:
        return None
    terms = p.rows(*exponentials)
    if len(terms) != 2:
        return None
    (first_degrees, a), (second_degrees, b) = terms.items()
    exponent = number(0)
    for exponential, i, j in zip(exponentials, first_degrees, second_degrees):
        exponent += (i - j) * field.argument(exponential)
    return exponent - log(field, -b / a)


def _inverted_sum(field: DifferentialField, p: TowerElement, name: str, kernels: list[str]) -> TowerElement | None:
    """
    Undo a sum of logarithms, or one of inverse tangents, whose coefficients have rational ratios.

    The equation is written as total + rest = 0, where the total has coprime integer weights. If the rest is free of the
    variable, the exponential or the tangent of the total is rational in the arguments.
    """
    summands = [kernel for kernel in kernels if field.kind(kernel) in (LOG, ARCTAN)]
    kinds = {field.kind(summand) for summand in summands}
    if len(kinds) != 1 or any(sum(degrees) > 1 for degrees in p.rows(*summands)):
        return None
    p = p / p.coefficient(summands[0], 1)
    ratios = []
    for summand in summands:
        ratio = field.canonical(p.coefficient(summand, 1)).rational()
        if ratio is None:
            return None
        ratios.append(ratio)
    unit = gcd(ratios)
    weights = {summand: int(ratio / unit) for summand, ratio in zip(summands, ratios)}

    total, degree = number(0), 0
    for summand, k in weights.items():
        total += k * variable(summand)
        degree += abs(k) * max(field.argument(summand).top.degree(), 1)
    if degree > MAX_PRODUCT_DEGREE:
        return None
    rest = field.canonical(p / unit - total)

    if kinds == {ARCTAN}:
        if field.involves(rest, name):
            return None
        return tan(field, total) + tan(field, rest)
    if field.involves(rest, name):
        return _by_lambert(field, total, rest, name)
    powers = number(1)
    for summand, k in weights.items():
        powers *= field.argument(summand) ** k
    return powers - exp(field, -rest)


def _by_lambert(
    field: DifferentialField, logarithms: TowerElement, rest: TowerElement, name: str
) -> TowerElement | None:
    """
    Turn k (log(s) + s + b) = 0, with k and b free of the variable, into s = W(exp(-b)).

    The derivative of the logarithms is then k s'/s, and that of the rest is k s'. So their quotient gives s.
    """
    slope = field.derivative(rest, name)
    s = field.canonical(slope / field.derivative(logarithms, name))
    if not field.involves(s, name):
        return None
    k = field.canonical(slope / field.derivative(s, name))
    b = field.canonical((logarithms + rest) / k - s - log(field, s))
    if field.involves(k, name) or field.involves(b, name):
        return None
    return s - LAMBERT.apply(field, exp(field, -b))


def linear_value(field: DifferentialField, f: TowerElement, name: str) -> TowerElement | None:
    """
    Return the root of an equation that has degree 1 in a variable, and None for any other equation.

    EXAMPLES::

        sage: from sage_aode.functions.isolation import linear_value
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(linear_value(E.field, E("x*y - exp(x)"), E.y)), linear_value(E.field, E("x*y - exp(x)"), E.x)
        (e^x/x, None)
    """
    numerator = f.cleared()
    if field.kernels(numerator, name) != [name] or f.degree(name) != 1:
        return None
    return field.reduced(-numerator.coefficient(name, 0) / numerator.coefficient(name, 1))


def without_roots(field: DifferentialField, f: TowerElement, *names: str) -> TowerElement:
    """
    Return the norm of a polynomial, free of the algebraic generators that hold these names; without names, of all.

    EXAMPLES::

        sage: from sage_aode.functions.isolation import without_roots
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(without_roots(E.field, E("sqrt(y) - sqrt(x) - 1"), E.y))
        x - y + 2*sqrt(x) + 1
    """
    f = field.reduced(f).cleared()
    while True:
        roots = [g for g in field.by_age(f.names()) if field.degree(g)]
        if names:
            roots = [g for g in roots if field.depends(g, *names)]
        if not roots:
            return f
        newest = roots[-1]
        f = field.reduced(resultant(f, field.modulus(newest), newest)).cleared()
