"""Write runs saved as a history, or with points out, for tests/files/test_released.py.

Without the core a run is saved as all that it has been told. On either engine, a run that hands
out many points at once also keeps those, and any values that it has not yet used.
"""

import contextlib
import json
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
from release_phases import SCENARIOS, Scenario, chain

import popt
from popt.reference._stepper import ReferenceEngine


class Batch(NamedTuple):
    """A run, and the arrays that its file is there to show."""

    scenario: Scenario
    arrays: set[str]


WARM = {"preset": "1982", "hess_inv0": np.diag([0.25, 0.5, 0.5, 1.0])}
BATCHES = {
    "out": Batch(SCENARIOS["bounded-differenced"], {"w", "out"}),
    "out-1982": Batch(Scenario(chain, 4, False, {"preset": "1982"}), {"w", "out"}),
    "ready": Batch(SCENARIOS["free-noisy"], {"w", "ready_x", "ready_f"}),
    "history": Batch(SCENARIOS["free"], {"told"}),
    "history-1982-warm": Batch(Scenario(chain, 4, True, WARM), {"told", "warm_matrix"}),
    "history-out": Batch(SCENARIOS["bounded-differenced"], {"told", "box", "out"}),
}


def answer_all(run: popt.AskTell, scenario: Scenario) -> None:
    """Tell the values of all the points that a run hands out."""
    values, gradients = zip(*map(scenario.objective, run.ask_all()), strict=True)
    run.tell_all(values, gradients if scenario.gradient else None)


def paused(batch: Batch) -> popt.AskTell:
    """Return the run at its first request after two iterations that shows the arrays."""
    no_core = mock.patch("popt._solvers.paused_run.default_engine", return_value=ReferenceEngine)
    with no_core if "told" in batch.arrays else contextlib.nullcontext():
        run = batch.scenario.start()
    while True:
        enough_points = len(run.ask_all()) > 1 or "out" not in batch.arrays
        if enough_points and run.result().nit >= 2 and batch.arrays <= run.__getstate__().keys():
            return run
        answer_all(run, batch.scenario)


def main(folder: Path) -> None:
    """Write the runs, and in expected.json how each stood and ended."""
    folder.mkdir(parents=True, exist_ok=True)
    lines = []
    for name, batch in BATCHES.items():
        run = paused(batch)
        run.save(folder / f"{name}.npz")
        out, so_far = run.ask_all().tolist(), run.result()
        while not run.done:
            answer_all(run, batch.scenario)
        end = run.result()
        case = {
            "out": out,
            "paused": [so_far.nit, so_far.nfev, so_far.fun, *so_far.x],
            "end": [end.status, end.nit, end.nfev, end.fun, *end.x],
        }
        lines.append(f"{json.dumps(name)}: {json.dumps(case)}")
    (folder / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
