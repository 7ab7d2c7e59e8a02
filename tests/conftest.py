"""This file puts its folder on the path, so that tests in subfolders find ``planted`` and ``checks``."""

# The process that gathers parallel tests imports the class of a warning in a thread, where Sage cannot start.
import sage_aode  # noqa: F401
