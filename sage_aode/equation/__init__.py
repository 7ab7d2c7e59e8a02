"""
``AODE`` and ``ODE``. Each of their methods is a docstring, a check of its arguments, and a call to a driver.

The methods that both have stand in one file for each topic: :mod:`.solving`, :mod:`.rational`, :mod:`.decisions`,
:mod:`.series`, :mod:`.symmetries` and :mod:`.plots`. Those about the polynomial itself are in :mod:`.polynomial`,
:mod:`.surface` and :mod:`.transformations`; an ``ODE`` has them if it is algebraic.

The classes are in :mod:`.aode` and :mod:`.ode`, and what they share is in :mod:`.base`.
"""
