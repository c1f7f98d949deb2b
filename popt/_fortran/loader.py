"""Finding the compiled core."""

from __future__ import annotations

import functools
import hashlib
import importlib.util
import pkgutil
import sys
from pathlib import Path
from types import ModuleType


@functools.cache
def core() -> ModuleType:
    """Return the fastest build of the core that this processor can run."""
    borrowed = not importlib.util.find_spec("popt._core")
    if borrowed:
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
    sources = Path(__file__).parents[2] / "fortran"
    if borrowed and sources.is_dir() and getattr(baseline, "sources", "") != fingerprint(sources):
        raise ImportError(
            f"{sources} is not what the installed core was built from, and the two must not be "
            "mixed. Run 'pip install .' in the checkout, or start Python in another folder."
        )
    if baseline.has_avx2() and importlib.util.find_spec("popt._core_avx2"):
        return importlib.import_module("popt._core_avx2")
    return baseline


def fingerprint(folder: Path) -> str:
    """Return a digest of the core's sources. meson.build calls this to get the same."""
    files = sorted(path for path in folder.iterdir() if path.suffix in (".f", ".c", ".h", ".pyf"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def describe_core() -> dict[str, str]:
    """Name the compiler and the instructions of the build in use."""
    instructions = "avx2" if core().__name__.endswith("avx2") else "baseline"
    return {"engine": "fortran", "compiler": core().compiler, "instructions": instructions}
