"""Whether a homogeneous linear equation of order 2 has a Liouvillian solution: the three cases of Kovacic."""

from __future__ import annotations

from ..algebra.jets import order_of
from ..algebra.names import jets
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, number
from ..linear.kovacic import dihedral_product, finite_group
from ..linear.operators import monic, potential
from ..linear.riccati import over_the_constants
from ..rational.higher_order import is_linear


def obstruction_to_liouvillian_solution(f: TowerElement) -> Reason | None:
    """
    Return the reason why a differential polynomial has no nonzero Liouvillian solution, or None if it has one.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.problems.liouvillian import obstruction_to_liouvillian_solution
        sage: [obstruction_to_liouvillian_solution(AODE(text)._polynomial) is None for text in ("y'' = y", "y'' = x*y")]
        [True, False]
    """
    order = order_of(f)
    if order > 2 or not is_linear(f) or f.substitute(dict.fromkeys(jets(2), number(0))):
        raise ValueError("has_liouvillian_solution() takes a homogeneous linear equation of order 1 or 2")
    if order == 1:
        return None
    q, p, _ = monic([f.coefficient(name, 1).trimmed() for name in jets(2)])
    # The normal form is u'' = r u. Its Galois group is reducible, or dihedral, or finite, or else all of SL(2).
    r = potential(p, q)
    if over_the_constants(r) or dihedral_product(r) is not None:
        return None
    found = finite_group(r)
    return found if isinstance(found, Reason) else None
