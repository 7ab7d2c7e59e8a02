"""The methods of an equation: solutions beyond rational ones, initial values and plots."""

from __future__ import annotations

from .base import EquationBase


class ClosedFormMethods(EquationBase):
    """Solutions beyond rational ones, initial values and plots."""
