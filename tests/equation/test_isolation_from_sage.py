"""A call changes nothing outside itself, and what the user has named or printed decides nothing."""

import gc

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, SR, assumptions, floor, latex
from sage.repl import user_globals
from sage.symbolic.function_factory import function

from sage_aode import AODE, ODE, UndecidedError
from sage_aode.runtime.budget import spend, spent

x = SR.var("x")


def test_no_call_changes_a_global_or_an_assumption(monkeypatch):
    monkeypatch.setattr(user_globals, "user_globals", {})
    before = list(assumptions())
    SR(AODE("X'(t) = X(t)"))
    assert str(ODE("Y'(t) = sqrt(a)*Y(t)*cos(t)").solve())
    assert str(AODE("I'(t) = k*I(t)^2").solve())
    assert not AODE("y' = x*y").is_autonomous() and SR("I") ** 2 == -1
    assert user_globals.user_globals == {} and list(assumptions()) == before


@pytest.mark.parametrize(
    "text, ics",
    [
        ("U'(t)^2 = U(t)^5 + 1", None),
        ("U'(t) = P*U(t)*(1 - U(t))", [0, 2]),
        ("U''(t) + P*U(t) = t", None),
        ("U'(t)^2 = P*(1 - U(t)^2)", None),
        ("t*U'(t) = P*U(t) + t^2*U(t)^2", None),
    ],
)
def test_renaming_only_renames_the_answer(text, ics):
    def answer(unknown, parameter):
        typed = text.replace("U", unknown).replace("P", parameter)
        F = AODE(typed, function=unknown, parameters=parameter if "P" in text else ())
        solutions, names = F.solve(ics=ics), {unknown: SR.symbol("u"), parameter: SR.symbol("k")}
        back = {v: names[str(v)] for s in solutions for v in s.equation().variables() if str(v) in names}
        texts = [str(s.equation().subs(back)) for s in solutions]
        return [s.kind() for s in solutions], texts, solutions.is_complete()

    expected = answer("u", "k")
    assert all(answer(*names) == expected for names in [("I", "NaNO3"), ("arc", "Infinity0"), ("N", "gamma")])


def test_the_same_input_prints_the_same_output():
    texts = ["y'' + y = 1/cos(x)", "y' = x^2 + y^2", "y*y'' = 1 + y'^2"]
    first = [str(ODE(text).solve()) for text in texts]
    assert [str(ODE(text).solve()) for text in reversed(texts)] == first[::-1]


def test_the_work_does_not_depend_on_earlier_calls():
    def work(text):
        equation, before = ODE(text), spent()
        equation.solve()
        return spent() - before

    texts = ["y'' + 9y = cos(x)^3", "y = x*y' + 5y'^3", "y' = (x + 3y)/(x - y)", "x*y'' + y' + 7x*y", "y' = 5x/y"]
    assert [work(text) for text in texts] == [work(text) for text in texts]


def test_hypergeometric_terms_print_in_one_order():
    """Sage orders them by the addresses of their tuples."""
    kept = [AODE("x*(1 - x)*y'' + (a - x)*y' = 2y").general_solution() for _ in range(3)]
    kept += [AODE("x^3*y''' + (1 - n^2)*x*y' + (a*x^3 + n^2 - 1)*y").general_solution() for _ in range(6)]
    assert len(set(map(str, kept))) == len(set(map(latex, kept))) == 2
    assert all(str(s).count("hypergeometric((") == len(s.constants()) for s in kept)


def test_parameters_are_substituted():
    F, a = AODE("x*y' = a*y"), SR.var("a")
    assert F.subs(a=2) == F.subs({a: 2}) == F.subs(a == 2) == F.substitute(a=2) == AODE("x*y' = 2*y")
    with pytest.raises(ValueError, match="not a parameter"):
        F.subs(b=2)


def test_a_parameter_named_e_can_be_substituted_by_name(monkeypatch):
    monkeypatch.setattr(SR, "symbols", {k: v for k, v in SR.symbols.items() if k != "e"})
    solution = AODE("y' = e*y", parameters="e").general_solution()
    assert str(solution.expression().subs(e=2)) == "c*e^(2*x)"


def test_a_symbolic_decimal_is_read_exactly():
    y = function("y")(x)
    assert AODE(y.diff(x) == 0.8 * y / 30) == AODE(y.diff(x) == QQ((2, 75)) * y)


def test_hard_candidates_end_in_our_own_answers():
    assert not AODE("y' = a*y^40").is_solution("c*x^2000")
    with pytest.raises(UndecidedError, match="cannot be checked"):
        AODE("y' = 1").is_solution(floor(x))


def test_an_alarm_is_raised_once(monkeypatch):
    def endless(*arguments):
        while True:
            spend(0)

    monkeypatch.setattr(ODE, "_problem", endless)
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(0.1)
            ODE("y' = y").solve()
    finally:
        cancel_alarm()
    assert AODE("y' = y^2").rational_general_solution() is not None


def test_garbage_is_collected_only_between_steps_and_again_after_the_call():
    F, automatic = AODE("y' = x^2 + y^2"), []
    gc.callbacks.append(note := lambda phase, info: automatic.append(gc.isenabled()))
    try:
        gc.collect()
        automatic.clear()
        F.solve()
        seen = automatic.copy()
    finally:
        gc.callbacks.remove(note)
    # One collection falls due as soon as the collector is on again.
    assert gc.isenabled() and sum(seen) <= 2
