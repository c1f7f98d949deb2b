"""Which engine the solvers run on: the Fortran core if it was built, and else the reference."""

from __future__ import annotations

import functools
import inspect
import warnings
from typing import Final

from .._base.engine import Engine
from .._fortran.engine import FortranEngine
from .._fortran.loader import HOW_TO_GET_THE_CORE, describe_core, find_core
from ..reference._stepper import LARGEST_N, ReferenceEngine

_NO_CORE: Final = (
    "popt was installed without its Fortran core, and runs on the pure-Python reference. The "
    "results are the same, but at 100 variables an iteration is about 70 times slower, and the "
    f"limit is {LARGEST_N} variables. {HOW_TO_GET_THE_CORE}"
)


@functools.cache
def default_engine() -> type[Engine]:
    """Return the fastest engine of this install. If that is the reference, warn once."""
    if find_core():
        return FortranEngine
    warnings.warn(_NO_CORE, RuntimeWarning, stacklevel=_level_of_the_caller())
    return ReferenceEngine


def engine_name() -> str:
    """Name the default engine, for ``popt --version``."""
    if find_core():
        return "Fortran core ({compiler}, {instructions} instructions)".format_map(describe_core())
    return "pure-Python reference (the Fortran core was not built)"


def _level_of_the_caller() -> int:
    """Return the stacklevel at which a warning names the first line outside popt."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "popt":
        frame, level = frame.f_back, level + 1
    return level
