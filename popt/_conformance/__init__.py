"""Proving a port by driving it through scripted cases."""

from __future__ import annotations

import collections
import dataclasses
import math
import os
import shlex
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base.options import EPS, READINGS, choice, integer, real
from .._verification.verdict import CANNOT_TELL, FOLLOWS, RIGHT, TOO_FEW_DIGITS, WRONG
from ..reference._parts.arithmetic import Vector
from ..reference._parts.differences import SINGLE_EPS
from . import blame, slips, suite
from .case import Case, from_script, step_of
from .process import Broken, Process
from .report import CHECKED, FAILED, Report, branches
from .script import Answer
from .trial import Outcome, Port, put

__all__ = ["Report", "conform"]

# The branches on which the manual of release 0.1 differs.
_TELLING = ("a guess close to hi", "extrapolation without a guess", "extrapolation where only")


def conform(
    port: Callable[..., Any] | Sequence[str | os.PathLike[str]],
    method: str = "popt49",
    *,
    case: int | None = None,
    reading: str | None = None,
    timeout: float | None = None,
) -> Report:
    """Drive a port of the 1982 preset through every branch. See docs/porting.md.

    Parameters
    ----------
    port : callable or list of str
        ``port(objective, x0, m)`` minimizes with 0 as the lower bound on F, and returns its
        last x. ``objective(x)`` returns F and g. A list is a command that speaks the line
        protocol, and is run without a shell.
    method : {"popt49", "popt50"}
    case : int
        Run just this case.
    reading : {"text", "tables", "0.1"}
        As for `minimize`. Unless it is given, a port may follow "text" or "0.1".
    timeout : float
        The seconds that a command may take over one request. Unless it is given, they are
        120 for the first request, and 10 for any other.

    Returns
    -------
    Verdict
        With the further attributes ``branches``, ``precision``, ``reading``, ``case``,
        ``dialogue`` and ``rerun``.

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
    reading = None if reading is None else choice("reading", reading, READINGS)
    count = len(suite.scripts(method)) + len(suite.WHOLE_RUNS)
    case = None if case is None else integer("case", case, 1, count)
    timeout = None if timeout is None else real("timeout", timeout, 1e-3, math.inf)
    if callable(port):
        report = _judge(_guarded(port), method, case, reading)
        call = f"popt.conform(port, {method!r}, case={report.case}, reading={report.reading!r})"
    else:
        if isinstance(port, str | bytes | os.PathLike) or not port:
            raise TypeError("port must be a function, or a command as a list such as ['./port']")
        process = Process([os.fspath(word) for word in port], timeout)
        try:
            report = _judge(process, method, case, reading)
        finally:
            process.close()
        flags = f"--method {method} --reading {report.reading} --case {report.case}"
        call = f"popt conform {flags} -- {shlex.join(process.command)}"
    return dataclasses.replace(report, rerun=call if report.case else None)


def _guarded(function: Callable[..., Any]) -> Port:
    """Give a function arrays, and turn its exceptions into `Broken`."""

    def port(objective: Callable[[Vector], Answer], x0: Vector, m: int) -> Vector:
        def point(x: Any) -> Vector:
            array = np.asarray(x, np.float64)
            if array.shape != (len(x0),):
                raise Broken(f"The port gave a point of shape {array.shape}, with n = {len(x0)}.")
            return list(array.tolist())

        def on_arrays(x: Any) -> tuple[float, Any]:
            f, g = objective(point(x))
            return f, np.array(g, np.float64)

        try:
            with np.errstate(all="ignore"):
                return point(function(on_arrays, np.array(x0, np.float64), m))
        except Broken:
            raise
        except Exception as error:
            raise Broken(f"The port raised {error!r}.") from error

    return port


def _judge(port: Port, method: str, only: int | None, reading: str | None) -> Report:
    eps = _precision(port, method)
    if isinstance(eps, Report):
        return eps
    reading = reading or _reading(port, method, eps)
    cases = suite.cases(method, reading, eps)
    outcomes = _outcomes(port, cases if only is None else [cases[only - 1]])
    listed = branches(method, cases, outcomes)
    checked = sum(branch.status == CHECKED for branch in listed)
    remarks = " It has the digits of single precision, and was judged at that." * (eps > EPS)
    remarks += FOLLOWS[reading] if method == "popt49" else ""
    if any(outcome.wrong is not None for outcome in outcomes):
        failed = sum(branch.status == FAILED for branch in listed)
        head = f"Branches that fail: {failed} of {len(listed)}.{remarks}"
        report = _conviction(outcomes, method, head)
    elif outcomes[-1].broken:
        report = Report(CANNOT_TELL, "The port broke down when it was told to stop.")
    else:
        message = f"Cases passed: {len(outcomes)}. They check {checked} of {len(listed)} branches."
        report = Report(RIGHT, message + remarks)
    precision = "single" if eps > EPS else "double"
    return dataclasses.replace(
        report, checked=checked, branches=listed, precision=precision, reading=reading
    )


def _precision(port: Port, method: str) -> float | Report:
    """Return the precision of the port's numbers, or why the port cannot be judged."""
    # The first case asks for little more than the start back.
    first = from_script(1, suite.scripts(method)[0], method, "text", SINGLE_EPS)
    probe = put(dataclasses.replace(first, tolerances=[1e-3] * len(first.requests)), port)
    if probe.broken and probe.remark:
        return Report(CANNOT_TELL, probe.remark)
    pairs = zip(probe.points[: probe.wrong], first.requests, strict=False)
    errors = [float(np.abs(np.divide(x, request.x) - 1.0).max()) for x, request in pairs]
    if errors and errors[0] > SINGLE_EPS:
        message = f"The port gave the start back off by {errors[0]:.0e} of itself."
        return Report(TOO_FEW_DIGITS, message + " Print 17 digits, or 9 in single precision.")
    return SINGLE_EPS if any(4.0 * EPS < error <= 8.0 * SINGLE_EPS for error in errors) else EPS


def _outcomes(port: Port, cases: list[Case]) -> list[Outcome]:
    """Put the cases to the port, until it breaks down."""
    outcomes = []
    for case in cases:
        outcomes.append(put(case, port))
        if outcomes[-1].broken:
            break
    return outcomes


def _conviction(outcomes: list[Outcome], method: str, head: str) -> Report:
    """Report the smallest failure, and the steps that could have caused it."""
    failures = [outcome for outcome in outcomes if outcome.wrong is not None]
    smallest = min(failures, key=lambda o: (bool(o.remark), o.wrong, len(o.case.requests)))
    steps, mistake = blame.suspects(smallest, outcomes, method), None
    in_update = method == "popt49" and smallest.request.k and not smallest.request.trial
    if fitting := slips.fitting(outcomes) if in_update and steps[0] != 2 else []:
        votes = collections.Counter(slip.step for slip in fitting)
        steps = [step for step, _ in votes.most_common(3)]
        mistake = str(fitting[0]) if len(fitting) == 1 else None
    return dataclasses.replace(_failure(smallest, head, steps), mistake=mistake)


def _reading(port: Port, method: str, eps: float) -> str:
    """Return the reading that fits more of the cases that tell them apart."""
    telling = [s for s in suite.scripts(method) if s.branch.startswith(_TELLING) and not s.lead]
    failures = {"text": 0, "0.1": 0}
    for reading in failures:
        for script in telling:
            outcome = put(from_script(0, script, method, reading, eps), port)
            if outcome.broken:
                return "text"
            failures[reading] += outcome.wrong is not None
    return min(failures, key=failures.__getitem__)


def _failure(outcome: Outcome, head: str, steps: list[int]) -> Report:
    case, request, index = outcome.case, outcome.request, outcome.wrong or 0
    lines = [f"popt: {len(request.x)} {case.script.m} {_words(case.script.x0)}"]
    for i, x in enumerate(outcome.points):
        last = i == len(outcome.points) - 1
        lines.append(f"port: {'done' if last and outcome.stopped else 'eval'} {_words(x)}")
        if i < index:
            f, g = case.answer(i, x)
            lines.append(f"popt: {_words([f, *g])}")
    if len(lines) > 12:
        lines[3:-8] = [f"({len(lines) - 11} more lines)"]
    message = f"{head} The smallest failing case is {case.number}, with m = {case.script.m}. "
    if not outcome.remark and index:
        path = ", ".join(str(step) for step in request.notes.steps if step > 0)
        due = "done" if request.done else f"trial {request.trial + 1} of Step 21"
        deed = {(False, True): "stops", (True, False): "goes on"}
        message += (
            f"The path through Step{'s' * (',' in path)} {path} leads to {due}, but the port "
        )
        message += deed.get((request.done, outcome.stopped), "is elsewhere") + ". "
    report = Report(
        WRONG, message + outcome.remark, iteration=request.k + bool(index) - request.done,
        step=steps[0], suspects=tuple(steps), case=case.number, dialogue=tuple(lines),
    )  # fmt: skip
    if outcome.remark:
        return report
    expected = np.array(step_of([r.x for r in case.requests], index, request))
    found = np.array(outcome.points[index])
    expected += outcome.points[request.origin] if index else 0.0
    return dataclasses.replace(report, quantity="x", expected=expected, found=found)


def _words(values: Sequence[float]) -> str:
    return " ".join(f"{value:.9g}" for value in values)
