"""Print the processor time for chains of linear equations, as the table in doc/systems.rst has it."""

import time

from sage_aode import ODE

SIZES = (10, 20, 30, 40, 50)
# The equation for the k-th unknown, given those before and after it.
CHAINS = {
    "decay": "{x}' = ({k} - 1)*{before} - {k}*{x}",
    "equal tanks": "{x}' = {before} - {x}",
    "diffusion": "{x}' = {before} - 2*{x} + {after}",
    "waves": "{x}' = {before} - {after}",
}


def seconds(pattern, size, ics):
    names = ["0", *(f"x{k}" for k in range(1, size + 1)), "0"]
    equations = [pattern.format(k=k, x=names[k], before=names[k - 1], after=names[k + 1]) for k in range(1, size + 1)]
    start = time.process_time()
    (solution,) = ODE(equations).solve(ics=ics)
    assert solution.kind() != "series" and str(solution)
    return time.process_time() - start


if __name__ == "__main__":
    for name, pattern in CHAINS.items():
        general = [seconds(pattern, size, None) for size in SIZES]
        started = [seconds(pattern, size, [0, 1] + [0] * (size - 1)) for size in SIZES]
        print(f"{name:12}", *(f"{a:.1f} / {b:.1f}  " for a, b in zip(general, started)), flush=True)
