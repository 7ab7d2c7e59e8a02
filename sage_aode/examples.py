"""
Trying the internals on an equation that is given as text. The docstrings of the methods use this; the package does not.

EXAMPLES::

    sage: from sage_aode.examples import show_method
    sage: from sage_aode.methods.bernoulli import bernoulli
    sage: show_method(bernoulli, "y' = y + y^2")
    it is Bernoulli's equation, which u = 1/y makes linear
    subproblem: u + u' + 1 = 0
    candidate: y = 0
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .algebra.names import Role, X, Y, index_of, jet, role_of
from .algebra.tower import TowerElement
from .functions.field import DifferentialField, Substitution
from .functions.isolation import linear_value
from .methods.equation import Equation, Outcome, Subproblem
from .reading.problem import read_problem
from .runtime.limits import Limits
from .solution.answer import NEW_X, NEW_Y, Answer, Step
from .writing.embedding import symbol
from .writing.formula import FormulaWriter
from .writing.text import primed

_STEMS = {Role.CONSTANT_OF_INTEGRATION: "c", Role.AUXILIARY: "t"}


def equation_from(text: str) -> Equation:
    """Return an equation in x and y as the methods take it: without denominators, and its functions in normal form."""
    problem = read_problem(text)
    field, typed = problem.field, problem.equation
    normal = Substitution(field, {}, renewed=field.names(typed))(typed)
    return Equation(field, field.reduced(normal).cleared().trimmed(), Limits())


def written(equation: Equation, f: TowerElement) -> str:
    """Return an element of the field of an equation as text."""
    return _text(equation.field, f)


def show_method(method: Callable[[Equation], Iterator[Outcome]], text: str) -> None:
    """Print the first outcome of a method."""
    equation = equation_from(text)
    outcome = next(method(equation), None)
    if outcome is None:
        print("no outcome")
    else:
        show(equation, outcome)


def show(equation: Equation, outcome: Outcome) -> None:
    """Print answers and subproblems."""
    for part in outcome:
        if isinstance(part, Subproblem):
            _show_step(equation.field, part.step)
        else:
            _show_answer(equation.field, part)


def _show_answer(field: DifferentialField, answer: Answer) -> None:
    lines = []
    for f in answer.equations:
        value = linear_value(field, f, Y)
        if value is None:
            lines.append(f"{_text(field, f)} = 0")
        else:
            lines.append(f"y = {_text(field, value)}")
    print(f"{answer.kind.value}: {', '.join(lines)}")


def _show_step(field: DifferentialField, step: Step) -> None:
    assert step.equation is not None
    words: dict[str, object] = {"x": "x", "y": "y", "t": "t", "u": "u", **step.data}
    for key, value in step.data.items():
        if isinstance(value, TowerElement):
            words[key] = _text(field, value)
    x = "t" if step.new_variable else "x"
    y = "u" if step.new_unknown else "y"
    print(step.text.format(**words))
    print(f"subproblem: {_text(field, step.equation.cleared(), x, y)} = 0")


def _text(field: DifferentialField, f: TowerElement, x: str = "x", y: str = "y") -> str:
    symbols = {X: symbol(x), NEW_X: symbol("t"), NEW_Y: symbol("u")}
    for order in range(field.order(f) + 1):
        symbols[jet(order)] = primed(y, order)
    for name in field.names(f):
        if role_of(name) in _STEMS:
            symbols[name] = symbol(f"{_STEMS[role_of(name)]}{index_of(name)}")
    return str(FormulaWriter(field, symbols, {x, y})(f))
