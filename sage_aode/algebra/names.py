"""
The internal names of variables.

They end in an underscore, which no user's name does, so they never meet a parameter.
"""

import re
from functools import lru_cache

X = "x_"
Y = "y_"
Z = "y1_"  # the slope y'
S = "s_"
T = "t_"  # the parameter of a curve
C = "c_"  # the constants of a general solution
D = "d_"
PI = "pi"  # transcendental, so it can act as a parameter
W = "w_"  # the bound variables of an integrand, or of the polynomial of a root
V = "v_"
INNER = "inner_"  # stands for a function in which another is rewritten
NEW = "new_"  # stands for a new variable while an equation is solved for the old one
RUN = "run_"  # a variable of integration that is neither x nor y
ROOT = "univariate_"  # the variable of a Sage polynomial that is factored in a tower

_FIRST_BLOCK = tuple(sorted((X, Y, Z, NEW, "k1_", "k2_", "g0_", "g1_", "g2_", "g3_", "h0_", "h1_")))


def jet(order: int) -> str:
    """Return the name of the derivative of this order."""
    return f"y{order}_" if order else Y


@lru_cache(maxsize=64)
def jets(order: int) -> tuple[str, ...]:
    """Return the names of y, y', ... up to this order."""
    return tuple(jet(k) for k in range(order + 1))


def sage_jet_names(names: tuple[str, str], order: int, parameters: tuple[str, ...]) -> dict[str, str]:
    """Return the names x, y, y1, y2, ... that the generators have in Sage's rings."""
    x, y = names
    stem = y
    while any(f"{stem}{k}" in (x, *parameters) for k in range(1, order + 1)):
        stem += "_d"
    return {X: x, Y: y, **{jet(k): f"{stem}{k}" for k in range(1, order + 1)}}


def generator(level: int) -> str:
    """Return the name of the algebraic generator at this level of a tower."""
    return f"r{level}_"


@lru_cache(maxsize=1024)
def companions(name: str) -> tuple[str, ...]:
    """
    Return the names that share a tower with one. Numbered generators and constants come in blocks, each with the first.

    That saves most of the new rings, and most of the moves between them.
    """
    if name[0] not in "ghk" or name[-1] != "_" or not name[1:-1].isdigit():
        return _FIRST_BLOCK if name == NEW else (name,)
    width = 4 if name[0] == "g" else 2
    start = int(name[1:-1]) - (int(name[1:-1]) - (name[0] == "k")) % width
    return tuple(sorted({*_FIRST_BLOCK, *(f"{name[0]}{k}_" for k in range(start, start + width))}))


def is_internal(name: str) -> bool:
    """Tell an internal name from a user's."""
    return name.endswith("_")


def is_constant(name: str) -> bool:
    """Tell a parameter, an algebraic generator, a constant of integration k1_ or a constant generator h1_."""
    return name[-1] != "_" or (name[0] in "khr" and name[1:-1].isdigit())


def check_name(name: str) -> None:
    """Refuse a user's name that could be taken for anything else, here or in Singular, Maxima or LaTeX."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", name) or is_internal(name):
        raise ValueError(f"{name[:70]!r} cannot be a name: use up to 64 Latin letters, digits and inner underscores")


def is_arbitrary(name: str) -> bool:
    """Tell the names of the constants of a family."""
    return name.endswith("_") and name[0] in "cdk" and (len(name) == 2 or name[1:-1].isdigit())
