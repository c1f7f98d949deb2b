"""``popt show``: a trace as a table, as a walk through one iteration, or as pictures."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._base.text import Lines, printable
from .._tracing.reader import stream
from ..trace import Iteration, Trace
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
    if arguments.iteration is not None:
        with Lines(arguments.file) as lines:
            _print(walk_through(*_pair(stream(lines)[1], arguments.iteration)))
    if arguments.plot is not None:
        from ._plot import draw  # Matplotlib is optional, and slow to import.

        image = Path(arguments.plot or Path(arguments.file).with_suffix(".png"))
        if image.resolve() == Path(arguments.file).resolve():
            raise ValueError(f"the picture would overwrite the trace {image}")
        objective = _objective.objective(arguments.function, arguments.problem, None)
        with Lines(arguments.file) as lines:
            draw(*stream(lines), image, objective.fun if objective else None)
        print(f"Wrote {image}")
    elif arguments.iteration is None:
        with Lines(arguments.file) as lines:
            _print(_table(*stream(lines)))
    return 0


def _pair(iterations: Iterator[Iteration], k: int) -> tuple[Iteration, Iteration]:
    """Return iterate k after the one before it, which for k = 0 is itself."""
    before = None
    for now in iterations:
        if now.k == k:
            return before or now, now
        before = now
    held = f"iterations 0 to {before.k}" if before else "no iterations"
    raise ValueError(f"--iteration {k}: the trace has {held}")


def _print(lines: Iterator[str]) -> None:
    for line in lines:
        print(printable(line.rstrip()))


def _table(trace: Trace, iterations: Iterator[Iteration]) -> Iterator[str]:
    options = trace.options
    gradient = "analytic gradient" if options["has_gradient"] else "differences"
    yield (
        f"{options['method']}, m = {options['m']}, n = {trace.x0.size}, "
        f"{options['search']} search, {gradient}"
    )
    yield f"{'k':>5} {'nfev':>6} {'F':>20} {'|g|':>9} {'|d|':>9} {'rho':>9} {'phi':>9}  update"
    before = None
    for now in iterations:
        row = f"{now.k:5} {now.nfev:6} {now.f:20.12e} {math.hypot(*now.g):9.2e}"
        if before is not None:
            phi = f"{now.scalars['phi']:9.3g}" if 16 in now.steps and "phi" in now.scalars else ""
            events = [name for step, name in ((16, "basic"), (19, "Step 19")) if step in now.steps]
            events += [f"restart: {reason}" for reason in now.restarts]
            length = math.dist(now.x, before.x)
            row += f" {length:9.2e} {now.rho:9.3g} {phi:9}  {', '.join(events) or 'none'}"
        yield row
        before = now
    if trace.ending:
        yield f"{trace.ending.message} ({trace.ending.nfev} evaluations)"
    else:
        yield "The trace has no end: the run was cut short, or is still going."
