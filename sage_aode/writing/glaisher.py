"""Quotients of Jacobi's functions in Glaisher's notation: cd for cn/dn, and so on."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..algebra.tower import TowerElement, variable
from ..functions import JACOBI_CN, JACOBI_DN, JACOBI_SN
from ..functions.field import Arguments, DifferentialField

_LETTERS = {JACOBI_SN: "s", JACOBI_CN: "c", JACOBI_DN: "d"}


class GlaisherForm(NamedTuple):
    """A ``form`` of an element, in which a ``variable`` stands for a ``function`` of some ``arguments``."""

    form: TowerElement
    variable: str
    function: str
    arguments: Arguments


def glaisher_forms(field: DifferentialField, f: TowerElement) -> Iterator[GlaisherForm]:
    """
    Yield the forms of an element in which one quotient takes the place of two of Jacobi's functions.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import jacobi_functions
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.writing.glaisher import glaisher_forms
        sage: field = DifferentialField()
        sage: sn, cn, dn = jacobi_functions(field, variable("x_"), variable("m"))
        sage: [found.function for found in glaisher_forms(field, 1 + 2*cn/dn)]
        ['jacobi_cd']
    """
    letters = {name: _LETTERS[kind] for name in sorted(f.names()) if (kind := field.kind(name)) in _LETTERS}
    below = [name for name in letters if f.below().involves(name)]
    above = [name for name in letters if name not in below]
    for top, bottom in product(above, below):
        arguments = field.generators[top].arguments
        if arguments != field.generators[bottom].arguments:
            continue
        quotient = top + "over" + bottom
        form = f.substitute({top: variable(quotient) * variable(bottom)})
        if not form.involves(bottom):
            yield GlaisherForm(form, quotient, "jacobi_" + letters[top] + letters[bottom], arguments)
