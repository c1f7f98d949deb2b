"""The values of each step, from the iterates alone, for a trace that does not replay.

That is a port's trace, or one whose rules have since changed. The paper's formulas are applied
to the trace's own points, and a result is kept only if it agrees with what the trace records.
"""

from __future__ import annotations

import contextlib
import math
from typing import Any, Final

import numpy as np

from .._base.engine import Array
from .._base.options import CLASSICAL, Options, improves
from .._tracing.records import RESTART_REASONS, Trace
from ..reference._parts import update
from ..reference._parts.records import Notes, Pair, Restart, Secant
from .workings import LARGEST_H, Workings, by_place

# Values agree if they do to this relative error, which allows for a port's rounding.
_AGREEMENT: Final = 1e-4


class Recomputation:
    """Follows one trace from its start."""

    def __init__(self, trace: Trace) -> None:
        known = {name: trace.options[name] for name in Options._fields if name in trace.options}
        self._options, self._first_h = Options(**known), trace.hess_inv0
        self._applies = trace.x0.size <= LARGEST_H and self._options.method != "davidon1975"
        self._is_1982 = not (improves(self._options) or self._options.cubic_correction)
        self._last_restart = 0

    def fill(self, work: Workings, last: Workings) -> None:
        """Give an iteration what follows from the one before."""
        if not self._applies:
            return
        if work.steps:
            self._follow_steps(work, last)
        elif self._is_1982:
            self._infer_steps(work, last)

    def _follow_steps(self, work: Workings, last: Workings) -> None:
        """Keep the values of the recorded steps, as far as the recorded scalars confirm them."""
        notes, h = Notes([2, 3]), last.h
        if 6 in work.steps or 18 in work.steps:
            h = None
            with contextlib.suppress(Restart):
                h = self._updated(work, last, notes)
            ours = [step for step in notes.steps if step > 0]
            recorded = work.now.scalars
            agree = {
                name: _agree(value, recorded[name], 0.0 if name == "tau" else 1.0)
                for name, value in notes.scalars.items()
                if name in recorded
            }
            if work.steps[: len(ours)] == tuple(ours) and all(agree.values()):
                work.values = by_place(notes)
            else:
                h = None
                if agree.get("tau") and work.steps[2:3] == (6,):
                    work.values = {2: by_place(notes)[2]}
        if 4 in work.steps:
            h = np.eye(work.now.x.size)
        elif work.now.k == 1:
            h = self._first_h
        if work.h is None and self._is_1982 and h is not None and self._gives_step(h, work):
            work.h = h

    def _infer_steps(self, work: Workings, last: Workings) -> None:
        """Find the steps that lead to the trace's next point, if the paper's do."""
        n, done, g = work.now.x.size, work.before.k, work.before.g
        notes, cause, h = Notes([2, 3]), 0, None
        if done == 0:
            cause, h = (1, None) if self._first_h is None else (0, self._first_h)
        elif np.array_equal(last.now.x, last.before.x):
            cause = 21
        elif 0 < self._options.restart_period <= (done - self._last_restart) // n:
            cause = 3
        else:
            try:
                h = self._updated(work, last, notes)
                notes.steps += [17 if 16 in notes.steps else 5, 20]
                cosine = self._options.min_cosine
                if h is not None and not update.descends((-h @ g).tolist(), g.tolist(), cosine):
                    cause = 20
            except Restart as restart:
                cause = restart.cause
        if cause:
            notes.steps += [4, 5, 20]
            h, self._last_restart = np.eye(n), done
        elif done == 0:
            notes.steps += [5, 20]
        if h is not None and self._gives_step(h, work):
            work.steps, work.values = (*notes.steps, 21, 22), by_place(notes)
            work.restarts = (RESTART_REASONS[cause],) if cause else ()
            work.h = h if work.h is None else work.h
            for place, step in enumerate(work.steps):
                if step == 22:  # Its scalars are the last of each, as a trace's would be.
                    work.values[place] = dict(notes.scalars)

    def _updated(self, work: Workings, last: Workings, notes: Notes) -> Array | None:
        """Return H after Steps 6 to 19, or None if the H before them is not known."""
        options, scalars, h = self._options, work.now.scalars, last.h
        if h is None:
            return None
        d, g1 = last.now.x - last.before.x, last.before.g
        y = scalars.get("y_scale", 1.0) * (last.now.g - g1)
        dogleg = options.search == "dogleg"
        if dogleg and not y @ d > 0.0:
            return h
        # Gd = -rho g1 holds only for the port's own H. With ours it would let errors grow.
        gd = np.linalg.solve(h, d)
        secant = Secant(*(vector.tolist() for vector in (d, y, h @ y, gd)))
        pairs = [Pair((h @ g1).tolist(), g1.tolist())]
        if 17 in last.steps and 4 not in last.steps and "u" in (carried := last.last(16)):
            pairs.insert(0, Pair(carried["u"].tolist(), carried["z"].tolist()))
        scale = scalars.get("h_scale", 1.0)
        if dogleg and not work.steps and np.array_equal(h, np.eye(d.size)):
            scale = update.balancing_factor(secant)
        secant, pairs = update.resized(secant, pairs, scale)
        if options.method in CLASSICAL:
            return scale * h + _classical_change(options.method, secant, notes)  # type: ignore[no-any-return]
        m = 5 if options.method == "davidon" else update.row_of_phi(options)
        terms = update.without_projections(secant, pairs, m, notes).h_terms
        return scale * h + sum(weight * np.outer(vector, vector) for weight, vector in terms)

    def _gives_step(self, h: Array, work: Workings) -> bool:
        """Tell whether the step was along -Hg or, on a dog-leg, in its plane with g."""
        g, d = work.before.g, work.now.x - work.before.x
        basis = np.array([h @ g, g] if self._options.search == "dogleg" else [h @ g]).T
        basis = basis / np.linalg.norm(basis, axis=0)
        if not (np.isfinite(basis).all() and np.isfinite(d).all()):
            return False
        aside = d - basis @ np.linalg.lstsq(basis, d, rcond=None)[0]
        rounding = 1e-14 * math.hypot(*work.now.x)
        return math.hypot(*aside) <= _AGREEMENT * math.hypot(*d) + rounding


def _agree(ours: float, recorded: float, least: float) -> bool:
    return abs(ours - recorded) <= _AGREEMENT * max(abs(recorded), least)


def _classical_change(method: str, secant: Secant, notes: Notes) -> Any:
    """Return the change in H: DFP's, plus a share of the term that makes it BFGS's."""
    a, b, _ = update.curvatures(secant, notes)
    d, hy = np.array(secant.d), np.array(secant.hy)
    share = {"dfp": 0.0, "bfgs": 1.0, "hoshino": b / (a + b)}[method]
    gap = d / b - hy / a
    return np.outer(d, d) / b - np.outer(hy, hy) / a + share * a * np.outer(gap, gap)
