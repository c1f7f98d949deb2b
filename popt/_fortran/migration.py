"""The state of a run saved in an earlier format, as today's core lays it out."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.options import Options, room_for_terms
from .layout import REALS, Integer, Real, Waiting, matrix_size, vector_count

_TYPICAL = 13


def from_version_1(state: Mapping[str, Any], options: Options) -> tuple[dict[str, Any], bool]:
    """Return the arrays, and whether the run counts as started warm.

    Version 1 had 15 vectors for every program, and did not record a warm start. That
    matters only until the first iterate, where no restart is then due.
    """
    x, g, iw, w = (np.array(state[name]) for name in ("x", "g", "iw", "w"))
    n, size = x.size, matrix_size(options.method, x.size)
    if w.shape != (size + 15 * n + REALS,) or iw.shape != (100,):
        raise ValueError("its work arrays have the wrong size")
    vectors, reals = w[size:-REALS].reshape(15, n), w[-REALS:]
    reals[Real.XSIZE] = vectors[_TYPICAL].max() or 1.0
    if iw[Integer.ENDING]:
        iw[Integer.RESUME] = Waiting.ATREP
    reals[Real.MTERMS] = room_for_terms(options, n)
    reals[[Real.DOUBTD, Real.CLAIMD]] = sys.float_info.max
    adapts = options.differences == "adaptive" and not options.has_gradient
    if options.relative or options.scaling or adapts:
        # The search or probe under way has no counterpart, so its last request is answered in
        # vain. The run goes on from its last iterate, with its H.
        vectors[_TYPICAL:], reals[Real.NOISE], reals[Real.FSIZE] = (
            0.0,
            0.0,
            reals[Real.FSIZE] or 1.0,
        )
        iw[[Integer.NPROBE, Integer.SHAPE, Integer.MAYLRN]] = 0
        if iw[Integer.RESUME] in (Waiting.ATDIFF, Waiting.ATTRY):
            iw[Integer.RESUME] = Waiting.ATOLD
    warm = bool(iw[Integer.K] == 0 and iw[Integer.CAUSE] == 0 and not iw[Integer.FRESH])
    count = vector_count(options, warm)
    kept = vectors if count == 15 else vectors[8 - count : 8]
    return {"x": x, "g": g, "iw": iw, "w": np.concatenate([w[:size], kept.ravel(), reals])}, warm
