"""
The drivers for systems.

:mod:`.solving` is the entry. A linear system goes to :mod:`.linear`, and any other to the methods of :mod:`.table`,
which are in :mod:`.nonlinear`. An initial value problem without a closed form gets its :mod:`.series`. All share a
:mod:`.setting`, and whatever they find must pass :mod:`sage_aode.solution.systems.exit`.

Beside ``solve()``: :mod:`.derived` makes solutions from solutions, :mod:`.candidates` tests what a user proposes,
and :mod:`.equilibria` finds the points at rest, whose types come from :mod:`.stability`.
"""
