"""From a history to a verdict: by comparing bits, or else by an audit."""

from __future__ import annotations

import dataclasses
import statistics

import numpy as np

from .._base.engine import Exit
from .._base.options import Options
from .._base.text import FormatError
from .._loop.result import STATUS
from .._solvers.replay import replay
from .._tracing.records import Trace
from ..reference import minimize
from . import rows
from .audit import SHARP, SMALL_CLOUD, WIDE_CLOUD, Audit, Mismatch
from .diagnosis import explain
from .history import History
from .rows import Fault
from .shadows import Blur, Objective
from .verdict import RIGHT, TOO_FEW_DIGITS, Verdict


def same_bits(
    history: History,
    trace: Trace | None,
    objective: Objective,
    options: Options,
    partial: bool,
) -> bool:
    """Compare with our own run, on the port's recorded values of F and g if it has any."""
    x0 = history.x.value[0]
    if not np.isfinite(x0).all():
        return False
    # One iteration more shows whether the port stopped early. Its own limit is its affair.
    cut_off = partial or len(history) - 1 == options.maxiter
    stored = options._replace(maxiter=len(history) - cut_off)._asdict()
    if trace and all(iteration.evaluations for iteration in trace):
        if not _fits_objective(history, objective):
            return False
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
        return False
    # A replay that ran out of values before the run's own limit wanted to go on.
    if (
        ours.ending.status == STATUS[Exit.MAXFEV]
        and ours.ending.nfev < options.maxfev
        and not partial
    ):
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


def best_verdict(
    history: History, objective: Objective, candidates: list[Options], partial: bool
) -> Verdict:
    """Audit under each set of options, and go by those that follow the port the furthest."""
    outcomes = []
    for options in candidates:
        audit, error = _audit(history, objective, options, partial)
        if error is None and not audit.lost:
            return _passed(audit)
        outcomes.append((audit, error))
    furthest = max(audit.followed for audit, _ in outcomes)
    best = [(audit, error) for audit, error in outcomes if audit.followed == furthest]
    verdicts = []
    for audit, error in sorted(best, key=lambda outcome: outcome[1] is not None):
        if error is None:
            return _passed(audit)
        if isinstance(error, FormatError):
            raise error
        if history.open_ended and error.k == len(history) - 1:
            problem = "the last row is off and has no line break; is the file cut short?"
            raise FormatError(f"{history.place(-1)}: {problem}")
        verdicts.append(explain(error, history, objective, audit.options))
    return next((verdict for verdict in verdicts if verdict.mistake), verdicts[0])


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
