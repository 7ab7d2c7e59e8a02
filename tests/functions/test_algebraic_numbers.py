"""The exact test for zero among algebraic numbers, and the roots of polynomials."""

from random import Random

import pytest
from sage.all import QQ, SR, ComplexField, QQbar, QuadraticField

from sage_aode.algebra.extension import adjoin_root
from sage_aode.algebra.names import C
from sage_aode.algebra.tower import number, tower_with, variable
from sage_aode.functions import Radical, root
from sage_aode.functions.field import DifferentialField
from sage_aode.functions.polynomial_roots import algebraic_number, all_roots, root_of_unity, vanishes
from sage_aode.functions.values import Point, agree
from sage_aode.functions.view import View
from sage_aode.objects.ground_field import GroundField
from sage_aode.runtime.budget import OutOfWork, budget
from sage_aode.writing.constants import constants
from sage_aode.writing.embedding import Embedding, algebraic_expression

TINY = QQ(10) ** -90
PARAMETERS = tower_with(("a", C))
a, c = PARAMETERS.var("a"), PARAMETERS.var(C)


def value_of(field, coefficients, t):
    total = number(0)
    for coefficient in reversed(coefficients):
        total = field.reduced(total * t + coefficient)
    return total


def parts_of_a_root(field, coefficients):
    z = QQ["z"](coefficients).roots(QQbar, multiplicities=False)[-1]
    real, imaginary = (algebraic_number(field, QQbar(part)) for part in (z.real(), z.imag()))
    return real, imaginary * root(field, number(-1), 2)


@pytest.mark.parametrize("coefficients", [[1, 1, 0, 1], [2, -1, 3, 0, 1], [1, -1, 0, 0, 0, 1], [5, 1, 0, -2, 7]])
def test_real_and_imaginary_parts_make_a_root(coefficients):
    field = DifferentialField()
    real, imaginary = parts_of_a_root(field, coefficients)
    value = value_of(field, coefficients, real + imaginary)
    assert value and vanishes(field, value * variable("a"))
    assert not vanishes(field, value + TINY)
    assert not vanishes(field, value * variable("a") + TINY * real)


def test_the_test_is_charged():
    field = DifferentialField()
    real, imaginary = parts_of_a_root(field, [1, 1, 0, 1])
    value = value_of(field, [1, 1, 0, 1], real + imaginary) * (real + QQ(3) ** -20000)
    with pytest.raises(OutOfWork), budget(10**4):
        vanishes(field, value)
    assert vanishes(field, value)


@pytest.mark.parametrize("seed", range(8))
def test_nested_radicals(seed):
    random, field = Random(seed), DifferentialField()
    p, q = (root(field, number(k), 2) for k in random.sample([2, 3, 5, 7], 2))
    value = (random.randint(1, 9) * p + q / random.randint(1, 9)) / (1 + p)
    n = random.choice([2, 3])
    nested = field.adjoin(Radical(n), value**n)
    assert vanishes(field, nested - value)
    assert not vanishes(field, nested - value + TINY)


def test_a_radicand_on_the_branch_cut():
    field = DifferentialField()
    zeta, inverse = root_of_unity(field, 2, 5), root_of_unity(field, 3, 5)
    golden = (1 + root(field, number(5), 2)) / 2
    on_cut = field.adjoin(Radical(2), zeta + inverse)
    expected = root(field, number(-1), 2) * field.adjoin(Radical(2), golden)
    assert vanishes(field, on_cut - expected) and not vanishes(field, on_cut + expected)


def test_all_roots_together():
    field = DifferentialField()
    assert vanishes(field, sum(root_of_unity(field, k, 13) for k in range(13)))
    roots = all_roots(field, [number(k) for k in (1, -1, 0, 0, 0, 0, 1)])
    assert vanishes(field, sum(roots)) and not vanishes(field, sum(roots) + TINY)


def test_close_roots_are_told_apart():
    field = DifferentialField()
    # Two roots of z^3 - 2 (10^30 z - 1)^2 agree to 45 digits.
    coefficients = [number(k) for k in (-2, 4 * 10**30, -2 * 10**60, 1)]
    large, first, second = all_roots(field, coefficients)
    assert not vanishes(field, first - second)
    assert vanishes(field, large + first + second + coefficients[2])


RELATIONS = [
    ([1, 1, 1], 2),
    ([12, 0, 0, 1], 3),
    ([1, 0, -10, 0, 1], 4),
    ([16, 8, 4, 2, 1], 4),
    ([1, 1, 0, 1], 3),
    ([1, 0, 0, 1, 0, 0, 1], 6),
    ([-a, 0, 0, 0, 0, 1], 5),
    ([a, 2, 3, 1], 3),
    ([a, 1, 0, 0, 1], 4),
    ([a, 0, 1, 0, 1], 4),
    ([c, 0, 0, 1], 3),
    ([c, 1, 0, 1], 1),
    ([a, 1, 0, 0, 0, 1], 1),
]


@pytest.mark.parametrize(("coefficients", "count"), RELATIONS)
def test_views_and_embeddings_choose_the_same_roots(coefficients, count):
    tower = adjoin_root(PARAMETERS["t"](coefficients)).parent()
    field = DifferentialField()
    views = View(field).conjugates(tower, long=True)
    embeddings = Embedding(names={C: "c"}).extensions(tower)
    assert [view.choices for view in views] == [(k,) for k in range(count)]
    assert len(embeddings) == count
    point = Point(field, tilted=True)
    for view, embedding in zip(views, embeddings):
        image = embedding.view(field, tower).images[0]
        assert agree(point(image), point(view.images[0]))
        for value in (image, view.images[0]):
            assert vanishes(field, value_of(field, view.relation(tower, 0), value))
    values = [point(view.images[0]) for view in views]
    assert not any(u.overlaps(v) for k, u in enumerate(values) for v in values[:k])


def test_the_view_of_a_ground_field_has_its_roots():
    ground = GroundField.of(constants(QuadraticField(2), ["a"]), {})
    tower = ground.field
    generic = adjoin_root(tower["t"]([-tower.var("a") - tower.var(tower.generators[0]), 0, 1]))
    for branch in ground.branches(generic.parent()):
        field = DifferentialField()
        value = Point(field, {"a": 3})(branch.view(field).lower(generic))
        assert abs(complex(value) - complex(branch.embedding(generic).subs(a=3))) < 1e-12


@pytest.mark.parametrize("degree", [2, 3, 4])
def test_radical_formulas_give_all_roots(degree):
    random, numbers = Random(degree), ComplexField(200)
    for _ in range(4):
        others = [random.randint(-4, 4) for _ in range(degree - 1)] + [2]
        generic = number(adjoin_root(PARAMETERS["t"]([a, *others]).monic()))
        constant = numbers(random.uniform(-3, 3))
        roots = [embedding(generic) for embedding in Embedding().extensions(generic.field)]
        values = [numbers(value.subs({SR.symbol("a"): constant})) for value in roots]
        assert len(values) == degree
        assert all(abs(numbers["t"]([constant, *others])(v)) < 1e-40 for v in values)
        assert min(abs(u - v) for k, u in enumerate(values) for v in values[:k]) > 1e-9


@pytest.mark.parametrize("coefficients", [[3, 2], [-12, 0, 0, 1], [5, 0, 2, 0, 1], [2, 0, 0, 1, 0, 0, 1], [1] * 7])
def test_a_number_is_written_as_itself(coefficients):
    for value in QQ["z"](coefficients).roots(QQbar, multiplicities=False):
        assert abs(algebraic_expression(value).n(200) - value.n(200)) < 1e-50
