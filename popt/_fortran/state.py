"""An engine's state as plain arrays, and the checks that make it safe to go on from them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.engine import LOG_LENGTH, Exit, Shape
from .._base.options import NO_LIMIT, Options, has_room_for_axes, room_for_terms
from . import layout
from .engine import FortranEngine
from .layout import REALS
from .places import After, Integer, Real, Resume

ARRAYS = ("x", "g", "iw", "w")
_FOR_SLOPE = 0  # The value of IW(FIT_FOR) in a central difference.


def state_of(engine: FortranEngine) -> dict[str, Any]:
    """Return the arrays. Of the room for the matrix, ``w`` has only the part in use."""
    w = engine.w
    if engine.room:
        w = np.concatenate([engine.stored_matrix()[1], engine.after_matrix()])
    return {"x": engine.x, "g": engine.g, "iw": engine.iw, "w": w}


def restored(
    state: Mapping[str, Any], options: Options, warm: bool, bounded: bool
) -> FortranEngine:
    """Return the engine of a state, or raise ValueError if the core could not safely use it."""
    x, g, iw, w = (state[name] for name in ARRAYS)
    n = x.size
    for name, kind, size in zip(
        ARRAYS, "ffif", (n, n, layout.INTEGERS, max(w.size, REALS)), strict=True
    ):
        if state[name].shape != (size,) or state[name].dtype.kind != kind or not size:
            raise ValueError(f"its array {name!r} has the wrong size or type")
    room, reals = room_for_terms(options, n), w[-REALS:]
    _check_counters(iw, reals, n, room, has_room_for_axes(options, n), bounded)
    matrix = layout.matrix_size(options.method, n)
    if reals[Real.LISTED]:
        matrix = n + (n + 1) * int(reals[Real.N_TERMS])
    # This comes before any allocation, so a small file cannot ask for much memory.
    if w.size != matrix + layout.vector_count(options, n, warm, bounded) * n + REALS:
        raise ValueError("its array 'w' does not suit its options")

    engine = FortranEngine.resumed(options, warm, bounded, x, g, iw, w[:matrix], w[matrix:])
    if engine.box is not None and not (engine.box[0] <= engine.box[1]).all():
        raise ValueError("its bounds are crossed")
    return engine


def _check_counters(iw: Any, reals: Any, n: int, room: int, may_turn: bool, bounded: bool) -> None:
    """Check every number that the core indexes, loops or branches by."""
    waiting = iw[Integer.RESUME]
    in_fit = waiting == Resume.AT_FIT
    in_difference = waiting in (Resume.ATDIFF, Resume.AT_ONE_SIDE) or (
        in_fit and iw[Integer.FIT_FOR] == _FOR_SLOPE
    )
    limits = {
        Integer.K: (0, NO_LIMIT - 1),
        Integer.NFEV: (0, NO_LIMIT - 1),
        Integer.NGEV: (0, NO_LIMIT - 1),
        Integer.ENDING: (0, max(Exit)),
        Integer.RESUME: (Resume.ATX0, max(code for code in Resume if code < Resume.TO_AIM)),
        Integer.AFTER: (After.FIRST if in_difference else 0, max(After)),
        Integer.VAR: (1, n) if in_difference else (0, n + 1),
        Integer.NTRIAL: (0, 30),
        Integer.NSTEPS: (0, LOG_LENGTH),
        Integer.N_SAMPLES: (0, 11 if waiting == Resume.AT_SAMPLE else 12),
        Integer.FIT_VALUES: (0, 3 if in_fit else 4),
        Integer.ROUGHEST: (int(reals[Real.ROUGH_SIZE] != 0.0), n),
        Integer.EDGE_VAR: (0, n),
        Integer.CREDIT: (0, n if bounded else 0),
        Integer.MARGIN_VAR: (int(waiting == Resume.AT_MARGIN), n if bounded else 0),
        Integer.AFTER_LEAP: (Resume.TO_ACCEPT * (waiting == Resume.AT_HALF), Resume.TO_MOVE_ASIDE),
        Integer.TURNED: (0, int(may_turn)),
        Integer.SHAPE: (0, max(Shape)),
    }
    listed, count, most = reals[[Real.LISTED, Real.N_TERMS, Real.MAX_TERMS]]
    if not (
        all(low <= iw[place] <= high for place, (low, high) in limits.items())
        and -1 <= iw.min() <= iw.max() < NO_LIMIT
        and (waiting != Resume.ATREP or iw[Integer.ENDING])
        and listed in (0, bool(room))
        and most == room
        and count in range(room + 1)
    ):
        raise ValueError("its counters are out of range")
