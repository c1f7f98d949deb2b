"""Finding the compiled core."""

from __future__ import annotations

import functools
import importlib.util
import pkgutil
import sys
from types import ModuleType


@functools.cache
def core() -> ModuleType:
    """Return the fastest build of the core that this processor can run."""
    if not importlib.util.find_spec("popt._core"):
        # In a checkout the source folder shadows the installed package, which has the builds.
        package = sys.modules["popt"]
        package.__path__ = pkgutil.extend_path(package.__path__, "popt")
    try:
        baseline = importlib.import_module("popt._core")
    except ImportError as error:
        raise ImportError(
            f"popt's Fortran core is not built for {sys.executable}. Run 'pip install .' in the "
            "checkout, or use popt.reference, which needs no compiler."
        ) from error
    if baseline.has_avx2() and importlib.util.find_spec("popt._core_avx2"):
        return importlib.import_module("popt._core_avx2")
    return baseline


def describe_core() -> dict[str, str]:
    """Name the compiler and the instructions of the build in use."""
    instructions = "avx2" if core().__name__.endswith("avx2") else "baseline"
    return {"engine": "fortran", "compiler": core().compiler, "instructions": instructions}
