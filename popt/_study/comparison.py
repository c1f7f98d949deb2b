"""Where two runs part, and why."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Final

from .._base.engine import Array
from .._base.files import FilePath
from .._base.text import Lines, printable
from .._tracing.reader import stream
from .._tracing.records import Iteration, Trace
from .._tracing.table import headline
from . import steps, story
from .following import follow
from .parting import Parting, Watch, other_arrays
from .workings import Workings

_SHOWN_GAPS: Final = 8


@dataclass(repr=False)
class Comparison:
    """What `compare` found. Print it for a report.

    Attributes
    ----------
    kind : str
        The finding, which is one of these:

        - "identical": all that both traces record has the same bits.
        - "close": the runs take the same branches to the end, and differ only by rounding.
        - "branch": a test went different ways, while the runs still agreed closely.
        - "rounding": a difference grew over the iterations, until it mattered.
        - "value": a value differs suddenly, as if by another formula, option or objective.
        - "start": the runs begin at different points.
    iteration, step : int or None
        Where the runs part: iteration k leads to iterate k. Both are None if they do not.
        ``step`` is also None if the traces do not record the same kind of steps.
    message : str
        The finding in words.
    values : dict
        The two runs' values there, as a pair for each name. One that a run lacks is None.
    gaps : list of float
        For each iterate up to there, how far apart the two runs' x or g are, over the length
        of the last step or change in g.
    """

    kind: str
    iteration: int | None
    step: int | None
    message: str
    values: dict[str, tuple[Any, Any]] = field(default_factory=dict)
    gaps: list[float] = field(default_factory=list)
    _heading: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        lines = [*self._heading, "", *textwrap.wrap(self.message, 96)]
        if self.values:
            rows = [("", "A", "B")]
            rows += [(name, _text(a), _text(b)) for name, (a, b) in self.values.items()]
            widths = [max(len(row[i]) for row in rows) for i in (0, 1)]
            lines += ["", *(f"  {n:{widths[0]}}  {a:{widths[1]}}  {b}" for n, a, b in rows)]
        if any(self.gaps):
            last = len(self.gaps) - 1
            ks = sorted({round(i * last / (_SHOWN_GAPS - 1)) for i in range(_SHOWN_GAPS)})
            lines += ["", "The gap between the runs, over the length of the step:"]
            lines += ["  k  " + "".join(f"{k:9}" for k in ks)]
            lines += ["  gap" + "".join(f"{self.gaps[k]:9.0e}" for k in ks)]
        return "\n".join(printable(line.rstrip()) for line in lines)


def compare(a: Trace | FilePath, b: Trace | FilePath) -> Comparison:
    """Find the iteration and the step at which two runs part, and say why they do.

    Parameters
    ----------
    a, b : Trace or path
        Two runs with the same number of variables. Their options and arithmetics may differ.
        A field that only one of them records is not compared.

    Examples
    --------
    >>> import popt
    >>> p = popt.problems.get(3)
    >>> a, b = (popt.popt49(p.fun, p.x0, jac=p.jac, m=m, trace=True).trace for m in (2, 5))
    >>> found = popt.trace.compare(a, b)
    >>> found.kind, found.iteration, found.step
    ('value', 2, 13)
    """
    with contextlib.ExitStack() as stack:
        traces, runs = zip(*(_opened(source, stack) for source in (a, b)), strict=True)
        if traces[0].x0.size != traces[1].x0.size:
            sizes = " and ".join(str(trace.x0.size) for trace in traces)
            raise ValueError(f"the runs have {sizes} variables, and cannot be compared")
        watch = Watch(*traces)
        parting: Parting | None = None
        pair: tuple[Any, ...] = ()
        for pair in itertools.zip_longest(*map(follow, traces, runs)):
            if parting := watch.judge(*pair):
                break
        for run in runs:  # A file's ending is known only once it has been read.
            for _ in run:
                pass
    parting = parting or watch.at_the_end()
    values = {} if parting.iteration is None else _values(pair, watch.last, parting)
    return Comparison(*parting[:4], values, watch.gaps, _heading(*traces))


def _opened(source: Any, stack: contextlib.ExitStack) -> tuple[Trace, Iterator[Iteration]]:
    if isinstance(source, Trace):
        return source, iter(source)
    if not isinstance(source, str | os.PathLike):
        raise TypeError(
            f"compare takes a Trace or a file's path, not {type(source).__name__}. "
            "Run with trace=True, and pass result.trace."
        )
    return stream(stack.enter_context(Lines(source)))


def _heading(a: Trace, b: Trace) -> list[str]:
    lines = []
    for name, trace in (("A", a), ("B", b)):
        end = trace.ending
        counts = f"{end.nit} iterations, {end.nfev} evaluations" if end else "no end"
        lines.append(f"{name}: {headline(trace)}: {counts}")
    differing = [
        f"{name} ({value} and {b.options.get(name)})"
        for name, value in a.options.items()
        if value != b.options.get(name)
    ]
    differing += other_arrays(a, b)
    return lines + textwrap.wrap(f"They differ in {', '.join(differing)}." * bool(differing), 96)


def _values(
    pair: tuple[Workings | None, ...], last: tuple[Workings, ...], parting: Parting
) -> dict[str, tuple[Any, Any]]:
    """Return both runs' values at the parting, in the order in which the steps left them."""
    if pair and all(pair) and parting.iteration == pair[0].now.k:  # type: ignore[union-attr]
        a, b = (_of_iteration(work, parting.place) for work in pair if work)
    else:  # One has stopped, so show what Step 2 saw.
        a, b = (_of_point(work.now) for work in last) if last else ({}, {})
    return {name: (a.get(name), b.get(name)) for name in a | b}


def _of_iteration(work: Workings, place: int | None) -> dict[str, Any]:
    now, exact = work.now, work.now.exact or work.now
    found: dict[str, Any] = {"steps": now.steps} if now.steps and now.k else {}
    if now.restarts:
        found["restarts"] = now.restarts
    if place is None or now.steps[place] >= 20:
        found |= exact.scalars
    for earlier, number in enumerate(now.steps[: 0 if place is None else place + 1]):
        known = story.values_at(work, earlier)
        for name in steps.scalars_of(number):
            if name in known:
                is_last = known[name] == now.scalars.get(name)
                found[name] = exact.scalars[name] if is_last else known[name]
    if place is not None and now.steps[place] in story.SEARCH_STEPS:
        for count, trial in enumerate(exact.trials[:10], 1):
            found |= {f"trial {count}: rho": trial.rho, f"trial {count}: F": trial.f}
    return found | ({"rho": exact.rho} if now.rho > 0.0 else {}) | _of_point(now)


def _of_point(at: Iteration) -> dict[str, Any]:
    exact = at.exact or at
    found: dict[str, Any] = {"nfev": at.nfev} if at.nfev else {}
    found |= {"F": exact.f, "|g|": math.hypot(*at.g)}
    x: Array = exact.x
    return found | {f"x{i}": value for i, value in enumerate(x[:4].tolist(), 1)}


def _text(value: Any) -> str:
    if value is None or isinstance(value, float | int):
        return "" if value is None else repr(value)
    if isinstance(value, tuple):
        words = [steps.label(item) if isinstance(item, int) else f"{item:.30}," for item in value]
        return " ".join(words[:20]).rstrip(",") + " ..." * (len(words) > 20)
    # A Decimal. This many digits tell System/370's numbers apart.
    return f"{value:.18e}" if value and value.adjusted() < -4 else f"{value:.19g}"
