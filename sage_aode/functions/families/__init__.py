"""
One module for each family of functions, with all that the package knows of them; see :mod:`..kind`.

Each module lists its functions in ``FUNCTIONS``, from where :mod:`..registry` takes them.

The constructors of the elementary functions keep the generators independent, after Risch's structure theorem. A
constructor returns the function on *some* branch, unless its name or an argument says "principal".
"""
