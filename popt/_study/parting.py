"""Watching two runs side by side, until they part.

Their *gap* is the distance between their iterates over the length of the last step, or the like
for g if that is larger. Rounding opens a gap by a few digits an iteration at most. Another
formula opens it at once, and another branch shows in the recorded steps.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Final, NamedTuple

import numpy as np

from .._base.options import EPS
from .._tracing.records import Iteration, Trace
from . import steps, story
from .workings import Workings

# Runs whose steps agree to fewer than two digits have parted, however slowly.
PARTED: Final = 1e-2
# A gap that grows by this factor in one iteration has opened suddenly.
SUDDEN: Final = 1e4
# The relative spacing of an arithmetic's numbers, where it is wider than that of doubles.
_SPACINGS: Final = {"single": 2.0**-23}


class Parting(NamedTuple):
    """The verdict, as `Comparison` has it. ``place`` is that of the step in the record."""

    kind: str
    iteration: int | None
    step: int | None
    message: str
    place: int | None = None


class Watch:
    """Judges each pair of iterations in turn."""

    def __init__(self, a: Trace, b: Trace) -> None:
        self._traces = a, b
        self._spacing = max(_SPACINGS.get(trace.arithmetic, EPS) for trace in (a, b))
        on_differences = not (a.options["has_gradient"] and b.options["has_gradient"])
        self._level = math.sqrt(self._spacing) if on_differences else self._spacing
        self._noticeable = _half_the_digits(self._level)
        self._same_kind = len({trace.options["method"] == "davidon1975" for trace in (a, b)}) == 1
        self._same_setting = a.options == b.options and not other_arrays(a, b)
        self._count_alike = a.options["has_gradient"] == b.options["has_gradient"]
        self._first_difference: int | None = None
        self.gaps: list[float] = []
        self.last: tuple[Workings, ...] = ()

    def judge(self, a: Workings | None, b: Workings | None) -> Parting | None:
        """Return the parting, if it is in this iteration. None stands for a run that is over."""
        if a is None or b is None:
            return self._one_has_ended("B" if a else "A")
        k = a.now.k
        if self._first_difference is None and not _same_bits(a.now, b.now):
            self._first_difference = k
        gaps = [self._gap(a, b, name) for name in "xg"]
        if k == 0:
            gaps.append(_relative(a.now.f, b.now.f, 0.0))
        gap = max(gaps)
        self.gaps.append(gap)
        if k == 0 and gaps[0] > _half_the_digits(self._spacing):
            return Parting("start", 0, 1, "The runs start from different points.")
        # Two replays of one program differ only by their arithmetic and their objectives' values.
        one_program = self._same_setting and a.replayed and b.replayed
        x_differs = gaps[0] > self._noticeable
        is_rounding = one_program and k > 0 and (x_differs or gap < PARTED)
        sudden = gap > SUDDEN * self._level and not is_rounding
        parts = gap > (_half_the_digits(self._level) if sudden else PARTED)
        parting = (None if one_program else self._other_scalar(a, b)) or self._branch(a, b)
        if parts and not parting and sudden:
            what = "x" if x_differs else "F or g, at the same x,"
            parting = _by_value(k, self._search_step(a, b) if k else 1, what, None)
        elif parts and not parting:
            parting = self._growth(k, self._search_step(a, b))
        self._level, self.last = max(self._level, gap), (a, b)
        return parting

    def at_the_end(self) -> Parting:
        """Return the verdict on two runs that went the same way to their last iterates."""
        a, b = (trace.ending for trace in self._traces)
        if a and b and a.status != b.status:
            message = f"Both end after iteration {a.nit}, but for different reasons. "
            message += f"A: {a.message:.200} B: {b.message:.200}"
            return self._tipped(len(self.gaps), 2, None, "at their end", message)
        end = "their end" if a and b else "the last that both traces hold"
        count = f"up to iteration {max(len(self.gaps) - 1, 0)}, which is {end}"
        if self._first_difference is None:
            return Parting("identical", None, None, f"The runs have the same bits {count}.")
        return Parting(
            "close", None, None,
            f"The runs do not part {count}. Their last digits differ from iteration "
            f"{self._first_difference} on, and the gap never exceeds {max(*self.gaps, EPS):.0e}.",
        )  # fmt: skip

    def _gap(self, a: Workings, b: Workings, name: str) -> float:
        ours, theirs, before = (getattr(at, name) for at in (a.now, b.now, a.before))
        if np.array_equal(ours, theirs, equal_nan=True):
            return 0.0
        change = max(math.dist(ours, before), math.dist(theirs, getattr(b.before, name)))
        moved = math.dist(a.now.x, a.before.x)
        if moved:  # A step that changes only the last digits of x cannot agree to many.
            shortest = 10.0 * self._spacing * math.hypot(*a.now.x) / self._noticeable
            change *= max(1.0, shortest / moved)
        gap = math.dist(ours, theirs) / (change or max(math.hypot(*ours), math.hypot(*theirs)))
        return gap if gap < math.inf else math.inf

    def _one_has_ended(self, name: str) -> Parting:
        ending, k = self._traces["AB".index(name)].ending, len(self.gaps)
        if ending is None:
            return self.at_the_end()
        message = f"{name} ends after iteration {k - 1}, and the other goes on. "
        message += f"{name}: {ending.message:.200}"
        step = 2 if ending.status in (0, 1) else None
        return self._tipped(k, step, None, _where(k, step), message)

    def _branch(self, a: Workings, b: Workings) -> Parting | None:
        """Return the first step whose test went different ways."""
        ours, theirs = a.now.steps, b.now.steps
        if not (self._same_kind and ours and theirs):
            return None
        common = next((i for i, (p, q) in enumerate(zip(ours, theirs, strict=False)) if p != q), 0)
        if common:
            place, step = common - 1, ours[common - 1]
            message = f"From there A goes to Step {steps.label(ours[common])}, and B to Step "
            message += f"{steps.label(theirs[common])}."
            if step == 10 and all(
                abs(story.values_at(work, place).get("omega", 1.0)) < 1e3 * self._spacing
                for work in (a, b)
            ):
                message += " The test is omega > 0, and omega is 0 but for rounding in both."
        else:
            searches = [i for i, step in enumerate(ours) if step in story.SEARCH_STEPS]
            message = _other_search(a, b, self._count_alike)
            if not (searches and message and searches[-1] < len(theirs)):
                return None
            place, step = searches[-1], ours[searches[-1]]
        return self._tipped(a.now.k, step, place, _where(a.now.k, step), message)

    def _tipped(
        self, k: int, step: int | None, place: int | None, where: str, message: str
    ) -> Parting:
        before = max(self.gaps[:k], default=0.0)
        if before > self._noticeable:
            kind, cause = "rounding", f"Growing rounding tips a branch {where}."
            history = f"The gap between them had grown to {before:.0e}, {self._since()}"
        else:
            kind, cause = "branch", f"The runs take different branches {where}."
            history = f"Until then the gap between them is at most {max(before, EPS):.0e}."
            if self._first_difference in (None, k):
                history = "Until then they have the same bits."
        return Parting(kind, k, step, f"{cause} {message} {history}", place)

    def _growth(self, k: int, step: int | None) -> Parting:
        message = (
            f"Growing rounding parts the runs {_where(k, step)}. No test has gone another way, "
            f"but the gap between them has grown to {self.gaps[-1]:.0e}, {self._since()}"
        )
        return Parting("rounding", k, step, message)

    def _since(self) -> str:
        k = next(k for k, gap in enumerate(self.gaps) if gap)
        since = f"from {self.gaps[k]:.0e} at iteration {k}."
        if self._same_setting:
            return since
        return f"{since} The options differ, so what grew may have been more than rounding."

    def _search_step(self, a: Workings, b: Workings) -> int | None:
        """Return the step that sets x, if both traces have steps and number them alike."""
        if not (self._same_kind and a.now.steps and b.now.steps):
            return None
        return story.SEARCH_STEPS[self._traces[0].options["method"] == "davidon1975"]

    def _other_scalar(self, a: Workings, b: Workings) -> Parting | None:
        """Return the step whose scalar differs much, though all that went into it agrees."""
        if not self._same_kind:
            return None
        level = self._level
        for place, (step, other) in enumerate(zip(a.now.steps, b.now.steps, strict=False)):
            if step != other or step in story.SEARCH_STEPS:
                break
            ours, theirs = (story.values_at(work, place) for work in (a, b))
            for name in (n for n in steps.scalars_of(step) if n in ours and n in theirs):
                # The ratios of Steps 10 to 15 are sums of terms near 1, which may cancel.
                error = _relative(ours[name], theirs[name], 1.0 if step >= 10 else 0.0)
                if error > max(_half_the_digits(level), SUDDEN * level):
                    return _by_value(a.now.k, step, name, place)
                level = max(level, _relative(ours[name], theirs[name], 0.0))
        return None


def other_arrays(a: Trace, b: Trace) -> list[str]:
    """Return which of the bounds and the first H differ between two runs."""
    names = "bounds", "hess_inv0"
    return [name for name in names if not np.array_equal(getattr(a, name), getattr(b, name))]


def _by_value(k: int, step: int | None, what: str, place: int | None) -> Parting:
    message = (
        f"A value parts the runs {_where(k, step)}: {what} differs by far more than anything "
        "before it. That points to another formula, option or objective, unless cancellation has "
        "magnified a rounding error."
    )
    return Parting("value", k, step, message, place)


def _half_the_digits(level: float) -> float:
    """Return the gap at which about half of the digits that agreed at this level are lost."""
    return min(100.0 * math.sqrt(level), PARTED)


def _where(k: int, step: int | None) -> str:
    return f"in iteration {k}" + ("" if step is None else f", at Step {steps.label(step)}")


def _relative(a: float, b: float, least: float) -> float:
    if a == b or (math.isnan(a) and math.isnan(b)):
        return 0.0
    return abs(a - b) / max(abs(a), abs(b), least) if math.isfinite(a + b) else math.inf


def _other_search(a: Workings, b: Workings, count_alike: bool) -> str:
    """Say how two searches went different ways, if they did."""
    ours, theirs = ([trial.leg for trial in work.now.trials] for work in (a, b))
    if ours and theirs and len(ours) != len(theirs):
        return f"The number of trials is {len(ours)} in A, and {len(theirs)} in B."
    if ours and theirs and ours != theirs:
        return "The trials lie on different parts of the dog-leg."
    counts = [work.now.nfev - work.before.nfev for work in (a, b)]
    if count_alike and all(counts) and counts[0] != counts[1]:
        return f"The number of evaluations is {counts[0]} in A, and {counts[1]} in B."
    return ""


def _same_bits(a: Iteration, b: Iteration) -> bool:
    """Compare all that both records hold, but H, which the BLAS may have formed."""
    if (a.exact is None) != (b.exact is None):
        return False
    a, b = a.exact or a, b.exact or b
    optional = "nfev", "steps", "restarts", "scalars", "trials", "evaluations"
    lacking: dict[str, Any] = {
        name: None for name in optional if not (getattr(a, name) and getattr(b, name))
    }
    lacking |= {"h": None} | ({"rho": None} if math.isnan(a.rho) or math.isnan(b.rho) else {})
    return dataclasses.replace(a, **lacking) == dataclasses.replace(b, **lacking)
