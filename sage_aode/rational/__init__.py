"""Rational solutions: the general one, and all particular ones. The manual has the proofs."""
