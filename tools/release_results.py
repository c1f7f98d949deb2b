"""Write results with bounds, terms and reports, for tests/files/test_released.py."""

import json
import pickle
from pathlib import Path
from typing import Any

import numpy as np
from release_phases import BOX, SCENARIOS, chain

import popt


def port_without_m6(objective: Any, x0: Any, m: int) -> Any:
    """A port that is wrong in Step 13."""
    return popt.popt49(objective, x0, jac=True, m=min(m, 5), f_lower=0).x


def main(folder: Path) -> None:
    """Write a pickle of each public class, traces with bounds and terms, and a report."""
    folder.mkdir(parents=True, exist_ok=True)
    start, states = [-1.25, 0.75, 0.25, -1.25], []
    bounded = popt.minimize(
        chain,
        start,
        jac=True,
        trace=folder / "bounded.jsonl",
        trace_h=True,
        return_all=True,
        callback=lambda intermediate_result: states.append(intermediate_result),
        **BOX,
    )
    many = np.resize(start[:3], 144)
    terms = popt.minimize(chain, many, jac=True, maxiter=3, trace=folder / "terms.jsonl")
    terms.trace = None
    scenario = SCENARIOS["bounded-differenced"]
    run = scenario.start()
    for _ in range(30):
        scenario.answer(run)
    report, problem = popt.conform(port_without_m6), popt.problems.get(3)
    kept = {
        "bounded": bounded,
        "intermediate": states[1],
        "terms": terms,
        # The copy forms H, and leaves the result itself with its terms.
        "terms_row_sums": terms.copy().hess_inv.sum(axis=1).tolist(),
        "ask_tell": run,
        "multistart": popt.multistart(chain, [start, np.zeros(4)], jac=True, **BOX),
        "covariance": popt.covariance(chain, bounded, jac=True),
        "saddle": popt.covariance(lambda x: x[0] * x[0] - x[1] * x[1], [0.0, 0.0]),
        "report": report,
        "ibm370": popt.reference.popt49(problem.fun, problem.x0, arithmetic="ibm370"),
        "cell": popt.paper.ensemble(4, runs=2, reading="tables")[0],
    }
    # A result is also a dict once SciPy is imported, as its clients expect.
    import scipy.optimize

    kept["through_scipy"] = scipy.optimize.minimize(
        chain, start, jac=True, method=popt.minimize, **BOX
    )
    for name, value in kept.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))
    (folder / "report.json").write_text(json.dumps(report.as_json()) + "\n", encoding="utf-8")
