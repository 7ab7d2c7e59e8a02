"""
Time sage_aode beside Sage's desolve and SymPy's dsolve.

    python tests/benchmarks/run.py [CASES.jsonl ...] [options]

A case file has one JSON object a line, with an ``id``, an ``equation`` and a ``task``: ``general``, ``initial_value``
with ``ics``, or ``rational_general``. Other tasks are skipped. For the last, the peers run only on the cases that have
such a solution. Without files, the generated cases run.

Our answers are verified exactly, and those of the peers are not checked. Memory is the peak resident size of a
solver's process, Sage itself included and Maxima's process not.
"""

import argparse
import json
import os
import platform
import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import families  # noqa: E402
import sage.version  # noqa: E402
from solvers import sage_aode, sage_desolve, sympy_dsolve  # noqa: E402
from workers import Worker, measure  # noqa: E402

TASKS = ("general", "initial_value", "rational_general")
LABELS = {sage_aode: "sage_aode", sage_desolve: "desolve", sympy_dsolve: "dsolve"}


def answered(results, answers=(True, "none")):
    return {name: result.seconds for name, result in results.items() if result.answer in answers}


def summary(label, results):
    times = sorted(answered(results).values())
    line = f"  {label:10}{len(times):5} of {len(results):4}"
    if times:
        line += f"   median {statistics.median(times) * 1000:6.1f} ms   slowest {times[-1]:5.2f} s"
        line += f"   peak {max(result.memory for result in results.values()):.0f} MB"
    counts = {kind: len(answered(results, [kind])) for kind in ("none", "error", "timeout")}
    print(line + "".join(f"   {kind}: {count}" for kind, count in counts.items() if count), flush=True)


def compare(cases, options):
    """Print the figures of each solver, and return its results."""
    steps = {sage_aode: 1, sage_desolve: options.desolve_every, sympy_dsolve: options.dsolve_every}
    workers = {solver: Worker(solver) for solver, step in steps.items() if step}
    found, shared = {solver: {} for solver in workers}, 0
    # The solvers take turns on each case, so that a change in the machine's speed meets them alike.
    for case in cases:
        for solver, worker in workers.items():
            if shared % steps[solver] == steps[solver] // 2:
                found[solver][case["id"]] = result = worker.run(case, options.seconds)
                if solver is sage_aode and case["task"] == "rational_general" and result.answer is not True:
                    break
        else:
            shared += 1
    for worker in workers.values():
        worker.stop()
    own = answered(found[sage_aode], [True])
    for solver, results in found.items():
        summary(LABELS[solver], results)
        ratios = [seconds / own[name] for name, seconds in answered(results).items() if name in own]
        if solver is not sage_aode and ratios:
            print(f"    its time over ours on the {len(ratios)} that both answer:", end=" ")
            print(f"median {statistics.median(ratios):.2f}, below 1 on {sum(ratio < 1 for ratio in ratios)}")
    return found


def draw_chart(results, path, limit):
    """Draw the share of the cases that each solver has answered within a time."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), layout="tight")
    axes = figure.subplots()
    for solver, found in results.items():
        times = sorted(answered(found).values())
        shares = [100 * (k + 1) / len(found) for k in range(len(times))]
        axes.step([*times, limit], [*shares, *shares[-1:]], where="post", label=f"{LABELS[solver]}, on {len(found)}")
    axes.set(xscale="log", xlim=(0.003, limit), ylim=(0, 100), xlabel="seconds", ylabel="equations answered, %")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)


def tails(count, limit):
    results = measure(sage_aode, families.sparse(count), limit)
    summary("sage_aode", results)
    times = sorted(result.seconds for result in results.values())
    print(f"  all calls: median {statistics.median(times):.2f} s, slowest {times[-1]:.2f} s,", end=" ")
    print(f"{sum(seconds <= 2 for seconds in times)} within 2 s")
    for name, result in results.items():
        if result.answer in ("error", "timeout"):
            print(f"    {result.answer}: {name}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="the limit for one case")
    parser.add_argument("--desolve-every", type=int, default=1, metavar="N", help="give it every Nth case; 0 for none")
    parser.add_argument("--dsolve-every", type=int, default=1, metavar="N", help="the same for SymPy, which is slow")
    parser.add_argument("--sparse", type=int, default=2000, metavar="N", help="how many random equations to generate")
    parser.add_argument("--chart", type=Path, help="draw the general solutions found against time into this file")
    options = parser.parse_args()
    print(f"Sage {sage.version.version}, Python {platform.python_version()}, {os.cpu_count()} cores")
    general = {}
    for path in options.files:
        print(path.name, flush=True)
        cases = [json.loads(line) for line in path.read_text().splitlines() if line.strip()]
        for solver, results in compare([case for case in cases if case["task"] in TASKS], options).items():
            names = [case["id"] for case in cases if case["task"] == "general" and case["id"] in results]
            general.setdefault(solver, {}).update({(path, name): results[name] for name in names})
    if options.chart:
        draw_chart(general, options.chart, options.seconds)
    if not options.files:
        print("growth")
        for case in families.growing():
            (result,) = measure(sage_aode, [case], 120).values()
            figures = f"{result.seconds:8.3f} s   peak {result.memory:.0f} MB"
            print(f"  {case['id']:28}{figures}   answered: {result.answer}", flush=True)
        print("random sparse equations")
        tails(options.sparse, options.seconds)


if __name__ == "__main__":
    main()
