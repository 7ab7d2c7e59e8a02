"""No call changes what Sage's parser reads, and what is stored prints the same when it is opened."""

import pickle

import pytest
from sage.all import QQ, SR, I, QQbar, exp, latex, oo, pi, sin, sqrt
from sage.symbolic.expression import symbol_table

from sage_aode import AODE, ODE, PlanarSystem
from sage_aode.writing.plain import expression_from_plain, plain_expression
from sage_aode.writing.symbols import unknown_function

x = SR.var("x")
TEXTS = ["e", "I", "i", "pi", "catalan", "euler_gamma", "gamma(4)", "beta(2, 3)", "zeta(2)", "log(2)"]


@pytest.fixture(autouse=True)
def fresh_session():
    """Other tests may have declared these symbols, as a user may."""
    names = ["e", "I", "i", "catalan", "euler_gamma"]
    declared = {name: SR.symbols.pop(name) for name in names if name in SR.symbols}
    yield
    for name in names:
        SR.symbols.pop(name, None)
    SR.symbols.update(declared)


def use(value):
    for item in (value, pickle.loads(pickle.dumps(value))):
        assert str(item) and latex(item)


@pytest.mark.parametrize("name", ["e", "I", "i", "catalan", "gamma", "beta", "zeta", "E", "N", "D", "O"])
def test_the_parser_keeps_its_meanings(name):
    before, functions = [complex(SR(text).n()) for text in TEXTS], dict(symbol_table["functions"])
    equations = [
        AODE(f"y' = {name}*y^2", parameters=name),
        ODE(f"y'' + {name}*y = x", parameters=name),
        AODE(f"{name}'^2 = {name}^3 + 1", function=name),
        AODE(f"y' = {name}*y", variable=name),
    ]
    for equation in equations:
        solutions = equation.solve()
        use(equation), use(solutions), use(solutions[0].steps()), SR(equation)
        assert equation.is_solution(solutions[0]) and solutions[0].equation().is_relational()
    use(equations[0].parametrization().associated_system().invariant_curves(1))
    assert [complex(SR(text).n()) for text in TEXTS] == before
    assert all(symbol_table["functions"][key] is known for key, known in functions.items())


@pytest.mark.parametrize("name", ["e", "I", "i", "gamma"])
def test_a_parameter_is_substituted_by_name_and_by_symbol(name):
    solution = AODE(f"y' = {name}*y", parameters=name).solve()[0]
    expected = solution.constants()[0] * exp(2 * x)
    values = [
        solution.expression().subs(**{name: 2}),
        solution.expression()(**{name: 2}),
        solution.expression().subs(dict.fromkeys(solution.parameters(), 2)),
        solution.expression().diff(x).subs(**{name: 2}) / 2,
    ]
    assert all((value - expected).is_trivial_zero() for value in values)
    assert SR("e").n() > 2 and SR("I") ** 2 == SR("i") ** 2 == -1
    declared = SR.var(name)
    assert (solution.expression().subs({declared: 2}) - expected).is_trivial_zero()
    assert solution.parameters()[0] is declared


@pytest.mark.parametrize(
    "text", ["y' = y^5 - 1", "y' = y^7 - 2", "y' = y^8 + 1", "y' = y^6 + y^3 + 1", "y' = y^3 + y + 1", "y' = y^5 - a"]
)
def test_solutions_print_the_same_when_opened(text):
    solutions = AODE(text).solve()
    opened = pickle.loads(pickle.dumps(solutions))
    assert str(opened) == str(solutions) and latex(opened) == latex(solutions)


@pytest.mark.parametrize("polynomial", ["t^5 - 1", "t^5 - 3", "t^3 + t + a", "t^8 + 1", "t^3 - 12"])
def test_invariant_curves_print_the_same_when_opened(polynomial):
    curves = PlanarSystem("1", polynomial).invariant_curves(1)
    assert len(curves) >= 3 and str(pickle.loads(pickle.dumps(curves))) == str(curves)


def test_expressions_print_the_same_when_opened():
    zeta, f = exp(2 * I * pi / 5, hold=True), unknown_function("f")
    expressions = [x < 1, x <= 1, x > sqrt(2), x >= 0, x != pi, x == 2, x < oo, SR(-oo), f(x).diff(x, 2).subs(x=2)]
    expressions += [zeta, x - 3 * zeta, zeta * SR(2) ** QQ((1, 5)), sin(pi / 5, hold=True), (x + 1).mul(2, hold=True)]
    expressions += [SR(4).power(QQ((1, 2)), hold=True), SR._force_pyobject(QQbar(2).sqrt()) * x]
    for expression in expressions:
        assert str(expression_from_plain(plain_expression(expression))) == str(expression)


def test_the_reciprocal_of_a_root_is_bracketed_as_an_exponent():
    assert str(ODE("y' = y/(x*sqrt(a + sin(b)))").general_solution()).startswith("y = c*x^(1/sqrt(a + sin(b)))")
