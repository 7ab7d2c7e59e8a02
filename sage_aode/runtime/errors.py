"""The exceptions for a question that was not settled, and for a value that is infinite."""


class UndecidedError(RuntimeError):
    """
    Raised when there is neither a solution nor a proof that none exists.

    The message says what was tried and, where it can, what to pass to go on.

    EXAMPLES::

        sage: from sage_aode import AODE, UndecidedError
        sage: try:
        ....:     AODE("x*y' = 10^9*y").rational_general_solution()
        ....: except UndecidedError as error:
        ....:     print(error)
        a solution could have degree 1000000000, beyond the limit of 20000
    """


class Pole(ZeroDivisionError):
    """A function is infinite or undefined where it is evaluated. Any other ``ZeroDivisionError`` is a fault."""
