"""The two ways in: reading a differential equation, and reading rational functions."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from sage.all import QQ
from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import parent

from ..algebra.jets import normalized, order_of
from ..algebra.names import X, Y, check_name, generator, jet
from ..algebra.tower import TowerElement, tower_of
from ..functions.field import DifferentialField
from ..functions.registry import ELEMENTARY, SPECIAL
from ..writing.constants import Constants, constants, is_polynomial_ring, number_field, numbers_and_names
from . import limits
from .evaluation import DIFFERENTIAL, evaluate
from .functions import into_field
from .objects import ObjectReader
from .text import parse_equation, parse_function
from .tree import Node, Syntax, walk


class Reading(NamedTuple):
    """An equation in normal form: its polynomial, its constants, and the user's names for x and y."""

    polynomial: TowerElement
    base: Constants
    names: tuple[str, str]


def checked_name(value: Any) -> str:
    """Return the name of a symbol, a generator or an unknown function."""
    name = re.sub(r"\(\w+\)$", "", str(value))
    check_name(name)
    return name


def name_list(value: Any) -> list[str]:
    """Return the names in a string like 'a, b', in a sequence, or in one symbol."""
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    return [checked_name(name) for name in (value if isinstance(value, (list, tuple, set, frozenset)) else [value])]


def read_equation(
    value: Any, function: Any = None, variable: Any = None, parameters: Any = (), functions: Any = ()
) -> Reading:
    """Read a differential equation of any supported kind."""
    syntax, names, base = _syntax(value, function, variable, parameters, False)
    variable, function = list(names)[:2]
    f, found = evaluate(syntax, names, base)
    f = _without_differential(f, variable, function)
    if order_of(f) < 1 or order_of(f := normalized(f)) < 1:
        raise _no_derivative(f, variable, function)
    least = constants(
        base.numbers if base.numbers is not QQ else _least_numbers(f, found),
        {*base.parameters, *(name for name in found.parameters if f.involves(name))},
    )
    return Reading(f if least is found else normalized(least.adopt(f, found)), least, (variable, function))


def _syntax(
    value: Any, function: Any, variable: Any, parameters: Any, functions: bool
) -> tuple[Node, dict[str, str], Constants]:
    """Return the tree, the internal names of the user's variables, with x and y first, and the constants of a ring."""
    declared, given = name_list(parameters or ()), name_list(function) if function is not None else []
    variable = None if variable is None else checked_name(variable)
    base = constants()
    if isinstance(value, str):
        syntax = parse_equation(value, given[0] if given else None, variable, declared, functions)
    elif is_polynomial_ring(ring := parent(value)) or isinstance(ring, FractionField_generic):
        given, variable = _jets_of_ring(ring if is_polynomial_ring(ring) else ring.ring(), given, variable)
        syntax = Syntax(ObjectReader().read(value), given[0], variable)
        base = _constants_of_polynomial(ring, {variable, *given})
    else:
        reader = ObjectReader(given[0] if given else None, variable, ELEMENTARY if functions else ())
        syntax = Syntax(reader.read(value), reader.function, reader.variable)
    function = syntax.function or "y"
    variable = syntax.variable or ("t" if function == "x" else "x")
    if len({variable, function, *given[1:], *declared}) < 2 + len(given[1:]) + len(set(declared)):
        raise ValueError("the variable, the unknown function and the parameters must have different names")
    if len(given) > limits.MAX_ORDER + 1:
        raise limits.refuse("the order", limits.MAX_ORDER)
    names = {checked_name(variable): X, checked_name(function): Y, **{name: jet(k) for k, name in enumerate(given)}}
    return syntax.tree, names, base


def _no_derivative(f: TowerElement, variable: str, function: str) -> ValueError:
    return ValueError(
        f"the equation has no derivative{'' if f else ', and is 0 = 0'}: write {function}' or diff({function}, "
        f"{variable}). In a symbolic equation, first declare {function} = function('{function}')({variable})"
    )


def read_with_functions(
    value: Any, function: Any = None, variable: Any = None, parameters: Any = ()
) -> tuple[DifferentialField, TowerElement, tuple[str, str]]:
    """Read an equation that may have radicals and elementary functions, into a field of its own."""
    syntax, names, _ = _syntax(value, function, variable, parameters, True)
    field, (variable, function) = DifferentialField(), list(names)[:2]
    f = _without_differential(into_field(field, syntax, names), variable, function)
    if field.involves(f, DIFFERENTIAL):
        raise ValueError(f"d{variable} stands inside a function: write the equation with {function}'")
    if field.order(f.cleared()) < 1:
        raise _no_derivative(f, variable, function)
    # The methods may choose other branches; the verification comes back to these.
    field.principal.clear()
    return field, f.trimmed(), (variable, function)


def read_in_field(
    field: DifferentialField, value: Any, names: Mapping[str, str], parameters: Collection[str], special: bool = False
) -> TowerElement:
    """Read a function, or a constant; with ``special``, it may hold all the functions that solutions do."""
    if isinstance(value, str):
        return into_field(field, parse_function(value, list(names), parameters, True), names)
    known = [*ELEMENTARY, *([*SPECIAL, "integrate", "hypergeometric", "hypergeometric_M"] if special else [])]
    node = (reader := ObjectReader(functions=known)).read(value)
    if any(n.kind == "derivative" for n in walk(node)) or (reader.function and reader.function not in names):
        raise ValueError(f"expected a function of {', '.join(names)}, but got {value}")
    # The lower of two contiguous functions must be there first.
    for part in sorted((n for n in walk(node) if n.kind == "function" and len(n.children) > 1), key=_lowest_parameter):
        if not any(n.kind == "integral" for n in walk(node)):
            into_field(field, part, names)
    return into_field(field, node, names)


def _lowest_parameter(node: Node) -> Any:
    first = node.children[0]
    return sum(part.value for part in (first.children if first.kind == "sum" else [first]) if part.kind == "number")


def _least_numbers(f: TowerElement, base: Constants) -> Any:
    """Return the field of the coefficients, so that all spellings of an equation have one parent."""
    if not f.involves(generator(0)):
        return QQ
    if base.numbers.degree() == 2:
        return base.numbers
    values = set(f.terms(*tower_of(f.parent()).variables).values())
    return number_field([base.algebraic(base.numbers(value.list())) for value in sorted(values, key=str)])


def _without_differential(f: TowerElement, variable: str, function: str) -> TowerElement:
    if DIFFERENTIAL not in f.parent().variables:
        return f
    if len(f.cleared().terms(DIFFERENTIAL)) > 1:
        raise ValueError(
            f"the terms have different degrees in d{variable} and d{function}: give each one its differential, "
            f"and write d*{variable} for a product with a parameter d"
        )
    return f.cleared().leading_coefficient(DIFFERENTIAL) if f else f


def _jets_of_ring(ring: Any, given: list[str], variable: str | None) -> tuple[list[str], str]:
    """Return the generators that stand for y, y', ..., and the one for x."""
    names = list(ring.variable_names())
    if len(given) < 2:
        stems = given or [name for name in names if name + "1" in names] or ["y"]
        stem = stems[0]
        numbered = [int(name[len(stem) :]) for name in names if re.fullmatch(rf"{stem}[1-9][0-9]?", name)]
        slopes = [name for name in (stem + "p", "d" + stem, "z") if name in names]
        if len(stems) == 1 and numbered:
            given = [stem, *(f"{stem}{k}" for k in range(1, max(numbered) + 1))]
        elif slopes and stem in names:
            given = [stem, *(name for name in (slopes[0], stem + "pp") if name in names)]
        else:
            raise ValueError(
                f"which of {', '.join(names)} is the derivative? Name the generators x, y, y1, y2, ... (or x, y, z), "
                "or pass them as in function=(v, w), variable=u"
            )
    if variable is None:
        variable = "t" if given[0] == "x" else "x"
        if variable not in names and "t" in names and "t" not in given:
            raise ValueError("is t the variable or a parameter? Pass variable='t' or variable='x'")
    return given, variable


def _constants_of_polynomial(ring: Any, variables: set[str]) -> Constants:
    """Return the user's own constants where the ring has such; over QQbar or floats they are found later."""
    try:
        numbers, names = numbers_and_names(ring)
    except ValueError:
        return constants()
    return constants(numbers, set(names) - variables)


def read_functions(
    values: Sequence[Any], names: Mapping[str, str], base: Constants | None = None
) -> tuple[list[TowerElement], Constants]:
    """
    Read rational functions into one tower; ``names`` maps the user's variables to internal ones.

    Any other name is a parameter. The constants that come back contain ``base``.
    """
    base = base or constants()
    read = []
    for value in values:
        if isinstance(value, str):
            node = parse_function(value, list(names), base.parameters)
        else:
            reader = ObjectReader()
            node = reader.read(value)
            if any(n.kind == "derivative" for n in walk(node)) or (reader.function and reader.function not in names):
                raise ValueError(f"expected a rational function of {', '.join(names)}, but got {value}")
        f, base = evaluate(node, names, base)
        read.append((f, base))
    return [base.adopt(f, source) for f, source in read], base
