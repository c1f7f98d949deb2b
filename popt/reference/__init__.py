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
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._base.keywords import ReferenceKeywords, ReferenceMethodKeywords, documented, merged
from .._base.options import choice
from .._loop.result import Result
from .._loop.solve import Gradient, solve
from .._loop.workers import is_serial
from ._other_arithmetic import ARITHMETICS, NUMBERS, ConvertingEngine, Generic
from ._stepper import ReferenceEngine

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["minimize", "popt49", "popt50"]


@documented(ReferenceMethodKeywords, preset="modern", method="popt49", arithmetic="double")
def minimize(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    **options: Unpack[ReferenceMethodKeywords],
) -> Result:
    """Do as `popt.minimize` does, in pure Python.

    Parameters
    ----------
    {objective}
    {keywords}
    """
    given = merged(options)
    return solve(_engine_type(fun, jac, given), fun, x0, args, jac, "popt49", "modern", given)


@documented(ReferenceKeywords, preset="1982", arithmetic="double")
def popt49(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    **options: Unpack[ReferenceKeywords],
) -> Result:
    """Do as `popt.popt49` does, in pure Python.

    Parameters
    ----------
    {objective}
    {keywords}
    """
    given = merged(options)
    return solve(_engine_type(fun, jac, given), fun, x0, args, jac, "popt49", "1982", given)


@documented(ReferenceKeywords, preset="1982", arithmetic="double")
def popt50(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    **options: Unpack[ReferenceKeywords],
) -> Result:
    """Do as `popt.popt50` does, in pure Python.

    Parameters
    ----------
    {objective}
    {keywords}
    """
    given = merged(options)
    return solve(_engine_type(fun, jac, given), fun, x0, args, jac, "popt50", "1982", given)


def _engine_type(fun: Any, jac: Gradient, given: dict[str, Any]) -> Any:
    """Take ``arithmetic`` out of the keywords, and return the engine for it."""
    arithmetic = given.pop("arithmetic", None)
    name = "double" if arithmetic is None else choice("arithmetic", arithmetic, ARITHMETICS)
    if name == "double":
        return ReferenceEngine
    if not is_serial(given.get("workers")):
        raise ValueError(f"workers needs arithmetic='double', not {name!r}")
    return functools.partial(ConvertingEngine, NUMBERS[name], _generic(fun, jac))


def _generic(fun: Any, jac: Gradient) -> Generic | None:
    """Return the form for any arithmetic that the owner of both functions offers."""
    owner = getattr(fun, "__self__", None)
    if callable(jac) and getattr(jac, "__self__", None) is not owner:
        return None
    return getattr(owner, "_in_any_arithmetic", None)
