"""The functions that can be read, by name."""

from __future__ import annotations

import operator
from collections.abc import Callable

from ..algebra.tower import TowerElement
from .elementary import (
    ARCCOS,
    ARCSIN,
    ARCSINH,
    ARCTAN,
    LAMBERT,
    arctan,
    exp,
    principal_log,
    principal_root,
    sin_and_cos,
    tan,
)
from .field import DifferentialField, Kind
from .special import (
    AIRY_A,
    AIRY_A_PRIME,
    AIRY_B,
    AIRY_B_PRIME,
    BESSEL_I,
    BESSEL_J,
    BESSEL_K,
    BESSEL_Y,
    COSINE_INTEGRAL,
    DILOG,
    EI,
    ELLIPTIC_E,
    ELLIPTIC_F,
    ERF,
    ERFI,
    GAMMA,
    SINE_INTEGRAL,
    TRICOMI,
    WEIERSTRASS,
    WEIERSTRASS_PRIME,
)

Function = Callable[[DifferentialField, TowerElement], TowerElement]


def _hyperbolic(formula: Callable[[TowerElement], TowerElement]) -> Function:
    return lambda field, u: formula(exp(field, u))


def _arctanh(field: DifferentialField, u: TowerElement) -> TowerElement:
    return (principal_log(field, 1 + u) - principal_log(field, 1 - u)) / 2


# The principal branches, by Sage's names.
ELEMENTARY: dict[str, Function] = {
    "exp": exp,
    "log": principal_log,
    "sin": lambda field, u: sin_and_cos(field, u)[0],
    "cos": lambda field, u: sin_and_cos(field, u)[1],
    "tan": tan,
    "cot": lambda field, u: operator.truediv(*sin_and_cos(field, u)[::-1]),
    "sec": lambda field, u: 1 / sin_and_cos(field, u)[1],
    "csc": lambda field, u: 1 / sin_and_cos(field, u)[0],
    "sinh": _hyperbolic(lambda e: (e - 1 / e) / 2),
    "cosh": _hyperbolic(lambda e: (e + 1 / e) / 2),
    "tanh": _hyperbolic(lambda e: (e**2 - 1) / (e**2 + 1)),
    "coth": _hyperbolic(lambda e: (e**2 + 1) / (e**2 - 1)),
    "sech": _hyperbolic(lambda e: 2 / (e + 1 / e)),
    "csch": _hyperbolic(lambda e: 2 / (e - 1 / e)),
    "arcsin": ARCSIN.apply,
    "arccos": ARCCOS.apply,
    "arctan": lambda field, u: arctan(field, u) if u.rational() is not None else field.adjoin(ARCTAN, u),
    "arcsinh": ARCSINH.apply,
    "arccosh": lambda field, u: principal_log(
        field, u + principal_root(field, u + 1, 2) * principal_root(field, u - 1, 2)
    ),
    "arctanh": _arctanh,
}


# The other functions that a solution may hold; they take their arguments as in Sage.
SPECIAL: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        *(ERF, ERFI, EI, SINE_INTEGRAL, COSINE_INTEGRAL, DILOG, GAMMA, ELLIPTIC_F, ELLIPTIC_E, LAMBERT, TRICOMI),
        *(
            AIRY_A,
            AIRY_B,
            AIRY_A_PRIME,
            AIRY_B_PRIME,
            WEIERSTRASS,
            WEIERSTRASS_PRIME,
            BESSEL_J,
            BESSEL_Y,
            BESSEL_I,
            BESSEL_K,
        ),
    )
}
