"""Write samples of all that users keep, for tests/files/test_released.py."""

import json
import pickle
from pathlib import Path
from typing import Any

import popt

METHODS = ("popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino")
# It calls nothing in the maths library, so its bits are the same everywhere.
PROBLEM = popt.problems.get(3)

# Each case is (gradient, options).
CASES: dict[str, tuple[bool, dict[str, Any]]] = {
    **{
        f"{method}-{preset}": (True, {"method": method, "preset": preset})
        for method in METHODS
        for preset in ("1982", "modern")
    },
    **{
        f"{method}-{preset}-differences": (False, {"method": method, "preset": preset})
        for method in METHODS[:2]
        for preset in ("1982", "modern")
    },
    "davidon1975-1982": (True, {"method": "davidon1975", "preset": "1982", "f_lower": 0.0}),
    "popt49-1982-bounded-below": (True, {"preset": "1982", "m": 2, "f_lower": 0.0}),
    "popt49-1982-warm": (True, {"preset": "1982", "hess_inv0": [[0.25, 0.0], [0.0, 1.0]]}),
    "mix-1982-one-pass": (True, {"preset": "1982", "one_pass": True, "search": "wolfe"}),
    "mix-modern-dogleg": (True, {"method": "popt50", "search": "dogleg"}),
    "mix-modern-stewart": (False, {"differences": "stewart", "scaling": False}),
}


def go_on(run: popt.AskTell, gradient: bool, evaluations: int) -> popt.AskTell:
    """Answer at most so many of a run's requests."""
    for _ in range(evaluations):
        if not run.done:
            f, g = PROBLEM.fun_and_jac(run.ask())
            run.tell(f, g if gradient else None)
    return run


def main(folder: Path) -> None:
    """Write the samples, and in expected.json how each saved run stood and ended."""
    folder.mkdir(parents=True, exist_ok=True)
    expected = {}
    for name, (gradient, options) in CASES.items():
        run = go_on(popt.AskTell(PROBLEM.x0, gradient, **options), gradient, 24)
        run.save(folder / f"{name}.npz")
        asked, paused = run.ask().tolist(), run.result()
        end = go_on(run, gradient, 10**6).result()
        expected[name] = {
            "gradient": gradient,
            "asked": asked,
            "paused": [paused.nit, paused.nfev, paused.fun, *paused.x],
            "end": [end.status, end.nit, end.nfev, end.fun, *end.x, *end.hess_inv.flat],
        }
        fun = PROBLEM.fun_and_jac if gradient else PROBLEM.fun
        limit = None if name.startswith("popt49-modern") else 6
        path = folder / f"{name}.jsonl"
        popt.minimize(fun, PROBLEM.x0, jac=gradient, trace=path, maxiter=limit, **options)
    lines = (f"{json.dumps(name)}: {json.dumps(case)}" for name, case in expected.items())
    (folder / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")

    result = popt.popt50(PROBLEM.fun_and_jac, PROBLEM.x0, jac=True, maxiter=4, trace=True)
    kept = {
        "result": result,
        "trace": result.trace,
        "ask_tell": go_on(popt.AskTell(PROBLEM.x0, True, preset="1982"), True, 24),
        "multistart": popt.multistart(PROBLEM.fun, [[0.0, 0.0], [float("nan"), 0.0]]),
        "others": [
            popt.check_gradient(PROBLEM.fun_and_jac, PROBLEM.x0),
            popt.verify(result.trace, problem=3),
            popt.paper.ensemble(4, runs=2)[0],
            PROBLEM,
            popt.minimize,
        ],
    }
    for name, value in kept.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))
