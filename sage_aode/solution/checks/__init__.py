"""
The checks of the exit. Each tries to prove something, and a check that fails has proved nothing.

- :mod:`.substitution` -- a closed form solves the equation; :mod:`.witness` shows that its region is not empty
- :mod:`.series` -- a series solves the equation as far as it goes
- :mod:`.conditions` -- the initial and boundary conditions hold
- :mod:`.generality` -- the constants are independent
- :mod:`.gate` -- the printed formula is the verified one
- :mod:`.refutation` -- the opposite: a function is no solution
"""
