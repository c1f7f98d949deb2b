"""From a history to a verdict: by comparing bits, or else by an audit."""

from __future__ import annotations

import dataclasses

import numpy as np

from .._base.engine import Exit
from .._base.options import Options
from .._base.text import FormatError
from .._loop.result import STATUS
from .._solvers.replay import replay
from .._tracing.records import Trace
from ..reference import minimize
from . import coverage, rows
from .audit import SMALL_CLOUD, WIDE_CLOUD, Audit, Mismatch
from .diagnosis import explain
from .history import DETAILS, History
from .rows import Fault
from .shadows import Blur, Objective
from .verdict import Verdict


def same_bits(
    history: History,
    trace: Trace | None,
    objective: Objective,
    options: Options,
    partial: bool,
) -> Trace | None:
    """Return our own run if it is the same, made on the port's recorded F and g if it has any."""
    x0 = history.x.value[0]
    if not np.isfinite(x0).all() or len(history) - 1 > options.maxiter:
        return None
    # One iteration more shows whether the port stopped early.
    cut_off = partial or len(history) - 1 == options.maxiter
    stored = options._replace(maxiter=len(history) - cut_off)._asdict()
    if trace and all(iteration.evaluations for iteration in trace):
        if not _fits_objective(history, objective):
            return None
        ours: Trace | None = replay(dataclasses.replace(trace, options=stored), reference=True)
    else:
        jac, warm = stored.pop("has_gradient"), trace.hess_inv0 if trace else None
        fun = objective if jac else lambda x: objective(x)[0]
        ours = minimize(
            fun,
            x0,
            jac=jac,
            preset="1982",
            hess_inv0=warm,
            bounds=trace and trace.bounds,
            trace=True,
            **stored,
        ).trace
    if not (ours and ours.ending) or len(ours) != len(history):
        return None
    # A replay that ran out of values before the run's own limit wanted to go on.
    if (
        ours.ending.status == STATUS[Exit.MAXFEV]
        and ours.ending.nfev < options.maxfev
        and not partial
    ):
        return None
    mine = History.of_trace(ours)
    pairs = [(mine.f, history.f), (mine.x, history.x), (mine.g, history.g)]
    if not all(np.array_equal(a.value, b.value) for a, b in pairs):
        return None
    off = any(
        (np.abs(mine.details[name].value - theirs.value) > 2.0 * theirs.blur)[1:].any()
        for name, theirs in history.details.items()
    )
    return None if off else ours


def _fits_objective(history: History, objective: Objective) -> bool:
    blur = Blur(history, 3.0)
    try:
        for k in range(len(history)):
            rows.check_objective(history, k, objective, blur)
    except Fault:
        return False
    return True


def best_verdict(
    history: History, objective: Objective, candidates: list[Options], partial: bool
) -> Verdict:
    """Audit under each set of options, and go by those that follow the port the furthest."""
    outcomes = []
    for options in candidates:
        audit, error = _audit(history, objective, options, partial)
        if error is None and not audit.lost:
            return coverage.of_audit(audit)
        if isinstance(error, Fault) and (name := _clashing(error.verdict)):
            details = {other: column for other, column in history.details.items() if other != name}
            bare = dataclasses.replace(history, details=details)
            if verdict := best_verdict(bare, objective, candidates, partial):
                note = f"\nThe column {name} is not the paper's {name}, and was taken for your own."
                return dataclasses.replace(verdict, message=verdict.message + note)
        outcomes.append((audit, error))
    furthest = max(audit.followed for audit, _ in outcomes)
    best = [(audit, error) for audit, error in outcomes if audit.followed == furthest]
    verdicts = []
    for audit, error in sorted(best, key=lambda outcome: outcome[1] is not None):
        if error is None:
            return coverage.of_audit(audit)
        if isinstance(error, FormatError):
            raise error
        if history.open_ended and error.k == len(history) - 1:
            problem = "the last row is off and has no line break; is the file cut short?"
            raise FormatError(f"{history.place(-1)}: {problem}")
        verdicts.append(explain(error, history, objective, audit.options))
    return next((verdict for verdict in verdicts if verdict.mistake), verdicts[0])


def _clashing(verdict: Verdict) -> str | None:
    """Return a column that is so far off that its name may mean something else to the port."""
    if verdict.quantity not in DETAILS:
        return None
    near = np.allclose(np.asarray(verdict.found), np.asarray(verdict.expected), 0.05, 0.0)
    return None if near else verdict.quantity


def _audit(
    history: History, objective: Objective, options: Options, partial: bool
) -> tuple[Audit, Fault | Mismatch | FormatError | None]:
    """Audit with a small cloud, and let only a large and wider one convict."""
    for size, strength in (SMALL_CLOUD, WIDE_CLOUD):
        audit = Audit(history, objective, options, size, strength)
        try:
            audit.run(len(history) - 1)
            if not partial:
                audit.check_ending()
        except (Fault, Mismatch, FormatError) as caught:
            error = caught
        else:
            return audit, None
    return audit, error
