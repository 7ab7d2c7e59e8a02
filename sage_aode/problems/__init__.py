"""
The drivers. Each takes a problem as it was typed, hands equations to the methods, and hands answers to the exit.

A call works in a :mod:`.setting`, and collects its solutions and gaps as :mod:`.findings`.

- Without conditions, :mod:`.all_solutions` lists the :mod:`.general` solution of each factor, and what that leaves out:
  the :mod:`.special` solutions on curves, the :mod:`.singular` ones, and the :mod:`.rational` ones.
- :mod:`.conditions` sends a problem to :mod:`.initial_values` or to :mod:`.boundary_values`.
- :mod:`.local_solutions` gives series.
- :mod:`.derived` makes solutions from solutions, and :mod:`.candidates` tests what a user proposes.
"""
