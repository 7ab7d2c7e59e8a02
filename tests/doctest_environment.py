"""Sage's own names for doctests. Importing the package here, before the runner forks, spares each file that time."""

from sage.repl.ipython_kernel.all_jupyter import *  # noqa: F403

import sage_aode  # noqa: F401
