"""The Fortran core behind the engine interface."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Mapping
from typing import Any, Final

import numpy as np

from .._base.engine import SCALARS, Array, Attempt, Findings, Log, Progress, Reports, WarmStart
from .._base.options import EPS, Options
from .layout import (
    BEFORE_BOUNDS,
    INTEGERS,
    METHOD_CODES,
    REALS,
    Integer,
    Real,
    matrix_size,
    option_arrays,
    work_size,
)
from .loader import core, describe_core

# Beyond this an index into the work array could overflow 32 bits.
LARGEST_N: Final = 45_000

_START, _RESUME, _STOP = 0, 1, -1


def require_memory(n: int, size: int) -> None:
    """Refuse a work array that cannot be had."""
    if n > 1000:
        needs = f"x0 has {n} elements, so the matrix needs {8e-9 * size:.1f} GB"
        advice = "A limited-memory method such as L-BFGS suits this size."
        if n > LARGEST_N:
            raise ValueError(f"{needs}; popt takes at most {LARGEST_N} variables. {advice}")
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        if 8 * size > memory:
            raise MemoryError(f"{needs}, and this machine has {1e-9 * memory:.1f} GB. {advice}")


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
        n = x0.size
        self.warm, bounded = warm is not None, box is not None
        self.box: Array | None = None
        require_memory(n, work_size(options, n, self.warm, bounded))
        self.w = np.zeros(work_size(options, n, self.warm, bounded))
        self.iw = np.zeros(INTEGERS, np.intc)
        self.x, self.g = x0, np.zeros(n)
        self._matrix_size = size = matrix_size(options.method, n)
        if warm is not None:
            self.w[:size], self.w[size : size + n] = warm
        if box is not None:
            self.box = self.w[size + BEFORE_BOUNDS * n :][: 2 * n].reshape(2, n)
            self.box[:] = box
        iopt, ropt = option_arrays(options, reports, self.warm, bounded)
        self._arguments = METHOD_CODES[options.method], x0, self.g, iopt, ropt, self.iw, self.w
        self._step = core().step
        # A partial is the cheapest call there is, and this one is made at each evaluation.
        self.advance: Callable[[float], int] = functools.partial(
            self._step, *self._arguments, _RESUME
        )

    def start(self) -> int:
        return int(self._step(*self._arguments, _START, 0.0))

    def describe(self) -> dict[str, str]:
        return describe_core()

    def stop(self) -> None:
        self._step(*self._arguments, _STOP, 0.0)

    def run_compiled(self, task: int, address: int, user_data: int) -> int:
        """Answer requests from a compiled objective for a while, without the GIL."""
        return int(core().run_compiled(*self._arguments, task, address, user_data))

    def state(self) -> dict[str, Any]:
        """Return the arrays that `restore` needs."""
        return {"x": self.x, "g": self.g, "iw": self.iw, "w": self.w}

    @classmethod
    def restored(
        cls, state: Mapping[str, Any], options: Options, warm: bool, bounded: bool
    ) -> FortranEngine:
        """Return the engine of a saved state, if the Fortran can safely index with it."""
        nothing = WarmStart(np.zeros(1), np.zeros(1)) if warm else None
        self = cls(
            np.zeros(state["x"].size),
            options,
            Reports.NONE,
            nothing,
            np.zeros((2, 1)) if bounded else None,
        )
        for name, array in self.state().items():
            saved = state[name]
            if saved.shape != array.shape or saved.dtype.kind != array.dtype.kind:
                raise ValueError(f"its array {name!r} has the wrong size or type")
            array[:] = saved
        limits = {
            Integer.NTRIAL: 30,
            Integer.NTRY: 31,
            Integer.STEPS: 59,
            Integer.VAR: self.x.size + 1,
        }
        if not all(0 <= self.iw[place] <= limit for place, limit in limits.items()):
            raise ValueError("its counters are out of range")
        return self

    def progress(self) -> Progress:
        k, nfev, gradients, exit_code = self.iw[:4].tolist()
        return Progress(k, nfev, gradients, self.w.item(Real.FX - REALS), exit_code)

    def findings(self) -> Findings:
        f, eta, gain, level = self.w[-REALS:][[Real.FX, Real.ETA, Real.GAIN, Real.NOISE]].tolist()
        noise = max(eta * abs(f), level) if level or eta > EPS else 0.0
        return Findings(self.iw.item(Integer.SHAPE), self.iw.item(Integer.NPROBE), gain, noise)

    def log(self) -> Log:
        integers, reals = self.iw.tolist(), self.w[-REALS:].tolist()
        rows = (reals[Real.TRIALS + 5 * i :][:5] for i in range(integers[Integer.NTRIAL]))
        return Log(
            steps=integers[Integer.STEPS + 1 :][: integers[Integer.STEPS]],
            scalars=reals[Real.SCALAR :][: len(SCALARS)],
            trials=[
                Attempt(rho, linear, f, slope, int(leg)) for rho, linear, f, slope, leg in rows
            ],
            rho=reals[Real.RHO],
        )

    def stored_matrix(self) -> Array:
        return self.w[: self._matrix_size]
