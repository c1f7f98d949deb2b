"""The sizes of the core's arrays, and how options and logs are kept in them (fortran/stepper.f)."""

from __future__ import annotations

from typing import Final

import numpy as np
from numpy.typing import NDArray

from .._base.engine import Array
from .._base.matrices import SQUARE_FACTORS
from .._base.options import (
    DIFFERENCES,
    READINGS,
    SEARCHES,
    Options,
    has_room_for_axes,
    paper_program,
    room_for_terms,
)
from .places import Column

METHOD_CODES: Final = {
    "popt49": 49, "popt50": 50, "product": 1, "davidon": 2, "dfp": 3, "bfgs": 4, "hoshino": 5,
    "davidon1975": 75,
}  # fmt: skip
INTEGERS, REALS = 100, 240


def matrix_size(method: str, n: int) -> int:
    """Return how many numbers the method's matrix takes."""
    return n * n if method in SQUARE_FACTORS else n * (n + 1) // 2


def list_size(n: int, room: int) -> int:
    """Return how many numbers follow the matrix, to hold a diagonal and so many terms."""
    return n + (n + 1) * room if room else 0


def vector_count(options: Options, n: int, warm: bool, bounded: bool = False) -> int:
    """Return how many vectors follow the matrix."""
    program = paper_program(options, warm)
    if program == "davidon1975":
        return 8
    if program == "popt49":
        return 7 if options.has_gradient else 8
    axes = n if has_room_for_axes(options, n) else 0
    return (len(Column) if bounded else int(Column.LOWER)) + axes


def work_size(options: Options, n: int, warm: bool = False, bounded: bool = False) -> int:
    """Return the length of W."""
    matrix = matrix_size(options.method, n) + list_size(n, room_for_terms(options, n))
    return matrix + vector_count(options, n, warm, bounded) * n + REALS


def option_arrays(
    o: Options, reports: int, warm: bool, bounded: bool = False, room: int = 0
) -> tuple[NDArray[np.intc], Array]:
    """Return IOPT and ROPT, in the order of fortran/options.inc."""
    integers = (
        o.m, o.maxiter, o.maxfev, o.has_gradient, DIFFERENCES.index(o.differences) + 1,
        SEARCHES.index(o.search) + 1, o.relative, o.scaling, o.cubic_correction, o.safeguards,
        o.one_pass, o.restart_period, o.f_lower is not None, warm, int(reports),
        not o.check, bounded, room, room > 0, READINGS.index(o.reading),
    )  # fmt: skip
    f_lower = 0.0 if o.f_lower is None else o.f_lower
    reals = (o.gtol, o.xtol, o.ftol, f_lower, o.min_cosine, o.f_precision, 0.0, 0.0, 0.0, 0.0)
    return np.array(integers, np.intc), np.array(reals)


def packed(numbers: list[int]) -> list[int]:
    """Return the words of a log that holds these numbers, as LKPACK writes them."""
    words = [0] * ((len(numbers) + 3) // 4)
    for i, number in enumerate(numbers):
        words[i // 4] = 200 * words[i // 4] + (number + 50)
    return words


def unpacked(words: list[int], length: int) -> list[int]:
    """Return the numbers in a log of this length."""
    return [
        word // power % 200 - 50
        for word, left in zip(words, range(length, 0, -4), strict=False)
        for power in (200**3, 200**2, 200, 1)[-left:]
    ]
