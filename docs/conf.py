"""Sphinx's settings for `make docs`. The source is the whole repository, and the README is home."""

import sys
from pathlib import Path

import popt

sys.path.insert(0, str(Path(__file__).parent / "_site"))

project = "popt"
release = popt.__version__
root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "docs/**.md"]
exclude_patterns = [".*", "build"]

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "sphinxarg.ext",
    "popt_site",
]

# The sidebar, by heading. A page that is left out makes the build fail.
navigation = {
    "Tutorials": ["tutorials/fit", "tutorials/reproduce", "tutorials/port"],
    "Using popt": ["install", "python", "parallel", "compiled", "traces", "stepping", "porting"],
    "Background": ["method", "davidon", "modern", "reproduction", "problems", "performance"],
    "Reference": ["reference/python", "reference/commands", "reference/fortran", "formats"],
    "The project": ["architecture", "../CHANGELOG"],
}

# Mathematics and anchors are written as GitHub reads them.
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
smartquotes = False  # They would turn the two hyphens of a flag into a dash.
highlight_language = "text"

default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_google_docstring = False
# One entry may describe several names, as in "x, f, g". Only the style of parameters allows that.
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = False
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"popt {release}"
html_static_path = ["_site/style.css"]
html_css_files = ["style.css"]
html_copy_source = False
html_show_copyright = False
