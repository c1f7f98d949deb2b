"""What a run in which nothing is wrong has shown, and what it has not."""

from __future__ import annotations

import dataclasses
import itertools
import statistics
from collections.abc import Iterable

import numpy as np

from .._base.options import EPS, Options
from .._tracing.records import Trace
from .audit import SHARP, SMALL_CLOUD, Audit, Mismatch
from .rows import Fault
from .verdict import FOLLOWS, RIGHT, SAME_BITS, TOO_FEW_DIGITS, Verdict


def of_same_bits(ours: Trace, options: Options) -> Verdict:
    """Return the verdict on a history that equals our own run."""
    message = f"All {len(ours)} iterates equal ours, bit for bit."
    taken = {step for iteration in ours for step in iteration.steps}
    return _covering(SAME_BITS, message, options, len(ours) - 1, taken, [])


def of_audit(audit: Audit) -> Verdict:
    """Return the verdict on a history that passed its audit."""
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
        if audit.blur.eps > EPS:
            advice = "The port works in single precision, which `popt conform` can judge."
        message = (
            f"Nothing is surely wrong, but only {len(sharp)} of {steps} steps could be checked "
            f"to {SHARP:g} of their length. {advice}"
        )
        return Verdict(TOO_FEW_DIGITS, message, len(sharp))
    message = (
        f"{len(sharp)} of {steps} steps follow from the rows before them, typically within "
        f"{statistics.median(sharp):.0e} of their length.{_precision(audit)}"
    )
    if len(sharp) < steps:
        message += " No other step is wrong, as far as can be told."
    taken = audit.taken
    if _fits_bfgs(audit):
        message += " But this run cannot tell the method from BFGS, which fits it as well."
        taken = taken - set(range(6, 20))
    blurred = [k for k, vagueness in enumerate(audit.vagueness, 1) if not vagueness < SHARP]
    if not audit.options.has_gradient:
        message += (
            " The port's gradients were taken on trust, so its differences were not checked: "
            "`popt conform --differences` checks them."
        )
    return _covering(RIGHT, message, audit.options, len(sharp), taken, blurred)


def _precision(audit: Audit) -> str:
    return " The port works in single precision, and was judged at that." * (audit.blur.eps > EPS)


def _fits_bfgs(audit: Audit) -> bool:
    if audit.options.method != "popt49":
        return False
    history = dataclasses.replace(audit.history, details={})
    rival = Audit(history, audit.objective, audit.options._replace(method="bfgs"), *SMALL_CLOUD)
    try:
        rival.run(len(history) - 1)
    except (Fault, Mismatch):
        return False
    pairs = zip(audit.vagueness, rival.vagueness, strict=True)
    return all(theirs < 100.0 * SHARP for ours, theirs in pairs if ours < SHARP)


def _covering(
    kind: str, message: str, options: Options, checked: int, taken: set[int], blurred: list[int]
) -> Verdict:
    steps = tuple(step for step in range(1, 23) if step in {1, 2, 22, *taken})
    others = tuple(step for step in range(1, 23) if step not in steps)
    if options.search == "goldstein" or options.reading == "tables":
        message += FOLLOWS[options.reading]
    message += f"\nChecked: Steps {_ranges(steps)}."
    if others:
        each = ", ".join(f"Step {step}" for step in others)
        message += f"\n{each} {'was' if len(others) == 1 else 'were'} not checked."
    if blurred:
        which = "Iterations {} were" if blurred[1:] else "Iteration {} was"
        message += (
            f"\n{which.format(_ranges(blurred))} not checked, since the errors of rounding or "
            "printing are too large there."
        )
    message += "\n`popt conform` forces the branches that a run does not reach."
    return Verdict(
        kind, message, checked, steps=steps, unchecked_steps=others,
        unchecked_iterations=tuple(blurred),
    )  # fmt: skip


def _ranges(numbers: Iterable[int]) -> str:
    runs = [
        [number for _, number in run]
        for _, run in itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    ]
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
