"""What watches a run between iterations: callbacks and the progress display."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from .._base import inputs
from .._base.engine import Array, Engine
from .fields import for_scipy
from .result import Intermediate, Result

Observer: TypeAlias = Callable[[Engine], None]


def as_observer(callback: Callable[..., object]) -> Observer:
    """Adapt either of SciPy's forms of callback. The start is not an iteration."""
    takes_result = inputs.takes_result(callback)

    def observe(engine: Engine) -> None:
        k, nfev, _, f, _ = engine.progress()
        if k and takes_result:
            state = for_scipy(Intermediate)(engine.x.copy(), f, engine.g.copy(), k, nfev)
            callback(intermediate_result=state)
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
