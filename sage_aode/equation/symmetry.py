"""The methods of an equation: classification, and transformations to an autonomous equation."""

from __future__ import annotations

from .base import EquationBase


class SymmetryMethods(EquationBase):
    """Classification, and transformations to an autonomous equation."""
