"""Radical, algebraic and transcendental solutions, and initial value problems."""
