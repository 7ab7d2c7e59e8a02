"""A recursive-descent parser for equations as people type them."""

from __future__ import annotations

import re
from collections.abc import Collection

from sage.all import QQ, QQbar

from . import limits, tree
from .conditions import with_conditions
from .naming import (
    ABSOLUTE,
    DERIVATIVE_WORDS,
    TRANSCENDENTAL,
    find_unknown,
    is_single,
    leibniz_operator,
    leibniz_quotient,
    split_name,
)
from .notation import plain_notation
from .tokens import CLOSING, Token, error_at, tokenize
from .tree import USE_ODE, Node, NotAlgebraic, Syntax, UnknownFunction

_FACTOR_STARTS = frozenset(["number", "name", "(", "[", "{", "√"])
_HALF, _EULER = tree.number(QQ((1, 2))), Node("function", "exp", (tree.number(1),))


def parse_equation(
    text: str, function: str | None, variable: str | None, declared: Collection[str], functions: bool = False
) -> Syntax:
    """Parse a differential equation; without an equals sign, the right side is 0."""
    text, conditions = with_conditions(plain_notation(text))
    if conditions:
        raise NotAlgebraic(f"an AODE has no conditions: initial values go to solve(ics=...), or {USE_ODE} as it is")
    tokens = tokenize(text)
    function, variable = find_unknown(text, tokens, function, variable, declared)
    names = [variable, function, "d" + variable, "d" + function]
    return Syntax(_Parser(text, tokens, names, declared, function, variable, functions).equation(), function, variable)


def parse_function(text: str, variables: Collection[str], declared: Collection[str], functions: bool = False) -> Node:
    """Parse a function of these variables; a rational one, unless ``functions`` are allowed."""
    text = plain_notation(text)
    parser = _Parser(text, tokenize(text), variables, declared, None, None, functions)
    node = parser.sum()
    parser.expect("end")
    return node


def parse_condition(text: str, variable: str, function: str, declared: Collection[str]) -> list[Node]:
    """Parse the sides of a chain of equations between values at points."""
    text = plain_notation(text)
    parser = _Parser(text, tokenize(text), [variable, function], [*declared, "oo"], function, variable, True)
    parser.at_points = True
    sides = [parser.sum()]
    parser.expect("=")
    sides.append(parser.sum())
    while parser.take("="):
        sides.append(parser.sum())
    parser.expect("end")
    return sides


class _Parser:
    at_points = False

    def __init__(
        self,
        text: str,
        tokens: list[Token],
        variables: Collection[str],
        declared: Collection[str],
        function: str | None,
        variable: str | None,
        functions: bool,
    ) -> None:
        self.functions = functions
        self.text, self.tokens, self.index, self.depth = text, tokens, 0, 0
        self.variables, self.declared, self.function, self.variable = variables, declared, function, variable
        self.words: dict[str, list[str]] = {}

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.index + ahead]

    def take(self, *kinds: str) -> Token | None:
        token = self.tokens[self.index]
        if token.kind not in kinds:
            return None
        self.index += 1
        return token

    def expect(self, kind: str) -> Token:
        token = self.take(kind)
        if token is None:
            raise self.unexpected()
        return token

    def fail(self, token: Token, message: str) -> ValueError:
        return error_at(self.text, token.start, message)

    def unexpected(self) -> ValueError:
        token = self.peek()
        if token.kind == "end":
            return self.fail(token, "the text ends where a term should follow" if self.index else "the text is empty")
        hint = ": decimals take a point, and initial values go to solve(ics=...)" if token.kind == "," else ""
        return self.fail(token, f"unexpected {token.text[:20]!r}{hint}")

    def since(self, token: Token) -> str:
        """Return the text from this token to the last one taken, for a message."""
        end = self.tokens[self.index - 1].end
        return (
            self.text[token.start : end]
            if end - token.start <= 60
            else self.text[token.start : token.start + 57] + "..."
        )

    def equation(self) -> Node:
        node = self.sum()
        if self.take("="):
            node = tree.total([node, tree.negative(self.sum())])
        self.expect("end")
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while self.peek().kind in ("+", "-"):
            terms.append(self.product())
        return tree.total(terms)

    def signs(self) -> bool:
        """Take any signs, and tell whether they make a minus."""
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        return negative

    def product(self) -> Node:
        first, negative = self.peek(), self.signs()
        factors, divided = self.factors(), False
        while True:
            if operator := self.take("*", "/"):
                negative ^= self.signs()
                start, more = self.peek(), self.factors()
                divided = operator.kind == "/"
                if divided:
                    if len(more) > 1:
                        raise self.ambiguous_division(start)
                    more = [tree.power(more[0], tree.number(-1), self.since(first))]
            elif self.peek().kind in _FACTOR_STARTS:
                start = self.peek()
                if start.kind == "number" and self.peek(-1).kind in ("number", "name", "primes"):
                    raise self.fail(start, "an operator is missing before this number: write * or ^")
                differential = self.function and start.text in (f"d{self.variable}", f"d{self.function}")
                if divided and not differential:
                    raise self.ambiguous_division(start)
                more = self.factors()
            else:
                node = tree.product(factors)
                return tree.negative(node) if negative else node
            factors += more

    def ambiguous_division(self, token: Token) -> ValueError:
        return self.fail(token, "a/b c may mean (a/b)*c or a/(b*c): write * before this factor, or brackets")

    def factors(self) -> list[Node]:
        """Parse an atom with its primes and exponent. A word like xy is several; the suffix is the last one's."""
        start = self.peek()
        self.depth += 1
        if self.depth > limits.MAX_NESTING + 2:
            raise limits.refuse("the nesting of powers and radicals", limits.MAX_NESTING)
        *leading, node = self.atoms()
        if primes := self.take("primes"):
            if self.function is None:
                raise self.fail(primes, "a derivative cannot stand here")
            is_unknown = node == Node("name", self.function)
            node = tree.derivative(node, len(primes.text))
            if is_unknown:
                self.argument(start)
        if self.at_points and self.peek().kind in ("(", "[") and Node("name", self.function) in tree.walk(node):
            place = self.bracketed()
            if place in (Node("name", "oo"), tree.negative(Node("name", "oo"))):
                place = Node("infinity", 1 if place.kind == "name" else -1)
            node = Node("value", None, (node, place))
        if superscript := self.take("superscript"):
            exponent = tree.decimal(superscript.text.lstrip("+-"))
            node = tree.power(node, tree.negative(exponent) if "-" in superscript.text else exponent, self.since(start))
        elif self.take("^"):
            negative = self.signs()
            is_euler = node == _EULER or (self.functions and node == Node("name", "E") and "E" not in self.declared)
            first, parts = self.peek(), self.factors()
            if (
                is_euler
                and first.kind == "number"
                and self.peek().kind == "name"
                and self.peek().start == self.peek(-1).end
            ):
                a, b = f"{'-' * negative}{first.text}", self.peek().text
                raise self.fail(first, f"e^{a}{b} may mean e^({a}*{b}) or e^({a})*{b}: write one of these")
            exponent = tree.negative(tree.product(parts)) if negative else tree.product(parts)
            if is_euler and (node == _EULER or exponent.kind != "number"):
                node = Node("function", "exp", (exponent,))
            else:
                node = self.power(node, exponent, start)
        self.depth -= 1
        return [*leading, node]

    def power(self, base: Node, exponent: Node, start: Token) -> Node:
        return tree.power(base, exponent, self.since(start), self.functions)

    def application(self, token: Token, word: str) -> Node:
        """Parse the rest of sin(x), sin 2x or sin^2 x."""
        name, exponent = TRANSCENDENTAL[word.lower()], None
        if superscript := self.take("superscript"):
            exponent = tree.number(int(superscript.text[:6]))
        elif self.take("^"):
            negative = self.signs()
            exponent = tree.negative(self.atoms()[0]) if negative else self.atoms()[0]
        if exponent == tree.number(-1):
            raise self.fail(token, f"{word}^-1 may mean arc{word}(...) or 1/{word}(...): write one of these")
        if self.peek().kind in CLOSING:
            argument = self.bracketed()
        else:
            parts = self.factors()
            # Without brackets, the argument runs up to an operator, another function or a derivative.
            while (
                (next_ := self.peek()).kind == "name"
                and next_.text.lower() not in TRANSCENDENTAL
                and self.peek(1).kind != "primes"
            ):
                if next_.text in (f"d{self.variable}", f"d{self.function}", "e", *DERIVATIVE_WORDS):
                    break
                if parts[-1].kind != "number" and next_.text == self.function:
                    raise self.fail(
                        next_,
                        f"{self.since(token)} {next_.text} may have {next_.text} inside {word} or outside: "
                        "write brackets",
                    )
                parts += self.factors()
            argument = tree.product(parts)
        node = Node("function", name, (argument,))
        return node if exponent is None else self.power(node, exponent, token)

    def with_function(self, token: Token) -> list[Node] | None:
        """Parse a word that holds the name of a function, as in xsin(x), sinx or xe^x."""
        letters = "|".join(map(re.escape, [*self.variables, *self.declared]))
        names = "|".join(sorted([*TRANSCENDENTAL, "sqrt"], key=len, reverse=True))
        if token.text.lower() in TRANSCENDENTAL:
            return [self.application(token, token.text)]
        if (
            (match := re.fullmatch(rf"((?:{letters})*)(?:({names})((?:[0-9]+)?(?:{letters})*)|(e))", token.text))
            is None
            or "e" in self.declared
            and match[4]
        ):
            return None
        before = [self.name(name) for name in re.findall(letters, match[1])] if letters else []
        if match[4]:
            return [*before, _EULER]
        if match[3] and self.peek().kind not in CLOSING:
            inner = tree.product(
                [tree.decimal(a) if a.isdigit() else self.name(a) for a in re.findall(f"[0-9]+|{letters}", match[3])]
            )
            return [
                *before,
                self.power(inner, _HALF, token)
                if match[2] == "sqrt"
                else Node("function", TRANSCENDENTAL[match[2]], (inner,)),
            ]
        if match[3] or (match[2] == "sqrt" and self.peek().kind not in CLOSING):
            return None
        return [
            *before,
            self.power(self.bracketed(), _HALF, token) if match[2] == "sqrt" else self.application(token, match[2]),
        ]

    def atoms(self) -> list[Node]:
        token = self.peek()
        if self.take("number"):
            return [tree.decimal(token.text)]
        if token.kind in CLOSING:
            return [self.bracketed()]
        if self.take("√"):
            if self.peek().kind in CLOSING or self.peek().kind == "number":
                return [self.power(self.atoms()[0], _HALF, token)]
            return [self.power(tree.product(self.factors()), _HALF, token)]
        if self.function and (quotient := leibniz_quotient(self.tokens, self.index)):
            self.index = quotient[3]
            return [tree.derivative(Node("name", self.function), quotient[2])]
        if self.function and (operator_ := leibniz_operator(self.tokens, self.index)):
            self.index = operator_[2]
            return [
                tree.derivative(
                    self.bracketed() if self.peek().kind in CLOSING else tree.product(self.factors()), operator_[1]
                )
            ]
        self.expect("name")
        if self.functions and token.text not in (*self.declared, *self.variables):
            if token.text == "Pi":
                return [Node("name", "pi")]
            if found := self.with_function(token):
                return found
        if self.peek().kind in ("(", "[") and token.text not in self.declared and (call := self.call(token)):
            return [call]
        if token.text not in self.words:
            self.words[token.text] = split_name(self.text, token, self.variables, self.declared)
        names = self.words[token.text]
        if names[-1] == self.function:
            self.argument(token)
        return [self.name(name) for name in names]

    def name(self, name: str) -> Node:
        if name not in self.declared:
            if self.function and name == f"d{self.variable}":
                return Node("differential")
            if self.function and name == f"d{self.function}":
                return tree.product([tree.derivative(Node("name", self.function), 1), Node("differential")])
            if name == "I" and name not in self.variables:
                return Node("algebraic", QQbar.gen())
        return Node("name", name)

    def bracketed(self) -> Node:
        opening = self.expect(self.peek().kind)
        node = self.sum()
        self.expect(CLOSING[opening.kind])
        return node

    def argument(self, start: Token) -> None:
        """Take the (x) of y(x). Other brackets after y are a factor, unless they look like an argument."""
        if self.at_points or self.peek().kind not in ("(", "["):
            return
        if self.peek(1).text == self.variable and self.peek(2).kind in (")", "]"):
            self.index += 3
            return
        if self.peek().start > self.peek(-1).end:
            return
        level = 0
        for index in range(self.index, len(self.tokens)):
            token = self.tokens[index]
            level += (token.kind in CLOSING) - (token.kind in CLOSING.values())
            if token.kind == "name" and token.text.endswith(self.function or "?"):
                return
            if level == 0:
                self.index = index + 1
                break
        raise self.fail(
            start,
            f"is {self.since(start)} a value of {self.function} or a product? Write * for a product; "
            "an AODE has no other arguments, and initial values go to solve(ics=...)",
        )

    def call(self, token: Token) -> Node | None:
        """Parse a word before a bracket if it is a function; None if it is a factor."""
        word = token.text
        if word in self.variables:
            return None
        if word in ("sqrt", "Sqrt"):
            return self.power(self.bracketed(), _HALF, token)
        if self.function and word in DERIVATIVE_WORDS and (word != "D" or self.peek().kind == "["):
            return self.derivative()
        of_variable = self.peek(1).text in self.variables and self.peek(2).kind in (")", "]")
        if word.lower() in ("abs", "sign", "sgn", "signum"):
            raise error_at(self.text, token.start, ABSOLUTE, UnknownFunction)
        if word.lower() in TRANSCENDENTAL:
            self.bracketed()
            message = f"{self.since(token)} is not algebraic, and an AODE is a polynomial equation: {USE_ODE}"
            raise error_at(self.text, token.start, message, NotAlgebraic)
        if word.endswith(self.function or "?") and not is_single(word):
            return None
        if of_variable or (len(word) > 3 and not is_single(word)):
            message = (
                f"is {word}(...) a function or a product? Arbitrary and special functions are not read; "
                f"write {word}*(...) for a product"
            )
            raise error_at(self.text, token.start, message, UnknownFunction)
        return None

    def derivative(self) -> Node:
        """Parse the arguments of diff(y, x), diff(y, x, 2), diff(y, x, x) or Derivative(y, (x, 2))."""
        opening = self.expect(self.peek().kind)
        node, order = self.sum(), 0
        while self.take(","):
            inner = self.take("(", "{")
            if self.peek().kind == "name":
                self.index += 1
                order += 1
                if inner:
                    self.expect(",")
            if self.peek().kind == "number":
                count = self.expect("number")
                if not count.text.isdigit() or len(count.text) > 4 or not int(count.text):
                    raise self.fail(count, "the order of a derivative must be a small positive integer")
                order = max(order, 1) + int(count.text) - 1
            if inner:
                self.expect(CLOSING[inner.kind])
        self.expect(CLOSING[opening.kind])
        return tree.derivative(node, order or 1)
