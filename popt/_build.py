"""Which popt this is, for the files that it writes."""

from __future__ import annotations

import platform
from typing import Final

import numpy as np

from ._fortran import core

VERSION: Final = "0.1.0"


def describe(compiled: bool) -> dict[str, str]:
    """Return the versions that a bug report would need."""
    build = {
        "popt": VERSION,
        "engine": "fortran" if compiled else "reference",
        "python": platform.python_version(),
        "numpy": np.__version__,
        "platform": f"{platform.system()} {platform.machine()}",
    }
    if compiled:
        build["compiler"] = core().compiler
        build["instructions"] = "avx2" if core().__name__.endswith("avx2") else "baseline"
    return build
