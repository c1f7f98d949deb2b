"""The saved run, in a file or a pickle, as docs/formats.md specifies."""

from __future__ import annotations

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Mapping
from typing import Any, Final

import numpy as np

from .._base import build
from .._base.files import FilePath, replacing
from .._base.text import FormatError, printable
from .._fortran import migration
from .._fortran.loader import require_core
from .._fortran.state import ARRAYS, restored
from .._tracing.reader import options_of
from .paused_run import BATCH, HISTORY, PausedRun

FORMAT: Final = "popt-run"
# Any change to the layout of the core's state needs a new version, and a migration.
VERSION: Final = 3
_LONGEST_HEADER: Final = 10_000
_ARRAYS: Final = (*ARRAYS, *HISTORY, *BATCH)


def _checksum(state: Mapping[str, Any]) -> str:
    digest = hashlib.sha256(str(state["header"]).encode(errors="replace"))
    for name in _ARRAYS:
        if (array := state.get(name)) is not None:
            digest.update(f"{name}{array.shape}".encode())
            digest.update(np.ascontiguousarray(array, "<i4" if name == "iw" else "<f8").data)
    return digest.hexdigest()


def packed(run: PausedRun) -> dict[str, Any]:
    """Return all that resuming depends on, as arrays, with their checksum."""
    fields, arrays = run.state()
    header = {
        "format": FORMAT,
        "version": VERSION,
        "options": run.options._asdict(),
        **fields,
        "build": build.describe(run.engine),
    }
    state = {"header": np.array(json.dumps(header)), **arrays}
    return {**state, "checksum": np.array(_checksum(state))}


def unpacked(state: Mapping[str, Any]) -> PausedRun:
    """Return the run that `packed` described, in this version or an earlier one."""
    text = str(state["header"])
    header = json.loads(text) if len(text) < _LONGEST_HEADER else {}
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise ValueError(f"its header is not that of a {FORMAT}: {text:.60}")
    if header["version"] not in range(1, VERSION + 1):
        raise ValueError(
            f"it has version {header['version']!s:.20}, and this popt reads up to {VERSION}"
        )
    if (header["version"] != 1 or "checksum" in state) and str(state["checksum"]) != _checksum(
        state
    ):
        raise ValueError("it is damaged, for its checksum does not match")
    options = options_of(header["options"], state["x"].size)
    if "told" in state:
        run = PausedRun.replayed(state, options)
    else:
        require_core("a run that was saved with the core")
        warm = header.get("warm") is True
        arrays, warm = migration.to_current(state, header["version"], options, warm)
        engine = restored(arrays, options, warm, header.get("bounded") is True)
        run = PausedRun(engine, options, None)
    run.restore_batch(header, state)
    return run


def save(run: PausedRun, path: FilePath) -> None:
    """Write a run to a file, atomically."""
    with replacing(path) as file:
        np.savez(file, **packed(run))


def load(path: FilePath) -> PausedRun:
    """Read a run, or raise FormatError with the file's name and the cause."""
    with open(path, "rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                size = os.fstat(file.fileno()).st_size
                names = {f"{name}.npy": name for name in (*_ARRAYS, "header", "checksum")}
                items = [item for item in archive.infolist() if item.filename in names]
                if (
                    any(item.compress_type for item in items)
                    or sum(i.file_size for i in items) > size
                ):
                    raise ValueError("it has been compressed, or is damaged")
                # Reading a member whole makes zipfile test its CRC, which np.load can skip.
                return unpacked(
                    {names[item.filename]: _array(archive.read(item)) for item in items}
                )
        except ImportError:  # The file is sound, and the message says how to get the core.
            raise
        except Exception as error:  # zipfile, NumPy and json each have their own, undocumented.
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
            problem = (
                f"{os.fspath(path)} cannot be read as a saved run: {cause or repr(error):.300}"
            )
            raise FormatError(printable(problem)) from None


def _array(data: bytes) -> Any:
    """Return the array in a .npy file, without trusting its header for an allocation."""
    file = io.BytesIO(data)
    if np.lib.format.read_magic(file) != (1, 0):
        raise ValueError("an array has an unknown layout")
    shape, _, dtype = np.lib.format.read_array_header_1_0(file)
    if dtype.kind not in "fiU":
        raise ValueError("an array has the wrong type")
    return np.frombuffer(data, dtype, offset=file.tell()).reshape(shape)
