"""
Exact solutions of algebraic ordinary differential equations.

EXAMPLES::

    sage: from sage_aode import *
    sage: AODE("y'^2 + 3y' - 2y - 3x").rational_general_solution()
    y = 1/2*(c + x)^2 + 3/2*c
"""

try:
    # From plain Python, Sage's submodules import only after sage.all.
    import sage.all  # noqa: F401
except ModuleNotFoundError as error:
    if error.name not in ("sage", "sage.all"):
        raise
    raise ModuleNotFoundError(
        "sage_aode needs SageMath, and this Python has none. If you have Sage, install the package into it with "
        "'sage -pip install .' and start 'sage'. If not, run 'make demo' in the source folder, or "
        "\"pip install '.[passagemath]'\" there in a new virtual environment.",
        name="sage",
    ) from None

from .algebra.special import weierstrass_p, weierstrass_p_prime
from .autonomous_system import AutonomousSystem
from .certificate import Certificate
from .collection import Outcome, solve_many
from .equation.parent import AODE, AODEs
from .errors import UndecidedError
from .invariant_curve import InvariantCurve
from .parametrization import CurveParametrization
from .planar_system import PlanarSystem
from .quadrature import Quadrature
from .ratsolve_run import RatsolveRun
from .singularity import Singularity
from .solution import Solution
from .solution_list import SolutionList
from .surface_parametrization import SurfaceParametrization
from .transformation_group import IntegralBirationalTransformations

__version__ = "0.1.0"

__all__ = [
    "AODE",
    "AODEs",
    "AutonomousSystem",
    "Certificate",
    "CurveParametrization",
    "IntegralBirationalTransformations",
    "InvariantCurve",
    "Outcome",
    "PlanarSystem",
    "Quadrature",
    "RatsolveRun",
    "Singularity",
    "Solution",
    "SolutionList",
    "SurfaceParametrization",
    "UndecidedError",
    "solve_many",
    "weierstrass_p",
    "weierstrass_p_prime",
]
