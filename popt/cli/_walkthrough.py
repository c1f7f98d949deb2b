"""One iteration of a trace as text, in the paper's step numbers and symbols."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator
from typing import Any

from .._base.engine import Array
from .._study import steps, story
from .._study.workings import Workings
from ..trace import Iteration

_INDENT = 9 * " "
# The paper's largest problems have 30 variables.
_MOST_ELEMENTS = 30


def walk_through(work: Workings, options: dict[str, Any]) -> Iterator[str]:
    """Yield the lines for one iteration."""
    k = work.now.k
    yield f"Iteration {k}" + (", from" if k else "")
    if k:
        yield from _point(work.before, "1")
    yield ""
    for told in story.tell(work, options):
        yield f"Step {steps.label(told.number):>2}  {steps.plain(told.title)}."
        yield from _wrapped(steps.plain(told.formula))
        for name, vector in told.vectors.items():
            yield from _vector(f"{_INDENT}{name:2} = ", vector)
        if told.scalars:
            yield _INDENT + ", ".join(f"{name} = {v:.10g}" for name, v in told.scalars.items())
        if told.searches:
            yield from _trials(work, options)
        yield from _wrapped(steps.plain(told.outcome))
    yield ""
    yield from _point(work.now, " ")
    if work.h is not None and len(work.h) <= story.SMALL_N:
        yield from ("", "The H that gave this direction:")
        yield from ("  " + "".join(f"{value:16.8g}" for value in row) for row in work.h)
    if note := story.provenance(work):
        yield from ("", *textwrap.wrap(note, 100))


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent=_INDENT, subsequent_indent=_INDENT)


def _trials(work: Workings, options: dict[str, Any]) -> Iterator[str]:
    for trial in story.trials(work):
        slope = "" if math.isnan(trial.slope) else f"slope = {trial.slope:<11.4g}"
        change = f"F - F1 = {trial.f - work.before.f:<13.6g}"
        verdict = story.verdict(work, trial, options)
        yield f"{_INDENT}rho = {trial.rho:<12.6g} {change} {slope} {verdict}"


def _point(at: Iteration, suffix: str) -> Iterator[str]:
    yield f"  F{suffix} = {at.exact.f if at.exact else at.f}"
    yield from _vector(f"  x{suffix} = ", at.x)
    yield from _vector(f"  g{suffix} = ", at.g)


def _vector(start: str, vector: Array) -> list[str]:
    text = f"[{' '.join(story.elements(vector, 8, _MOST_ELEMENTS))}]"
    indent = " " * (len(start) + 1)
    return textwrap.wrap(
        text, 100, initial_indent=start, subsequent_indent=indent, break_on_hyphens=False
    )
