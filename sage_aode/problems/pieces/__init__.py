"""
Equations with switches: absolute values, signs, steps and impulses, typed or hidden under a root.

No method sees a switch. Each is replaced by what it is on one interval, and the analytic equation that is left goes to
the usual drivers.

- :mod:`.driver` chooses the way, and hands the answers to the exit.
- :mod:`.course` follows a solution from a point, and starts again wherever a switch changes.
- :mod:`.with_conditions` and :mod:`.general` join such pieces into one formula.
- :mod:`.nonlinear_boundary` finds what it can where a nonlinear equation has boundary values.
- :mod:`.by_signs` lists the solutions for each choice of the signs, where they cannot be joined.
- :mod:`.plain` solves one analytic equation, in a field of its own; :mod:`.response` shortens that for a linear one.
- :mod:`.joined` makes an answer and its derivation of the pieces.
- :mod:`.given` tests, differentiates and expands a function that is given.
"""
