"""Limits on input. They are far above real equations, and keep a slip from filling the memory."""

MAX_CHARACTERS = 5_000_000
MAX_TOKENS = 200_000
MAX_NESTING = 100
MAX_ORDER = 20
MAX_DEGREE = 2000  # in any one variable
MAX_BITS = 100_000  # of a number, about 30,000 digits
MAX_PARAMETERS = 50
MAX_ROOT_DEGREE = 16  # of the number field that the radicals generate
MAX_FIELD_DEGREE = 64  # of the one that they generate together with the roots of unity for the sines in a text
MAX_ROOT_BITS = 256  # that degree times the bits under them: number fields are built by factoring discriminants
MAX_TERMS = 100_000  # of an expanded product or power
MAX_WORK = 20_000_000  # in products of machine words, over all expansions


def refuse(what: str, limit: int) -> ValueError:
    """Return the error for an exceeded limit."""
    return ValueError(f"the input is too large: {what} exceeds the limit of {limit}")
