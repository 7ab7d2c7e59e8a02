"""
The real line: the signs of constants, the zeros of functions, and the values of steps and absolute values between them.

All that is said here is proved. What cannot be proved raises :class:`~sage_aode.real.constants.Unproved`.
"""
