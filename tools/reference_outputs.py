"""Write the golden traces, the tables and the single-step vectors into a folder."""

import contextlib
import hashlib
import io
import math
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from step_vectors import VECTOR_FILES

import popt
import popt.cli
from popt._base.files import replacing


def golden_runs() -> Iterator[tuple[str, int, bool, dict[str, Any]]]:
    """Yield each golden trace's name, problem, whether it has a gradient, and options."""
    for method in ("popt49", "popt50"):
        paper = {"method": method, "preset": "1982", "f_lower": 0.0}
        for number in popt.problems.NUMBERS:
            for m in range(1, 7) if number in (3, 9) else (5,):
                # POPT50's H comes from its factor through the BLAS, whose bits vary.
                options = {**paper, "m": m, "trace_h": number == 3 and method == "popt49"}
                yield f"{method}-p{number:02}-m{m}", number, True, options
        for number in (3, 5, 9):
            yield f"{method}-p{number:02}-m5-differences", number, False, paper
        for gradient, suffix in ((True, ""), (False, "-differences")):
            yield f"{method}-p10-m5-modern{suffix}", 10, gradient, {"method": method}


def golden_trace(number: int, gradient: bool, options: dict[str, Any]) -> popt.trace.Trace:
    """Run one of `golden_runs`."""
    problem = popt.problems.get(number)
    fun = problem.fun_and_jac if gradient else problem.fun
    trace = popt.minimize(fun, problem.x0, jac=gradient, trace=True, **options).trace
    assert trace is not None
    return trace


def table_text(number: int) -> str:
    """Return what ``popt table N --csv`` prints."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        popt.cli.main(["table", str(number), "--csv"])
    return output.getvalue()


def maths_library() -> bytes:
    """Return a digest that tells this maths library from one that rounds otherwise.

    Two good libraries may differ in under one result of a thousand, so it takes many.
    """
    functions = (math.exp, math.log, math.sin, math.cos, math.tan)
    points = [i / 3001 for i in range(1, 30_000)]
    values = [function(x) for function in functions for x in points]
    values += [x**exponent for exponent in (0.25, 2, 3, 7) for x in points]
    return hashlib.sha256(struct.pack(f"<{len(values)}d", *values)).hexdigest().encode() + b"\n"


def main(folder: Path) -> None:
    """Write everything. A trace that differs only in its build is left as it is."""
    for name in ("traces", "tables", "steps"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for name, *run in golden_runs():
        path, trace = folder / "traces" / f"{name}.jsonl", golden_trace(*run)
        if not (path.exists() and popt.trace.load(path) == trace):
            popt.trace.save(trace, path)
    contents = {f"tables/table{n}.csv": table_text(n).encode() for n in (2, 3, 4)}
    contents["tables/maths-library.sha256"] = maths_library()
    contents |= {f"steps/{name}.jsonl": make() for name, make in VECTOR_FILES.items()}
    for name, content in contents.items():
        with replacing(folder / name) as file:
            file.write(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
