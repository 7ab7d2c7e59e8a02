"""
The record and the exit for several unknowns.

In the field, the unknowns and their derivatives are :func:`~sage_aode.algebra.names.component` variables.

- What the equations say: their :mod:`.structure`, which for linear ones is the :mod:`.linear_form`, with the
  :mod:`.forcing` cut at its steps and impulses. :mod:`.rows` is the linear algebra for these.
- What a method hands in: an :mod:`.answer`, as equations, as a superposition of modes, or as series.
- The :mod:`.exit` checks equations by :mod:`.substitution`, modes as a :mod:`.superposition`, and :mod:`.series`. It
  has a :mod:`.formula` written, for modes by :mod:`.written_modes`, and returns a :mod:`.record`.
- :mod:`.roots` has the eigenvalues over which modes are summed, as numbers and as balls.
"""
