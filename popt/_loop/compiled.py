"""Objectives that are machine code: ctypes pointers, numba cfuncs and LowLevelCallables."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.engine import Array
from .swallowed import watching

_DOUBLES = ctypes.POINTER(ctypes.c_double)
_ARGUMENTS = (ctypes.c_int, _DOUBLES, _DOUBLES, ctypes.c_void_p)
_FUNCTION_POINTER: Any = ctypes.CFUNCTYPE(None).__base__
_SIGNATURE = "double (int, double *, double *, void *)"
_WRONG = f"a compiled fun must have the C signature {_SIGNATURE}, for (n, x, g, user_data), not "
_UNFILLED = "jac=True, but the compiled fun did not fill g[{}]. Set every element, or omit jac."
# A NaN that no arithmetic makes. fortran/native.c has the same.
_BLANK = 0x7FF8000019820000


def _capsule_field(getter: str, *arguments: Any) -> int:
    types = (ctypes.py_object, ctypes.c_char_p)[: len(arguments)]
    function = ctypes.PYFUNCTYPE(ctypes.c_void_p, *types)((getter, ctypes.pythonapi))
    return function(*arguments) or 0


class Compiled:
    """The address of a compiled objective, and the data to call it with."""

    def __init__(self, owner: object, address: int, user_data: int) -> None:
        if not address:
            raise ValueError("fun is a null pointer")
        self._owner = owner  # The code lives only as long as this does.
        self.address, self.user_data = address, user_data

    def serve(self, loop: Callable[..., int], task: int) -> int:
        """Let an engine's own loop call it for a while, and return the engine's next task."""
        with watching() as faults:
            task = loop(task, self.address, self.user_data, faults)
        if faults[1]:
            raise ValueError(_UNFILLED.format(faults[1] - 1))
        return task

    def value(self, x: Array, g: Array | None = None) -> float:
        """Call it from Python, for runs that must see each evaluation."""
        function = ctypes.CFUNCTYPE(ctypes.c_double, *_ARGUMENTS)(self.address)
        gradient = None if g is None else g.ctypes.data_as(_DOUBLES)
        with watching():
            return float(function(x.size, x.ctypes.data_as(_DOUBLES), gradient, self.user_data))

    def value_and_gradient(self, x: Array) -> tuple[float, Array]:
        """Do likewise, with the gradient."""
        bits = np.full(x.size, _BLANK, np.uint64)
        g = bits.view(np.float64)
        f = self.value(x, g)
        if math.isfinite(f) and (bits == _BLANK).any():
            raise ValueError(_UNFILLED.format((bits == _BLANK).argmax()))
        return f, g


def as_compiled(fun: Any, jac: object, args: tuple[Any, ...]) -> Compiled | None:
    """Return the objective's machine code, or None if it is a Python callable."""
    if isinstance(fun, tuple) and type(fun).__name__ == "LowLevelCallable":
        signature = fun.signature  # type: ignore[attr-defined]
        if signature.replace("const ", "").replace(" const", "") != _SIGNATURE:
            raise TypeError(_WRONG + signature)
        capsule = tuple.__getitem__(fun, 0)
        address = _capsule_field("PyCapsule_GetPointer", capsule, signature.encode())
        compiled = Compiled(fun, address, _capsule_field("PyCapsule_GetContext", capsule))
    else:
        pointer = fun.ctypes if type(fun).__name__ == "CFunc" else fun
        if not isinstance(pointer, _FUNCTION_POINTER):
            return None
        found = pointer.restype, tuple(pointer.argtypes or ())
        if found != (ctypes.c_double, _ARGUMENTS):
            raise TypeError(_WRONG + f"restype {found[0]} with argtypes {found[1]}")
        compiled = Compiled(fun, ctypes.cast(pointer, ctypes.c_void_p).value or 0, 0)
    if args:
        raise TypeError("a compiled fun takes no args; give a LowLevelCallable user_data instead")
    if not (jac is None or isinstance(jac, bool)):
        raise TypeError("with a compiled fun, jac must be True (fun fills g) or None (g is NULL)")
    return compiled
