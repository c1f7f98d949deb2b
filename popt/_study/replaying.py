"""The values of each step, from a replay of the trace on the reference."""

from __future__ import annotations

import math
from typing import Any, Final

import numpy as np

from .._base import matrices
from .._base.engine import DONE, ITERATION, Reports
from .._loop.solve import prepare
from .._solvers.replay import engine_on_digits
from .._tracing.records import Evaluation, Iteration, Trace
from ..reference._stepper import ReferenceEngine
from .workings import LARGEST_H, Workings, by_place

# A replay in pure Python costs about n * n + 1000 units an iteration, and a few times as many
# in another arithmetic. This many take a few seconds.
BUDGET: Final = 2e7


class Replay:
    """The reference, fed with a trace's evaluations one iteration at a time."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        cost = (trace.x0.size**2 + 1000) * (1 if trace.arithmetic == "double" else 4)
        self._left = int(BUDGET // cost)
        self._evaluation = Evaluation(math.nan, None)
        try:
            self._engine: Any = self._prepared() if self._left else None
        except ValueError:  # The reference cannot run this size, arithmetic or set of options.
            self._left = 0

    def follows(self, work: Workings) -> bool:
        """Take the next iteration. If it has the trace's bits, fill in its values."""
        now, self._left = work.now, self._left - 1
        if not (self._left >= 0 and now.evaluations and self._advance(now)):
            self._left = 0
            return False
        engine = self._engine
        notes, n = engine.notes(), now.x.size
        work.values, work.replayed = by_place(notes), True
        if notes.trials and notes.trials[0].rho and not notes.trials[0].leg:
            work.slope = float(notes.trials[0].linear) / float(notes.trials[0].rho)
        if work.h is None and now.k and n <= LARGEST_H:
            form, stored = engine.stored_matrix()
            work.h = matrices.unpack(form, n, stored)
        return True

    def _advance(self, now: Iteration) -> bool:
        engine = self._engine
        task = engine.advance(0.0) if now.k else engine.start()
        for rounded, exact in zip(now.evaluations, (now.exact or now).evaluations, strict=True):
            if task in (ITERATION, DONE):
                return False
            self._evaluation = exact
            engine.g[:] = math.nan if rounded.g is None else rounded.g
            task = engine.advance(rounded.f)
        steps = tuple(step for step in engine.log().steps if step > 0)
        return task == ITERATION and steps == now.steps and np.array_equal(engine.x, now.x)

    def _prepared(self) -> Any:
        trace, given = self._trace, dict(self._trace.options)
        kind: Any = ReferenceEngine
        if trace.arithmetic != "double":
            kind = engine_on_digits(trace.arithmetic, lambda: self._evaluation)
        method, has_gradient = given.pop("method"), given.pop("has_gradient")
        given |= {"hess_inv0": trace.hess_inv0, "bounds": trace.bounds}
        x0, options, warm, box = prepare(trace.x0, method, "1982", has_gradient, given)
        return kind(x0, options, Reports.WITH_MATRIX, warm, box)
