"""Writing the trace file: JSON Lines, as docs/formats.md specifies."""

from __future__ import annotations

import array
import dataclasses
import json
import math
import os
from decimal import Decimal
from typing import Any, Final

import numpy as np

from .._base.files import FilePath, replacing
from .records import Ending, Evaluation, Iteration, Trace, Trial

FORMAT: Final = "popt-trace"
VERSION: Final = 3
# A line holds at most this many evaluations with gradients, or their worth without.
_EVALUATIONS: Final = 100


def plain(value: Any) -> Any:
    """Return a value in JSON's own types.

    Non-finite numbers become "inf", "-inf" and "nan". A Decimal becomes a string too, since
    most readers of JSON would round a number to a double.
    """
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, Decimal):
        return str(value if value.is_finite() else float(value))
    if isinstance(value, np.ndarray):
        is_plain = value.dtype != object and np.isfinite(value).all()
        return value.tolist() if is_plain else plain(value.tolist())
    if isinstance(value, Evaluation):
        return [plain(value.f), *([] if value.g is None else plain(value.g))]
    if isinstance(value, Trial | Iteration | Ending):
        return {key: plain(item) for key, item in vars(value).items() if item is not None}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value


def json_line(value: Any) -> bytes:
    """Return one line of a file. Python prints the shortest decimal that keeps a float's bits."""
    return json.dumps(plain(value), separators=(",", ":"), allow_nan=False).encode() + b"\n"


def _header(trace: Trace) -> bytes:
    names = ("arithmetic", "x0", "options", "hess_inv0", "bounds", "build")
    return json_line(
        {"format": FORMAT, "version": VERSION, **{n: getattr(trace, n) for n in names}}
    )


def _record(record: Iteration | Ending, n: int) -> bytes:
    """Return a record's line, after lines for any evaluations that would make it too long."""
    record = record.exact or record
    lines, rest = [], record.evaluations
    most = _EVALUATIONS * (1 if rest and rest[0].g is not None else n + 1)
    for start in range(most, len(rest), most):
        lines.append(json_line({"evaluations": record.evaluations[start - most : start]}))
        rest = record.evaluations[start:]
    record = dataclasses.replace(record, evaluations=rest) if lines else record
    return b"".join([*lines, json_line({"end": record} if isinstance(record, Ending) else record)])


class TraceWriter:
    """Writes each record as it comes, so that a killed run leaves a readable file."""

    def __init__(self, path: FilePath, trace: Trace) -> None:
        with replacing(path) as file:
            file.write(_header(trace))
        self.path = os.path.abspath(path)
        self._file, self._n = open(path, "ab"), trace.x0.size  # noqa: SIM115
        self.offsets = array.array("q", [self._file.tell()])  # Where each record begins.

    def add(self, record: Iteration | Ending) -> None:
        """Append one record."""
        self._file.write(_record(record, self._n))
        self._file.flush()
        self.offsets.append(self._file.tell())

    def close(self) -> None:
        """Release the file."""
        self._file.close()


def save(trace: Trace, path: FilePath) -> None:
    """Write a trace to a file, atomically."""
    with replacing(path) as file:
        file.write(_header(trace))
        file.writelines(_record(iteration, trace.x0.size) for iteration in trace)
        if trace.ending:
            file.write(_record(trace.ending, trace.x0.size))
