"""A method's steps as a flowchart in SVG, which stands alone or lights up in the page."""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterable
from importlib import resources
from typing import Final, NamedTuple

from .._base.engine import DAVIDON, PROBE
from .._base.options import CLASSICAL
from .._study.steps import label

STOP: Final = 0
_WIDTH, _HEIGHT = 112, 26  # Of a box.
_COLUMN, _ROW, _MARGIN = 140, 43, 20

Edge = tuple[int, int]


class Chart(NamedTuple):
    """Boxes as (column, row, text), and the arrows that do not run straight down.

    An arrow is the sides that it leaves and enters, the corners between them, and a word.
    A side is one of "lrtb", and a sign after it shifts the arrow along that side. A corner
    "x1.5" or "y3" runs across to that column, or up or down to that row.
    """

    boxes: dict[int, tuple[int, int, str]]
    arrows: dict[Edge, tuple[str, str]]


def _column(column: int, first_row: int, texts: dict[int, str]) -> dict[int, tuple[int, int, str]]:
    return {step: (column, first_row + i, text) for i, (step, text) in enumerate(texts.items())}


_FRAME: Final = _column(0, 0, {1: "F and g", 2: "converged?", 3: "restart due?"})
_FRAME[STOP] = (1, 1, "stop")
_FRAME_ARROWS: Final = {(2, STOP): ("r l", "yes"), (22, 2): ("l x-0.5 l", "")}
_ENDING: Final = {20: "s downhill?", 21: "search", 22: "k = k + 1"}

_LUKSAN: Final = Chart(
    _FRAME
    | _column(0, 3, {6: "v, w; τ > 0?", 7: "ε > 0?", 9: "scale u, z", 10: "ω > 0?"})
    | _column(0, 7, {11: "B + D > 0?", 13: "φ in range?", 15: "q > 0?", 16: "update u, H"})
    | _column(0, 11, {17: "s = −Hg", **_ENDING})
    | _column(1, 4, {8: "try u = Hg₁"})
    | _column(1, 7, {12: "try u = Hg₁", 14: "try φ = 0"})
    | _column(2, 7, {18: "curvature?", 19: "Hoshino's H"})
    | _column(2, 10, {4: "restart H", 5: "u = −s = Hg"}),
    _FRAME_ARROWS | {
        (3, 4): ("r x2.5 r", "yes"), (6, 4): ("r x2.5 r", "no"), (8, 4): ("r x2.5 r", "ℓ = 0"),
        (18, 4): ("r x2.5 r", ""), (20, 4): ("r+ x2.5 r", "no"), (15, 4): ("r+ x2 t", "no"),
        (7, 8): ("r- l-", "no"), (8, 7): ("l+ r+", ""), (10, 8): ("r x1 b", "no"),
        (9, 18): ("r x2 t", "β = 0"), (11, 12): ("r l", "no"), (12, 7): ("t y6.35 x0.52 r+", ""),
        (12, 18): ("r l", "ℓ = 0"), (13, 14): ("r l", "no"), (14, 12): ("t b", ""),
        (14, 15): ("b r-", ""), (19, 5): ("l x1.5 l", ""), (5, 20): ("b r-", ""),
    },
)  # fmt: skip
_CLASSICAL: Final = Chart(
    _FRAME
    | _column(0, 3, {18: "curvature?", 19: "update H", 5: "s = −Hg", **_ENDING})
    | _column(1, 5, {4: "restart H"}),
    _FRAME_ARROWS | {
        (3, 4): ("r x1 t", "yes"), (18, 4): ("r x1 t", "no"), (20, 4): ("r x1 b", "no"),
        (4, 5): ("l r", ""),
    },
)  # fmt: skip
_D1, _D2, _D3, _D4, _D5, _D6, _D7 = range(DAVIDON + 1, DAVIDON + 8)
_DAVIDON: Final = Chart(
    _FRAME
    | _column(0, 3, {_D1: "s = −k₀", _D2: "lower F", _D3: "curvature?", _D4: "project m, r"})
    | _column(0, 7, {_D5: "keep b > 0", _D6: "γ and δ", _D7: "update J", 22: "k = k + 1"})
    | _column(1, 2, {4: "restart J"}),
    _FRAME_ARROWS | {
        (3, 4): ("r l", "yes"), (4, _D1): ("b r", ""), (_D3, _D2): ("r- x0.6 r+", "no"),
        (_D4, 22): ("r x0.8 r", "m = 0"),
    },
)  # fmt: skip


def svg(method: str = "popt49", paths: Iterable[tuple[int, ...]] = ()) -> str:
    """Return the flowchart of a method, as a picture that needs nothing else.

    ``paths`` holds the steps of some iterations. Any arrows that they need and the paper does
    not have are added, dashed and hidden until the page lights them.
    """
    chart = _DAVIDON if method == "davidon1975" else _CLASSICAL if method in CLASSICAL else _LUKSAN
    taken = {edge for path in paths for edge in itertools.pairwise(path)}
    boxes = dict(chart.boxes)
    if 21 in boxes and any(PROBE in edge for edge in taken):
        boxes[PROBE] = (1, boxes[21][1], "check")
    places = {place[:2]: step for step, place in chart.boxes.items()}
    arrows = {
        (step, places[column, row + 1]): ("b t", "")
        for (column, row), step in places.items()
        if (column, row + 1) in places and step not in (STOP, 12)
    } | chart.arrows
    parts = [_arrow(boxes, edge, *route) for edge, route in arrows.items()]
    parts += [_detour(boxes, e) for e in sorted(taken - set(arrows)) if set(e) <= set(boxes)]
    parts += [_box(step, *place) for step, place in boxes.items()]
    columns, rows, _ = map(max, zip(*boxes.values(), strict=True))
    width, height = columns * _COLUMN + _WIDTH + 2 * _MARGIN, rows * _ROW + _HEIGHT + 8
    style = (resources.files(__package__) / "flowchart.css").read_text(encoding="utf-8")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="flowchart" role="img" width="{width}" '
        f'height="{height}" viewBox="{-_WIDTH // 2 - _MARGIN} {-_HEIGHT // 2 - 4} {width} {height}"'
        f' aria-label="The steps of {html.escape(method)}">\n<style>\n{style}</style>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )


def _box(step: int, column: int, row: int, text: str) -> str:
    left, number = -_WIDTH // 2, "" if step == STOP else label(step)
    curve = _HEIGHT // 2 if text.endswith("?") or step == STOP else 4
    return (
        f'<g class="box" data-step="{step}" transform="translate({column * _COLUMN} {row * _ROW})">'
        f'<rect x="{left}" y="{-_HEIGHT // 2}" width="{_WIDTH}" height="{_HEIGHT}" rx="{curve}"/>'
        f'<text class="number" x="{left + 14}" y="4">{number}</text>'
        f'<text x="{10 * bool(number)}" y="4">{html.escape(text)}</text></g>'
    )


def _port(box: tuple[int, int, str], side: str) -> tuple[float, float]:
    across, down = {"l": (-1, 0), "r": (1, 0), "t": (0, -1), "b": (0, 1)}[side[0]]
    shift = {"": 0, "-": -5, "+": 5}[side[1:]]
    return box[0] * _COLUMN + across * _WIDTH / 2, box[1] * _ROW + down * _HEIGHT / 2 + shift


def _head(x: float, y: float, side: str) -> str:
    turn = {"l": 0, "t": 90, "r": 180, "b": 270}[side[0]]
    transform = f"translate({x:g} {y:g}) rotate({turn})"
    return f'<path class="head" d="M0 0l-7 -3.5v7z" transform="{transform}"/>'


def _arrow(boxes: dict[int, tuple[int, int, str]], edge: Edge, route: str, word: str) -> str:
    leaves, *corners, enters = route.split()
    start, end = _port(boxes[edge[0]], leaves), _port(boxes[edge[1]], enters)
    moves = [
        f"H{float(c[1:]) * _COLUMN:g}" if c[0] == "x" else f"V{float(c[1:]) * _ROW:g}"
        for c in corners
    ]
    line = f"M{start[0]:g} {start[1]:g}{''.join(moves)}V{end[1]:g}H{end[0]:g}"
    below = leaves == "r+"
    said = f'<text x="{start[0] + 3:g}" y="{start[1] + (11 if below else -4):g}">{word}</text>'
    return (
        f'<g class="arrow" data-edge="{edge[0]}-{edge[1]}"><path d="{line}"/>'
        f"{_head(*end, enters)}{said * bool(word)}</g>"
    )


def _detour(boxes: dict[int, tuple[int, int, str]], edge: Edge) -> str:
    """Return a curve for a move that only later rules make."""
    source, target = (boxes[step] for step in edge)
    leaves, enters = (
        "l-" if source[0] > target[0] else "r-",
        "l+" if source[0] < target[0] else "r+",
    )
    (x0, y0), (x1, y1) = _port(source, leaves), _port(target, enters)
    bends = [x + (45 if side[0] == "r" else -45) for x, side in ((x0, leaves), (x1, enters))]
    return (
        f'<g class="arrow detour" data-edge="{edge[0]}-{edge[1]}"><path d="M{x0:g} {y0:g}'
        f'C{bends[0]:g} {y0:g} {bends[1]:g} {y1:g} {x1:g} {y1:g}"/>{_head(x1, y1, enters)}</g>'
    )
