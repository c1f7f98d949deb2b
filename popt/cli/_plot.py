"""Pictures of a trace."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._base import inputs
from .._base.engine import Array
from .._base.files import replacing
from .._loop.solve import Function
from .._page.landscape import recognized
from .._tracing import table
from ..trace import Iteration, Trace

try:
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError as error:
    raise ImportError("--plot needs matplotlib: pip install matplotlib") from error

_BLUE, _ORANGE, _RED = "#0072b2", "#e69f00", "#d55e00"


# A longer run is drawn from every second iterate, or fourth, and so on.
_MOST_MARKS = 4000


class Mark(NamedTuple):
    """What is drawn of one iterate. ``phi`` is NaN unless Step 16 ran."""

    k: int
    f: float
    g_norm: float
    length: float
    rho: float
    phi: float
    fell_back: bool
    restarted: bool
    x: Array


def _marks(iterations: Iterator[Iteration]) -> list[Mark]:
    marks: list[Mark] = []
    stride, before = 1, None
    for it in iterations:
        if marks and marks[-1].k % stride:  # That one was kept only in case it was the last.
            marks.pop()
        length = math.dist(it.x, before.x) if before else math.nan
        phi = table.basic_phi(it)
        events = 19 in it.steps, bool(it.restarts) and it.k > 1
        marks.append(
            Mark(it.k, it.f, math.hypot(*it.g), length, it.rho, phi, *events, it.x[:2].copy())
        )
        if len(marks) > _MOST_MARKS:
            marks, stride = marks[::2], 2 * stride
        before = it
    return marks


def draw(trace: Trace, iterations: Iterator[Iteration], image: Path, fun: Function | None) -> None:
    """Write the convergence, the step lengths, phi and, for n = 2, the path."""
    kind = image.suffix.lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        raise ValueError(f"the picture's name must end in .png, .svg or .pdf, not {image.name!r}")
    first = list(itertools.islice(iterations, 3))
    marks = _marks(itertools.chain(first, iterations))
    if len(marks) < 2:
        raise ValueError("the trace has no step to draw")
    planar = trace.x0.size == 2
    figure = Figure(figsize=(12, 7) if planar else (8, 7), layout="constrained")
    has_phi = table.has_phi(trace)
    grid = figure.add_gridspec(2 + has_phi, 2 if planar else 1)
    panels = [figure.add_subplot(grid[0, 0])]
    panels += [figure.add_subplot(grid[row, 0], sharex=panels[0]) for row in range(1, 2 + has_phi)]
    restarts = [mark.k for mark in marks if mark.restarted]
    _convergence(panels[0], marks, trace.options["f_lower"])
    _steps(panels[1], marks)
    if has_phi:
        _phi(panels[2], marks)
    for panel in panels:
        for k in restarts:
            label = "restart" if k == restarts[0] and panel is panels[0] else None
            panel.axvline(k, color=_RED, linewidth=0.8, linestyle="--", label=label, zorder=0)
        if panel.get_legend_handles_labels()[0]:
            panel.legend(fontsize="small")
        panel.grid(alpha=0.25)
    panels[-1].set_xlabel("iteration k")
    panels[-1].xaxis.set_major_locator(MaxNLocator(integer=True))
    if planar:
        _path(figure.add_subplot(grid[:, 1]), marks, fun or recognized(first))
    figure.suptitle(table.headline(trace), parse_math=False)
    with replacing(image) as file:
        figure.savefig(file, format=kind, dpi=110)


def _positive(values: list[float]) -> list[float]:
    return [value if 0.0 < value < 1e300 else math.nan for value in values]


def _convergence(panel: Any, marks: list[Mark], bound: float | None) -> None:
    ks, least = [mark.k for mark in marks], min(m.f for m in marks) if bound is None else bound
    label = "F − least F" if bound is None else "F − f_lower"
    panel.semilogy(ks, _positive([mark.f - least for mark in marks]), color=_BLUE, label=label)
    panel.semilogy(ks, _positive([mark.g_norm for mark in marks]), color=_ORANGE, label="‖g‖")
    panel.set_ylabel("convergence")


def _steps(panel: Any, marks: list[Mark]) -> None:
    ks = [mark.k for mark in marks]
    panel.semilogy(ks, _positive([mark.length for mark in marks]), color=_BLUE, label="‖x − x₁‖")
    panel.semilogy(ks, _positive([mark.rho for mark in marks]), ".", color=_ORANGE, label="ρ")
    panel.set_ylabel("step lengths")


def _phi(panel: Any, marks: list[Mark]) -> None:
    basic = {mark.k: mark.phi for mark in marks if math.isfinite(mark.phi)}
    other = [mark.k for mark in marks if mark.fell_back]
    if basic:
        panel.plot(list(basic), list(basic.values()), ".", color=_BLUE, label="φ (Step 16)")
    if other:
        panel.plot(other, [0.0] * len(other), "x", color=_ORANGE, label="Step 19 instead")
    panel.set_yscale("symlog", linthresh=0.1)
    panel.set_ylim(-0.02, 3.0 * max([1.0, *basic.values()]))
    panel.set_ylabel("φ")


def _path(panel: Any, marks: list[Mark], fun: Function | None) -> None:
    points = np.array([mark.x for mark in marks])
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.where(high > low, 0.15 * (high - low), 0.15 * np.maximum(np.abs(high), 1.0))
    if fun is None:
        panel.set_title("path (--function adds contours)")
    else:
        _contours(panel, fun, low - margin, high + margin)
        panel.set_title("path over contours of F")
    panel.plot(*points.T, ".-", color=_BLUE, linewidth=1.0)
    panel.plot(*points[0], "o", color=_ORANGE, label="start")
    panel.plot(*points[-1], "*", color=_RED, markersize=13, label="end")
    panel.set(xlabel="x[0]", ylabel="x[1]")
    panel.legend(fontsize="small")


def _contours(panel: Any, fun: Function, low: Array, high: Array) -> None:
    def value(x: float, y: float) -> float:
        answer = fun(np.array([x, y]))
        return inputs.as_value(answer[0] if isinstance(answer, tuple) else answer)

    across, up = np.linspace(low, high, 120).T
    with np.errstate(all="ignore"):
        heights = np.ma.masked_invalid([[value(x, y) for x in across] for y in up])
    # Levels by rank suit any scale of F, and crowd towards the bottom of the valley.
    ranks = np.linspace(0.06, 0.98, 14) ** 2
    levels = np.unique(np.quantile(heights.compressed() if heights.count() else 0.0, ranks))
    if len(levels) > 1:
        panel.contour(across, up, heights, levels, colors="0.7", linewidths=0.7, linestyles="solid")
