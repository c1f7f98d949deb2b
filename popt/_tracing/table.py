"""A trace as a tidy table, with a row for each iterate: for pandas, notebooks and the terminal."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import make_dataclass
from typing import TYPE_CHECKING, Any, Final

from .._base.engine import DAVIDON, DAVIDON_SCALARS, SCALARS
from .._base.options import CLASSICAL

if TYPE_CHECKING:
    from .records import Iteration, Trace

_UPDATES: Final = {16: "basic", 19: "Step 19", DAVIDON + 7: "Davidon"}
# A notebook shows this many rows from each end of a longer run.
_ENDS: Final = 12
_SHOWN: Final = {
    "k": "d", "nfev": "d", "f": ".12e", "g_norm": ".2e", "d_norm": ".2e", "rho": ".3g",
    "phi": ".3g", "update": "", "restart": "",
}  # fmt: skip


class Row:
    """An iterate's cells. It also has the iteration's attributes, as release 0.2's rows did."""

    def __init__(self, iteration: Iteration, cells: dict[str, Any]) -> None:
        vars(self).update(cells, _iteration=iteration)

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_iteration"), name)


def summary(before: Iteration | None, now: Iteration) -> dict[str, Any]:
    """Return the cells that say what an iteration did, whatever the number of variables."""
    return {
        "k": now.k,
        "nfev": now.nfev,
        "f": now.f,
        "g_norm": math.hypot(*now.g),
        "d_norm": math.dist(now.x, before.x) if before else math.nan,
        "rho": now.rho if before else math.nan,
        "ntrials": len(now.trials),
        "update": ", ".join(name for step, name in _UPDATES.items() if step in now.steps),
        "restart": ", ".join(now.restarts),
    }


def rows(trace: Trace) -> Iterator[Row]:
    """Yield a row for each iterate, as a dataclass: pandas makes a column of each field."""
    names: Iterable[str] = DAVIDON_SCALARS if trace.options["method"] == "davidon1975" else SCALARS
    before = None
    kind: type = Row
    for now in trace:
        cells = summary(before, now) | {name: now.scalars.get(name, math.nan) for name in names}
        for letter, vector in (("x", now.x), ("g", now.g)):
            cells |= {f"{letter}{i}": value for i, value in enumerate(vector.tolist(), 1)}
        if before is None:
            kind = make_dataclass("Row", cells, bases=(Row,), init=False, repr=False, eq=False)
        yield kind(now, cells)
        before = now


def has_phi(trace: Trace) -> bool:
    """Tell whether the run's method chooses a phi."""
    return trace.options["method"] not in (*CLASSICAL, "davidon1975")


def basic_phi(now: Iteration) -> float:
    """Return the phi with which Step 16 updated H, or NaN."""
    return now.scalars.get("phi", math.nan) if 16 in now.steps else math.nan


def headline(trace: Trace) -> str:
    """Name a run's method and its setting."""
    options = trace.options
    method = options["method"]
    parts = [
        method,
        f"m = {options['m']}" if method in ("popt49", "popt50", "product") else "",
        f"n = {trace.x0.size}",
        "" if method == "davidon1975" else f"{options['search']} search",
        "analytic gradient" if options["has_gradient"] else "differences",
        "" if trace.bounds is None else "bounds",
        "" if trace.arithmetic == "double" else f"{trace.arithmetic} arithmetic",
    ]
    return ", ".join(filter(None, parts))


def ending(trace: Trace) -> str:
    """Say how a run ended."""
    if trace.ending:
        return f"{trace.ending.message} ({trace.ending.nfev} evaluations)"
    return "The trace has no end: the run was cut short, or is still going."


def as_html(trace: Trace) -> str:
    """Return the table for a notebook, less the middle of a long run."""
    count, lines = len(trace), [_html_row("th", list(_SHOWN))]
    for k in range(count) if count <= 3 * _ENDS else [*range(_ENDS), *range(count - _ENDS, count)]:
        if k == count - _ENDS and count > 3 * _ENDS:
            lines.append(_html_row("td", ["…"] * len(_SHOWN)))
        cells = summary(trace[k - 1] if k else None, trace[k]) | {"phi": basic_phi(trace[k])}
        texts = [format(cells[name], spec) for name, spec in _SHOWN.items()]
        lines.append(_html_row("td", ["" if text == "nan" else text for text in texts]))
    return (
        f"<p><b>{html.escape(headline(trace))}</b><br>{html.escape(ending(trace))}</p>"
        f"<table><thead>{lines[0]}</thead><tbody>{''.join(lines[1:])}</tbody></table>"
    )


def _html_row(tag: str, cells: Sequence[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"
