"""Judging a port from its own iterates."""

from __future__ import annotations

import dataclasses
import math
import statistics
from typing import Any

import numpy as np

from .. import _inputs, _trace_file, problems
from .._engine import Array
from .._files import FilePath
from .._options import Options, resolve
from .._replay import replay
from .._solve import Function, Gradient
from .._text import FormatError, read_lines
from .._trace_records import Trace
from ..reference import minimize
from . import rows, table
from .audit import SHARP, Audit, Mismatch
from .diagnosis import explain
from .history import History
from .rows import Fault
from .shadows import Blur, Objective
from .verdict import RIGHT, SAME_BITS, TOO_FEW_DIGITS, Verdict

__all__ = ["Verdict", "verify"]

# The audit runs several copies of the pure-Python reference, at about n * n * 5 us a row.
LARGEST_N = 200


def verify(
    port: FilePath | Trace, fun: Function | None = None, jac: Gradient = None, *,
    problem: int | None = None, partial: bool = False, **options: Any,
) -> Verdict:  # fmt: skip
    """Tell whether a port of the 1982 preset is right, and if not, where it goes wrong.

    Each step is checked against what the port's own earlier rows imply, so rounding
    cannot build up into a false alarm. See docs/porting.md.

    Parameters
    ----------
    port : path or Trace
        A table with the columns k, f, x1..xn and g1..gn, or a trace. The limits are
        256 MiB and 200 variables.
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
    _inputs.check_functions(fun, jac)

    given = {**trace.options, **options} if trace else dict(options)
    given.pop("has_gradient", None)
    method, preset = given.pop("method", "popt49"), given.pop("preset", "1982")
    settings = resolve(method, preset, history.n, bool(jac), given)
    candidates = [settings]
    if problem is not None and "f_lower" not in given:
        candidates.insert(0, settings._replace(f_lower=0.0))

    with np.errstate(all="ignore"):
        if any(_same_bits(history, trace, fun, jac, one, partial) for one in candidates):
            message = f"All {len(history)} iterates equal ours, bit for bit."
            return Verdict(SAME_BITS, message, len(history) - 1)
        if settings.relative or settings.scaling or (trace and trace.hess_inv0 is not None):
            raise ValueError(
                "the bits differ, and only the 1982 preset from H = I is audited step by step"
            )
        return _best_verdict(history, _objective(fun, jac, history.n), candidates, partial)


def _read(port: FilePath | Trace) -> tuple[History, Trace | None]:
    if isinstance(port, Trace):
        return History.of_trace(port), port
    lines = read_lines(port)
    if next((line for line in lines if line.strip()), "").lstrip().startswith("{"):
        return _read(_trace_file.parse(port, lines))
    return table.parse(port, lines), None


def _objective(fun: Function, jac: Gradient, n: int) -> Objective:
    def evaluate(x: Array) -> tuple[float, Array | None]:
        f, g = _inputs.as_pair(fun(x.copy())) if jac is True else (fun(x.copy()), None)
        value = _inputs.as_value(f)
        if not jac:
            return value, None
        if not math.isfinite(value):
            return value, np.full(n, math.nan)
        return value, _inputs.as_gradient(jac(x.copy()) if callable(jac) else g, n)

    return evaluate


def _same_bits(
    history: History, trace: Trace | None, fun: Function, jac: Gradient, options: Options,
    partial: bool,
) -> bool:  # fmt: skip
    """Compare with our own run, on the port's recorded values of F and g if it has any."""
    x0 = history.x.value[0]
    if not np.isfinite(x0).all():
        return False
    # One iteration more shows whether the port stopped early. Its own limit is its affair.
    cut_off = partial or len(history) - 1 == options.maxiter
    stored = options._replace(maxiter=len(history) - cut_off)._asdict()
    if trace and all(iteration.evaluations for iteration in trace):
        if not _fits_objective(history, _objective(fun, jac, history.n)):
            return False
        ours: Trace | None = replay(dataclasses.replace(trace, options=stored), reference=True)
    else:
        del stored["has_gradient"]
        warm = trace.hess_inv0 if trace else None
        ours = minimize(fun, x0, jac=jac, preset="1982", hess_inv0=warm, trace=True, **stored).trace
    if not ours or len(ours) != len(history):
        return False
    if trace and not (trace.ending or partial):
        return False
    mine = History.of_trace(ours)
    pairs = [(mine.f, history.f), (mine.x, history.x), (mine.g, history.g)]
    if not all(np.array_equal(a.value, b.value) for a, b in pairs):
        return False
    return not any(
        (np.abs(mine.details[name].value - theirs.value) > 2.0 * theirs.blur)[1:].any()
        for name, theirs in history.details.items()
    )


def _fits_objective(history: History, objective: Objective) -> bool:
    blur = Blur(history, 3.0)
    try:
        for k in range(len(history)):
            rows.check_objective(history, k, objective, blur)
    except Fault:
        return False
    return True


def _best_verdict(
    history: History, objective: Objective, candidates: list[Options], partial: bool
) -> Verdict:
    """Audit under each set of options until one passes, else explain the latest failure."""
    failures = []
    for options in candidates:
        outcome = _audit(history, objective, options, partial)
        if isinstance(outcome, Verdict):
            return outcome
        failures.append((outcome, options))
    latest = max(error.k for error, _ in failures)
    if history.open_ended and latest == len(history) - 1:
        problem = "the last row is off and has no line break; is the file cut short?"
        raise FormatError(f"{history.place(-1)}: {problem}")
    verdicts = [explain(e, history, objective, options) for e, options in failures if e.k == latest]
    return next((verdict for verdict in verdicts if verdict.mistake), verdicts[0])


def _audit(
    history: History, objective: Objective, options: Options, partial: bool
) -> Verdict | Fault | Mismatch:
    """Audit with a small cloud, and let only a large and wider one convict."""
    for size, strength in ((6, 3.0), (24, 6.0)):
        audit = Audit(history, objective, options, size, strength)
        try:
            audit.run(len(history) - 1)
            if not partial:
                audit.check_ending()
        except (Fault, Mismatch) as caught:
            error = caught
        else:
            return _passed(audit)
    return error


def _passed(audit: Audit) -> Verdict:
    """Return the verdict on a history in which nothing is wrong."""
    history, steps = audit.history, len(audit.history) - 1
    sharp = [vagueness for vagueness in audit.vagueness if vagueness < SHARP]
    # With every digit printed, a vague step is the method's doing, and more cannot be had.
    complete = audit.blur.eps < 1e-10 and all(
        np.median(column.blur / (np.abs(column.value) + 1e-300)) <= 1e-14
        for column in (history.x, history.g)
    )
    if not sharp or len(sharp) < (min(3, steps / 2) if complete else steps / 2):
        advice = (
            "Try a longer run." if complete else "Print 17 significant digits, in double precision."
        )
        message = (
            f"Nothing is surely wrong, but only {len(sharp)} of {steps} steps could be checked "
            f"to {SHARP:g} of their length. {advice}"
        )
        return Verdict(TOO_FEW_DIGITS, message, len(sharp))
    message = (
        f"{len(sharp)} of {steps} steps follow from the rows before them, typically within "
        f"{statistics.median(sharp):.0e} of their length."
    )
    if len(sharp) < steps:
        message += f" Rounding or printing blurs the others by more than {SHARP:g}."
    return Verdict(RIGHT, message, len(sharp))
