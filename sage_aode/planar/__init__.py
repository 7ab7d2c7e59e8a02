"""Autonomous systems in the plane: first integrals, invariant curves, singular points and rational solutions."""
