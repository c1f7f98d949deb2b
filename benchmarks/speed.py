"""Speed and memory, each as a ratio beside a peer in this same run.

Solver time leaves out the objective's own time. Each figure is the best of several runs.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import ctypes
import functools
import math
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import scipy.optimize
from large_fits import FITS
from numpy.typing import NDArray
from scipy.linalg import blas

import popt
from popt._fortran.loader import describe_core

Array = NDArray[np.float64]
Solver = Callable[[Callable[[Array], Any], Array, int], Any]
Timer = Callable[[], float]
HERE = Path(__file__).resolve().parent


def chained(x: Array) -> tuple[float, Array]:
    """Return the chained Rosenbrock function, which takes about 5n iterations, and g."""
    bend, gap, g = x[1:] - x[:-1] ** 2, 1.0 - x[:-1], np.zeros(x.size)
    g[1:] = 200.0 * bend
    g[:-1] -= 400.0 * x[:-1] * bend + 2.0 * gap
    return float(100.0 * (bend @ bend) + gap @ gap), g


def start(n: int) -> Array:
    """Return the usual start."""
    return np.resize([-1.2, 1.0], n)


def ours(**options: Any) -> Solver:
    """Return one of our solvers."""
    return lambda fun, x0, limit: popt.minimize(fun, x0, jac=True, maxiter=limit, **options)


def scipys(method: str) -> Solver:
    """Return one of SciPy's solvers."""
    return lambda fun, x0, limit: scipy.optimize.minimize(
        fun, x0, jac=True, method=method, options={"maxiter": limit}
    )


POPT49, POPT50, MODERN = ours(preset="1982"), ours(preset="1982", method="popt50"), ours()
LIMITED = scipys("L-BFGS-B")


def fastest(*timers: Timer, rounds: int = 7) -> list[float]:
    """Return each timer's least time. They take turns, so a busy spell hits them alike."""
    return list(map(min, zip(*([timer() for timer in timers] for _ in range(rounds)), strict=True)))


def mean_time(work: Callable[[], object], number: int, per: int = 1) -> Timer:
    """Return a timer for the mean of some calls, divided by ``per``."""
    return lambda: timeit.timeit(work, number=number) / (number * per)


def iteration(solver: Solver, n: int, limit: int = 300) -> Timer:
    """Return a timer for the solver time an iteration, set-up included, with F running live."""
    x0, repeats = start(n), 20 if n <= 10 else 1

    def timer() -> float:
        inside = 0.0

        def timed(x: Array) -> tuple[float, Array]:
            nonlocal inside
            began = time.perf_counter()
            answer = chained(x)
            inside += time.perf_counter() - began
            return answer

        began = time.perf_counter()
        iterations = sum(solver(timed, x0, limit).nit for _ in range(repeats))
        return (time.perf_counter() - began - inside) / iterations

    return timer


def three_blas_calls(n: int) -> Timer:
    """Return a timer for two packed products and one packed rank-two update."""
    h, x = np.ones(n * (n + 1) // 2), np.full(n, 1e-3)

    def work() -> None:
        blas.dspmv(n, 1.0, h, x)
        blas.dspr2(n, 1.0, x, x, h, overwrite_ap=True)
        blas.dspmv(n, 1.0, h, x)

    return mean_time(work, 300)


def peak_memory(n: int, **options: Any) -> float:
    """Return the bytes that a run takes at most, above the interpreter's."""
    code = (
        "import numpy as np, popt, re; from speed import chained, start\n"
        "peak = lambda: int(re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1])\n"
        "popt.minimize(chained, start(2), jac=True); before = peak()\n"
        f"popt.minimize(chained, start({n}), jac=True, **{options}); print(peak() - before)"
    )
    return 1024.0 * int(subprocess.check_output([sys.executable, "-c", code], cwd=HERE))


def thread_gain(n: int) -> float:
    """Return two threads' throughput over one's, on a compiled objective from random starts."""
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "chained.so"
        subprocess.run(
            ["cc", "-O2", "-shared", "-fPIC", HERE / "chained.c", "-o", library], check=True
        )
        fun = ctypes.CDLL(str(library)).chained
    doubles = ctypes.POINTER(ctypes.c_double)
    fun.restype, fun.argtypes = ctypes.c_double, (ctypes.c_int, doubles, doubles, ctypes.c_void_p)
    starts = np.random.default_rng(0).normal(size=(20_000 // n, n))

    def run(pool: ThreadPoolExecutor) -> Timer:
        return mean_time(lambda: popt.multistart(fun, starts, jac=True, executor=pool), 1)

    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        alone, together = fastest(run(one), run(two))
    return alone / together


def ucminf_time(n: int) -> float:
    """Return the solver time an evaluation of R's ucminf, or NaN if it is not installed."""
    if not shutil.which("Rscript"):
        return math.nan
    done = subprocess.run(["Rscript", HERE / "ucminf.R", str(n)], capture_output=True, text=True)
    return math.nan if done.returncode else float(done.stdout)


def row(work: str, peer: str, ratio: float, target: str, times: Sequence[float] = ()) -> None:
    """Print one comparison. The target is a bound on the ratio, such as "<= 3"."""
    sign, bound = target.split()
    met = ratio <= float(bound) if sign == "<=" else ratio >= float(bound)
    cells = [work, peer, *([rounded(1e6 * t) for t in times] or ["", ""]), rounded(ratio), target]
    print("|", " | ".join([*cells, "yes" if met else "**no**"]), "|", flush=True)


def rounded(value: float) -> str:
    """Return three significant digits."""
    return f"{float(f'{value:.3g}'):g}"


def targets() -> None:
    """Print the table of targets."""
    print("| Work | Beside | Ours, µs | Peer, µs | Ratio | Target | Met |\n" + "|---" * 7 + "|")
    for n, limit, speedup in ((10, 300, 20), (1000, 10, 200)):
        times = fastest(iteration(POPT49, n), iteration(scipys("BFGS"), n, limit))
        row(f"POPT49, n = {n}", "SciPy's BFGS", times[1] / times[0], f">= {speedup}", times)
    for work, peer, mine, theirs, bound in (
        (
            "POPT49, n = 2000",
            "2 dspmv + 1 dspr2",
            iteration(POPT49, 2000),
            three_blas_calls(2000),
            0.8,
        ),
        *(
            (
                f"Modern, n = {n}",
                "L-BFGS-B",
                iteration(MODERN, n, 100),
                iteration(LIMITED, n, 100),
                1.5,
            )
            for n in (1000, 5000, 20_000)
        ),
        ("POPT50, n = 1000", "our POPT49", iteration(POPT50, 1000), iteration(POPT49, 1000), 3),
    ):
        times = fastest(mine, theirs)
        row(work, peer, times[0] / times[1], f"<= {bound}", times)
    paper = peak_memory(10_000, preset="1982", maxiter=5) / (4 * 10_000 * 10_019)
    row("Peak memory, POPT49, n = 10 000", "8 n (n + 19) / 2 bytes", paper, "<= 1.1")
    early = peak_memory(20_000, maxiter=100) / 1e8
    row("Peak memory, modern, n = 20 000", "100 MB", early, "<= 1")
    folded = peak_memory(1000, maxiter=500) / peak_memory(1000, maxiter=500, relative=False)
    row("Peak memory past the fold, n = 1000", "packed H alone", folded, "<= 1.5")
    for n in (50, 200):
        row(f"Two threads, compiled F, n = {n}", "one thread", thread_gain(n), ">= 1.7")


def growth() -> None:
    """Print the time an iteration as n grows, beside the other peers."""
    print("| n | POPT49, µs | Modern, µs | ucminf, µs | L-BFGS-B, µs |")
    print("|---" * 5 + "|")
    for n in (10, 100, 200, 500, 1000, 2000, 5000):
        timers = [iteration(solver, n, 100) for solver in (POPT49, MODERN, LIMITED)]
        paper, modern, limited = fastest(*timers, rounds=3)
        cells = [
            1e6 * paper,
            1e6 * modern,
            1e6 * ucminf_time(n),
            1e6 * limited,
        ]
        print(f"| {n} |", " | ".join(map(rounded, cells)), "|", flush=True)


def whole_fits() -> None:
    """Print the whole time until F is within 1e-8 of the gap from the start to the least F."""
    print(
        "| Fit | n | Ours, s (evaluations) | L-BFGS-B, s (evaluations) | Ours to its verdict, s |"
    )
    print("|---" * 5 + "|")
    for name, make in FITS.items():
        fun, n = make()
        began = time.perf_counter()
        least = popt.minimize(fun, np.zeros(n), jac=True).fun
        verdict = time.perf_counter() - began
        goal = least + 1e-8 * (fun(np.zeros(n))[0] - least)
        tight = {"method": "L-BFGS-B", "options": {"ftol": 0.0, "gtol": 0.0}}
        solvers = popt.minimize, functools.partial(scipy.optimize.minimize, **tight)
        times = [min(time_to(goal, solver, fun, n) for _ in range(2)) for solver in solvers]
        cells = [f"{rounded(seconds)} ({calls})" for seconds, calls in times]
        print(f"| {name} | {n} | {' | '.join(cells)} | {rounded(verdict)} |", flush=True)


def time_to(goal: float, solver: Any, fun: Any, n: int) -> tuple[float, int]:
    """Return the seconds and the evaluations until F reaches the goal."""
    calls, began = 0, time.perf_counter()

    def watched(x: Array) -> tuple[float, Array]:
        nonlocal calls
        calls += 1
        f, g = fun(x)
        if f <= goal:
            raise TimeoutError
        return f, g

    try:
        solver(watched, np.zeros(n), jac=True)
    except TimeoutError:
        return time.perf_counter() - began, calls
    return math.inf, calls


if __name__ == "__main__":
    began = time.monotonic()
    print(platform.machine(), describe_core(), f"SciPy {scipy.__version__}\n")
    targets()
    print()
    growth()
    print()
    whole_fits()
    print(f"({time.monotonic() - began:.0f} s)")
