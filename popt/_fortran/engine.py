"""The Fortran core behind the engine interface."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Mapping
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from .._base.engine import SCALARS, Array, Attempt, Log, Progress, Reports, WarmStart
from .._base.options import DIFFERENCES, SEARCHES, Options
from .loader import core, describe_core

# Beyond this an index into the work array could overflow 32 bits.
LARGEST_N: Final = 45_000

# The layout of fortran/stepper.f, counted from 0.
METHOD_CODES: Final = {
    "popt49": 49, "popt50": 50, "product": 1, "davidon": 2, "dfp": 3, "bfgs": 4, "hoshino": 5,
}  # fmt: skip
_VECTORS, _REALS, _INTEGERS = 15, 240, 100
_FX, _RHO, _SCALARS, _TRIALS = 0, 1, 70, 90
_NTRIAL, _COORDINATE, _STEPS = 4, 21, 40
_START, _RESUME, _STOP = 0, 1, -1


def matrix_size(method: str, n: int) -> int:
    """Return how many numbers the method's matrix takes."""
    return n * n if method == "product" else n * (n + 1) // 2


def work_size(method: str, n: int) -> int:
    """Return the length of the work array, or refuse a size that cannot be had."""
    size = matrix_size(method, n) + _VECTORS * n + _REALS
    if n > 1000:
        needs = f"x0 has {n} elements, so the matrix needs {8e-9 * size:.1f} GB"
        advice = "A limited-memory method such as L-BFGS suits this size."
        if n > LARGEST_N:
            raise ValueError(f"{needs}; popt takes at most {LARGEST_N} variables. {advice}")
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        if 8 * size > memory:
            raise MemoryError(f"{needs}, and this machine has {1e-9 * memory:.1f} GB. {advice}")
    return size


def option_arrays(o: Options, reports: int, warm: bool) -> tuple[NDArray[np.intc], Array]:
    """Return IOPT and ROPT, as fortran/options.f lists them."""
    integers = (
        o.m, o.maxiter, o.maxfev, o.has_gradient, DIFFERENCES.index(o.differences) + 1,
        SEARCHES.index(o.search) + 1, o.relative, o.scaling, o.cubic_correction, o.safeguards,
        o.one_pass, o.restart_period, o.f_lower is not None, warm, int(reports), 0, 0, 0, 0, 0,
    )  # fmt: skip
    f_lower = 0.0 if o.f_lower is None else o.f_lower
    reals = (o.gtol, o.xtol, o.ftol, f_lower, o.min_cosine, o.f_precision, 0.0, 0.0, 0.0, 0.0)
    return np.array(integers, np.intc), np.array(reals)


class FortranEngine:
    """Owns the arrays of one run. ``x``, ``g``, ``iw`` and ``w`` are its whole state."""

    def __init__(
        self, x0: Array, options: Options, reports: Reports, warm: WarmStart | None
    ) -> None:
        n = x0.size
        self.w = np.zeros(work_size(options.method, n))
        self.iw = np.zeros(_INTEGERS, np.intc)
        self.x, self.g = x0, np.zeros(n)
        self._matrix_size = size = matrix_size(options.method, n)
        if warm is not None:
            self.w[:size], self.w[size : size + n] = warm
        iopt, ropt = option_arrays(options, reports, warm is not None)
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

    def restore(self, state: Mapping[str, Any]) -> None:
        """Take over a saved state, if the Fortran can safely index with it."""
        for name, array in self.state().items():
            saved = state[name]
            if saved.shape != array.shape or saved.dtype.kind != array.dtype.kind:
                raise ValueError(f"its array {name!r} has the wrong size or type")
            array[:] = saved
        limits = {_NTRIAL: 30, _STEPS: 49, _COORDINATE: self.x.size + 1}
        if not all(0 <= self.iw[place] <= limit for place, limit in limits.items()):
            raise ValueError("its counters are out of range")

    def progress(self) -> Progress:
        k, nfev, gradients, exit_code = self.iw[:4].tolist()
        return Progress(k, nfev, gradients, self.w.item(_FX - _REALS), exit_code)

    def log(self) -> Log:
        integers, reals = self.iw.tolist(), self.w[-_REALS:].tolist()
        rows = (reals[_TRIALS + 5 * i :][:5] for i in range(integers[_NTRIAL]))
        return Log(
            steps=integers[_STEPS + 1 :][: integers[_STEPS]],
            scalars=reals[_SCALARS:][: len(SCALARS)],
            trials=[
                Attempt(rho, linear, f, slope, int(leg)) for rho, linear, f, slope, leg in rows
            ],
            rho=reals[_RHO],
        )

    def stored_matrix(self) -> Array:
        return self.w[: self._matrix_size]
