"""
Signs that a letter of an equation was meant otherwise than it is read.

A parameter may be meant as the variable, and I or e as parameters. The reading stays, and the user is warned.
"""

from __future__ import annotations

from collections.abc import Collection

from . import tree
from .dialects import BY_HAND
from .named_numbers import is_exponential_base
from .parser import Parser
from .tokens import MARKS, TokenKind, is_word, token_at
from .tree import Node, NodeKind

# The first are hardly ever parameters. The second are customary for a rate or an angle too, so their place counts.
_VARIABLE_LETTERS = ("z", "y", "X", "xi")
_POSSIBLE_VARIABLES = ("r", "s", "theta", "phi", "eta")


def guesses_about_variable(equation: Node, function: str, variable: str, declared: Collection[str]) -> list[str]:
    """
    Name a parameter that looks like the variable, in an equation that does not show one.

    It does if it is in the coefficient of the highest derivative, divides a derivative, or is inside a function.
    """
    names = tree.names_in(equation) - {function, *declared}
    suspects = [name for name in _VARIABLE_LETTERS if name in names]
    if not names.isdisjoint(_POSSIBLE_VARIABLES):
        placed = _names_in_place_of_variable(equation) & names
        suspects += [name for name in _POSSIBLE_VARIABLES if name in placed]
    if not suspects:
        return []
    name = suspects[0]
    return [
        f"{name} is read as a constant, and {function} as a function of {variable}: "
        f"pass variable={name!r} if {name} is the variable, and parameters={name!r} if not"
    ]


def _order(node: Node) -> int:
    orders = [part.value for part in tree.walk(node) if part.kind is NodeKind.DERIVATIVE]
    return int(max(orders, default=0))


def _names_in_place_of_variable(equation: Node) -> set[str]:
    highest = _order(equation)
    found: set[str] = set()
    for node in tree.walk(equation):
        if node.kind is NodeKind.DERIVATIVE or (node.kind is NodeKind.FUNCTION and _is_of_one_name(node)):
            found |= tree.names_in(node)
        if node.kind is not NodeKind.PRODUCT:
            continue
        order = _order(node)
        for factor in _all_factors(node):
            is_divisor = factor.kind is NodeKind.POWER and factor.value < 0
            if _order(factor) == 0 and (order == highest or (order > 0 and is_divisor)):
                found |= tree.names_in(factor)
    return found


def _all_factors(node: Node) -> list[Node]:
    """Return the factors of a product, also those inside brackets."""
    if node.kind is not NodeKind.PRODUCT:
        return [node]
    factors = []
    for child in node.children:
        factors += _all_factors(child)
    return factors


def _is_of_one_name(node: Node) -> bool:
    return len(tree.names_in(node)) == 1


def guesses_about_numbers(parser: Parser, equation: Node) -> list[str]:
    """Name an I that looks like a current or a moment of inertia, and an e that goes on from a, b, c, d."""
    tokens = parser.tokens
    words = {token.text for token in tokens if token.kind is TokenKind.NAME}
    if "I" not in words and "e" not in words:
        return []
    parameters = tree.names_in(equation) - set(parser.vocabulary.variables)
    guesses = []
    has_unit = "I" in words and "I" in parser.numbers and parser.dialect in BY_HAND
    if has_unit and (any(name[0].isupper() for name in parameters) or _multiplies_acceleration(parser)):
        guesses.append("I is read as the imaginary unit: pass parameters='I' if it is a parameter")
    if "e" in words and "e" in parser.numbers and "d" in parameters and not is_exponential_base(tokens, "e"):
        guesses.append("e is read as Euler's number: pass parameters='e' if it is a parameter, or write exp(1)")
    return guesses


def _multiplies_acceleration(parser: Parser) -> bool:
    """Recognize I*y''."""
    for index, token in enumerate(parser.tokens):
        if not is_word(token, "I"):
            continue
        if token_at(parser.tokens, index + 1).kind is TokenKind.TIMES:
            index += 1
        marks = token_at(parser.tokens, index + 2)
        if marks.kind in MARKS and marks.order >= 2:
            return True
    return False
