"""Where the core keeps what, counted from 0 (fortran/stepper.f, part_protocol.f)."""

from __future__ import annotations

from enum import IntEnum
from typing import Final

import numpy as np
from numpy.typing import NDArray

from .._base.engine import Array
from .._base.options import DIFFERENCES, READINGS, SEARCHES, Options, paper_program, room_for_terms

METHOD_CODES: Final = {
    "popt49": 49, "popt50": 50, "product": 1, "davidon": 2, "dfp": 3, "bfgs": 4, "hoshino": 5,
}  # fmt: skip
INTEGERS, REALS = 100, 240
# The vectors that come before the lower and the upper bounds.
BEFORE_BOUNDS: Final = 15


class Integer(IntEnum):
    """Places in IW."""

    K, NFEV, NGEV, ENDING, NTRIAL, RESUME, AFTER = range(7)
    CAUSE, FRESH = 9, 10
    NPROBE, SHAPE = 14, 15
    MAYLRN, VAR = 20, 21
    NTRY = 36
    STEPS = 40


class Waiting(IntEnum):
    """What a paused run waits for: the values of IW(RESUME)."""

    ATX0, ATDIFF, ATREP, ATTRY, ATNOIS, ATPROB, ATLEAD, ATOLD = range(1, 9)


class Real(IntEnum):
    """Places among the scalars that end W."""

    FX, RHO, F1, F0, FSIZE, ETA = range(6)
    GAIN, NOISE, CHANGE = 8, 10, 11
    XSIZE = 28
    DOUBTD, CLAIMD = 31, 32
    LISTED, NTERMS, MTERMS = 60, 61, 62
    SCALAR = 70
    TRIALS = 90


def matrix_size(method: str, n: int) -> int:
    """Return how many numbers the method's matrix takes."""
    return n * n if method == "product" else n * (n + 1) // 2


def list_size(n: int, room: int) -> int:
    """Return how many numbers follow the matrix, to hold a diagonal and so many terms."""
    return n + (n + 1) * room if room else 0


def vector_count(options: Options, warm: bool, bounded: bool = False) -> int:
    """Return how many vectors follow the matrix."""
    return (
        8 - options.has_gradient if paper_program(options, warm) == "popt49" else 15 + 5 * bounded
    )


def work_size(options: Options, n: int, warm: bool = False, bounded: bool = False) -> int:
    """Return the length of W."""
    matrix = matrix_size(options.method, n) + list_size(n, room_for_terms(options, n))
    return matrix + vector_count(options, warm, bounded) * n + REALS


def option_arrays(
    o: Options, reports: int, warm: bool, bounded: bool = False, room: int = 0
) -> tuple[NDArray[np.intc], Array]:
    """Return IOPT and ROPT, as fortran/options.f lists them."""
    integers = (
        o.m, o.maxiter, o.maxfev, o.has_gradient, DIFFERENCES.index(o.differences) + 1,
        SEARCHES.index(o.search) + 1, o.relative, o.scaling, o.cubic_correction, o.safeguards,
        o.one_pass, o.restart_period, o.f_lower is not None, warm, int(reports),
        not o.check, bounded, room, room > 0, READINGS.index(o.reading),
    )  # fmt: skip
    f_lower = 0.0 if o.f_lower is None else o.f_lower
    reals = (o.gtol, o.xtol, o.ftol, f_lower, o.min_cosine, o.f_precision, 0.0, 0.0, 0.0, 0.0)
    return np.array(integers, np.intc), np.array(reals)
