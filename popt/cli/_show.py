"""``popt show``: a trace as a table, as a walk through one iteration, or as pictures."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..trace import Trace, load
from . import _objective
from ._walkthrough import walk_through


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser("show", help="print or plot a trace file")
    parser.add_argument("file", help="a trace, as 'popt minimize --trace' writes")
    parser.add_argument("--iteration", type=int, metavar="K", help="explain one iteration")
    parser.add_argument(
        "--plot",
        nargs="?",
        const="",
        metavar="IMAGE",
        help="draw the run to this .png, .svg or .pdf file (the trace's name with .png)",
    )
    parser.add_argument("--problem", type=int, metavar="N", help="the problem, for contours")
    parser.add_argument("--function", metavar="FILE.py:NAME", help="the objective, for contours")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Show the trace."""
    trace = load(arguments.file)
    if arguments.iteration is not None:
        if not 0 <= arguments.iteration < len(trace):
            held = f"iterations 0 to {len(trace) - 1}" if len(trace) else "no iterations"
            raise ValueError(f"--iteration {arguments.iteration}: the trace has {held}")
        _print(walk_through(trace, arguments.iteration))
    if arguments.plot is not None:
        from ._plot import draw  # Matplotlib is optional, and slow to import.

        image = Path(arguments.plot or Path(arguments.file).with_suffix(".png"))
        if image.resolve() == Path(arguments.file).resolve():
            raise ValueError(f"the picture would overwrite the trace {image}")
        objective = _objective.objective(arguments.function, arguments.problem, None)
        draw(trace, image, objective.fun if objective else None)
        print(f"Wrote {image}")
    elif arguments.iteration is None:
        _print(_table(trace))
    return 0


def _print(lines: Iterator[str]) -> None:
    """Print lines, keeping a file's own text from steering the terminal."""
    for line in lines:
        print("".join(c if c.isprintable() else "?" for c in line.rstrip()))


def _table(trace: Trace) -> Iterator[str]:
    options = trace.options
    gradient = "analytic gradient" if options["has_gradient"] else "differences"
    yield (
        f"{options['method']}, m = {options['m']}, n = {trace.x0.size}, "
        f"{options['search']} search, {gradient}"
    )
    yield f"{'k':>5} {'nfev':>6} {'F':>20} {'|g|':>9} {'|d|':>9} {'rho':>9} {'phi':>9}  update"
    for before, now in zip([None, *trace], trace, strict=False):
        row = f"{now.k:5} {now.nfev:6} {now.f:20.12e} {math.hypot(*now.g):9.2e}"
        if before is not None:
            phi = f"{now.scalars['phi']:9.3g}" if 16 in now.steps and "phi" in now.scalars else ""
            events = [name for step, name in ((16, "basic"), (19, "Step 19")) if step in now.steps]
            events += [f"restart: {reason}" for reason in now.restarts]
            length = math.hypot(*np.subtract(now.x, before.x))
            row += f" {length:9.2e} {now.rho:9.3g} {phi:9}  {', '.join(events) or 'none'}"
        yield row
    if trace.ending:
        yield f"{trace.ending.message} ({trace.ending.nfev} evaluations)"
    else:
        yield "The trace has no end: the run was cut short, or is still going."
