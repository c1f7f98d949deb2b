"""Judging a port from its own iterates."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import problems
from .._base import inputs
from .._base.build import VERSION
from .._base.engine import Array
from .._base.files import FilePath
from .._base.options import improves, resolve
from .._base.text import Lines
from .._loop.solve import Function, Gradient
from .._tracing import reader
from .._tracing.records import Trace
from . import coverage, table
from .history import History
from .judge import best_verdict, same_bits
from .shadows import Objective
from .verdict import CANNOT_TELL, Verdict

__all__ = ["Verdict", "verify"]

# The audit runs several copies of the pure-Python reference, at about n * n * 5 us a row.
LARGEST_N = 200


def verify(
    port: FilePath | Trace,
    fun: Function | None = None,
    jac: Gradient = None,
    *,
    problem: int | None = None,
    partial: bool = False,
    **options: Any,
) -> Verdict:
    """Tell whether a port of the 1982 preset is right, and if not, where it goes wrong.

    Each step is checked against what the port's own earlier rows imply, so rounding
    cannot build up into a false alarm. See docs/porting.md.

    Parameters
    ----------
    port : path or Trace
        A table with the columns k, f, x1..xn and g1..gn, or a trace. The limit is 200
        variables.
    fun, jac
        The objective that the port ran, as for `minimize`.
    problem : int
        One of the paper's problems, in place of ``fun``. Unless ``f_lower`` is given,
        the port may use either 0, as the tables do, or none. ``jac=False`` says that
        it used differences.
    partial : bool
        Accept a run that ends before a stopping test holds.
    **options
        ``method``, ``m``, ``f_lower`` and the like, as for `minimize`. A trace brings
        its own.

    Returns
    -------
    Verdict

    Raises
    ------
    ValueError
        If the file is ambiguous, cut short or unfinished. The message names the line.

    Examples
    --------
    >>> import popt
    >>> p = popt.problems.get(9)
    >>> port = popt.popt49(p.fun, p.x0, jac=p.jac, m=2, f_lower=0, trace=True).trace
    >>> verdict = popt.verify(port, problem=9, m=5)
    >>> verdict.kind, verdict.step, verdict.mistake
    ('wrong', 13, 'phi is that of m = 2, not m = 5')
    """
    history, trace = _read(port)
    if history.n > LARGEST_N:
        raise ValueError(f"the port has {history.n} variables, and the limit is {LARGEST_N}")
    if problem is not None:
        if fun is not None:
            raise ValueError("give either fun or problem, not both")
        chosen = problems.get(problem)
        if chosen.n != history.n:
            raise ValueError(f"problem {problem} has {chosen.n} variables, the port {history.n}")
        differences = jac is False or (trace is not None and not trace.options["has_gradient"])
        fun, jac = (chosen.fun, None) if differences else (chosen.fun_and_jac, True)
    if fun is None:
        raise ValueError("give the objective that the port ran: a problem's number or a function")
    inputs.check_functions(fun, jac)

    given = {**trace.options, **options} if trace else dict(options)
    given.pop("has_gradient", None)
    method, preset = given.pop("method", "popt49"), given.pop("preset", "1982")
    if str(method).lower() == "davidon1975":
        raise ValueError(
            "verify knows the steps of Algorithm 6.1, and not those of method 'davidon1975'. "
            "Use popt compare on two traces of it."
        )
    settings = resolve(method, preset, history.n, bool(jac), given)
    candidates = [settings]
    if problem is not None and "f_lower" not in given:
        candidates.insert(0, settings._replace(f_lower=0.0))
    if "reading" not in given:
        candidates += [one._replace(reading="0.1") for one in candidates]

    objective = _objective(fun, jac, history.n)
    if len(history) < 2:
        return Verdict(CANNOT_TELL, "There is only the start, and no step to check.")
    with np.errstate(all="ignore"):
        for one in candidates:
            if ours := same_bits(history, trace, objective, one, partial):
                return coverage.of_same_bits(ours, one)
        maker = trace.build.get("popt", VERSION) if trace else VERSION
        if maker != VERSION and improves(settings):
            message = (
                f"popt {maker:.20} wrote this run, under options whose bits have since improved."
            )
            return Verdict(CANNOT_TELL, message)
        if settings.relative or settings.scaling or (trace and trace.hess_inv0 is not None):
            raise ValueError(
                "the bits differ, and only the 1982 preset from H = I is audited step by step"
            )
        return best_verdict(history, objective, candidates, partial)


def _read(port: FilePath | Trace) -> tuple[History, Trace | None]:
    if isinstance(port, Trace):
        return History.of_trace(port), port
    with Lines(port) as lines:
        if lines.peek().lstrip().startswith("{"):
            return _read(reader.whole(lines))
        return table.parse(lines), None


def _objective(fun: Function, jac: Gradient, n: int) -> Objective:
    def evaluate(x: Array) -> tuple[float, Array | None]:
        f, g = inputs.as_pair(fun(x.copy())) if jac is True else (fun(x.copy()), None)
        value = inputs.as_value(f)
        if not jac:
            return value, None
        if not math.isfinite(value):
            return value, np.full(n, math.nan)
        return value, inputs.as_gradient(jac(x.copy()) if callable(jac) else g, n)

    return evaluate
