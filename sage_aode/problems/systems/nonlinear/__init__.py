"""
Nonlinear systems, by reductions to single equations.

A system in normal form is a :mod:`.flow`. The :mod:`.search` makes it smaller until :mod:`.scalar` can hand what is
left to the solver for one equation. The reductions are in :mod:`.blocks`, :mod:`.integrals`, :mod:`.coordinates`,
:mod:`.orbits` and :mod:`.elimination`, and :mod:`.top` knows Euler's equations. Initial values travel with the flow, so
each single equation is an initial value problem of its own. :mod:`.answers` turns the result into claims for the exit.
"""
