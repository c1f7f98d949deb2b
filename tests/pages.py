"""The pages of the manual, and how their Python examples are run."""

import doctest
import re

from support import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
_HEAVY = r"(?m)^>>> (import|from) .*\b(dask|distributed|lifelines|numba|pandas|sklearn|statsmodels)"
# The examples of a page that imports a heavy client run under `make test-clients`.
HEAVY_PAGES = [page for page, text in PAGES.items() if re.search(_HEAVY, text)]
LIGHT_PAGES = [page for page, text in PAGES.items() if ">>>" in text and page not in HEAVY_PAGES]


def check_python_examples(page):
    result = doctest.testfile(
        str(page), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert (result.failed, result.attempted > 0) == (0, True)
