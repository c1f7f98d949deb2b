"""A page that steps through a run. It is one file, and needs no server and no network."""

from __future__ import annotations

import base64
import collections
import dataclasses
import hashlib
import html
import json
import math
import string
from collections.abc import Callable, Iterable
from importlib import resources
from typing import Any, Final, Generic, TypeVar

import numpy as np

from .._base.engine import Array
from .._base.text import printable
from .._study.following import follow
from .._study.workings import Workings
from .._tracing import table
from .._tracing.records import Iteration, Trace
from . import flowchart, plane
from .frames import frame
from .landscape import Landscape, recognized

# The page holds at most this many iterations, in at most this many bytes.
MOST_FRAMES: Final = 500
MOST_BYTES: Final = 4_000_000
# Its curves pass through at most this many iterates.
_MOST_MARKS: Final = 2000

Item = TypeVar("Item")


class Thinned(Generic[Item]):
    """At most ``most`` of a stream's items: a tenth from each end, and equal strides between."""

    def __init__(self, most: int) -> None:
        self._most, self._end = most, most // 10
        self._kept: list[tuple[int, Item]] = []
        self._tail: collections.deque[Item] = collections.deque()
        self._count, self.stride = 0, 1

    def add(self, item: Item) -> None:
        """Take the next item."""
        self._tail.append(item)
        if len(self._tail) > self._end:
            passed = self._tail.popleft()
            if self._wants(self._count):
                self._kept.append((self._count, passed))
            self._count += 1
        if len(self._kept) + self._end > self._most:
            self.stride *= 2
            self._kept = [pair for pair in self._kept if self._wants(pair[0])]

    def _wants(self, index: int) -> bool:
        return index < self._end or index % self.stride == 0

    def items(self) -> list[Item]:
        """Return those kept, in order."""
        return [*(item for _, item in self._kept), *self._tail]


def render(
    trace: Trace, iterations: Iterable[Iteration], name: str, fun: Callable[[Array], Any] | None
) -> str:
    """Return the page. ``fun`` adds the contours, which the paper's problems get without it."""
    kept: Thinned[Workings] = Thinned(MOST_FRAMES)
    marks: Thinned[list[float]] = Thinned(_MOST_MARKS)
    for work in follow(trace, iterations):
        now = work.now
        restarted = 4 in work.steps and now.k > 1
        marks.add([now.k, now.f, _free_slope(now, trace.bounds), restarted, *now.x[:2]])
        kept.add(_light(work))
    works = kept.items()
    if not works:
        raise ValueError("the trace has no iterations to show")
    fun = fun or recognized([work.now for work in works[:3]])
    landscape = Landscape(fun, trace.bounds, works[0].now) if fun else None
    with np.errstate(all="ignore"):
        data = _data(trace, works, marks.items(), landscape)
    while True:
        page = _filled(trace, name, data, works)
        if len(page.encode()) <= MOST_BYTES:
            return page
        _drop_frames(data)


def _drop_frames(data: dict[str, Any]) -> None:
    """Drop at least a third of the frames, and the contours that only they used."""
    fewer: Thinned[Any] = Thinned(len(data["frames"]) * 2 // 3)
    for one in data["frames"]:
        fewer.add(one)
    data["frames"] = fewer.items()
    used = {0, *(one.get("window") for one in data["frames"])}
    for index, window in enumerate(data.get("windows", [])):
        if index not in used:
            window["contours"] = []


def _free_slope(at: Iteration, bounds: Array | None) -> float:
    """Return the norm of g, less the slopes that a bound blocks."""
    if bounds is None:
        return math.hypot(*at.g)
    return math.hypot(*at.g[at.x != np.where(at.g > 0.0, bounds[:, 0], bounds[:, 1])])


def _light(work: Workings) -> Workings:
    """Return the workings without the large parts of their records, which are not shown."""
    before, now = (
        dataclasses.replace(at, evaluations=(), h=None, exact=None)
        for at in (work.before, work.now)
    )
    return dataclasses.replace(work, before=before, now=now)


def _data(
    trace: Trace, works: list[Workings], marks: list[list[float]], landscape: Landscape | None
) -> dict[str, Any]:
    options, lower = trace.options, trace.options["f_lower"]
    values = [mark[1] for mark in marks if math.isfinite(mark[1])]
    least = min(values, default=0.0) if lower is None else lower
    frames = [frame(work, options, landscape) for work in works]
    data: dict[str, Any] = {
        "frames": frames,
        "search": "davidon" if options["method"] == "davidon1975" else options["search"],
        "excess": "F − least F" if lower is None else "F − f_lower" if lower else "F",
        "marks": [[k, float(f"{f - least:.4g}"), float(f"{g:.4g}"), r] for k, f, g, r, *_ in marks],
        "slope": "‖g‖" if trace.bounds is None else "the free part of ‖g‖",
        "ending": table.ending(trace)[:500],
        # The modern rules end most runs elsewhere than in Step 2.
        "stops": bool(trace.ending and trace.ending.status in (0, 1) and not options["relative"]),
    }
    path = np.array([mark[4:] for mark in marks])
    if trace.x0.size == 2 and (np.abs(path) < 1e150).all():
        data["path"], data["bounds"] = path, trace.bounds
        data["windows"], chosen = plane.windows(path, works, landscape)
        for one, index in zip(frames, chosen, strict=True):
            one["window"] = index
    return data


def _filled(trace: Trace, name: str, data: dict[str, Any], works: list[Workings]) -> str:
    def text(file: str) -> str:
        return (resources.files(__package__) / file).read_text(encoding="utf-8")

    shown, count = len(data["frames"]), works[-1].now.k + 1
    notes = [
        f"This run is thinned: the page holds {shown} of its {count} iterates, which are the "
        "first, the last, and some at equal strides. popt show --iteration K explains any other."
    ] * (shown < count)
    if "windows" in data and not data["windows"][0]["contours"]:
        notes.append("To add the contours of F, give popt show the objective with --function.")
    script = text("plots.js") + text("page.js")
    paths = {work.steps[:60] for work in works}
    return string.Template(text("page.html")).substitute(
        name=_escaped(name),
        headline=_escaped(table.headline(trace)),
        ending=_escaped(table.ending(trace)),
        notes=_escaped(" ".join(notes)),
        style=text("page.css"),
        flowchart=flowchart.svg(trace.options["method"], paths),
        # With "<" escaped, no text from the trace can end the element that holds the data.
        data=json.dumps(_plain(data), separators=(",", ":"), ensure_ascii=False).replace(
            "<", "\\u003c"
        ),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _escaped(text: str) -> str:
    return html.escape(printable(text[:500]))


def _plain(value: Any) -> Any:
    """Return a value in JSON's own types, with null for a number that is not finite."""
    if isinstance(value, np.ndarray):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return printable(value) if isinstance(value, str) else value
