"""The symbolic functions that solutions may hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from sage.all import hypergeometric
from sage.functions.other import Order

from ..algebra.types import Expression
from ..functions.families.weierstrass import weierstrass_p, weierstrass_p_prime
from ..functions.registry import Notation, function_named, known_names

__all__ = ["FUNCTIONS", "weierstrass_p", "weierstrass_p_prime"]

# The rest of a series, and a function whose operands are lists.
_OTHERS = {"Order": Order, "hypergeometric": hypergeometric}


class _SymbolicFunctions(Mapping[str, Callable[..., Expression]]):
    """The registered functions and those others, by the name that the symbolic ring gives each."""

    def __getitem__(self, name: str) -> Callable[..., Expression]:
        if name in _OTHERS:
            return _OTHERS[name]
        function = function_named(name, Notation.SAGE)
        if function is None:
            raise KeyError(name)
        return function.symbolic

    def __iter__(self) -> Iterator[str]:
        return iter(sorted({*known_names(Notation.SAGE), *_OTHERS}))

    def __len__(self) -> int:
        return len(list(iter(self)))


# A stored expression can call these alone.
FUNCTIONS = _SymbolicFunctions()
