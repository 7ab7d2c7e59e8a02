"""Towers, factorization and series."""

from math import prod
from random import Random

import pytest
from sage.all import QQ, ComplexField, PolynomialRing, matrix

from sage_aode.algebra.extension import (
    absolute_factor,
    adjoin_root,
    adjoin_square_root,
    extension_degree,
    roots,
    square_root,
)
from sage_aode.algebra.factorization import factors
from sage_aode.algebra.flat import flat_factors, flat_resultant, flat_ring, flat_value, homogeneous_value
from sage_aode.algebra.gcd import gcd, lowest_terms, primitive
from sage_aode.algebra.linear_ode import integer_roots
from sage_aode.algebra.modular import reductions
from sage_aode.algebra.poles import coefficient_at_infinity, degree_at_infinity, poles
from sage_aode.algebra.series import continue_series, derivatives, pade
from sage_aode.algebra.squares import may_be_square
from sage_aode.algebra.subspaces import interpolate_subspace
from sage_aode.algebra.tower import tower_of, with_variables
from sage_aode.writing.embedding import Embedding


def root_of(field, coefficients):
    return adjoin_root(PolynomialRing(field, "w")(coefficients))


def fields():
    parameters = with_variables(QQ, "a")
    a = parameters.var("a")
    quadratic = root_of(parameters, [-a, 0, a + 1]).parent()
    number_field = root_of(QQ, [-2, 0, 0, 1]).parent()
    return [
        QQ,
        parameters,
        quadratic,
        number_field,
        root_of(parameters, [1, a, 0, 1]).parent(),
        root_of(quadratic, [1, 0, 1]).parent(),
        root_of(number_field, [1, 1, 1]).parent(),
    ]


def random_scalar(field, random):
    tower = tower_of(field)
    return sum(
        (random.randint(-3, 3) * tower.var(name) for name in tower.variables + tower.generators),
        tower(random.randint(1, 5)),
    )


@pytest.mark.parametrize("field", fields(), ids=str)
def test_field_laws_and_reduction(field):
    random, reduction = Random(1), next(reductions(field))
    for _ in range(5):
        u, v, w = (random_scalar(field, random) for _ in range(3))
        assert (u / v + w) * v == u + v * w
        assert reduction(u / v) * reduction(v) % reduction.prime == reduction(u)


def test_products_and_quotients_come_in_lowest_terms():
    random, tower = Random(2), with_variables(QQ, "a", "b")
    a, b = tower.var("a"), tower.var("b")
    parts = [a, b, a + b, 2 * a - 3, a * b + 1, tower(-6)]
    for _ in range(100):
        u, v = (
            prod((p ** random.randint(-2, 2) for p in random.sample(parts, 3)), start=tower.one()) for _ in range(2)
        )
        assert u * v == tower.quotient_of(u.top * v.top, u.bottom * v.bottom)
        assert u / v == tower.quotient_of(u.top * v.bottom, u.bottom * v.top)
        assert [u.degree("a"), u.degree("b")] == list(u.top.degrees())


@pytest.mark.parametrize("field", fields(), ids=str)
def test_planted_factors_are_found(field):
    random, ring = Random(2), with_variables(field, "x_", "y_")
    x, y = ring.var("x_"), ring.var("y_")
    u, v = (ring(random_scalar(field, random)) for _ in range(2))
    f, g = y**2 + u * x + 1, x * y + v
    assert dict(factors(f * g**2, "x_", "y_")) == {primitive(f, "x_", "y_"): 1, primitive(g, "x_", "y_"): 2}
    assert gcd(f * g, g * (x + y), "x_", "y_") == primitive(g, "x_", "y_")
    top, bottom = lowest_terms(f / g, "x_", "y_")
    assert top / bottom == f / g and bottom.degree("y_") == 1


def test_substitution_where_only_a_conjugate_denominator_vanishes():
    root = root_of(QQ, [-2, 0, 1])
    x = with_variables(root.parent(), "x_").var("x_")
    assert (1 / (x - root)).substitute({"x_": -root}) == -1 / (2 * root)


def test_absolute_factor_has_the_least_field():
    ring = with_variables(QQ, "a", "x_", "y_")
    a, x, y = ring.var("a"), ring.var("x_"), ring.var("y_")
    part = absolute_factor((y**2 + x**2 + 7) ** 2 - a * x**2, "x_", "y_")
    assert part.degree("y_") == 2 and extension_degree(part.parent(), QQ) == 2
    assert absolute_factor(y**2 + x**2 + 1, "x_", "y_") == y**2 + x**2 + 1


def test_integer_roots_treat_parameters_as_generic():
    field = with_variables(QQ, "a")
    n = PolynomialRing(field, "n").gen()
    assert integer_roots((n - 3) * (n - field.var("a")) * (2 * n - 1)) == [3]


def test_every_conjugate_is_listed():
    (root,) = roots(QQ["w"]([1, -1, 0, 0, 0, 1]))
    values = [ComplexField(300)(e(root.value)) for e in Embedding().extensions(root.value.parent())]
    assert len(set(values)) == 5 and all(abs(v**5 - v + 1) < 1e-70 for v in values)


def test_series_and_pade():
    ring = QQ["x"]
    x = ring.gen()
    series = continue_series({(2, 0): -ring.one(), (0, 1): ring.one()}, derivatives(1), 1 + x, 2, 9)
    assert pade(series, 3, 9) == (1, 1 - x)
    exponential = continue_series({(1, 0): -ring.one(), (0, 1): ring.one()}, derivatives(1), 1 + x, 2, 9)
    assert exponential[8] == QQ((1, 40320)) and pade(exponential, 3, 9) is None


@pytest.mark.parametrize("degrees", [(3, 2), (2, 5), (3, 3), (1, 3), (4, 2)])
def test_packed_resultant_agrees_with_singular(degrees):
    random, ring = Random(str(degrees)), flat_ring(("a", "b", "c"))
    for widths, step in (((3, 3), 1), ((1, 9), 1), ((3, 4), 2)):
        f, g = (
            ring(
                {
                    (i, j * step, k): QQ((random.randint(-9, 9), 2))
                    for i in range(widths[0])
                    for j in range(degree + 1)
                    for k in range(widths[1])
                }
            )
            for degree in degrees
        )
        assert flat_resultant(f, g, ring.gen(1)) == f.resultant(g, ring.gen(1))


def test_squares_in_quadratic_towers():
    random = Random(3)
    a = with_variables(QQ, "a").var("a")
    root = adjoin_square_root(a + 1)
    second = adjoin_square_root(root + 2)
    for generator in (a, root, second):
        field = generator.parent()
        for _ in range(8):
            value = (random.randint(1, 5) * generator + random.randint(-3, 3)) / (field(a) - random.randint(2, 5))
            assert may_be_square(value**2) and square_root(value**2) in (value, -value)
            assert square_root(value**2 * (field(a) + 7)) is None
        assert not may_be_square(field(a) + 7)
    assert square_root(root.parent()(a + 1)) in (root, -root)


def test_shortcuts_in_factoring_agree_with_singular():
    random, ring = Random(4), flat_ring(("a", "b", "x"))

    def part():
        return sum(
            random.randint(-3, 3) * ring.monomial(*(random.choice([0, 0, 0, 1, 2]) for _ in "abx")) for _ in "123"
        )

    for _ in range(200):
        if not (f := part() * part() ** random.randint(0, 2)).is_constant():
            ours, theirs = ({(p / p.lc(), k) for p, k in found} for found in (flat_factors(f), f.factor()))
            assert ours == theirs


def test_reparametrizing_is_substituting():
    random = Random(5)
    field = with_variables(adjoin_square_root(with_variables(QQ, "a").var("a")).parent(), "t_", "x_")
    a, r, t, x = map(field.var, ("a", "r0_", "t_", "x_"))
    for _ in range(12):
        p, q, u, v = (random.choice([a, r, field(2), field(-1) / 3, a + r]) for _ in range(4))
        f, change = (p * t**2 + x * t + q) / (u * t + x), (v * t + 1) / (random.choice([0, 1]) * t + 5)
        assert f.reparametrized("t_", change) == f.substitute({"t_": change})


def test_a_subspace_is_interpolated_with_few_samples():
    random, line = Random(6), QQ["x"]
    vectors = [[line([random.randint(-(10**20), 10**20) for _ in range(d + 1)]) for _ in range(12)] for d in (2, 3, 5)]
    samples = [(QQ(k), [[entry(k) for entry in vector] for vector in vectors]) for k in range(14)]
    found = interpolate_subspace(samples, "x")
    assert sorted(max(entry.degree() for entry in vector) for vector in found) == [2, 3, 5]
    assert matrix(line, found).rank() == matrix(line, found + vectors).rank() == 3
    assert interpolate_subspace(samples[:6], "x") is None


def test_packed_evaluation_agrees_with_singular():
    random, ring = Random(7), flat_ring(("a", "t", "x"))
    _, t, x = ring.gens()

    def dense(degree):
        return sum(QQ((random.randint(-9, 9), 2)) * t**i * x**j for i in range(degree) for j in range(degree + 1))

    terms, fractions = (
        {(i, j): dense(2) for i in range(4) for j in range(3)},
        [(dense(6), dense(5), 3), (dense(7), x, 4)],
    )
    assert flat_value(terms, fractions) == homogeneous_value(terms, fractions)


@pytest.mark.parametrize("with_root", [False, True])
def test_poles_and_their_leading_coefficients(with_root):
    a = with_variables(QQ, "a").var("a")
    field = with_variables((adjoin_square_root(a) if with_root else a).parent(), "x_")
    a, x, b = field.var("a"), field.var("x_"), field.var("r0_" if with_root else "a")
    f = 5 / (x + 1 / a) ** 2 + b / (x - b / 2) + 3 * (2 * x) / (x**2 - 3) + x / a
    found = [(pole.place, pole.order, pole.leading_coefficient()) for pole in poles(f)]
    assert found == [(x + 1 / a, 2, 5), (x - b / 2, 1, b), (x**2 - 3, 1, 3)]
    assert (degree_at_infinity(f), coefficient_at_infinity(f)) == (1, 1 / a)


def test_a_sparse_resultant_of_high_degree():
    a, b, _ = flat_ring(("a", "b", "c")).gens()
    f, g = b**11 - a, b**10 - a**2 * b + 3
    assert flat_resultant(f, g, b)(b**11, b, 0) % (b**10 - b**23 + 3) == 0
    assert flat_resultant(f, g, b) == f.resultant(g, b)
