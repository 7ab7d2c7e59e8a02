"""Proper rational parametrizations of the curve of an equation, and what they share with those of its surface."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import SR, latex

from ..algebra.gcd import lowest_terms
from ..algebra.jets import normalized
from ..algebra.names import X, Y, jets
from ..algebra.tower import TowerElement, compositum, with_variables
from ..geometry.elimination import inverse_map
from ..geometry.surface import Chart, parameter_names
from ..reading.entry import read_functions
from ..storage import FORMAT_VERSION, restore
from .arguments import checked_sequence, variables_of
from .ground_field import GroundField, plain_values, values_from_plain
from .typeset import Typeset, tuple_text


class Parametrization(Typeset):
    """A birational map from an affine space onto a curve or surface of an equation, with its inverse."""

    # The coordinates that are not parametrized.
    _FIXED: tuple[str, ...] = ()

    def __init__(self, equation: Any, chart: Chart, ground: GroundField, names: Sequence[str] = ()) -> None:
        self._equation = equation
        self._coordinates = self._coordinates_of(equation)
        self._parameters = parameter_names(len(self._coordinates) - 1)
        letters = {1: "tsuvw", 2: "stuvw"}.get(len(self._parameters))
        ground = ground.named(equation._jet_names())
        if letters is None:
            for letter in "tsuvw":
                numbered = [f"{letter}{k}" for k in range(1, len(self._parameters) + 1)]
                names = names if names and ground.are_free(self._parameters, names) else numbered
        self._ground = ground.with_fresh_names(self._parameters, letters or "t", names)
        self._components, self._inverse = (
            tuple(
                map(
                    with_variables(compositum(ground.field, *(f.parent() for f in part)), *self._FIXED, *variables),
                    part,
                )
            )
            for part, variables in zip(chart, (self._parameters, self._coordinates))
        )

    @classmethod
    def _coordinates_of(cls, equation: Any) -> tuple[str, ...]:
        return tuple(name for name in (X, *jets(equation.order())) if name not in cls._FIXED)

    @classmethod
    def _checked(cls, equation: Any, given: Any, variables: Any) -> Any:
        """Return a user's parametrization, or say what is wrong with it."""
        if isinstance(given, cls):
            if variables is None and given._equation == equation:
                return given
            given, variables = given.components(), given.variables() if variables is None else variables
        coordinates, names = cls._coordinates_of(equation), equation._jet_names()
        given, parameters = (
            checked_sequence(given, len(coordinates), "a parametrization"),
            parameter_names(len(coordinates) - 1),
        )
        fixed = {names[name]: name for name in cls._FIXED}
        chosen = variables_of(given, len(parameters), variables, [*fixed, *equation._base.parameters])
        components, base = read_functions(given, {**fixed, **dict(zip(chosen, parameters))}, equation._base)
        if stray := sorted(set(base.parameters) & set(names.values())):
            raise ValueError(f"the parametrization must be in terms of {', '.join(chosen)}, but it holds {stray[0]}")
        if base.adopt(equation._polynomial, equation._base).substitute(dict(zip(coordinates, components))):
            raise ValueError(f"the parametrization does not satisfy the equation {equation}")
        cls._check_rank(components)
        inverse = inverse_map(components, parameters, coordinates)
        if inverse is None:
            raise ValueError("the parametrization is not proper: it reaches a general point more than once")
        found = cls(equation, Chart(tuple(components), inverse), GroundField.of(base, {}), chosen)
        found._verify()
        return found

    @classmethod
    def _check_rank(cls, components: Sequence[TowerElement]) -> None:
        raise NotImplementedError

    def _verify(self) -> None:
        point = dict(zip(self._coordinates, self._components))
        for f, name in zip(self._inverse, self._parameters):
            # Reducing to lowest terms over generators is slow, and needed only if the stored denominator vanishes.
            top, bottom = (part.substitute(point) for part in (f.cleared(), f.parent().quotient_of(f.bottom)))
            if not bottom:
                top, bottom = f.substitute(point), top.parent().one()
            if top != bottom * top.parent().var(name):
                raise ArithmeticError("the computed inverse of the parametrization is wrong; please report it")

    def equation(self) -> Any:
        """
        Return the equation.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y").parametrization().equation()
            y'^2 - y = 0
        """
        return self._equation

    def variables(self) -> tuple[Any, ...]:
        """
        Return the variables of the parametrization, as symbols.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y").parametrization().variables(), AODE("y'^2 = s*y").parametrization().variables()
            ((s, t), (t, u))
        """
        return self._ground.symbols(self._parameters)

    def _kept(self) -> tuple[str, ...]:
        return tuple(name for name in self._FIXED if any(f.involves(name) for f in (*self._components, *self._inverse)))

    def components(self) -> tuple[Any, ...]:
        """
        Return the coordinates as rational functions of the variables.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = x*y").parametrization().components()
            (s, t^2/s, t)
        """
        return self._ground.functions(self._components, (*self._kept(), *self._parameters))

    def inverse(self) -> tuple[Any, ...]:
        """
        Return the variables as rational functions of the coordinates ``x, y, y1, ...``

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y^3 + y^2").curve_parametrization().inverse()
            (y1/y,)
        """
        return self._ground.functions(self._inverse, (*self._kept(), *self._coordinates))

    def degrees(self) -> tuple[int, ...]:
        """
        Return the degrees of the components: for each, the larger of the total degrees of numerator and denominator.

        For a curve `F(y, y') = 0` they are the degrees of `F` in `y'` and in `y`, by Sendra and Winkler's theorem.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y^3 + y^2").curve_parametrization().degrees()
            (2, 3)
        """
        parts = (lowest_terms(f, *self._parameters) for f in self._components)
        return tuple(int(max(sum(key) for part in pair for key in part.terms(*self._parameters))) for pair in parts)

    def __call__(self, *values: Any) -> tuple[Any, ...]:
        """Return the point for these values of the variables, as symbolic expressions."""
        if len(values) != len(self._parameters):
            raise TypeError(f"the parametrization takes {len(self._parameters)} values, but got {len(values)}")
        if any(isinstance(value, str) for value in values):
            raise TypeError("the values must be numbers or symbolic expressions, not text")
        overrides = dict(zip(self._parameters, map(SR, values)))
        try:
            return tuple(self._ground.embedding(f, overrides) for f in self._components)
        except ZeroDivisionError:
            raise ZeroDivisionError(f"the parametrization is not defined at {tuple_text(values)}") from None

    def _transformed(self, transformation: Any) -> Any:
        """Return the composition with an integral birational transformation, for the transformed equation."""
        equation, order = transformation * self._equation, self._equation.order()
        ground, ours, theirs = self._ground.join(GroundField.of(transformation._base, {}))
        components, inverse = list(map(ours, self._components)), list(map(ours, self._inverse))
        forth, back = ([theirs(f) for f in change._prolonged(order)] for change in (transformation, ~transformation))
        point, unchanged = dict(zip(self._coordinates, components)), components[: -order - 1]
        try:
            moved = (*unchanged, *(f.substitute(point) for f in forth))
        except ZeroDivisionError:
            raise ValueError("the transformation is not defined on the image of the parametrization") from None
        chart = Chart(
            tuple(ground.trimmed(f, (*self._FIXED, *self._parameters)) for f in moved),
            tuple(f.substitute(dict(zip(jets(order), back))) for f in inverse),
        )
        return type(self)(equation, chart, ground, [self._ground.name(name) for name in self._parameters])

    def _polynomial_in(self, ground: GroundField) -> TowerElement:
        """Return the polynomial of the equation in a ground field that holds this one."""
        return normalized(ground.join(GroundField.of(self._equation._base, {}))[2](self._equation._polynomial))

    def _sides(self, as_latex: bool) -> tuple[str, str]:
        write = (lambda e: str(latex(e))) if as_latex else str
        x, y = map(write, self._ground.symbols((X, Y)))
        names = [x, *(y + "'" * k for k in range(self._equation.order() + 1))][len(self._FIXED) :]
        return "(" + ", ".join(names) + ")", tuple_text(map(self._ground.expression, self._components), as_latex)

    def _repr_(self) -> str:
        return " = ".join(self._sides(False))

    def _latex_(self) -> str:
        return " = ".join(self._sides(True))

    def __eq__(self, other: object) -> bool:
        """Compare the equations and the maps, whatever the names of the variables."""
        return (
            isinstance(other, type(self))
            and self._equation == other._equation
            and self._ground.same(self._components, other._ground, other._components)
        )

    def __hash__(self) -> int:
        return hash(self._equation)

    def _plain_(self) -> Any:
        return (
            self._equation._plain_(),
            plain_values(self._components),
            plain_values(self._inverse),
            self._ground.plain(),
        )

    @classmethod
    def _from_plain_(cls, data: Any) -> Any:
        ground, chart = GroundField.from_plain(data[3]), Chart(*map(values_from_plain, data[1:3]))
        names = [ground.name(name) for name in parameter_names(len(chart.inverse))]
        return cls(restore(FORMAT_VERSION, "AODE", data[0]), chart, ground, names)


class CurveParametrization(Parametrization):
    """
    A proper parametrization of the curve `F(y, y') = 0`, with coefficients that are rational in `x`.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: P = AODE("y'^2 = y^3 + y^2").curve_parametrization(); P
        (y, y') = (t^2 - 1, t^3 - t)
        sage: P(2)
        (3, 6)
    """

    _FIXED = (X,)

    @classmethod
    def _check_rank(cls, components: Sequence[TowerElement]) -> None:
        if not components[0].involves(*parameter_names(1)):
            raise ValueError("the first component is constant, so the parametrization does not cover the curve")

    def degree(self) -> int:
        """
        Return the larger of the :meth:`degrees`; it is the larger of the degrees of `F` in `y` and `y'`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y^3 + y^2").curve_parametrization().degree()
            3
        """
        return max(self.degrees())

    def speed(self) -> Any:
        """
        Return the right side of `t' = g(x, t)`, the equation in terms of the parameter.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'^2 = y^3 + y^2").curve_parametrization().speed()
            1/2*t^2 - 1/2
        """
        (y, slope), (t,) = self._components, self._parameters
        return self._ground.functions([(slope - y.derivative(X)) / y.derivative(t)], (*self._kept(), t))[0]
