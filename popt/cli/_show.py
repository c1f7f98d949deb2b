"""``popt show``: a trace as a table, as a walk through one iteration, as pictures or as a page."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import _page
from .._base.files import replacing
from .._base.text import Lines, printable
from .._study.following import follow
from .._study.workings import Workings
from .._tracing import table
from .._tracing.reader import stream
from ..trace import Iteration, Trace
from . import _objective
from ._walkthrough import walk_through


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "show",
        help="print a trace file, plot it, or make a page of it",
        description="Show a trace, which is the record of a run. With no option, print a line for "
        "each iterate.",
    )
    parser.add_argument("file", help="a trace, as 'popt minimize --trace' writes")
    parser.add_argument(
        "--iteration",
        type=int,
        metavar="K",
        help="print each step of this iteration, with its formula and values",
    )
    parser.add_argument(
        "--plot",
        nargs="?",
        const="",
        metavar="IMAGE",
        help="draw the run to this .png, .svg or .pdf file (default: the trace's name with .png)",
    )
    parser.add_argument(
        "--html",
        nargs="?",
        const="",
        metavar="PAGE",
        help="write a page that steps through the run (default: the trace's name with .html). "
        f"It holds at most {_page.MOST_FRAMES} iterates, and a longer run is thinned",
    )
    parser.add_argument(
        "--problem",
        type=int,
        metavar="N",
        help="which of the paper's problems was run, so that its contours can be drawn",
    )
    parser.add_argument(
        "--function",
        metavar="FILE.py:NAME",
        help="the function that was minimized, so that its contours can be drawn",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Show the trace."""
    source = Path(arguments.file)
    if arguments.iteration is not None:
        with Lines(source) as lines:
            trace, iterations = stream(lines)
            _print(walk_through(_iteration(trace, iterations, arguments.iteration), trace.options))
    if arguments.plot is None and arguments.html is None:
        if arguments.iteration is None:
            with Lines(source) as lines:
                _print(_table(*stream(lines)))
        return 0

    objective = _objective.objective(arguments.function, arguments.problem, None)
    fun = objective.fun if objective else None
    if arguments.plot is not None:
        from ._plot import draw  # Matplotlib is optional, and slow to import.

        image = _target(arguments.plot, source, ".png")
        with Lines(source) as lines:
            draw(*stream(lines), image, fun)
        print(f"Wrote {image}")
    if arguments.html is not None:
        target = _target(arguments.html, source, ".html")
        with Lines(source) as lines, replacing(target) as file:
            file.write(_page.render(*stream(lines), source.name, fun).encode())
        print(f"Wrote {target}")
    return 0


def _target(name: str, source: Path, suffix: str) -> Path:
    target = Path(name or source.with_suffix(suffix))
    if target.exists() and target.samefile(source):
        raise ValueError(f"writing {target} would overwrite the trace")
    return target


def _iteration(trace: Trace, iterations: Iterator[Iteration], k: int) -> Workings:
    work = None
    for work in follow(trace, iterations):
        if work.now.k == k:
            return work
    held = f"iterations 0 to {work.now.k}" if work else "no iterations"
    raise ValueError(f"--iteration {k}: the trace has {held}")


def _print(lines: Iterator[str]) -> None:
    for line in lines:
        print(printable(line.rstrip()))


def _table(trace: Trace, iterations: Iterator[Iteration]) -> Iterator[str]:
    yield table.headline(trace)
    has_phi = table.has_phi(trace)
    heading = f"{'k':>5} {'nfev':>6} {'F':>20} {'|g|':>9} {'|d|':>9} {'rho':>9}"
    yield heading + f"{'phi':>10}" * has_phi + "  update"
    before = None
    for now in iterations:
        cells = table.summary(before, now)
        row = f"{now.k:5} {now.nfev or '':6} {now.f:20.12e} {cells['g_norm']:9.2e}"
        if before is not None:
            numbers = [now.rho, table.basic_phi(now)][: 1 + has_phi]
            row += f" {cells['d_norm']:9.2e}"
            row += "".join(" " * 10 if math.isnan(v) else f"{v:10.3g}" for v in numbers)
            events = [cells["update"], *(f"restart: {reason}" for reason in now.restarts)]
            row += "  " + (", ".join(filter(None, events)) or "none" * bool(now.steps))
        yield row
        before = now
    yield table.ending(trace)
