"""The state of a run saved in an earlier format, as today's core lays it out.

The old layouts are written here alone, with their places counted from 1 as in the Fortran.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any, Final

import numpy as np

from .._base.options import Options, has_room_for_axes, room_for_terms
from . import layout
from .places import After, Integer, Real

# Where version 2 kept each value that is still of use. Some places served several phases in turn.
_INTEGERS_2: Final = {
    "K": 1, "NFEV": 2, "NGEV": 3, "ENDING": 4, "NTRIAL": 5, "RESUME": 6, "AFTER": 7, "L": 8,
    "KRESET": 9, "CAUSE": 10, "FRESH": 11, "NSHORT": 12, "FAIL": 13, "COARSE": 14,
    "DIRECTIONS": 15, "SHAPE": 16, "SINGLE": 18, "LEG": 19, "NOISY": 19, "SETTLING": 20,
    "MAY_LEARN": 21, "VAR": 22, "SIDE": 23, "BOTH": 24, "KIND": 27, "OFF_LINE": 29, "LESSONS": 31,
    "NSTEPS": 41,
}  # fmt: skip
_REALS_2: Final = {
    "FX": 1, "RHO": 2, "F1": 3, "F0": 4, "FSIZE": 5, "ETA": 6, "RADIUS": 7, "SLOPE": 8, "GAIN": 9,
    "NOISE_LEVEL": 11, "PENDING": 12, "LO": 15, "HI": 18, "PREV": 21, "NEWTON": 15, "FACTOR": 16,
    "CAUCHY": 17, "DNORM": 18, "LINEAR": 19, "F_CEILING": 24, "XI": 25, "STRIDE": 27, "AHEAD": 28,
    "XSIZE": 29, "FNEW": 30, "NOISE_F": 31, "MILESTONES": 34, "HIDDEN": 46, "FIRST_BEND": 47,
    "LISTED": 61, "N_TERMS": 62, "MAX_TERMS": 63, "TAU": 71,
}  # fmt: skip
# The reals that take several places. TAU stands for all the scalars of an update.
_LENGTHS_2: Final = {"PENDING": 3, "LO": 3, "HI": 3, "PREV": 3, "MILESTONES": 3, "TAU": 12}
# The steps followed IW(NSTEPS), one to a word. Each trial had the dog-leg's case as a fifth real.
_STEPS_2, _TRIALS_2 = 42, 91
# The values of IW(RESUME). These are the same today, and those after the trial's are not.
_AT_DIFFERENCE, _AT_ITERATE, _AT_TRIAL, _AT_DISCARD = 2, 3, 4, 8
# The values of IW(AFTER) for the first gradient taken again, and for a probe's.
_AGAIN, _PROBED = 2, 5


def to_current(
    state: Mapping[str, Any], version: int, options: Options, warm: bool
) -> tuple[Mapping[str, Any], bool]:
    """Return the arrays of any version as today's, and whether the run started warm."""
    if version == 1:
        state, warm = _from_version_1(state, options)
    return (_from_version_2(state, options) if version <= 2 else state), warm


def _from_version_2(state: Mapping[str, Any], options: Options) -> dict[str, Any]:
    """Move each scalar to its place in version 3, and pack the log."""
    old_iw, w = state["iw"], np.array(state["w"])
    kinds = old_iw.dtype.kind + w.dtype.kind
    if old_iw.shape != (100,) or w.ndim != 1 or w.size < 240 or kinds != "if":
        raise ValueError("its work arrays have the wrong size or type")
    old_reals, iw, reals = w[-240:].copy(), np.zeros_like(old_iw, np.int64), w[-240:]
    reals[:] = 0.0
    for name, place in _INTEGERS_2.items():
        iw[Integer[name]] = old_iw[place - 1]
    for name, place in _REALS_2.items():
        length = _LENGTHS_2.get(name, 1)
        reals[Real[name] :][:length] = old_reals[place - 1 :][:length]

    trials = old_reals[_TRIALS_2 - 1 :].reshape(30, 5)
    reals[Real.TRIALS :][:120] = trials[:, :4].ravel()
    steps, legs = old_iw[_STEPS_2 - 1 :][: iw[Integer.NSTEPS]], trials[: iw[Integer.NTRIAL], 4]
    for start, numbers in (Integer.STEPS, steps), (Integer.LEGS, legs):
        if not all(number in range(-50, 150) for number in numbers.tolist()):
            raise ValueError("its log is out of range")
        words = layout.packed([int(number) for number in numbers])
        iw[start:][: len(words)] = words
    _renew_modern_phases(iw, reals, options)
    n = state["x"].size
    axes = np.zeros(n * n if has_room_for_axes(options, n) else 0)
    return {"x": state["x"], "g": state["g"], "iw": iw, "w": np.r_[w[:-240], axes, reals]}


def _renew_modern_phases(iw: Any, reals: Any, options: Options) -> None:
    """Drop any adaptive differences, measurement or check that version 2 had under way.

    They have no counterpart, so their last request is answered in vain. The run goes on from its
    last iterate, with its H.
    """
    adapts = options.differences == "adaptive" and not options.has_gradient
    waiting, after = iw[Integer.RESUME], iw[Integer.AFTER]
    if adapts:
        iw[Integer.COARSE] = 0
    if options.relative:
        reals[Real.MARK] = sys.float_info.max
    if _AT_TRIAL < waiting <= _AT_DISCARD or (
        waiting == _AT_DIFFERENCE and (adapts or after == _PROBED)
    ):
        starting = not options.has_gradient and after <= _AGAIN and iw[Integer.CAUSE] == 1
        starting |= waiting == _AT_DIFFERENCE and after <= _AGAIN
        iw[[Integer.RESUME, Integer.AFTER]] = _AT_DISCARD, After.FIRST if starting else After.REDONE


def _from_version_1(state: Mapping[str, Any], options: Options) -> tuple[dict[str, Any], bool]:
    """Return the arrays as in version 2, and whether the run counts as started warm.

    Version 1 had 15 vectors for every program, and did not record a warm start. That
    matters only until the first iterate, where no restart is then due.
    """
    x, g, iw, w = (np.array(state[name]) for name in ("x", "g", "iw", "w"))
    n, size = x.size, layout.matrix_size(options.method, x.size)
    if w.shape != (size + 15 * n + 240,) or iw.shape != (100,):
        raise ValueError("its work arrays have the wrong size")
    vectors, reals = w[size:-240].reshape(15, n), w[-240:]
    at = {name: place - 1 for name, place in (_INTEGERS_2 | _REALS_2).items()}
    typical_sizes = vectors[13]
    reals[at["XSIZE"]] = typical_sizes.max() or 1.0
    if iw[at["ENDING"]]:
        iw[at["RESUME"]] = _AT_ITERATE
    reals[at["MAX_TERMS"]] = room_for_terms(options, n)
    adapts = options.differences == "adaptive" and not options.has_gradient
    if options.relative or options.scaling or adapts:
        # The search or probe under way has no counterpart, so its last request is answered in
        # vain. The run goes on from its last iterate, with its H.
        vectors[13:] = reals[at["NOISE_LEVEL"]] = 0.0
        reals[at["FSIZE"]] = reals[at["FSIZE"]] or 1.0
        iw[[at["DIRECTIONS"], at["SHAPE"], at["MAY_LEARN"]]] = 0
        if iw[at["RESUME"]] in (_AT_DIFFERENCE, _AT_TRIAL):
            iw[at["RESUME"]] = _AT_DISCARD
    warm = not iw[[at["K"], at["CAUSE"], at["FRESH"]]].any()
    count = min(layout.vector_count(options, n, warm), 15)
    kept = vectors if count == 15 else vectors[8 - count : 8]
    return {"x": x, "g": g, "iw": iw, "w": np.concatenate([w[:size], kept.ravel(), reals])}, warm
