"""Substitutions y -> L(x, y) that are Moebius in y: their action, and the search for one that removes x."""
