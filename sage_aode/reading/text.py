"""A recursive-descent parser for equations as people type them."""

from __future__ import annotations

from collections.abc import Collection

from sage.all import QQ, QQbar

from . import limits, tree
from .naming import DERIVATIVE_WORDS, TRANSCENDENTAL, find_unknown, is_single, leibniz_quotient, split_name
from .tokens import CLOSING, Token, error_at, tokenize
from .tree import Node, Syntax

_FACTOR_STARTS = frozenset(["number", "name", "(", "[", "{", "√"])


def parse_equation(text: str, function: str | None, variable: str | None, declared: Collection[str]) -> Syntax:
    """Parse a differential equation; without an equals sign, the right side is 0."""
    tokens = tokenize(text)
    function, variable = find_unknown(text, tokens, function, variable, declared)
    names = [variable, function, "d" + variable, "d" + function]
    return Syntax(_Parser(text, tokens, names, declared, function, variable).equation(), function, variable)


def parse_function(text: str, variables: Collection[str], declared: Collection[str]) -> Node:
    """Parse a rational function of these variables."""
    parser = _Parser(text, tokenize(text), variables, declared, None, None)
    node = parser.sum()
    parser.expect("end")
    return node


class _Parser:
    def __init__(
        self,
        text: str,
        tokens: list[Token],
        variables: Collection[str],
        declared: Collection[str],
        function: str | None,
        variable: str | None,
    ) -> None:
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
        if superscript := self.take("superscript"):
            exponent = tree.decimal(superscript.text.lstrip("+-"))
            node = tree.power(node, tree.negative(exponent) if "-" in superscript.text else exponent, self.since(start))
        elif self.take("^"):
            negative = self.signs()
            exponent = tree.product(self.factors())
            node = tree.power(node, tree.negative(exponent) if negative else exponent, self.since(start))
        self.depth -= 1
        return [*leading, node]

    def atoms(self) -> list[Node]:
        token = self.peek()
        if self.take("number"):
            return [tree.decimal(token.text)]
        if token.kind in CLOSING:
            return [self.bracketed()]
        if self.take("√"):
            if self.peek().kind in CLOSING or self.peek().kind == "number":
                return [tree.power(self.atoms()[0], tree.number(QQ((1, 2))), self.since(token))]
            return [tree.power(tree.product(self.factors()), tree.number(QQ((1, 2))), self.since(token))]
        if self.function and (quotient := leibniz_quotient(self.tokens, self.index)):
            self.index = quotient[3]
            return [tree.derivative(Node("name", self.function), quotient[2])]
        self.expect("name")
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
        if self.peek().kind not in ("(", "["):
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
            return tree.power(self.bracketed(), tree.number(QQ((1, 2))), self.since(token))
        if self.function and word in DERIVATIVE_WORDS and (word != "D" or self.peek().kind == "["):
            return self.derivative()
        of_variable = self.peek(1).text in self.variables and self.peek(2).kind in (")", "]")
        if word.lower() in TRANSCENDENTAL:
            self.bracketed()
            raise self.fail(
                token,
                f"{self.since(token)} is not algebraic; an AODE is a polynomial equation. "
                "A change of the variable or of the unknown may remove the term",
            )
        if word.endswith(self.function or "?") and not is_single(word):
            return None
        if of_variable or (len(word) > 3 and not is_single(word)):
            raise self.fail(
                token,
                f"is {word}(...) a function or a product? An AODE has no other functions; write {word}*(...) "
                "for a product",
            )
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
