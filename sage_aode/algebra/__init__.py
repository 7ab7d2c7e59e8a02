"""Exact fields, factorization, series, and linear algebraic and differential equations."""
