"""
The letters that textbooks have for a step and an impulse: u(t - 1), H(t - 1), u_2(t) and delta(t - 1).

Such a letter is that function only if it is not declared, and has the variable with a constant shift for its argument
wherever it stands. The user is told of the reading.
"""

from __future__ import annotations

import re

from .dialects import BY_HAND, Dialect
from .letters import is_single, stem_of
from .source import Source
from .tokens import Token, TokenKind, inside, is_word, token_at, tokenize
from .vocabulary import Purpose, Vocabulary

STEP_LETTERS = {**dict.fromkeys(("u", "U", "H", "theta", "Theta"), "unit_step"), "delta": "dirac_delta"}
# The index of u_2(t), u_c(t) or u_{2 pi}(t) is the place of the step.
_WITH_PLACE = re.compile(r"(?:u|H|delta)_([0-9]+|[0-9]*pi|[acT])")


def with_textbook_steps(source: Source, vocabulary: Vocabulary, guesses: list[str]) -> list[Token]:
    """
    Return the tokens with the names of the functions for these letters, and add to the ``guesses``.

    EXAMPLES::

        sage: from sage_aode.reading.source import source_of
        sage: from sage_aode.reading.textbook_steps import with_textbook_steps
        sage: from sage_aode.reading.vocabulary import Purpose, Vocabulary
        sage: vocabulary = Vocabulary(Purpose.EQUATION, ("t", "y"))
        sage: "".join(token.text for token in with_textbook_steps(source_of("u_2(t) + δ(t)"), vocabulary, []))
        'unit_step(t-2)+dirac_delta(t)'
    """
    if vocabulary.purpose is not Purpose.EQUATION or source.dialect not in (*BY_HAND, Dialect.SAGE_LATEX):
        return source.tokens
    places: dict[str, list[int]] = {}
    for index, token in enumerate(source.tokens):
        if token.kind is TokenKind.NAME and stem_of(token.text) in STEP_LETTERS and not vocabulary.knows(token.text):
            places.setdefault(token.text, []).append(index)
    replacements = {}
    for word, indices in places.items():
        arguments = [_shifted_variable(source.tokens, index, vocabulary) for index in indices]
        if _is_step(word, arguments):
            replacements.update(_replacements(source.tokens, word, indices, arguments))
            guesses.append(_guess(word, str(vocabulary.variable)))
    result = []
    for index, token in enumerate(source.tokens):
        result += replacements.get(index, [token])
    return result


def _shifted_variable(tokens: list[Token], index: int, vocabulary: Vocabulary) -> list[Token]:
    """Return the t or t - a in the bracket right after a name, and nothing for any other bracket."""
    opening = index + 2 if token_at(tokens, index + 1).kind is TokenKind.APPLY else index + 1
    if token_at(tokens, opening).kind is not TokenKind.OPEN_ROUND or tokens[index].end < tokens[index + 1].start:
        return []
    content = inside(tokens, opening)
    if not is_word(token_at(content, 0), vocabulary.variable):
        return []
    if token_at(content, 1).kind not in (TokenKind.PLUS, TokenKind.MINUS, TokenKind.END):
        return []
    for token in content[1:]:
        is_other_word = token.kind is TokenKind.NAME and not is_single(token.text) and token.text != "Pi"
        if is_other_word or is_word(token, *vocabulary.variables):
            return []
    return content


def _is_step(word: str, arguments: list[list[Token]]) -> bool:
    """Without any shift, u(t) and H(t) are rather arbitrary functions."""
    if not all(arguments):
        return False
    is_shifted = any(len(argument) > 1 for argument in arguments)
    if word in STEP_LETTERS:
        return is_shifted or word == "delta"
    return _WITH_PLACE.fullmatch(word) is not None and not is_shifted


def _replacements(
    tokens: list[Token], word: str, indices: list[int], arguments: list[list[Token]]
) -> dict[int, list[Token]]:
    """Return the new tokens by the index of the one that they replace."""
    letter, _, place = word.partition("_")
    replacements = {}
    for index, (variable, *_) in zip(indices, arguments):
        replacements[index] = [tokens[index]._replace(text=STEP_LETTERS[letter])]
        if place:
            shift = [token._replace(start=variable.start, end=variable.end) for token in tokenize(f"-{place}")]
            replacements[tokens.index(variable, index)] = [variable, *shift]
    return replacements


def _guess(word: str, variable: str) -> str:
    letter, _, place = word.partition("_")
    if place:
        return f"{word}({variable}) is read as {STEP_LETTERS[letter]}({variable} - {place}): write that"
    return f"{word}(...) is read as {STEP_LETTERS[word]}(...): write that, or {word}*(...) for a product"


def advice_on_step(word: str) -> str:
    """Return the end of a message that refuses a letter as a function, if a step or an impulse may be meant."""
    function = STEP_LETTERS.get(stem_of(word))
    if function is None:
        return ""
    return f"; if you mean {function}(...), write that"
