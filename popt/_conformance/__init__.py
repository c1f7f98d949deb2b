"""Proving a port by driving it through scripted cases."""

from __future__ import annotations

import dataclasses
import math
import os
import shlex
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base.options import READINGS, choice, integer, real
from ..reference._parts.arithmetic import Vector
from . import suite
from .judge import judge
from .process import Broken, Process
from .report import Report
from .script import Answer, Rules
from .trial import Port

__all__ = ["Report", "conform"]

# The forms of Step 16, with each program's own first.
_DIFFERENCES = {
    "popt49": ("stewart", "stewart-corrected"),
    "popt50": ("stewart-corrected", "stewart"),
}


def conform(
    port: Callable[..., Any] | Sequence[str | os.PathLike[str]],
    method: str = "popt49",
    *,
    differences: bool = False,
    case: int | None = None,
    reading: str | None = None,
    timeout: float | None = None,
) -> Report:
    """Test a port, which is your own program of the method under the 1982 preset.

    popt plays the part of the objective. Its answers force the port down every branch of the
    algorithm, and it checks each point that the port asks for. See docs/porting.md.

    Parameters
    ----------
    port : callable or list of str
        ``port(objective, x0, m)`` minimizes with 0 as the lower bound on F, and returns its
        last x. ``objective(x)`` returns F and g. A list is a command that speaks the line
        protocol, and is run without a shell.
    method : {"popt49", "popt50"}
        Which of the paper's programs the port implements.
    differences : bool
        Check the mode without gradients, in which ``objective(x)`` returns F alone.
    case : int
        Run only the case with this number, as the report of a failure gives it.
    reading : {"text", "tables", "0.1"}
        As for `minimize`. Unless it is given, a port may follow "text" or "0.1".
    timeout : float
        The seconds that a command may take over one request. Unless it is given, they are
        120 for the first request, and 10 for any other.

    Returns
    -------
    Verdict
        It has some further attributes. ``complete`` tells whether every check that can be
        forced was passed, and ``branches`` lists the checks. ``precision`` and ``digits`` say
        how the port computes and prints, and ``reading`` and ``differences`` which rules it
        was judged by. For a wrong port, ``case`` is the smallest case that fails, ``dialogue``
        holds its lines, and ``rerun`` is the command that runs it alone.

    Examples
    --------
    >>> import popt
    >>> def port(objective, x0, m):
    ...     return popt.popt49(objective, x0, jac=True, m=min(m, 5), f_lower=0).x
    >>> report = popt.conform(port)
    >>> report.kind, report.step
    ('wrong', 13)
    """
    method = choice("method", method, ("popt49", "popt50"))
    readings = ("text", "0.1") if reading is None else (choice("reading", reading, READINGS),)
    forms = _DIFFERENCES[method] if differences else (None,)
    candidates = [Rules(method, one, form) for one in readings for form in forms]
    case = None if case is None else integer("case", case, 1, suite.size(candidates[0]))
    timeout = None if timeout is None else real("timeout", timeout, 1e-3, math.inf)
    if callable(port):
        report = judge(_guarded(port), candidates, case)
        given = f"{'differences=True, ' * bool(differences)}case={report.case}"
        call = f"popt.conform(port, {method!r}, {given}, reading={report.reading!r})"
    else:
        if isinstance(port, str | bytes | os.PathLike) or not port:
            raise TypeError("port must be a function, or a command as a list such as ['./port']")
        process = Process([os.fspath(word) for word in port], timeout)
        try:
            report = judge(process, candidates, case)
        finally:
            process.close()
        flags = f"--method {method} {'--differences ' * bool(differences)}"
        flags += f"--reading {report.reading} --case {report.case}"
        call = f"popt conform {flags} -- {shlex.join(process.command)}"
    return report if report.rerun is None else dataclasses.replace(report, rerun=call)


def _guarded(function: Callable[..., Any]) -> Port:
    """Give a function arrays, and turn its exceptions into `Broken`."""

    def port(objective: Callable[[Vector], Answer], x0: Vector, m: int) -> Vector:
        def point(x: Any) -> Vector:
            array = np.asarray(x, np.float64)
            if array.shape != (len(x0),):
                raise Broken(f"The port gave a point of shape {array.shape}, with n = {len(x0)}.")
            return list(array.tolist())

        def on_arrays(x: Any) -> float | tuple[float, Any]:
            f, g = objective(point(x))
            return (f, np.array(g, np.float64)) if g else f

        try:
            with np.errstate(all="ignore"):
                return point(function(on_arrays, np.array(x0, np.float64), m))
        except Broken:
            raise
        except Exception as error:
            raise Broken(f"The port raised {error!r}.") from error

    return port
