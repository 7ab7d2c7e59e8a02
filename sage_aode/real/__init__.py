"""
The real line: the signs of constants, the zeros of functions, and the values of steps and absolute values between them.

All that is said here is proved. What cannot be proved raises :class:`~sage_aode.real.constants.Unproved`.

- Of constants: :mod:`.constants` has their signs, and the cases for the signs of parameters.
- Of a function of x alone: :mod:`.line` follows it along one of the :mod:`.paths` to its next zero, with the
  :mod:`.roots` of polynomials. :mod:`.stretches` settles the switches, and :mod:`.squares` finds hidden ones.
- Of a function of several variables, where no list of zeros helps: :mod:`.signs` has rules that find a simpler function
  of the same sign, :mod:`.definite` proves that a sign never changes, and :mod:`.inequalities` simplifies conditions.
"""
