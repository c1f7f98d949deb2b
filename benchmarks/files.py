"""Time and memory to write and read each kind of file, at one size and at ten times that."""

import contextlib
import io
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
from speed import chained, start

import popt
import popt.cli
from popt._base.text import Lines
from popt._verification import table


def measure(name: str, path: Path, work: Callable[[], object]) -> None:
    """Print the file's size, the time, and the peak of what Python allocates."""
    with contextlib.redirect_stdout(io.StringIO()):
        began = time.process_time()
        work()
        seconds = time.process_time() - began
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    print(f"| {name} | {path.stat().st_size / 1e6:.2f} | {seconds:.3f} | {peak / 1e6:.1f} |")


def at_size(folder: Path, factor: int) -> None:
    """Measure each kind of file."""
    trace, rows, saved = folder / "run.jsonl", folder / "port.csv", folder / "run.npz"
    options = {"jac": True, "maxiter": 100 * factor, "trace": trace}
    measure("Write a trace", trace, lambda: popt.minimize(chained, start(300), **options))
    measure("Show it", trace, lambda: popt.cli.main(["show", str(trace)]))
    measure("Load it", trace, lambda: popt.trace.load(trace))

    values = np.random.default_rng(0).normal(size=(500 * factor, 21))
    names = ",".join(["k", "f", *(f"{c}{i}" for c in "xg" for i in range(1, 11))])
    np.savetxt(
        rows, np.c_[np.arange(len(values)), values], delimiter=",", header=names, comments=""
    )

    def parse() -> None:
        with Lines(rows) as lines:
            table.parse(lines)

    measure("Read a port's table", rows, parse)

    run = popt.AskTell(start(int(500 * factor**0.5)), jac=True, preset="1982")
    for _ in range(5):
        run.tell(*chained(run.ask()))
    measure("Save a run", saved, lambda: run.save(saved))
    measure("Load it", saved, lambda: popt.AskTell.load(saved))


if __name__ == "__main__":
    print("| Work | File, MB | Seconds | Memory, MB |\n" + "|---" * 4 + "|")
    with tempfile.TemporaryDirectory() as temporary:
        for size in (1, 10):
            at_size(Path(temporary), size)
