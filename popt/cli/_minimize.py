"""``popt minimize``: one run, on a function in a file or on one of the paper's problems."""

from __future__ import annotations

import argparse
import contextlib
import json
import math
import re
import sys
from typing import Any

from .. import reference
from .._base.options import PRESETS
from .._solvers.covariance import covariance
from .._solvers.minimizers import minimize
from ..reference._other_arithmetic import ARITHMETICS
from . import _objective


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "minimize",
        help="minimize a function",
        description="Minimize a function F from a Python file, or one of the paper's problems, and "
        "print the result.",
        epilog="The exit code is 0 on convergence, 1 without it, and 2 for a mistake in the input.",
    )
    parser.add_argument(
        "function",
        nargs="?",
        metavar="FILE.py:NAME",
        help="a Python file, and the name of the function in it to minimize",
    )
    parser.add_argument(
        "--x0", nargs="+", metavar="X", help="the starting point, written as 1 2 or as 1,2"
    )
    _objective.add_arguments(parser)
    parser.add_argument(
        "--bounds",
        nargs="+",
        metavar="LOW:HIGH",
        help="the bounds of each variable, such as '0:1', '0:' for no upper bound, or ':' for none",
    )
    parser.add_argument(
        "--covariance", action="store_true", help="print standard errors and correlations too"
    )
    parser.add_argument(
        "--errordef",
        type=float,
        default=0.5,
        help="for --covariance: 0.5 if F is a negative log-likelihood (the default), or 1 if it is "
        "a chi-square",
    )
    parser.add_argument(
        "--preset",
        choices=PRESETS,
        help="the set of defaults for the options below (default: modern). '1982' is the paper's",
    )
    parser.add_argument(
        "--arithmetic",
        type=str.lower,
        choices=ARITHMETICS,
        default="double",
        help="the numbers to compute with (default: double). The others run in pure Python, under "
        "the 1982 preset",
    )
    parser.add_argument("--tol", type=float, help="set both --gtol and --xtol to this")
    parser.add_argument(
        "--trace",
        metavar="FILE",
        help="write every iteration to this file, for 'popt show' and 'popt compare'",
    )
    parser.add_argument("--disp", action="store_true", help="show progress on standard error")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Minimize, and print the result."""
    given = _objective.options(arguments, "preset", "tol", "trace", "disp")
    solver: Any = minimize
    if arguments.arithmetic != "double":
        solver = reference.minimize
        given = {"preset": "1982", **given, "arithmetic": arguments.arithmetic}
    # Whatever the model prints must not spoil the result on standard output.
    with contextlib.redirect_stdout(sys.stderr):
        objective = _objective.objective(arguments.function, arguments.problem, arguments.jac)
        if objective is None:
            raise ValueError("name a function as FILE.py:NAME, or give --problem")
        if arguments.x0:
            x0 = _numbers(" ".join(arguments.x0))
        elif objective.problem:
            x0 = objective.problem.x0.tolist()
        else:
            raise ValueError("give the start with --x0")
        result = solver(
            objective.fun, x0, jac=objective.jac, bounds=_bounds(arguments.bounds), **given
        )
        errors = None
        if arguments.covariance and math.isfinite(result.fun):
            errors = covariance(
                objective.fun,
                result,
                jac=objective.jac,
                errordef=arguments.errordef,
                f_precision=given.get("f_precision"),
            )

    if arguments.json:
        report = {
            key: result[key] for key in ("success", "status", "message", "nit", "nfev", "njev")
        }
        report["fun"] = _finite(result.fun)
        report["x"], report["jac"] = ([_finite(v) for v in a] for a in (result.x, result.jac))
        report["checks"] = result.checks
        if "active_mask" in result:
            report["active_mask"] = result["active_mask"].tolist()
        if errors:
            report["covariance"] = {
                "reliable": errors.reliable,
                "message": errors.message,
                "standard_errors": list(map(_finite, errors.standard_errors)),
                "matrix": [list(map(_finite, row)) for row in errors.matrix],
            }
        print(json.dumps(report))
    else:
        print(result, *([errors] if errors else []), sep="\n\n")
    return 0 if result.success else 1


def _numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in re.split(r"\s*,\s*|\s+", text.strip("[]() ,"))]
    except ValueError:
        raise ValueError(f"--x0 takes numbers, such as -1.2 1 or -1.2,1; not {text!r}") from None


def _bounds(words: list[str] | None) -> list[list[float | None]] | None:
    if words is None:
        return None
    pairs = [re.split("[:,]", word) for word in " ".join(words).split()]
    try:
        if all(len(pair) == 2 for pair in pairs):
            return [
                [None if end.lower() in ("", "none") else float(end) for end in pair]
                for pair in pairs
            ]
    except ValueError:
        pass
    raise ValueError(f"--bounds takes LOW:HIGH for each variable, such as 0:1 0: :, not {words}")


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
