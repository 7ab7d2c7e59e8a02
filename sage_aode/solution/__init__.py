"""
The record of a solution, the one exit that makes it, and the choice of its form.

A driver holds a :mod:`.problem`, and gets an :mod:`.answer` from a method. :mod:`.forms` proposes ways to write the
answer. :mod:`.exit` runs the :mod:`.checks` on one of them, has it written as a :mod:`.formula`, and returns a
:mod:`.record`. All that users see comes from that record. :mod:`.systems` has the same for several unknowns.
"""
