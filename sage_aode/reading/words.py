"""
Words, split into the names whose product they are.

A word is split if it consists of known names alone, as xy and xsinx do. It is one parameter if it is a letter with an
index, or if the text shows that its author separates factors. Any other word could be either, and is refused.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from .calls import is_structural_call
from .dialects import BY_HAND, WITH_STARS, Dialect
from .function_names import LACKING, LACKING_PREFIXES, glued_names, is_function_word, needs_no_brackets
from .letters import is_single
from .source import Source
from .tokens import CALL_BRACKETS, CLOSING, MARKS, Token, TokenKind, closing_index, kinds_at, token_at
from .vocabulary import Purpose, Vocabulary

INFINITIES = ("oo", "inf", "infty", "infinity", "Infinity")
_ENGLISH = ("solve", "find", "given", "for", "if", "when", "subject")
_LETTER = r"[A-Za-z](?:_?[0-9]+)?"
# Who writes so many stars would have written one inside a word too.
_MANY_STARS = 4
# Nobody writes more letters than this side by side for a product.
_LONGEST_PRODUCT = 3
# A longer word is no name, and is not searched for pieces.
_LONGEST_WORD = 64


def known_pieces(word: str, names: Collection[str]) -> list[str] | None:
    """
    Return the pieces of a word that consists of some names, pi, elementary functions, and perhaps an e at its end.

    EXAMPLES::

        sage: from sage_aode.reading.words import known_pieces
        sage: known_pieces("xsin2x", ["x", "y"]), known_pieces("xye", ["x", "y"]), known_pieces("ax", ["x", "y"])
        (['x', 'sin', '2', 'x'], ['x', 'y', 'e'], None)
    """
    if len(word) > _LONGEST_WORD:
        return None
    choices = [*sorted(names, key=len, reverse=True), *glued_names(), "pi"]
    # The pieces of each tail of the word, by where it starts.
    tails: dict[int, list[str]] = {len(word): []}
    if word.endswith("e"):
        tails[len(word) - 1] = ["e"]
    for start in reversed(range(len(word))):
        for choice in choices:
            if not word.startswith(choice, start):
                continue
            pieces = [choice]
            digits = re.match("[0-9]+", word[start + len(choice) :])
            if digits and choice in glued_names():
                pieces.append(digits.group())
            end = start + len("".join(pieces))
            if end in tails:
                tails[start] = pieces + tails[end]
                break
    return tails.get(0)


def with_split_exponents(source: Source, declared: Collection[str], variables: Collection[str]) -> Source:
    """Braces around an exponent are LaTeX's, so split a word such as the cx of e^{cx} into letters."""
    if source.dialect is not Dialect.PLAIN or "{" not in source.text:
        return source
    tokens = []
    end_of_exponent = -1
    for index, token in enumerate(source.tokens):
        if kinds_at(source.tokens, index, TokenKind.CARET, TokenKind.OPEN_CURLY):
            end_of_exponent = max(end_of_exponent, closing_index(source.tokens, index + 1))
        word = token.text
        is_short = token.kind is TokenKind.NAME and word.isalpha() and len(word) <= _LONGEST_PRODUCT
        if index > end_of_exponent or not is_short or word in declared or is_single(word) or is_function_word(word):
            tokens.append(token)
        elif word not in variables and any(letter in variables for letter in word):
            tokens += _tokens_of(token, list(word))
        else:
            tokens.append(token)
    return source._replace(tokens=tokens)


def _tokens_of(token: Token, pieces: Sequence[str]) -> list[Token]:
    """Return a token for each piece of a word."""
    if len(pieces) == 1:
        return [token]
    tokens: list[Token] = []
    start = token.start
    for piece in pieces:
        kind = TokenKind.NUMBER if piece.isdigit() else TokenKind.NAME
        end = min(start + len(piece), token.end)
        tokens.append(Token(kind, piece, start, end, is_glued=bool(tokens)))
        start = end
    return tokens


class WordSplitter:
    """Splits the words of one text, and notes its ``guesses``."""

    def __init__(self, source: Source, vocabulary: Vocabulary) -> None:
        self.source = source
        self.vocabulary = vocabulary
        self.guesses: list[str] = []
        self.names = [*vocabulary.variables, *vocabulary.differentials, *vocabulary.parameters, *vocabulary.functions]
        self.has_many_stars = source.text.replace("**", "").count("*") >= _MANY_STARS

    def tokens(self) -> list[Token]:
        """Return the tokens, with one for each name."""
        result = []
        decided: dict[str, list[str]] = {}
        for index, token in enumerate(self.source.tokens):
            if token.kind is not TokenKind.NAME or self.vocabulary.knows(token.text) or self._is_call(index):
                result.append(token)
                continue
            if token.text not in decided:
                decided[token.text] = self._pieces(index)
            result += _tokens_of(token, decided[token.text])
        return result

    def _has_bracket(self, index: int) -> bool:
        return token_at(self.source.tokens, index + 1).kind in (*CALL_BRACKETS, TokenKind.APPLY)

    def _is_call(self, index: int) -> bool:
        tokens = self.source.tokens
        word = tokens[index].text
        if len(word) == 1:
            return False
        if needs_no_brackets(word) or is_structural_call(tokens, index):
            return True
        following = token_at(tokens, index + 1).kind
        if following is TokenKind.NAME:
            return word in ("abs", "arcsec", "arccsc")
        if not self._has_bracket(index) and following not in (*CLOSING, TokenKind.CARET):
            return False
        return is_function_word(word) or word in LACKING or word in LACKING_PREFIXES

    def _pieces(self, index: int) -> list[str]:
        token = self.source.tokens[index]
        word = token.text
        self._check_numbered_variable(token)
        if word.lower() in _ENGLISH:
            raise self.source.fail(token, f"the word {word} is not read: give the equation and its conditions alone")
        self._check_variable_in_index(token)
        if is_single(word) or "_" in word or word in INFINITIES:
            return [word]
        if self.source.dialect not in (Dialect.PLAIN, Dialect.MATHEMATICA, *WITH_STARS):
            # In LaTeX, the letters of a product are apart by now.
            return [word]
        pieces = known_pieces(word, self.names)
        if pieces is not None:
            # In the text of another system the word may be one name, and so may the English word.
            if self.source.dialect is not Dialect.PLAIN or word == "cost":
                self.guesses.append(
                    f"{word} is read as {_as_product(word)}: write that, {self.vocabulary.or_declare(word)}"
                )
            return pieces
        if self._is_one_name(index):
            return [word]
        parameter = word
        if token_at(self.source.tokens, index + 1).kind in MARKS:
            # The primes of ay' belong to the unknown.
            for unknown in self.vocabulary.unknowns:
                parameter = parameter.removesuffix(unknown)
        raise self.source.fail(
            token,
            f"is {word} one parameter or a product? Write {_as_product(word)}, {self.vocabulary.or_declare(parameter)}",
        )

    def _check_numbered_variable(self, token: Token) -> None:
        """Refuse y2 in what a person types. In a condition it is a value, as y0 is anywhere."""
        letter, digits = token.text[0], token.text[1:]
        if letter not in self.vocabulary.variables or not digits.isdigit() or digits == "0":
            return
        if self.source.dialect in BY_HAND and self.vocabulary.purpose in (Purpose.EQUATION, Purpose.FUNCTION):
            raise self.source.fail(
                token,
                f"is {token.text} a power, a derivative or a parameter? Write {letter}^{digits} or use primes, "
                f"{self.vocabulary.or_declare(token.text)}",
            )

    def _check_variable_in_index(self, token: Token) -> None:
        """The k_1x of a text without stars is hardly one name, though v_0x may be."""
        match = re.fullmatch(r"([A-Za-z]+_[0-9]+)([A-Za-z]+)", token.text)
        if self.source.dialect is not Dialect.PLAIN or not match or known_pieces(match[2], self.names) is None:
            return
        advice = f"{match[1]}*{_as_product(match[2])}, {self.vocabulary.or_declare(token.text)}"
        if "*" not in self.source.text and self.vocabulary.purpose is Purpose.EQUATION:
            raise self.source.fail(token, f"is {token.text} one parameter or a product? Write {advice}")
        self.guesses.append(f"{token.text} is read as one parameter: write {advice}")

    def _is_one_name(self, index: int) -> bool:
        """Tell whether a word with an unknown letter in it can only be one name."""
        token = self.source.tokens[index]
        word = token.text
        holds_variable = any(name in word for name in self.vocabulary.variables)
        if self.source.dialect is Dialect.MATHEMATICA:
            if holds_variable and len(word) == 2:
                self.guesses.append(
                    f"{word} is one name, as in Mathematica: write {word[0]} {word[1]} for a product, "
                    f"{self.vocabulary.or_declare(word)}"
                )
            return True
        if self.source.dialect in WITH_STARS:
            return len(word) > 2 or not holds_variable
        if _holds_function(word, self._has_bracket(index)):
            return False
        if self._has_bracket(index) and len(word) > _LONGEST_PRODUCT:
            # The bracket after it will have it refused as a function.
            return not word.endswith(self.vocabulary.variables) or len(word) > _LONGEST_PRODUCT + 1
        if holds_variable:
            return False
        neighbours = token_at(self.source.tokens, index - 1), token_at(self.source.tokens, index + 1)
        is_starred = self.has_many_stars or any(other.kind is TokenKind.TIMES for other in neighbours)
        is_alone = self.vocabulary.purpose is Purpose.CONSTANT and len(self.source.tokens) == 1
        return is_starred or is_alone or len(re.findall(_LETTER, word)) > _LONGEST_PRODUCT


def _holds_function(word: str, has_bracket: bool) -> bool:
    """Recognize words such as sinwt, and mgsin before a bracket."""
    functions = "|".join(glued_names())
    if has_bracket and re.fullmatch(rf"[A-Za-z0-9]{{1,3}}(?:{functions})", word):
        return True
    return re.fullmatch(rf"[A-Za-z]?(?:{functions})[0-9]*[A-Za-z]?[xt]", word) is not None


def _as_product(word: str) -> str:
    """Return how to write a word as a product."""
    functions = "|".join(glued_names())
    match = re.fullmatch(rf"(\w*?)({functions})(\w*)", word)
    if match is None:
        return _letters_as_product(word)
    before, function, argument = match.groups()
    if argument:
        function += f"({_letters_as_product(argument)})"
    if before:
        return f"{_letters_as_product(before)}*{function}"
    return function


def _letters_as_product(word: str) -> str:
    return "*".join(re.findall(f"{_LETTER}|[0-9]+", word)).replace("i", "I")
