"""A run that waits for its caller, and that state as plain arrays."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base import inputs, matrices
from .._base.bounds import as_box
from .._base.engine import DONE, Array, Engine, Reports, WarmStart
from .._base.options import Options, for_bounds, integer, real
from .._fortran.engine import FortranEngine
from .._fortran.state import state_of
from .._loop.lookahead import Lookahead
from .._loop.result import Result, build_result
from ..reference._stepper import LARGEST_N
from .engines import default_engine

# The arrays of a run that is kept as its history, and of the points that are out or back.
HISTORY = ("x0", "box", "warm_matrix", "warm_diagonal", "told", "iterate")
BATCH = ("out", "ready_x", "ready_f")


class PausedRun:
    """An engine, the points that have been handed ``out``, and the values that are ``ahead``.

    The reference's state cannot be written down, so a run on it keeps its ``history``: how it
    began, and all that it has been ``told``.
    """

    def __init__(self, engine: Engine, options: Options, history: dict[str, Array] | None) -> None:
        self.engine, self.options, self.history = engine, options, history
        self.ahead = Lookahead(engine, options)
        self.told: list[list[float]] = []
        self.out: Array | None = None
        self.done = engine.progress().exit_code != 0

    @classmethod
    def started(
        cls, x0: Array, options: Options, warm: WarmStart | None, box: Array | None
    ) -> PausedRun:
        """Return a run that waits for its first value."""
        engine = default_engine()(x0.copy(), options, Reports.NONE, warm, box)
        history = {"x0": x0} if box is None else {"x0": x0, "box": box}
        if warm is not None:
            history["warm_matrix"], history["warm_diagonal"] = warm
        run = cls(engine, options, None if isinstance(engine, FortranEngine) else history)
        run.done = engine.start() == DONE
        return run

    def tell(self, points: Array, values: list[float]) -> None:
        """Take these values, and go as far as they allow. Any gradient is in ``engine.g``."""
        ahead, self.out = self.ahead, None
        ahead.keep(points, values)
        while not self.done and ahead.is_ready():
            self._advance(ahead.take())
        self.done = self.done or ahead.runs_out()

    def _advance(self, f: float) -> None:
        if self.history is not None:
            self.told.append([f, *self.engine.g.tolist()] if self.options.has_gradient else [f])
        self.done = self.engine.advance(f) == DONE

    def result(self) -> Result:
        """Return the result so far, and leave the run as it is."""
        fork = self.ahead.fork()
        if not fork.progress().exit_code:
            fork.stop()
        return build_result(self.ahead.counted(fork), self.options)

    def state(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the fields of a saved run's header, and its arrays."""
        engine, ahead = self.engine, self.ahead
        fields: dict[str, Any] = {"spare": ahead.spare, "levels": ahead.levels}
        if isinstance(engine, FortranEngine):
            fields |= {"warm": engine.warm, "bounded": engine.box is not None}
            arrays = state_of(engine)
        else:
            told = np.reshape(self.told, (-1, 1 + engine.x.size * self.options.has_gradient))
            arrays = {"x": engine.x, "told": told, "iterate": self.result().x}
            arrays |= self.history or {}
        if self.out is not None:
            arrays["out"] = self.out
        if ahead.ready:
            arrays["ready_x"] = np.array([np.frombuffer(point) for point in ahead.ready])
            arrays["ready_f"] = np.array(list(ahead.ready.values()))
        return fields, arrays

    @classmethod
    def replayed(cls, state: Mapping[str, Any], options: Options) -> PausedRun:
        """Return the run of a saved history, on whichever engine is installed."""
        n = state["x"].size
        x0, warm, box = inputs.as_point(_shaped(state, "x0", n)), None, None
        if n > LARGEST_N:
            raise ValueError(f"it is a history of more than {LARGEST_N} variables")
        if "box" in state:
            options, box = for_bounds(options), as_box(_shaped(state, "box", 2, n).T, n)
        if box is not None and (np.clip(x0, *box) != x0).any():
            raise ValueError("its start is outside its bounds")
        if "warm_matrix" in state:
            size = matrices.warm_start(options.method, n, np.eye(n)).stored.size
            warm = WarmStart(
                _shaped(state, "warm_matrix", size), _shaped(state, "warm_diagonal", n)
            )
        run = cls.started(x0, options, warm, box)
        for row in _shaped(state, "told", None, 1 + n * options.has_gradient):
            if run.done:
                raise ValueError("its values go on after the end of the run")
            if options.has_gradient:
                run.engine.g[:] = row[1:]
            run.tell(run.engine.x[None], [row.item(0)])
        if not np.array_equal(run.engine.x, state["x"], equal_nan=True):
            raise ValueError("its values do not lead to the point that it waits at")
        return run

    def restore_batch(self, fields: Mapping[str, Any], state: Mapping[str, Any]) -> None:
        """Take up the points that were out, and the values that were back but not yet used."""
        ahead, x = self.ahead, self.engine.x
        if "ready_x" in state:
            points = _shaped(state, "ready_x", None, x.size)
            ahead.keep(points, _shaped(state, "ready_f", len(points)).tolist())
        ahead.spare = integer("spare", fields.get("spare", 0), ahead.spare)
        ahead.levels = [real("a level", f, -math.inf, math.inf) for f in fields.get("levels", ())]
        if "out" in state:
            self.out = out = _shaped(state, "out", None, x.size)
            box = self.engine.box
            if out[:1].tobytes() != x.tobytes() or (self.options.has_gradient and len(out) > 1):
                raise ValueError("the points that are out are not those that it waits for")
            if box is not None and ((out < box[0]) | (out > box[1])).any():
                raise ValueError("a point that is out lies outside its bounds")
        self.done = self.done or ahead.runs_out()


def _shaped(state: Mapping[str, Any], name: str, *shape: int | None) -> Array:
    """Return a copy of a stored array, if it has this shape. None allows any length."""
    array = state[name]
    fits = array.ndim == len(shape) and all(
        size in (None, found) for size, found in zip(shape, array.shape, strict=True)
    )
    if not fits or array.dtype.kind != "f":
        raise ValueError(f"its array {name!r} has the wrong size or type")
    return np.array(array, np.float64)
