"""The trace file: JSON Lines, as docs/traces.md specifies."""

from __future__ import annotations

import json
import math
import os
from typing import Any, Final

import numpy as np

from .._base.engine import Array
from .._base.files import FilePath, replacing
from .._base.options import Options, resolve
from .._base.text import FormatError, read_lines
from .records import Ending, Evaluation, Iteration, Trace, Trial

FORMAT: Final = "popt-trace"
VERSION: Final = 2


def plain(value: Any) -> Any:
    """Return a value in JSON's own types. Non-finite numbers become "inf", "-inf" and "nan"."""
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, np.ndarray):
        return value.tolist() if np.isfinite(value).all() else plain(value.tolist())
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
    names = ("x0", "options", "hess_inv0", "bounds", "build")
    return json_line(
        {"format": FORMAT, "version": VERSION, **{n: getattr(trace, n) for n in names}}
    )


def _record(record: Iteration | Ending) -> bytes:
    return json_line({"end": record} if isinstance(record, Ending) else record)


class TraceWriter:
    """Writes each record as it comes, so that a killed run leaves a readable file."""

    def __init__(self, path: FilePath, trace: Trace) -> None:
        with replacing(path) as file:
            file.write(_header(trace))
        self._file = open(path, "ab")  # noqa: SIM115

    def add(self, record: Iteration | Ending) -> None:
        """Append one record."""
        self._file.write(_record(record))
        self._file.flush()

    def close(self) -> None:
        """Release the file."""
        self._file.close()


def save(trace: Trace, path: FilePath) -> None:
    """Write a trace to a file, atomically."""
    with replacing(path) as file:
        file.write(_header(trace))
        file.writelines(map(_record, trace))
        if trace.ending:
            file.write(_record(trace.ending))


def load(path: FilePath) -> Trace:
    """Read a trace file of at most 256 MiB.

    A last line that a killed run left unfinished is dropped, and ``ending`` is then None.
    Any other fault raises a ValueError that names the line.
    """
    return parse(path, read_lines(path))


def parse(path: FilePath, lines: list[str]) -> Trace:
    """Do the work of `load` on lines already read."""
    trace = None
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            if "\N{REPLACEMENT CHARACTER}" in line and trace is not None:
                raise ValueError("the line is not valid UTF-8")
            record = json.loads(line, parse_int=lambda text: -0.0 if text == "-0" else int(text))
            if trace is None:
                trace = _read_header(record)
            else:
                _read_record(record, trace)
        except (json.JSONDecodeError, RecursionError) as error:
            if trace is not None and number == len(lines):
                break
            what = "this is not a popt trace" if trace is None else "the record is damaged"
            raise FormatError.at(path, number, f"{what} ({error.args[0]})") from None
        except KeyError as error:
            raise FormatError.at(path, number, f"the field {error} is missing") from None
        except (TypeError, AttributeError, OverflowError) as error:
            raise FormatError.at(path, number, f"a field has the wrong type ({error})") from None
        except ValueError as error:
            raise FormatError.at(path, number, str(error)) from None
    if trace is None:
        raise FormatError(f"{os.fspath(path)} is empty")
    return trace


def _read_header(record: Any) -> Trace:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f'this is not a popt trace: it does not begin with "format": "{FORMAT}"')
    if record["version"] not in (1, VERSION):
        raise ValueError(
            f"the trace has version {record['version']!r:.20}, and this popt reads up to {VERSION}"
        )
    n, warm = len(record["x0"]), record.get("hess_inv0")
    if n == 0:
        raise ValueError("x0 is empty")
    return Trace(
        _array("x0", record["x0"], (n,)),
        options_of(record["options"], n)._asdict(),
        None if warm is None else _array("hess_inv0", warm, (n, n)),
        {str(key): str(value) for key, value in record.get("build", {}).items()},
        bounds=None if record.get("bounds") is None else _array("bounds", record["bounds"], (n, 2)),
    )


def options_of(stored: dict[str, Any], n: int) -> Options:
    """Return stored options, checked. Any that are left out are those of the 1982 preset."""
    given = dict(stored)
    method, has_gradient = given.pop("method", "popt49"), given.pop("has_gradient", True)
    return resolve(method, "1982", n, bool(has_gradient), given)


def _read_record(record: Any, trace: Trace) -> None:
    n = trace.x0.size
    if not isinstance(record, dict):
        raise ValueError("a record must be a JSON object")
    if trace.ending:
        raise ValueError("a record follows the end of the run")
    if "end" in record:
        end = record["end"]
        trace.ending = Ending(
            int(end["status"]), str(end.get("message") or ""), int(end["nit"]), int(end["nfev"]),
            _evaluations(end, n),
        )  # fmt: skip
        return
    if record["k"] != len(trace):
        raise ValueError(f"expected k = {len(trace)}, but found {record['k']!r}")
    trials = [
        Trial(float(t["rho"]), float(t["f"]), float(t.get("slope", "nan")), int(t.get("leg", 0)))
        for t in record.get("trials", ())
    ]
    trace.iterations.append(
        Iteration(
            k=len(trace),
            x=_array("x", record["x"], (n,)),
            f=float(record["f"]),
            g=_array("g", record["g"], (n,)),
            nfev=int(record.get("nfev", 0)),
            rho=float(record.get("rho", "nan")),
            steps=tuple(map(int, record.get("steps", ()))),
            restarts=tuple(map(str, record.get("restarts", ()))),
            scalars={name: float(value) for name, value in record.get("scalars", {}).items()},
            trials=tuple(trials),
            evaluations=_evaluations(record, n),
            h=None if record.get("h") is None else _array("h", record["h"], (n, n)),
        )
    )


def _evaluations(record: Any, n: int) -> tuple[Evaluation, ...]:
    return tuple(
        Evaluation(float(f), _array("an evaluation's gradient", g, (n,)) if g else None)
        for f, *g in record.get("evaluations", ())
    )


def _array(name: str, numbers: Any, shape: tuple[int, ...]) -> Array:
    items = np.array(numbers, dtype=object)
    if items.shape != shape:
        raise ValueError(f"{name} should have shape {shape}, not {items.shape}")
    return np.array([float(item) for item in items.flat]).reshape(shape)
