"""Recording a run as it goes."""

from __future__ import annotations

import dataclasses
import math
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import build, inputs, matrices
from .._base.engine import DAVIDON_SCALARS, SCALARS, Array, Engine, Log
from .._base.options import Options
from .exact import ExactEngine, Record, converted, rounded
from .file import TraceWriter
from .reader import OnFile
from .records import RESTART_REASONS, Ending, Evaluation, Iteration, Trace, Trial

# Of a run whose file grows past this many bytes, the iterations stay on file alone.
KEPT_IN_MEMORY = 8 * 2**20
# The step that computes each scalar. The last two belong to options, and are never 0.
_COMPUTED_IN = dict(zip(SCALARS, (6, 10, 10, 10, 10, 11, 11, 11, 13, 15), strict=False))


class Recorder:
    """Builds a trace, and writes it as it grows if ``target`` is a path."""

    def __init__(
        self,
        engine: Engine,
        options: Options,
        hess_inv0: ArrayLike | None,
        target: object,
        with_h: bool,
    ) -> None:
        if not isinstance(target, int | np.bool_ | str | os.PathLike | None):
            raise TypeError(f"trace must be True, False or a file's path, not {target!r:.60}")
        self._options, self._with_h = options, with_h
        self._evaluations: list[Evaluation] = []
        self._exact = engine if isinstance(engine, ExactEngine) else None
        if self._exact:
            self._exact.on_answer = self._note_answer
        self._trace = Trace(
            x0=engine.x.copy(),
            options=options._asdict(),
            hess_inv0=None if hess_inv0 is None else inputs.real_array("hess_inv0", hess_inv0),
            build=build.describe(engine),
            bounds=None if engine.box is None else engine.box.T.copy(),
            arithmetic=self._exact.arithmetic if self._exact else "double",
        )
        is_path = isinstance(target, str | os.PathLike)
        self._writer = TraceWriter(target, self._trace) if is_path else None  # type: ignore[arg-type]

    def __enter__(self) -> Recorder:
        return self

    def __exit__(self, *error: Any) -> None:
        if self._writer:
            self._writer.close()

    def note(self, f: float, g: Array | None) -> None:
        """Keep one evaluation."""
        if not self._exact:
            self._evaluations.append(Evaluation(float(f), None if g is None else g.copy()))

    def _note_answer(self, f: Any, g: list[Any]) -> None:
        self._evaluations.append(Evaluation(f, np.array(g, object) if g else None))

    def _with_digits(self, record: Record) -> Record:
        return rounded(converted(record, self._exact.decimal)) if self._exact else record

    def __call__(self, engine: Engine) -> None:
        k, nfev, _, f, _ = engine.progress()
        log, h = engine.log(), None
        if self._with_h and k:
            form, stored = engine.stored_matrix()
            h = matrices.unpack(form, engine.x.size, stored)
        slopes = self._options.has_gradient
        iteration = Iteration(
            k=k,
            x=engine.x.copy(),
            f=f,
            g=engine.g.copy(),
            nfev=nfev,
            rho=log.rho,
            steps=tuple(step for step in log.steps if step > 0),
            restarts=tuple(RESTART_REASONS[-step] for step in log.steps if step < 0),
            scalars=_computed_scalars(log, self._options.method),
            trials=tuple(
                Trial(t.rho, t.f, t.slope if slopes else math.nan, t.leg) for t in log.trials
            ),
            evaluations=self._take_evaluations(),
            h=h,
        )
        if self._exact:
            own: dict[str, Any] = dict(zip("xfg", self._exact.iterate(), strict=True))
            own["h"] = None if h is None else self._exact.rows_of_h() or h
            iteration = self._with_digits(dataclasses.replace(iteration, **own))
        if self._writer:
            self._writer.add(iteration)
        if self._is_long():
            self._trace.iterations.clear()
        else:
            self._trace.iterations.append(iteration)

    def _is_long(self) -> bool:
        return bool(self._writer and self._writer.offsets[-1] > KEPT_IN_MEMORY)

    def finish(self, status: int, message: str, nit: int, nfev: int) -> Trace:
        """Record the ending, and return the trace."""
        ending = Ending(status, message, nit, nfev, self._take_evaluations())
        self._trace.ending = self._with_digits(ending)
        if self._writer:
            if self._is_long():
                path, offsets = self._writer.path, self._writer.offsets
                self._trace.iterations = OnFile(path, self._trace, offsets, len(offsets) - 1)  # type: ignore[assignment]
            self._writer.add(self._trace.ending)
        return self._trace

    def _take_evaluations(self) -> tuple[Evaluation, ...]:
        taken, self._evaluations = tuple(self._evaluations), []
        return taken


def _computed_scalars(log: Log, method: str) -> dict[str, float]:
    if method == "davidon1975":
        named = zip(DAVIDON_SCALARS.items(), log.scalars, strict=False)
        return {name: value for (name, step), value in named if step in log.steps}
    return {
        name: value
        for name, value in zip(SCALARS, log.scalars, strict=True)
        if (_COMPUTED_IN[name] in log.steps if name in _COMPUTED_IN else value != 0.0)
    }
