"""What watches a run between iterations: callbacks, the progress display and the trace."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _build, _inputs, _matrices
from ._engine import SCALARS, Array, Engine, Log
from ._fortran import FortranEngine
from ._options import Options
from ._result import Intermediate, Result
from ._trace_file import TraceWriter
from ._trace_records import RESTART_REASONS, Ending, Evaluation, Iteration, Trace, Trial

Observer: TypeAlias = Callable[[Engine], None]

# The step that computes each scalar. The last two belong to options, and are never 0.
_COMPUTED_IN = dict(zip(SCALARS, (6, 10, 10, 10, 10, 11, 11, 11, 13, 15), strict=False))


def as_observer(callback: Callable[..., object]) -> Observer:
    """Adapt either of SciPy's forms of callback. The start is not an iteration."""
    takes_result = _inputs.takes_result(callback)

    def observe(engine: Engine) -> None:
        k, nfev, _, f, _ = engine.progress()
        if k and takes_result:
            callback(intermediate_result=Intermediate(engine.x.copy(), f, engine.g.copy(), k, nfev))
        elif k:
            callback(engine.x.copy())

    return observe


class ProgressPrinter:
    """Prints the first iterations, and then about one line a second."""

    def __init__(self) -> None:
        self._due = 0.0

    def __call__(self, engine: Engine) -> None:
        k, nfev, _, f, _ = engine.progress()
        if k == 0:
            print(f"{'iteration':>9} {'nfev':>8} {'F':>22} {'max |g|':>10}")
        if k <= 5 or time.monotonic() >= self._due:
            self._line(k, nfev, f, engine.g)
            self._due = time.monotonic() + 1.0

    def finish(self, result: Result) -> None:
        """Print the last point and the verdict."""
        self._line(result.nit, result.nfev, result.fun, result.jac)
        print(result.message)

    @staticmethod
    def _line(k: int, nfev: int, f: float, g: Array) -> None:
        print(f"{k:9} {nfev:8} {f:22.14e} {np.abs(g).max():10.2e}", flush=True)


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
        self._trace = Trace(
            x0=engine.x.copy(),
            options=options._asdict(),
            hess_inv0=None if hess_inv0 is None else _inputs.real_array("hess_inv0", hess_inv0),
            build=_build.describe(compiled=isinstance(engine, FortranEngine)),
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
        self._evaluations.append(Evaluation(float(f), None if g is None else g.copy()))

    def __call__(self, engine: Engine) -> None:
        k, nfev, _, f, _ = engine.progress()
        log, method = engine.log(), self._options.method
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
            scalars=_computed_scalars(log),
            trials=tuple(
                Trial(t.rho, t.f, t.slope if slopes else math.nan, t.leg) for t in log.trials
            ),
            evaluations=self._take_evaluations(),
            h=_matrices.unpack(method, engine.x.size, engine.stored_matrix())
            if self._with_h and k
            else None,
        )
        self._trace.iterations.append(iteration)
        if self._writer:
            self._writer.add(iteration)

    def finish(self, result: Result) -> Trace:
        """Record the ending, and return the trace."""
        self._trace.ending = Ending(
            result.status, result.message, result.nit, result.nfev, self._take_evaluations()
        )
        if self._writer:
            self._writer.add(self._trace.ending)
        return self._trace

    def _take_evaluations(self) -> tuple[Evaluation, ...]:
        taken, self._evaluations = tuple(self._evaluations), []
        return taken


def _computed_scalars(log: Log) -> dict[str, float]:
    return {
        name: value
        for name, value in zip(SCALARS, log.scalars, strict=True)
        if (_COMPUTED_IN[name] in log.steps if name in _COMPUTED_IN else value != 0.0)
    }
