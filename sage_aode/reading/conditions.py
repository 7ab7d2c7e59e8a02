"""Initial and boundary conditions, in the ways in which people and other systems write them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from sage.all import SR
from sage.structure.element import parent
from sage.symbolic.operators import FDerivativeOperator

from .notation import plain_notation

_CONDITION = re.compile(r"\s*([A-Za-z]\w*)\s*(['’′\"″‴˙]*)\s*[(\[](.*?)[)\]]\s*(?:==?(.*))?", re.DOTALL)
_PRIMES = {"'": 1, "˙": 1, "’": 1, "′": 1, '"': 2, "″": 2, "‴": 3}


class Given(NamedTuple):
    """A derivative of some order has a value at a point. Both are as the user gave them."""

    order: int
    point: Any
    value: Any


def pieces(text: str) -> list[str]:
    """Split at the commas and semicolons outside brackets; a list or a set of several is opened."""
    parts, level, start = [], 0, 0
    for match in re.finditer(r"[()\[\]{},;]", text):
        level += (match[0] in "([{") - (match[0] in ")]}")
        if match[0] in ",;" and level == 0:
            parts.append(text[start : match.start()])
            start = match.end()
    parts = [part for part in (*parts, text[start:]) if part.strip()] or [text]
    whole = parts[0].strip()
    if (
        len(parts) == 1
        and whole[:1] + whole[-1:] in ("{}", "[]")
        and whole[1:2] != whole[0]
        and len(inner := pieces(whole[1:-1])) > 1
    ):
        return inner
    return parts


def with_conditions(text: str) -> tuple[str, list[str]]:
    """Return the equation of a text, and the conditions after it; without any, the text as it is."""
    first, *rest = pieces(text)
    return (first, rest) if rest and all(re.search(r"[)\]].*=", part) for part in rest) else (text, [])


def read_conditions(ics: Any, names: tuple[str, str], order: int) -> list[Given]:
    """Read a list [x0, y0, y1, ...], a text, a dictionary, or a list of equations."""
    x, y = names
    wanted = ", ".join([f"{x}0", *(y + "'" * k + f"({x}0)" for k in range(order))])
    if isinstance(ics, str):
        ics = pieces(plain_notation(ics))
    if isinstance(ics, Mapping):
        found = [Given(*_place(key, y), value) for key, value in ics.items()]
    elif not isinstance(ics, (list, tuple)) or not ics:
        raise ValueError(f'ics must be a list [{wanted}], or conditions such as "{y}(0) = 1", not {ics!r}')
    elif any(map(_is_equation, ics)):
        found = [_equation(item, y) for item in ics]
    else:
        found = [Given(k, ics[0], value) for k, value in enumerate(ics[1:])]
    if not order <= len(found) <= order + 1:
        amount = "few" if len(found) < order else "many"
        raise ValueError(
            f"ics must be a list [{wanted}], or as many conditions, for an equation of order {order}: "
            f"{ics!r} has too {amount}"
        )
    return found


def _is_equation(item: Any) -> bool:
    return (
        "=" in item
        if isinstance(item, str)
        else hasattr(item, "lhs") and (not callable(item.lhs) or item.is_relational())
    )


def _equation(item: Any, y: str) -> Given:
    if isinstance(item, str):
        item = re.sub(r"D\((\w+)\)", r"\1'", item)
    if isinstance(item, str) and (match := _CONDITION.fullmatch(plain_notation(item))) and match[4]:
        return Given(*_place(item[: item.index("=")], y), match[4])
    if isinstance(item, str) or not _is_equation(item):
        raise ValueError(f"a condition is written like {y}(0) = 1 or {y}'(0) = 2, not like {item!r}")
    left, right = (side() if type(item).__module__.startswith("sage") else side for side in (item.lhs, item.rhs))
    return Given(*_place(left, y), right)


def _place(key: Any, y: str) -> tuple[int, Any]:
    """Return the order and the point of y'(0), as text, or as an object of Sage or of SymPy."""
    name, order, point = None, 0, None
    if isinstance(key, str):
        if match := _CONDITION.fullmatch(plain_notation(key)):
            name, order, point = match[1], sum(_PRIMES[mark] for mark in match[2]), match[3]
    elif parent(key) is SR and len(key.operands()) == 1:
        head, (point,) = key.operator(), key.operands()
        name, order = (
            (head.function().name(), len(head.parameter_set()))
            if isinstance(head, FDerivativeOperator)
            else (str(head), 0)
        )
    elif type(key).__name__ == "Subs" and hasattr(key.expr, "derivative_count"):
        name, order, point = str(key.expr.expr.func), int(key.expr.derivative_count), key.point[0]
    elif hasattr(key, "derivative_count"):
        name, order, point = str(key.expr.func), int(key.derivative_count), key.expr.args[0]
    elif hasattr(key, "func") and len(key.args) == 1:
        name, point = str(key.func), key.args[0]
    if name != y:
        raise ValueError(f"a condition is on {y} or a derivative at a point, such as {y}'(0), not on {key}")
    return order, point
