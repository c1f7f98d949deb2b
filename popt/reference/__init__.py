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

from typing import Any

from numpy.typing import ArrayLike

from .._loop.result import Result
from .._loop.solve import Gradient, solve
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
    **options: Any,
) -> Result:
    """Do as `popt.minimize` does."""
    return solve(ReferenceEngine, fun, x0, args, jac, method, preset, options)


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
