"""Reading a trace file, a record at a time."""

from __future__ import annotations

import contextlib
import json
import os
import re
import threading
import weakref
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .._base.engine import Array
from .._base.files import FilePath
from .._base.options import Options, resolve
from .._base.text import LONGEST_LINE, FormatError, Lines
from .file import FORMAT, VERSION
from .records import Ending, Evaluation, Iteration, Trace, Trial


def longest_line(n: int) -> int:
    """Return the limit on a line: room for H and 400 vectors, at 26 characters a number."""
    return LONGEST_LINE + 26 * n * (n + 400)


def load(path: FilePath) -> Trace:
    """Read a trace file.

    A last line that a killed run left unfinished is dropped, and ``ending`` is then None.
    Any other fault raises a ValueError that names the line.
    """
    with Lines(path) as lines:
        return whole(lines)


def whole(lines: Lines) -> Trace:
    """Do the work of `load` on an open file."""
    trace, iterations = stream(lines)
    trace.iterations = list(iterations)
    return trace


def stream(lines: Lines) -> tuple[Trace, Iterator[Iteration]]:
    """Return a trace with no iterations, and those one by one. After them it has its ending."""
    start = re.search(r'"x0"\s*:\s*\[([^]]*)]', lines.peek())
    lines.limit = longest_line(start[1].count(",") + 1 if start else 0)
    source = iter(lines)
    first = next(source, None)
    if first is None:
        raise FormatError(f"{os.fspath(lines.path)} is empty")
    with _blaming(lines, "this is not a popt trace"):
        trace = _header(_decoded(first))
    lines.limit = longest_line(trace.x0.size)

    def complete() -> Iterator[Any]:
        for line in source:
            try:
                yield _decoded(line)
            except json.JSONDecodeError:
                if lines.whole:
                    raise

    def iterations() -> Iterator[Iteration]:
        with _blaming(lines, "the record is damaged"):
            for record in _records(complete(), trace.x0.size, 0):
                if trace.ending:
                    raise ValueError("a record follows the end of the run")
                if isinstance(record, Ending):
                    trace.ending = record
                else:
                    yield record

    return trace, iterations()


class OnFile(Sequence[Iteration]):
    """The iterations of a long run, read from its file as they are asked for.

    The file stays open, so it may be renamed, replaced or removed. A copy or a pickle is a list.
    """

    def __init__(self, path: FilePath, n: int, offsets: Sequence[int], count: int) -> None:
        self._file, self._lock = open(path, "rb"), threading.Lock()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._n, self._offsets, self._count = n, offsets, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        k = range(self._count)[index]
        if isinstance(k, range):
            return [self[i] for i in k]
        with self._lock:
            self._file.seek(self._offsets[k])
            text = self._file.read(self._offsets[k + 1] - self._offsets[k]).decode(errors="replace")
        try:
            return next(_records(map(_decoded, text.splitlines()), self._n, k))
        except (ValueError, KeyError, TypeError, StopIteration):
            raise FormatError(f"{self._file.name} has been changed since the run") from None

    def __eq__(self, other: object) -> bool:
        same_length = isinstance(other, Sequence) and len(other) == len(self)
        return same_length and all(a == b for a, b in zip(self, other, strict=True))  # type: ignore[call-overload]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


@contextlib.contextmanager
def _blaming(lines: Lines, unreadable: str) -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except json.JSONDecodeError as error:
        raise lines.error(f"{unreadable} ({error.msg})") from None
    except RecursionError:
        raise lines.error(f"{unreadable} (it is nested too deeply)") from None
    except KeyError as error:
        raise lines.error(f"the field {error} is missing") from None
    except (TypeError, AttributeError, OverflowError) as error:
        raise lines.error(f"a field has the wrong type ({error})") from None
    except ValueError as error:
        raise lines.error(str(error)) from None


def _decoded(line: str) -> Any:
    return json.loads(line, parse_int=lambda text: -0.0 if text == "-0" else int(text))


def _header(record: Any) -> Trace:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f'this is not a popt trace: it does not begin with "format": "{FORMAT}"')
    if record["version"] not in (1, VERSION):
        version = f"{record['version']!r:.20}"
        raise ValueError(f"the trace has version {version}, and this popt reads up to {VERSION}")
    n = len(record["x0"])
    if n == 0:
        raise ValueError("x0 is empty")
    return Trace(
        _array("x0", record["x0"], (n,)),
        options_of(record["options"], n)._asdict(),
        _optional("hess_inv0", record, (n, n)),
        {str(key): str(value) for key, value in record.get("build", {}).items()},
        bounds=_optional("bounds", record, (n, 2)),
    )


def options_of(stored: dict[str, Any], n: int) -> Options:
    """Return stored options, checked. Any left out are those of release 0.1's 1982 preset."""
    has_gradient = stored.get("has_gradient", True)
    if has_gradient not in (True, False):
        raise ValueError(f"has_gradient must be true or false, not {has_gradient!r:.40}")
    stored = {"reading": "0.1", **stored}
    known = {name: stored[name] for name in Options._field_defaults if name in stored}
    try:
        return resolve(stored.get("method", "popt49"), "1982", n, bool(has_gradient), known)
    except TypeError as error:
        raise ValueError(str(error)) from None


def _records(decoded: Iterable[Any], n: int, k: int) -> Iterator[Iteration | Ending]:
    """Yield the records of some lines, of which the first iterate is number k."""
    evaluations: list[Evaluation] = []
    for record in decoded:
        if not isinstance(record, dict):
            raise ValueError("a record must be a JSON object")
        end = record.get("end", record)
        evaluations += (
            Evaluation(float(f), _array("an evaluation's gradient", g, (n,)) if g else None)
            for f, *g in end.get("evaluations", ())
        )
        if list(record) == ["evaluations"]:
            continue
        if "end" in record:
            message = str(end.get("message") or "")
            yield Ending(
                int(end["status"]), message, int(end["nit"]), int(end["nfev"]), tuple(evaluations)
            )
        else:
            yield _iteration(record, n, k, tuple(evaluations))
            k += 1
        evaluations = []


def _iteration(record: Any, n: int, k: int, evaluations: tuple[Evaluation, ...]) -> Iteration:
    if record["k"] != k:
        raise ValueError(f"expected k = {k}, but found {record['k']!r}")
    trials = [
        Trial(float(t["rho"]), float(t["f"]), float(t.get("slope", "nan")), int(t.get("leg", 0)))
        for t in record.get("trials", ())
    ]
    return Iteration(
        k=k,
        x=_array("x", record["x"], (n,)),
        f=float(record["f"]),
        g=_array("g", record["g"], (n,)),
        nfev=int(float(record.get("nfev", 0))),
        rho=float(record.get("rho", "nan")),
        steps=tuple(map(int, record.get("steps", ()))),
        restarts=tuple(map(str, record.get("restarts", ()))),
        scalars={name: float(value) for name, value in record.get("scalars", {}).items()},
        trials=tuple(trials),
        evaluations=evaluations,
        h=_optional("h", record, (n, n)),
    )


def _optional(name: str, record: Any, shape: tuple[int, ...]) -> Array | None:
    return None if record.get(name) is None else _array(name, record[name], shape)


def _array(name: str, numbers: Any, shape: tuple[int, ...]) -> Array:
    rows = numbers if len(shape) == 2 else [numbers]
    if not (
        len(numbers) == shape[0]
        and all(type(row) is list and len(row) == shape[-1] for row in rows)
    ):
        raise ValueError(f"{name} should have shape {shape}")
    return np.array([np.fromiter(map(float, row), float) for row in rows]).reshape(shape)
