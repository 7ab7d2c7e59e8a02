"""Singularities, genus and parametrizations of curves and surfaces."""
