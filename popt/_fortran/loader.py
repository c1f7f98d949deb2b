"""Finding the compiled core, which an install without a compiler does not have."""

from __future__ import annotations

import functools
import hashlib
import importlib.util
import pkgutil
import sys
from pathlib import Path
from types import ModuleType
from typing import Final

HOW_TO_GET_THE_CORE: Final = (
    "To get the core, install gfortran, and then repeat the 'pip install' that installed popt, "
    "with '--force-reinstall --no-deps --no-cache-dir --config-settings=setup-args=-Dcore=enabled'."
)
_SOURCE_TYPES: Final = (".f", ".inc", ".c", ".h", ".pyf")


@functools.cache
def find_core() -> ModuleType | None:
    """Return the fastest build of the core that this processor can run, or None if none was built.

    A core that was built but cannot be used raises ImportError, with the cause.
    """
    sources = Path(__file__).parents[2] / "fortran"
    in_checkout = (sources / "popt.pyf").is_file()
    if in_checkout and not importlib.util.find_spec("popt._core"):
        # In a checkout the source folder shadows the installed package, which has the builds.
        package = sys.modules["popt"]
        package.__path__ = pkgutil.extend_path(package.__path__, "popt")
    baseline = _load("popt._core")
    if baseline is None:
        return None
    if in_checkout and getattr(baseline, "sources", "") != fingerprint(sources):
        raise ImportError(
            f"{sources} is not what the installed core was built from, and the two must not be "
            "mixed. Run 'pip install .' in the checkout, or start Python in another folder."
        )
    return (_load("popt._core_avx2") if baseline.has_avx2() else None) or baseline


def _load(name: str) -> ModuleType | None:
    spec = importlib.util.find_spec(name)
    if spec is None:
        return None
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(
            f"popt's Fortran core, {spec.origin}, was built but cannot be loaded: {error}. "
            "Restore what it lacks, or install popt again. popt.reference works without it."
        ) from error


@functools.cache
def core() -> ModuleType:
    """Return the core, or raise ImportError."""
    return require_core("this call")


def require_core(purpose: str) -> ModuleType:
    """Return the core, or raise an ImportError that says what needs it and how to get it."""
    found = find_core()
    if found is None:
        raise ImportError(
            f"{purpose} needs the Fortran core, and this popt was installed without it. "
            + HOW_TO_GET_THE_CORE
        )
    return found


def fingerprint(folder: Path) -> str:
    """Return a digest of the core's sources. meson.build calls this to get the same."""
    files = sorted(path for path in folder.iterdir() if path.suffix in _SOURCE_TYPES)
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def describe_core() -> dict[str, str]:
    """Name the compiler and the instructions of the build in use."""
    instructions = "avx2" if core().__name__.endswith("avx2") else "baseline"
    return {"engine": "fortran", "compiler": core().compiler, "instructions": instructions}
