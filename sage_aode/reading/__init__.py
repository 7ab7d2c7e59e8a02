"""
Text, symbolic expressions and polynomials, read into a problem. Nothing is evaluated as code.

Every input first becomes a :mod:`.tree`. Objects do so in :mod:`.objects`, and a text in these steps:

1. :mod:`.notation` and :mod:`.latex` rewrite it as plain text, and :mod:`.tokens` splits that.
2. :mod:`.dialects` decides whose notation it is in.
3. :mod:`.derivatives` leaves three notations for a derivative, and :mod:`.source` splits off the conditions.
4. :mod:`.unknowns` finds the unknown and its variable, and :mod:`.words` splits words such as xy.
5. :mod:`.parser` builds the tree. It asks :mod:`.brackets` whether a bracket is a factor.

Then :mod:`.evaluation` turns a rational tree into a polynomial, and :mod:`.functions` turns any tree into an element of
a differential field. The rest of the package calls :mod:`.problem` and :mod:`.entry`, and for several equations
:mod:`.system`.
"""
