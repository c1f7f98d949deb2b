"""Exceptions that cannot pass through machine code.

ctypes, cffi, numba and Cython print such an exception and return some number. They do so
through ``sys.unraisablehook``, in the thread that made the call.
"""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

_lock = threading.Lock()
# For each thread in a compiled objective, innermost last: its flags, and what it has raised.
_watches: dict[int, list[tuple[NDArray[np.intc], list[BaseException]]]] = {}
_usual_hook = sys.unraisablehook


def _hook(event: Any) -> None:
    watches = _watches.get(threading.get_ident())
    # Finalizers report here too. numba and Cython give a name where they give an object.
    foreign = any(name in (event.err_msg or "") for name in ("ctypes", "cffi"))
    if not (watches and (foreign or isinstance(event.object, str))):
        _usual_hook(event)
        return
    faults, errors = watches[-1]
    faults[0] = 1
    errors.append((event.exc_value or event.exc_type()).with_traceback(event.exc_traceback))


@contextlib.contextmanager
def watching() -> Iterator[NDArray[np.intc]]:
    """Yield two flags. If the code swallows an exception, set the first, and raise it after."""
    global _usual_hook
    thread, faults, errors = threading.get_ident(), np.zeros(2, np.intc), list[BaseException]()
    with _lock:
        if sys.unraisablehook is not _hook:
            _usual_hook, sys.unraisablehook = sys.unraisablehook, _hook
        _watches.setdefault(thread, []).append((faults, errors))
    try:
        yield faults
    finally:
        with _lock:
            _watches[thread].pop()
            if not _watches[thread]:
                del _watches[thread]
            if not _watches and sys.unraisablehook is _hook:
                sys.unraisablehook = _usual_hook
    if errors:
        raise errors[0]
