"""Sphinx configuration."""

import sage_aode

project = "sage_aode"
version = release = sage_aode.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "none"
exclude_patterns = ["_build"]
autodoc_typehints = "none"
autodoc_member_order = "bysource"
html_theme = "alabaster"
html_theme_options = {"page_width": "1060px", "description": "Exact solutions of algebraic ODEs"}
html_show_copyright = False
