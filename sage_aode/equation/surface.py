"""The methods of an equation: parametrizations, the associated system and RATSOLVE."""

from __future__ import annotations

from .base import EquationBase


class SurfaceMethods(EquationBase):
    """Parametrizations, the associated system and RATSOLVE."""
