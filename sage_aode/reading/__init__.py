"""Text, symbolic expressions and polynomials, read into one normal form. Nothing is evaluated as code."""
