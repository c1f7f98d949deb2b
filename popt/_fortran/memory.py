"""Refusing a matrix that cannot be had."""

from __future__ import annotations

import contextlib
import ctypes
import math
import os
from pathlib import Path
from typing import Final

# Beyond this an index into the work array could overflow 32 bits.
LARGEST_N: Final = 45_000
CGROUPS, MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def _physical_memory() -> int:
    if windows := getattr(ctypes, "windll", None):
        # A MEMORYSTATUSEX is eight words. The first holds its size, and the second the total.
        status = (ctypes.c_uint64 * 8)(64)
        windows.kernel32.GlobalMemoryStatusEx(status)
        return int(status[1])
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def available_memory() -> float:
    """Return the least of the machine's memory and its containers' limits, in bytes, or inf."""
    limits = [math.inf]
    with contextlib.suppress(AttributeError, ValueError, OSError):
        limits.append(_physical_memory())
    groups = {Path()}
    with contextlib.suppress(OSError):
        for line in os.fsdecode(MEMBERSHIP.read_bytes()).splitlines():
            own = Path(line.split(":", 2)[-1].lstrip("/"))
            groups |= {own, *own.parents}
    for group in groups:
        for file in (group / "memory.max", "memory" / group / "memory.limit_in_bytes"):
            with contextlib.suppress(OSError, ValueError):
                limits.append(int((CGROUPS / file).read_bytes()))
    return min(limit for limit in limits if limit > 0)


def require_memory(n: int, size: int) -> None:
    """Refuse a work array of this size if a long run could not fill it."""
    needs = f"x0 has {n} elements, so a long run needs {8e-9 * size:.1f} GB"
    advice = "A limited-memory method such as L-BFGS suits this size."
    if n > LARGEST_N:
        raise ValueError(f"{needs}; popt takes at most {LARGEST_N} variables. {advice}")
    if 8 * size > (memory := available_memory()):
        raise MemoryError(f"{needs}, and this process may have {1e-9 * memory:.1f} GB. {advice}")
