"""Write runs of the modern preset saved in each phase, for tests/files/test_released.py.

A saved run waits for a value in the middle of a search, a gradient by differences, a check or
a measurement of noise. Each of these keeps other state, which a migration must carry over.
"""

import json
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import popt
from popt._fortran.places import Integer, Resume

Array = NDArray[np.float64]


def chain(x: Array) -> tuple[float, Array]:
    """Return a chain of valleys, least at x = 1. It has the same bits on every machine."""
    bend, offset = x[1:] - x[:-1] * x[:-1], x - 1
    g = 2 * offset
    g[1:] += 8 * bend
    g[:-1] -= 16 * x[:-1] * bend
    return 1 + float(np.cumsum(np.append(4 * bend * bend, offset * offset))[-1]), g


def noise(x: Array) -> float:
    """Return an error of up to 1e-9, which is always the same at one point."""
    return 1e-9 * zlib.crc32(x.astype("<f8").tobytes()) / 2**32


def noisy_chain(x: Array) -> tuple[float, Array]:
    """Return the chain, with noise in F."""
    f, g = chain(x)
    return f + noise(x), g


def coarse_chain(x: Array) -> tuple[float, Array]:
    """Return the chain, with F rounded to 24 binary places."""
    f, g = chain(x)
    return round(f * 2**24) / 2**24, g


def noisy_valley(x: Array) -> tuple[float, Array]:
    """Return one curved valley with steep walls, and noise in F."""
    bend, offset = x[1] - x[0] * x[0], x[0] - 1
    g = np.array([2 * offset - 4e4 * x[0] * bend, 2e4 * bend])
    return 1 + 1e4 * bend * bend + offset * offset + noise(x), g


def ridge(x: Array) -> tuple[float, Array]:
    """Return a function whose saddle draws the start in. Its minima have x[1] = 0.75 ± 1."""
    u, v = x[0] - 1, x[1] - 0.75
    return 1 + u * u + (v * v - 1) * (v * v - 1), np.array([2 * u, 4 * v * (v * v - 1)])


class Scenario(NamedTuple):
    objective: Callable[[Array], tuple[float, Array]]
    n: int
    gradient: bool
    options: dict[str, Any]

    def start(self) -> popt.AskTell:
        return popt.AskTell(np.resize([-1.25, 0.75, 0.25], self.n), self.gradient, **self.options)

    def answer(self, run: popt.AskTell) -> None:
        f, g = self.objective(run.ask())
        run.tell(f, g if self.gradient else None)


# At the minimum one variable is on an upper bound, one is free, one is fixed, one is open.
BOX = {"bounds": [(-2, 0.5), (0, 3), (0.25, 0.25), (None, None)]}
SCENARIOS = {
    "free": Scenario(chain, 4, True, {}),
    "free-differenced": Scenario(chain, 4, False, {}),
    "free-noisy": Scenario(noisy_chain, 4, False, {}),
    "popt50-noisy": Scenario(noisy_chain, 4, True, {"method": "popt50"}),
    # Rounded values widen the table of noise, and a curved valley takes the check up its walls.
    "coarse": Scenario(coarse_chain, 2, False, {}),
    "valley": Scenario(noisy_valley, 2, True, {}),
    "bounded": Scenario(chain, 4, True, BOX),
    "bounded-differenced": Scenario(chain, 4, False, BOX),
    "bounded-noisy": Scenario(noisy_chain, 4, False, BOX),
    # The check finds the saddle, and the run waits on a step that leads away from it.
    "bounded-saddle": Scenario(ridge, 2, True, {"bounds": [(None, None), (0.75, None)]}),
    "free-saddle": Scenario(ridge, 2, True, {}),
    # From 144 variables a run keeps rank-one terms in place of H.
    "terms": Scenario(chain, 144, True, {"xtol": 1e-4}),
}


def pauses(scenario: Scenario) -> tuple[dict[int, str], popt.Result]:
    """Return the middle and the last request of each phase, by number, and the result."""
    run, phases = scenario.start(), []
    while not run.done:
        waiting = Resume(run.__getstate__()["iw"][Integer.RESUME])
        phases.append(waiting.name.removeprefix("AT").strip("_").lower())
        scenario.answer(run)
    chosen = {}
    for phase in sorted(set(phases) - {"x0"}):
        numbers = [i for i, other in enumerate(phases) if other == phase]
        chosen[numbers[len(numbers) // 2]] = phase
        if scenario.n < 100:
            chosen[numbers[-1]] = phase
    return chosen, run.result()


def main(folder: Path) -> None:
    """Write the runs, and in expected.json how each stood and ended."""
    folder.mkdir(parents=True, exist_ok=True)
    lines = []
    for name, scenario in SCENARIOS.items():
        (chosen, end), run = pauses(scenario), scenario.start()
        assert end.success
        for number in range(max(chosen) + 1):
            if number in chosen:
                stem, paused = f"{name}-{chosen[number]}-{number}", run.result()
                run.save(folder / f"{stem}.npz")
                case = {
                    "scenario": name,
                    "asked": run.ask().tolist(),
                    "paused": [paused.nit, paused.nfev, paused.fun, *paused.x],
                    "end": [end.fun, *end.x],
                }
                lines.append(f"{json.dumps(stem)}: {json.dumps(case)}")
            scenario.answer(run)
    (folder / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
