"""Which engine the public solvers run on."""

from __future__ import annotations

from .._base.engine import Engine
from .._fortran.engine import FortranEngine


def default_engine() -> type[Engine]:
    """Return the engine of every solver outside `popt.reference`."""
    return FortranEngine
