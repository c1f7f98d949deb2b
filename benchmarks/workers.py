"""How much sooner 16 workers finish, on 16 variables and an F that waits.

python benchmarks/workers.py [--pool threads|processes|dask] [--wait SECONDS]

Each F sleeps, as if it ran a simulation elsewhere, so two processors are enough. The targets are
5 times the speed of a serial run, and less time than L-BFGS-B with the same workers to reach the
F at which L-BFGS-B stops. With --wait 0 nothing is timed: the clock counts rounds of up to 16
evaluations, which is the limit of a long wait and is the same on a busy machine.
"""

from __future__ import annotations

import argparse
import contextlib
import math
import statistics
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.optimize
from numpy.typing import NDArray

import popt

Array = NDArray[np.float64]
N = WORKERS = 16
RANDOM = np.random.default_rng(16)
ROTATION = np.linalg.qr(RANDOM.normal(size=(N, N)))[0]
FEATURES = RANDOM.normal(size=(200, N)) @ (np.eye(N) + 0.3)
LABELS = np.sign(FEATURES @ RANDOM.normal(size=N) + 3 * RANDOM.logistic(size=200))
COUNTS = RANDOM.poisson(np.exp(1 + FEATURES @ RANDOM.normal(size=N) / 15))
TIMES = np.linspace(0, 1, 60)
FORCING = np.cos(np.pi * np.outer(TIMES, np.arange(N)))


def quadratic(x: Array) -> float:
    return float(np.logspace(0, 3, N) @ (ROTATION @ (x - 1)) ** 2)


def logit(x: Array) -> float:
    return float(np.logaddexp(0, -LABELS * (FEATURES @ x)).sum())


def poisson(x: Array) -> float:
    return float(np.sum(np.exp(np.minimum(1 + FEATURES @ x, 50)) - COUNTS * (FEATURES @ x)))


def pendulum(x: Array) -> float:
    """Return the cost of a forcing that is to make a pendulum follow a path."""
    angle = speed = cost = 0.0
    for t, force in zip(TIMES, FORCING @ x, strict=True):
        speed += (10 * force - 20 * math.sin(angle) - speed) / 60
        angle += speed / 60
        cost += (angle - t * math.sin(7 * t)) ** 2
    return cost + 1e-2 * float(x @ x)


PROBLEMS: dict[str, tuple[Callable[[Array], float], Array]] = {
    "quadratic": (quadratic, np.zeros(N)),
    "Rosenbrock": (scipy.optimize.rosen, np.tile([-1.2, 1.0], N // 2)),
    "logit": (logit, np.zeros(N)),
    "Poisson": (poisson, np.zeros(N)),
    "pendulum": (pendulum, np.zeros(N)),
}


@dataclass
class Waiting:
    """An objective that takes this many seconds."""

    fun: Callable[[Array], float]
    wait: float

    def __call__(self, x: Array) -> float:
        time.sleep(self.wait)
        return self.fun(x)


class Watch:
    """Times one run, and notes F after each iteration. With no wait it counts rounds."""

    def __init__(self, objective: Waiting, pool_map: Callable[..., Iterable[Any]]) -> None:
        self.objective, self._map = objective, pool_map
        self.history: list[tuple[float, float]] = []
        self._began, self._rounds = time.perf_counter(), 0

    def now(self) -> float:
        return time.perf_counter() - self._began if self.objective.wait else self._rounds

    def count(self, x: Array) -> float:
        self._rounds += 1
        return self.objective.fun(x)

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
        items, before = list(items), self._rounds
        outcomes = list((self._map if self.objective.wait else map)(function, items))
        self._rounds = before + math.ceil(len(items) / WORKERS)
        return outcomes

    def run(self, minimize: Callable[..., Any], x0: Array, parallel: bool, **more: Any) -> Any:
        def note(intermediate_result: Any) -> None:
            self.history.append((self.now(), intermediate_result.fun))

        fun = self.objective if self.objective.wait else self.count
        options = {"workers": self.map} if parallel else {}
        result = minimize(fun, x0, callback=note, options=options, **more)
        self.total = self.now()
        return result

    def reached(self, level: float) -> float:
        return next((when for when, f in self.history if f <= level), math.inf)


@contextlib.contextmanager
def pool(kind: str) -> Iterator[Callable[..., Iterable[Any]]]:
    if kind == "dask":
        from dask.distributed import Client

        with Client(
            n_workers=2,
            threads_per_worker=WORKERS // 2,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
        ) as client:
            yield client.get_executor().map
    else:
        with (ThreadPoolExecutor if kind == "threads" else ProcessPoolExecutor)(WORKERS) as chosen:
            list(chosen.map(time.sleep, [0.1] * WORKERS))
            yield chosen.map


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pool", choices=("threads", "processes", "dask"), default="threads")
    parser.add_argument("--wait", type=float, default=0.05, help="seconds for each F (0.05)")
    arguments = parser.parse_args()
    names = "serial", "workers", "speed-up", "unused", "to reach", "L-BFGS-B", "ratio", "to stop"
    print(f"{'':11}", *(f"{name:>9}" for name in names))
    speed_ups, ratios = [], []
    with pool(arguments.pool) as pool_map:
        for name, (fun, x0) in PROBLEMS.items():
            objective = Waiting(fun, arguments.wait)
            alone = (serial := Watch(objective, pool_map)).run(popt.minimize, x0, False)
            ours = (watch := Watch(objective, pool_map)).run(popt.minimize, x0, True)
            peer = Watch(objective, pool_map)
            level = peer.run(scipy.optimize.minimize, x0, True, method="L-BFGS-B").fun
            assert ours.x.tobytes() == alone.x.tobytes()
            speed_ups.append(serial.total / watch.total)
            ratios.append(watch.reached(level) / peer.reached(level))
            row = (
                serial.total, watch.total, speed_ups[-1], ours.nfev - alone.nfev,
                watch.reached(level), peer.reached(level), ratios[-1], watch.total / peer.total,
            )  # fmt: skip
            print(f"{name:11}", *(f"{number:9.4g}" for number in row), flush=True)
    print(
        f"Geometric means: {statistics.geometric_mean(speed_ups):.1f} times as fast as serial, and "
        f"{statistics.geometric_mean(ratios):.2f} of L-BFGS-B's time to reach its F."
    )


if __name__ == "__main__":
    main()
