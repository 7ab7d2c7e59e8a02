"""
Linear systems.

:mod:`.solving` brings the equations to the form z' = A z + g. If A is constant, :mod:`.constant` finds its modes, which
:mod:`.modes` writes in real form. Otherwise :mod:`.fundamental` looks at the structure of A, and in the end at one
scalar equation, by :mod:`.cyclic`. Either way the result is the :mod:`.homogeneous` part. A particular solution comes
from :mod:`.forced`, and :mod:`.fitting` meets the conditions.
"""
