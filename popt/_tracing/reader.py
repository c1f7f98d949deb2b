"""Reading a trace file, a record at a time."""

from __future__ import annotations

import contextlib
import dataclasses
import decimal
import json
import os
import re
import shutil
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .._base.engine import Array
from .._base.files import FilePath
from .._base.options import Options, resolve
from .._base.text import LONGEST_LINE, FormatError, Lines
from .exact import rounded
from .file import FORMAT, VERSION
from .records import Ending, Evaluation, Iteration, Trace, Trial, migrated

# Makes a number of what JSON holds: `float`, or `_decimal`.
Parser = Callable[[Any], Any]


def longest_line(n: int, arithmetic: str = "double") -> int:
    """Return the limit on a line: room for H and 400 vectors of the longest numbers."""
    return LONGEST_LINE + (26 if arithmetic == "double" else 260) * n * (n + 400)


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
    lines.limit = longest_line(trace.x0.size, trace.arithmetic)

    def complete() -> Iterator[Any]:
        for line in source:
            try:
                yield _decoded(line)
            except json.JSONDecodeError:
                if lines.whole:
                    raise

    def iterations() -> Iterator[Iteration]:
        with _blaming(lines, "the record is damaged"):
            for record in _records(complete(), trace, 0):
                if trace.ending:
                    raise ValueError("a record follows the end of the run")
                if isinstance(record, Ending):
                    trace.ending = record
                else:
                    yield record

    return trace, iterations()


class OnFile(Sequence[Iteration]):
    """The iterations of a long run, read from its file as they are asked for.

    It reads a temporary copy, so the file itself may be changed or removed, on Windows too.
    A copy or a pickle is a list.
    """

    def __init__(self, path: FilePath, trace: Trace, offsets: Sequence[int], count: int) -> None:
        self._file, self._lock = tempfile.TemporaryFile(), threading.Lock()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        with open(path, "rb") as written:
            shutil.copyfileobj(written, self._file)
        self._header = dataclasses.replace(trace, iterations=[])
        self._offsets, self._count = offsets, count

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
            return next(_records(map(_decoded, text.splitlines()), self._header, k))
        except (ValueError, KeyError, TypeError, StopIteration):
            raise FormatError("the trace's file was changed during the run") from None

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
    except (TypeError, AttributeError, ArithmeticError) as error:
        raise lines.error(f"a field has the wrong type ({error})") from None
    except ValueError as error:
        raise lines.error(str(error)) from None


def _decoded(line: str) -> Any:
    return json.loads(line, parse_int=lambda text: -0.0 if text == "-0" else int(text))


def _header(record: Any) -> Trace:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f'this is not a popt trace: it does not begin with "format": "{FORMAT}"')
    if record["version"] not in range(1, VERSION + 1):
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
        arithmetic=_arithmetic(record.get("arithmetic", "double")),
    )


def _arithmetic(name: Any) -> str:
    if not (isinstance(name, str) and 0 < len(name) <= 40):
        raise ValueError(f"arithmetic must be a short name, such as 'double', not {name!r:.40}")
    return name


def options_of(stored: dict[str, Any], n: int) -> Options:
    """Return stored options, checked. Any left out are those of release 0.1's 1982 preset."""
    has_gradient = stored.get("has_gradient", True)
    if has_gradient not in (True, False):
        raise ValueError(f"has_gradient must be true or false, not {has_gradient!r:.40}")
    stored = migrated(stored)
    known = {name: stored[name] for name in Options._field_defaults if name in stored}
    try:
        return resolve(stored.get("method", "popt49"), "1982", n, bool(has_gradient), known)
    except TypeError as error:
        raise ValueError(str(error)) from None


def _decimal(value: Any) -> decimal.Decimal:
    nearest = float(value)  # This also refuses what is no number.
    return decimal.Decimal(value if isinstance(value, str) else repr(nearest))


def _records(decoded: Iterable[Any], trace: Trace, k: int) -> Iterator[Iteration | Ending]:
    """Yield the records of some lines, of which the first iterate is number k."""
    n, is_double = trace.x0.size, trace.arithmetic == "double"
    number: Parser = float if is_double else _decimal
    evaluations: list[Evaluation] = []
    for record in decoded:
        if not isinstance(record, dict):
            raise ValueError("a record must be a JSON object")
        end = record.get("end", record)
        for f, *g in end.get("evaluations", ()):
            gradient = _array("an evaluation's gradient", g, (n,), number) if g else None
            evaluations.append(Evaluation(number(f), gradient))
        if list(record) == ["evaluations"]:
            continue
        if "end" in record:
            message = str(end.get("message") or "")
            ending = Ending(
                int(end["status"]), message, int(end["nit"]), int(end["nfev"]), tuple(evaluations)
            )
            yield ending if is_double else rounded(ending)
        else:
            iteration = _iteration(record, n, k, tuple(evaluations), number)
            yield iteration if is_double else rounded(iteration)
            k += 1
        evaluations = []


def _iteration(
    record: Any, n: int, k: int, evaluations: tuple[Evaluation, ...], number: Parser
) -> Iteration:
    if record["k"] != k:
        raise ValueError(f"expected k = {k}, but found {record['k']!r}")
    trials = [
        Trial(number(t["rho"]), number(t["f"]), number(t.get("slope", "nan")), int(t.get("leg", 0)))
        for t in record.get("trials", ())
    ]
    return Iteration(
        k=k,
        x=_array("x", record["x"], (n,), number),
        f=number(record["f"]),
        g=_array("g", record["g"], (n,), number),
        nfev=int(float(record.get("nfev", 0))),
        rho=number(record.get("rho", "nan")),
        steps=tuple(map(int, record.get("steps", ()))),
        restarts=tuple(map(str, record.get("restarts", ()))),
        scalars={name: number(value) for name, value in record.get("scalars", {}).items()},
        trials=tuple(trials),
        evaluations=evaluations,
        h=_optional("h", record, (n, n), number),
    )


def _optional(
    name: str, record: Any, shape: tuple[int, ...], number: Parser = float
) -> Array | None:
    return None if record.get(name) is None else _array(name, record[name], shape, number)


def _array(name: str, numbers: Any, shape: tuple[int, ...], number: Parser = float) -> Array:
    rows = numbers if len(shape) == 2 else [numbers]
    if not (
        len(numbers) == shape[0]
        and all(type(row) is list and len(row) == shape[-1] for row in rows)
    ):
        raise ValueError(f"{name} should have shape {shape}")
    kind = float if number is float else object
    return np.array([np.fromiter(map(number, row), kind) for row in rows]).reshape(shape)
