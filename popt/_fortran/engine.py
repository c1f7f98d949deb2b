"""The Fortran core behind the engine interface."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import inputs
from .._base.engine import SCALARS, Array, Attempt, Findings, Log, Progress, Reports, WarmStart
from .._base.options import EPS, Options, room_for_terms
from . import layout
from .layout import REALS
from .loader import core, describe_core
from .memory import require_memory
from .places import Column, Integer, Real

_START, _RESUME, _STOP = 0, 1, -1
_FINDINGS = Integer.SHAPE, Integer.DIRECTIONS, Integer.DIFFERENCED


class FortranEngine:
    """Owns the arrays of one run. ``x``, ``g``, ``iw`` and ``w`` are its whole state."""

    def __init__(
        self,
        x0: Array,
        options: Options,
        reports: Reports,
        warm: WarmStart | None,
        box: Array | None = None,
    ) -> None:
        n, bounded = x0.size, box is not None
        self.options, self.warm, self.room = options, warm is not None, room_for_terms(options, n)
        self._matrix_end = layout.matrix_size(options.method, n)
        self._vectors = vectors = self._matrix_end + layout.list_size(n, self.room)
        size = vectors + layout.vector_count(options, n, self.warm, bounded) * n + REALS
        if n > 1000:
            require_memory(n, size)
        # The system lends these pages only as they are used, and terms leave the matrix unused.
        self.w, self.iw = np.zeros(size), np.zeros(layout.INTEGERS, np.intc)
        self.x, self.g = x0, np.zeros(n)
        if warm is not None:
            self.w[: self._matrix_end], self.w[vectors : vectors + n] = warm
        self.box: Array | None = None
        if box is not None:
            self.box = self.w[vectors + Column.LOWER * n :][: 2 * n].reshape(2, n)
            self.box[:] = box
        iopt, ropt = layout.option_arrays(options, reports, self.warm, bounded, self.room)
        method = layout.METHOD_CODES[options.method]
        self._arguments = method, x0, self.g, iopt, ropt, self.iw, self.w
        self._step = core().step
        # A partial is the cheapest call there is, and this one is made at each evaluation.
        self.advance: Callable[[float], int] = functools.partial(
            self._step, *self._arguments, _RESUME
        )

    def start(self) -> int:
        return int(self._step(*self._arguments, _START, 0.0))

    def describe(self) -> dict[str, str]:
        return describe_core()

    def forker(self) -> Callable[[], FortranEngine]:
        return lambda: self.resumed(
            self.options, self.warm, self.box is not None,
            self.x, self.g, self.iw, self.stored_matrix()[1], self.after_matrix(),
        )  # fmt: skip

    @classmethod
    def resumed(
        cls,
        options: Options,
        warm: bool,
        bounded: bool,
        x: Array,
        g: Array,
        iw: NDArray[np.intc],
        matrix: Array,
        after_matrix: Array,
    ) -> FortranEngine:
        """Return an engine that goes on from copies of these arrays. They are not checked."""
        blank = WarmStart(np.zeros(1), np.zeros(1)) if warm else None
        box = np.zeros((2, 1)) if bounded else None
        engine = cls(np.array(x, float), options, Reports.NONE, blank, box)
        engine.g[:], engine.iw[:], engine.after_matrix()[:] = g, iw, after_matrix
        engine.stored_matrix()[1][:] = matrix
        return engine

    def stop(self) -> None:
        self._step(*self._arguments, _STOP, 0.0)

    def run_compiled(
        self, task: int, address: int, user_data: int, faults: NDArray[np.intc]
    ) -> int:
        """Answer requests from a compiled objective for a while, without the GIL."""
        return int(core().run_compiled(*self._arguments, task, address, user_data, faults))

    def run_python(self, task: int, fun: Any, jac: Any) -> tuple[int, int]:
        """Answer requests from a Python objective for a while."""
        task, skipped = core().run_python(*self._arguments, task, fun, jac, inputs)
        return task, skipped

    def progress(self) -> Progress:
        k, nfev, gradients, exit_code = self.iw[:4].tolist()
        return Progress(k, nfev, gradients, self.w.item(Real.FX - REALS), exit_code)

    def findings(self) -> Findings:
        places = Real.FX, Real.ETA, Real.GAIN, Real.NOISE_LEVEL, Real.FAR_NOISE
        f, eta, gain, level, far_noise = (self.w.item(i - REALS) for i in places)
        noise = max(eta * abs(f), level) if level or eta > EPS else 0.0
        shape, directions, differenced = map(self.iw.item, _FINDINGS)
        return Findings(shape, directions, gain, noise, bool(differenced), far_noise)

    def log(self) -> Log:
        integers, reals = self.iw.tolist(), self.w[-REALS:].tolist()
        legs = layout.unpacked(integers[Integer.LEGS :], integers[Integer.NTRIAL])
        rows = (reals[Real.TRIALS + 4 * i :][:4] for i in range(len(legs)))
        return Log(
            steps=layout.unpacked(integers[Integer.STEPS :], integers[Integer.NSTEPS]),
            scalars=reals[Real.TAU :][: len(SCALARS)],
            trials=[Attempt._make((*row, leg)) for row, leg in zip(rows, legs, strict=True)],
            rho=reals[Real.RHO],
        )

    def stored_matrix(self) -> tuple[str, Array]:
        if self.room and self.w.item(Real.LISTED - REALS):
            n, count = self.x.size, int(self.w.item(Real.N_TERMS - REALS))
            return "terms", self.w[self._matrix_end :][: n + (n + 1) * count]
        return self.options.method, self.w[: self._matrix_end]

    def after_matrix(self) -> Array:
        """Return the vectors and the scalars."""
        return self.w[self._vectors :]
