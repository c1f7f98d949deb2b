"""The same methods in pure Python, with the same bits as the Fortran core.

This is the readable statement of the method, and needs no compiler. Start at
``_paper/popt49.py``. It takes up to 2000 variables, slowly.

Examples
--------
>>> import popt
>>> p = popt.problems.get(3)
>>> slow = popt.reference.popt49(p.fun, p.x0, jac=p.jac, trace=True)
>>> slow.trace == popt.popt49(p.fun, p.x0, jac=p.jac, trace=True).trace
True
"""

from __future__ import annotations

import functools
from typing import Any

from numpy.typing import ArrayLike

from .._base.options import choice
from .._loop.result import Result
from .._loop.solve import Gradient, solve
from ._other_arithmetic import ARITHMETICS, NUMBERS, ConvertingEngine, Generic
from ._stepper import ReferenceEngine

__all__ = ["minimize", "popt49", "popt50"]


def minimize(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    *,
    method: str | None = "popt49",
    preset: str = "modern",
    arithmetic: str = "double",
    **options: Any,
) -> Result:
    """Do as `popt.minimize` does.

    Under the 1982 preset ``arithmetic`` may also be "ibm370", "single" or "decimal50". The
    objective still works in double, and its values are converted. Only the paper's problems
    are computed in that arithmetic too.
    """
    engine: Any = ReferenceEngine
    if (name := choice("arithmetic", arithmetic, ARITHMETICS)) != "double":
        if options.get("trace") or options.get("trace_h"):
            raise ValueError(f"a trace holds doubles, and could not replay a run in {name}")
        engine = functools.partial(ConvertingEngine, NUMBERS[name], _generic(fun, jac))
    return solve(engine, fun, x0, args, jac, method, preset, options)


def _generic(fun: Any, jac: Gradient) -> Generic | None:
    """Return the form for any arithmetic that the owner of both functions offers."""
    owner = getattr(fun, "__self__", None)
    if callable(jac) and getattr(jac, "__self__", None) is not owner:
        return None
    return getattr(owner, "_in_any_arithmetic", None)


def popt49(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    *,
    preset: str = "1982",
    **options: Any,
) -> Result:
    """Do as `popt.popt49` does."""
    return minimize(fun, x0, args, jac, method="popt49", preset=preset, **options)


def popt50(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    *,
    preset: str = "1982",
    **options: Any,
) -> Result:
    """Do as `popt.popt50` does."""
    return minimize(fun, x0, args, jac, method="popt50", preset=preset, **options)
