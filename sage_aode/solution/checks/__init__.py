"""
The checks of the exit. Each tries to prove something, and a check that fails has proved nothing.

- :mod:`.substitution` -- a closed form solves the equation, also where it meets :mod:`.zero_powers`
- :mod:`.witness` -- the region in which it does so is not empty
- :mod:`.series` -- a series solves the equation as far as it goes
- :mod:`.conditions` -- the initial and boundary conditions hold
- :mod:`.continuity` -- the formula does not jump as far as it is claimed
- :mod:`.pieces` -- with switches, all that holds on each interval, and the pieces join
- :mod:`.generality` -- the constants are independent
- :mod:`.gate` -- the printed formula is the verified one

Two prove the opposite, so that a driver may drop an answer without a gap:

- :mod:`.refutation` -- a function is no solution
- :mod:`.reality` -- an answer is nowhere real

:mod:`.points` has the points at which formulas are evaluated.
"""
