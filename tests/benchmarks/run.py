"""
Time sage_aode beside Sage's desolve and SymPy's dsolve.

    python tests/benchmarks/run.py [CASES.jsonl ...] [options]

A case file has one JSON object a line, with an ``id`` and an ``equation``; those with another
``task`` than ``rational_general`` are skipped. The generated families always run.

Each solver runs in a forked worker that has solved a few other equations, and is replaced after a timeout. The clock
runs from an equation that is already built to a symbolic expression; ours includes verifying it. A case's time is
the median of several rounds. Each round has new workers and another order, so no worker sees an equation twice,
and a garbage collection does not always fall on the same one.

A peer solves a case if its answer is an explicit rational function of x with a constant that passes a numerical
substitution; peers run on the cases that have such a solution. Memory is the worker's peak resident size, Sage itself
included and Maxima's process not.
"""

import argparse
import json
import multiprocessing
import os
import platform
import resource
import signal
import statistics
import subprocess
import sys
import time
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1]))

import families  # noqa: E402
import sage.all  # noqa: E402
import sage.version  # noqa: E402

from sage_aode import AODE  # noqa: E402

WARM_UP = ["y' = 5y^2", "y = x*y' + 7y'^2", "x*y' = 3y + a*x", "y'^2 = 7y"]


def ours(text):
    F = AODE(text)
    start = time.perf_counter()
    solution = F.rational_general_solution()
    if solution is not None:
        solution.expression()  # it is built when first asked for
    return time.perf_counter() - start, solution is not None


def is_rational_general(F, candidate):
    """Judge a peer's answer, after the clock has stopped."""
    X = sage.all.SR.var("x")
    constants = set(candidate.variables()) - {X, *F.parameters()}
    if not constants:
        return False
    residual = sage.all.SR(F).lhs().substitute_function(sage.all.function("y"), candidate.function(X))
    values = {
        v: sage.all.QQ((17 + 10 * k, 13))
        for k, v in enumerate(sorted({*residual.variables(), *constants} - {X}, key=str))
    }
    if abs(residual.subs(values).subs({X: sage.all.QQ((5, 7))}).n(200)) > 1e-30:
        return False
    return any(is_rational(form, X) for form in (candidate, candidate.canonicalize_radical()))


def is_rational(e, X):
    if X not in e.variables() or e.is_symbol():
        return True
    name, operands = getattr(e.operator(), "__name__", ""), e.operands()
    if name == "pow":
        return operands[1] in sage.all.ZZ and is_rational(operands[0], X)
    return name in ("add_vararg", "mul_vararg") and all(is_rational(operand, X) for operand in operands)


def desolve_answers(F):
    X = sage.all.SR.var("x")
    y, equation = sage.all.function("y")(X), sage.all.SR(F)
    start = time.perf_counter()
    try:
        found = sage.all.desolve(equation, y, ivar=X)
    except (NotImplementedError, TypeError, ValueError, RuntimeError):
        found = sage.all.desolve(equation, y, ivar=X, contrib_ode=True)
    return time.perf_counter() - start, found if isinstance(found, list) else [found], y


def desolve(text):
    F = AODE(text)
    seconds, answers, y = desolve_answers(F)
    explicit = [
        a.rhs() if a.is_relational() and a.lhs().is_trivially_equal(y) else a
        for a in answers
        if not isinstance(a, list)
    ]
    return seconds, any(not e.is_relational() and not e.has(y) and is_rational_general(F, e) for e in explicit)


def dsolve(text):
    import sympy

    F, X = AODE(text), sympy.Symbol("x")
    y = sympy.Function("y")(X)
    equation = (
        sage.all.SR(str(F).replace("y'", "y1")[:-4])
        ._sympy_()
        .subs({sympy.Symbol("y1"): y.diff(X), sympy.Symbol("y"): y})
    )
    start = time.perf_counter()
    found = sympy.dsolve(equation, y)
    seconds = time.perf_counter() - start
    answers = [
        a.rhs for a in (found if isinstance(found, list) else [found]) if a.lhs == y and not a.rhs.has(y, sympy.Order)
    ]
    return seconds, any(is_rational_general(F, answer._sage_()) for answer in answers)


def our_solve(text):
    start = time.perf_counter()
    general = [s for s in AODE(text).solve() if s.kind() == "general"]
    form = "none" if not general else "explicit" if any(s.is_explicit() for s in general) else "implicit"
    return time.perf_counter() - start, form


def our_rational_solutions(text):
    start = time.perf_counter()
    solutions = AODE(text).rational_solutions()
    str(solutions)
    return time.perf_counter() - start, solutions.is_complete()


def desolve_form(text):
    """Classify whatever desolve returns with a constant; it is not checked."""
    seconds, answers, y = desolve_answers(AODE(text))
    general = [a for a in answers if "_C" in str(a)]
    sides = [
        a.rhs() if a.is_relational() and a.lhs().is_trivially_equal(y) else a
        for a in general
        if not isinstance(a, list)
    ]
    is_explicit = any(not e.is_relational() and not e.has(y) and "_C" in str(e) for e in sides)
    return seconds, "explicit" if is_explicit else "implicit" if general else "none"


class Worker:
    """A warm process for one solver."""

    def __init__(self, solver, cold):
        self.solver, self.cold, self.process = solver, cold, None

    def serve(self, pipe):
        os.setsid()
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os.dup2(1, 2)
        for text in iter(pipe.recv, None):
            try:
                result = self.solver(text)
            except Exception:
                result = None, None
            pipe.send((*result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024))

    def run(self, text, seconds):
        """Return the time, the answer and the peak megabytes; the first two are None after a failure."""
        if self.cold:
            self.stop()
        if self.process is None:
            self.pipe, theirs = multiprocessing.Pipe()
            self.process = multiprocessing.get_context("fork").Process(target=self.serve, args=(theirs,))
            self.process.start()
            theirs.close()
            for other in [] if self.cold else WARM_UP:
                self.pipe.send(other)
                self.pipe.recv()
        self.pipe.send(text)
        try:
            if self.pipe.poll(seconds):
                return self.pipe.recv()
        except EOFError:
            pass
        self.stop()
        return None, None, 0

    def stop(self):
        if self.process is not None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.join()
        self.process = None


def measure(solver, cases, seconds, cold=False):
    worker = Worker(solver, cold)
    results = {name: worker.run(text, seconds) for name, text in cases}
    worker.stop()
    return results


def summary(label, results, wanted):
    times = {name: seconds for name, (seconds, answer, _) in results.items() if answer in wanted}
    peak = max((memory for *_, memory in results.values()), default=0)
    line = f"  {label:28}{len(times):4} of {len(results)}"
    if times:
        slowest = max(times, key=times.get)
        line += f"   median {statistics.median(times.values()) * 1000:7.1f} ms"
        line += f"   slowest {times[slowest]:5.2f} s ({slowest})"
    print(f"{line}   peak {peak:.0f} MB", flush=True)
    return times


def measure_in_rounds(cases, options):
    """Return the results of us on all cases, and of each peer on those that we solve, with their median times."""
    runs = {solver: [] for solver in ([ours] if options.no_peers else [ours, desolve, dsolve])}
    for number in range(options.rounds):
        for solver, earlier in runs.items():
            if solver is ours:
                chosen, seconds = cases, max(options.seconds, 60)
            else:
                # What a peer fails at, or takes a second for, is not worth repeating.
                first = earlier[0] if earlier else runs[ours][0]
                chosen = [(name, text) for name, text in cases if name in first and first[name][1]]
                chosen, seconds = [case for case in chosen if not earlier or first[case[0]][0] < 1], options.seconds
            earlier.append(measure(solver, Random(number).sample(chosen, len(chosen)), seconds, options.cold))

    def merged(results):
        times = [seconds for seconds, _, _ in results if seconds is not None]
        return statistics.median(times) if times else None, results[0][1], max(memory for *_, memory in results)

    return {
        solver: {name: merged([run[name] for run in rounds if name in run]) for name in rounds[0]}
        for solver, rounds in runs.items()
    }


def compare(title, cases, options):
    print(title)
    results = measure_in_rounds(cases, options)
    decided = results.pop(ours)
    summary("sage_aode decides", decided, (True, False))
    own = summary("sage_aode solves", {name: result for name, result in decided.items() if result[1]}, (True,))
    peers = [summary(f"{peer.__name__} solves", found, (True,)) for peer, found in results.items()]
    ratios = {
        name: min(p[name] for p in peers if name in p) / own[name] for name in own if any(name in p for p in peers)
    }
    if ratios:
        least = min(ratios, key=ratios.get)
        median, slower = statistics.median(ratios.values()), sum(ratio < 1 for ratio in ratios.values())
        print(f"  faster peer's time / ours, on the {len(ratios)} that a peer solves: median {median:.1f},", end=" ")
        print(f"least {ratios[least]:.1f} ({least}), below 1 on {slower}")
        for name in sorted(ratios, key=ratios.get)[: options.closest]:
            print(f"    {name:36}{own[name] * 1000:7.1f} ms   ratio {ratios[name]:.1f}")


def compare_general(cases, options):
    summary("rational_solutions complete", measure(our_rational_solutions, cases, 60), (True,))
    for label, solver, seconds in [("solve", our_solve, 60), ("desolve", desolve_form, options.seconds)]:
        if solver is our_solve or not options.no_peers:
            results = measure(solver, cases, seconds)
            for form in ("explicit", "implicit", "none"):
                summary(f"{label}: {form}", results, (form,))


def import_seconds():
    code = "import time, sage.all; start = time.perf_counter(); import sage_aode; print(time.perf_counter() - start)"
    return statistics.median(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(5))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="a peer's limit for one case")
    parser.add_argument("--rounds", type=int, default=5, help="how many times to take the median of")
    parser.add_argument("--closest", type=int, default=0, help="list so many cases with the least ratios")
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--general", action="store_true", help="also count what solve() and desolve find in the files")
    parser.add_argument("--cold", action="store_true", help="give each case a new process, without warming it")
    options = parser.parse_args()
    print(
        f"Sage {sage.version.version}, Python {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()}"
    )
    print(f"import sage_aode after sage.all: {import_seconds():.3f} s")
    for path in options.files:
        cases = [json.loads(line) for line in path.read_text().splitlines() if line.strip()]
        wanted = [case for case in cases if case.get("task", "rational_general") == "rational_general"]
        pairs = [(case["id"], case["equation"]) for case in wanted]
        compare(path.name, pairs, options)
        if options.general:
            compare_general(pairs, options)
    compare("generated families", families.compared(), options)
    print("growth")
    for name, text in families.growing():
        seconds, answer, memory = measure(ours, [(name, text)], 120)[name]
        print(f"  {name:28}" + (f"{seconds:8.3f} s   peak {memory:.0f} MB" if answer else "failed"), flush=True)


if __name__ == "__main__":
    main()
