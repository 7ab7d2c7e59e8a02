"""Wherever a method takes text, no parser of Sage or SymPy gets to see it."""

import warnings
from contextlib import suppress

import pytest
import sage.all
import sage.calculus.calculus
import sage.misc.sage_eval
from sage.all import QQ, SR

from sage_aode import AODE, ODE, AODEs, AutonomousSystem, IntegralBirationalTransformations, PlanarSystem
from sage_aode.runtime.errors import UndecidedError

# A number by which the text is recognized.
MARK = "7919"
TEXTS = [f"{MARK}/{MARK}", f"integrate({MARK}*q, q, 0, 1)", f"factorial({MARK})"]

F, G = AODE("y' = a*y^2"), ODE("y' = a*exp(y)")
GROUP = IntegralBirationalTransformations()


def system():
    return PlanarSystem("s", "2*t")


def solution():
    return AODE("y' = a*y").general_solution()


def series():
    return AODE("y' = a*y").series_solutions([0, 1], 3)[0]


CALLS = {
    "equation": lambda text: ODE(f"y' = {text}, y(0) = {text}"),
    "parent": lambda text: (text in AODEs(QQ), AODEs(QQ)(f"y' = {text}")),
    "field": lambda text: AODEs(text),
    "names": lambda text: AODE("y' = y", variable=text),
    "subs": lambda text: (F.subs(a=text), G.subs({"a": text})),
    "subs key": lambda text: F.subs({text: 1}),
    "subs text": lambda text: G.subs(f"a == {text}"),
    "ics": lambda text: AODE("y' = y").solve(ics=[text, text]),
    "ics keys": lambda text: AODE("y' = y").solve(ics={f"y({text})": text}),
    "candidate": lambda text: (F.is_solution(text), G.is_solution(f"y = {text}")),
    "local point": lambda text: AODE("y' = y").local_solutions(text, terms=2),
    "local value": lambda text: AODE("y' = y").local_solutions(0, text, terms=2),
    "terms": lambda text: AODE("y' = y").local_solutions(0, terms=text),
    "precision": lambda text: AODE("y' = y").series_solutions([0, 1], text),
    "degree_bound": lambda text: AODE("y' = y").solve(degree_bound=text),
    "effort": lambda text: AODE("y' = y").solve(effort=text),
    "timeout": lambda text: AODE("y' = y").solve(timeout=text),
    "solvable for": lambda text: F.is_solvable_for(text),
    "surface": lambda text: AODE("y' = y").parametrization(("s", "t", text)),
    "surface point": lambda text: AODE("y' = y").parametrization()(text, 1),
    "surface solution": lambda text: AODE("y' = y").parametrization().solution_from_system((text, text)),
    "solution to system": lambda text: AODE("y' = y").parametrization().solution_to_system(text),
    "curve": lambda text: AODE("y' = y").curve_parametrization(("t", text)),
    "curve point": lambda text: AODE("y' = y").curve_parametrization()(text),
    "associated system": lambda text: AODE("y' = y").associated_system(("s", "t", text)),
    "quadrature": lambda text: AODE("y' = y").quadrature(("t", text)),
    "value": lambda text: solution()(text),
    "named value": lambda text: solution()(0, c=text),
    "specialize": lambda text: solution().specialize(text),
    "specialize by name": lambda text: solution().specialize(a=text),
    "solution subs": lambda text: solution().subs({"c": text}),
    "solution substitute": lambda text: solution().substitute(c=text),
    "series ring": lambda text: series().power_series(text),
    "solution diff": lambda text: solution().diff(text),
    "solution series": lambda text: solution().series(text, 2),
    "solution compared": lambda text: (solution() == text, text in AODE("y' = y").solve()),
    "series value": lambda text: series()(text),
    "series truncated": lambda text: series().truncate(text),
    "system": lambda text: (PlanarSystem(text, "s"), PlanarSystem(f"u' = {text}, v' = u")),
    "autonomous system": lambda text: AutonomousSystem("u", "v", text).is_solution([text, text, text]),
    "system solution": lambda text: system().is_solution([text, text]),
    "cofactor": lambda text: system().cofactor(f"s*{text}"),
    "invariant curve": lambda text: system().invariant_curve(f"s*{text}"),
    "degree of curves": lambda text: system().invariant_curves(text),
    "transformation": lambda text: (text in GROUP, GROUP(f"y + {text}")),
    "matrix": lambda text: GROUP([[1, text], [0, 1]]),
    "entries": lambda text: GROUP([1, text, 0, 1]),
    "subgroup": lambda text: GROUP.affine_subgroup()(f"y + {text}"),
    "map": lambda text: GROUP.from_map(("u", f"v + {text}", "w")),
    "is_integral": lambda text: GROUP.is_integral(("u", f"v + {text}", "w")),
    "image": lambda text: GROUP("y + x")(text, 1, 1),
    "prolongation": lambda text: GROUP("y + x").prolongation(text),
    "plot range": lambda text: AODE("y' = y").plot(x_range=(0, text)),
    "plot constants": lambda text: AODE("y' = y").general_solution().plot(constants=[text]),
    "surface range": lambda text: AODE("y' = y").plot_surface(slope_range=(0, text)),
    "portrait range": lambda text: system().plot(s_range=(0, text)),
    "portrait curves": lambda text: system().plot(curves=[f"factorial({MARK})"]),
}


@pytest.fixture
def seen(monkeypatch):
    """The marked texts that reach a parser."""
    import sympy.parsing.sympy_parser

    found = []

    def watch(module, name):
        parser = getattr(module, name)

        def watched(text, *arguments, **options):
            if MARK in str(text):
                found.append(text)
                raise TypeError("this text must not be parsed")
            return parser(text, *arguments, **options)

        monkeypatch.setattr(module, name, watched)

    watch(sage.calculus.calculus, "symbolic_expression_from_string")
    watch(sage.misc.sage_eval, "sage_eval")
    watch(sage.all, "sage_eval")
    watch(sympy.parsing.sympy_parser, "parse_expr")
    return found


def test_the_parsers_are_watched(seen):
    with pytest.raises(TypeError):
        SR(TEXTS[0])
    assert seen == [TEXTS[0]]


@pytest.mark.parametrize("name", CALLS)
def test_text_is_read_or_refused_but_not_evaluated(name, seen):
    for text in TEXTS:
        with warnings.catch_warnings(), suppress(ValueError, TypeError, UndecidedError):
            warnings.simplefilter("ignore")
            CALLS[name](text)
    assert seen == []
