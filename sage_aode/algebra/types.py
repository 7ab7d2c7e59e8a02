"""Names for the Sage types in signatures; Sage ships no type information."""

from typing import TYPE_CHECKING, Any

Field = Any  # QQ, an absolute number field or a Tower
Scalar = Any  # an element of such a field
Polynomial = Any  # a univariate Sage polynomial over such a field
Flat = Any  # a multivariate polynomial over QQ, in Singular
Expression = Any  # an element of the symbolic ring

if TYPE_CHECKING:

    class FieldElement:
        """Under an untyped base, mypy would take a field element for an int, and 1/f for a float."""

        def __init__(self, parent: Any) -> None: ...
        def __getattr__(self, name: str) -> Any: ...
        def __neg__(self) -> Any: ...
        def __add__(self, other: Any) -> Any: ...

        __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __pow__ = __add__

else:
    from sage.structure.element import FieldElement  # noqa: F401
