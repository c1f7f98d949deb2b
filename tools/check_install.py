"""Check an installed popt: it has its core, and both engines replay every golden trace.

It needs only NumPy. cibuildwheel and tools/check_wheels.sh run it on each wheel.
"""

import platform
import sys
from pathlib import Path

import numpy as np

import popt
from popt._fortran.loader import core

TRACES = Path(__file__).resolve().parent.parent / "reference_outputs/traces"


def main() -> None:
    """Exit with a message at the first trace that differs."""
    compiler, paths = core().compiler, sorted(TRACES.glob("*.jsonl"))
    if not paths:
        sys.exit(f"{TRACES} has no traces")
    for path in paths:
        trace = popt.trace.load(path)
        if not popt.trace.replay(trace) == popt.trace.replay(trace, reference=True) == trace:
            sys.exit(f"{path.name} replays to other bits")
    # A replay is traced, and so passes by the loop in C that an ordinary run takes.
    problem = popt.problems.get(9)
    result = popt.popt49(problem.fun, problem.x0, jac=problem.jac, f_lower=0)
    if (result.nit, result.nfev) != (17, 25):
        sys.exit(f"Table 2 has 17-25 for problem 9, and not {result.nit}-{result.nfev}")
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}, {compiler}"
    print(f"ok: {len(paths)} traces replay with {versions}")


if __name__ == "__main__":
    main()
