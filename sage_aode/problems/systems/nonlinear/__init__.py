"""
Nonlinear systems, by reductions to single equations.

Each of the :mod:`.normal_forms` of a system is a :mod:`.flow`. The :mod:`.search` makes that smaller until
:mod:`.scalar` can hand what is left to the solver for one equation. The reductions are in :mod:`.blocks`,
:mod:`.integrals`, :mod:`.coordinates`, :mod:`.polar`, :mod:`.orbits` and :mod:`.elimination`; :mod:`.top`,
:mod:`.kepler` and :mod:`.clairaut` each know one classical system. :mod:`.ranking` chooses among the results.

Initial values travel with the flow, so each single equation is an initial value problem of its own, and
:mod:`.branches` keeps the roots analytic on the way back. :mod:`.answers` makes the claims for the exit, with the
:mod:`.constants` that read best.
"""
