"""
The record of a solution, the one exit that makes it, and the choice of its form.

A driver holds a :mod:`.problem`, and gets an :mod:`.answer` from a method. :mod:`.forms` proposes ways to write the
answer. :mod:`.exit` runs the :mod:`.checks` on one of them, has it written as a :mod:`.formula`, and returns a
:mod:`.record`. All that users see comes from that record. :mod:`.systems` has the same for several unknowns.

- An answer may be a :mod:`.series`, hold :mod:`.auxiliaries`, or be :mod:`.piecewise`, with :mod:`.joints`.
- It holds in a :mod:`.region`, which :mod:`.claims` and :mod:`.intervals` may narrow. :mod:`.real_region` turns that
  into inequalities, and :mod:`.written_inequalities` arranges them.
- :mod:`.narration` words the steps, and :mod:`.carrying` moves a problem to another field.
"""
