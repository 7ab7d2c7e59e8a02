"""
The table of methods, its search, and one file for each method or close family.

A method is a generator function. It takes an :class:`~.equation.Equation` and yields *outcomes*, the most promising
first, or nothing if the equation does not have its form. An outcome is a list of parts that together are all the
solutions:

- an answer, which is a general solution;
- a subproblem, which is a simpler equation with the way back for its answers;
- a candidate, which is a curve that the method may have lost.

:mod:`.table` lists the methods, :mod:`.applicability` says what each is tried on, and :mod:`.search` runs them.
:mod:`.bernoulli` is a short one to read first.
"""
