"""Checks on what a caller passes in, and on what an objective returns."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from .engine import Array


def real_array(name: str, value: object) -> Array:
    """Return a float64 copy of real numbers."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and not any(
            item is None or isinstance(item, str | bytes) for item in array.flat
        ):
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        found = "complex numbers" if array.dtype.kind == "c" else f"{value!r:.60}"
        raise TypeError(f"{name} must hold real numbers, not {found}")
    return np.array(array, np.float64, order="C")


def as_point(x0: object, name: str = "x0") -> Array:
    """Return a point as a new, finite vector."""
    x = real_array(name, x0)
    if x.ndim > 1:
        raise ValueError(f"{name} must have one dimension, but its shape is {x.shape}")
    if x.size == 0:
        raise ValueError(f"{name} is empty")
    x = x.reshape(-1)
    finite = np.isfinite(x)
    if np.count_nonzero(finite) < x.size:
        where = finite.argmin()
        raise ValueError(f"{name} must be finite, but {name}[{where}] is {x[where]}")
    return x


def as_value(f: object) -> float:
    """Return what an objective gave as a float."""
    if isinstance(f, tuple) and len(f) == 2:
        raise ValueError("fun must return one number. If it returns (F, g), pass jac=True.")
    array = real_array("the value of fun", f)
    if array.size != 1:
        raise ValueError(f"fun must return one number, not an array of shape {array.shape}")
    return float(array.item())


def as_pair(answer: Any) -> tuple[Any, Any]:
    """Return the F and g of an objective that gives both. As in SciPy, more may follow them."""
    if not (isinstance(answer, tuple | list) and len(answer) >= 2):
        raise TypeError(f"with jac=True, fun must return the pair (F, g), not {answer!r:.60}")
    return answer[0], answer[1]


def as_gradient(g: object, n: int) -> Array:
    """Return what a gradient function gave as a vector."""
    array = real_array("the gradient from jac", g)
    if array.size != n or array.squeeze().ndim > 1:
        raise ValueError(
            f"the gradient from jac must have {n} elements like x0, but its shape is {array.shape}"
        )
    return array.reshape(n)


def check_functions(fun: object, jac: object) -> None:
    """Refuse an objective or a gradient that cannot be called."""
    if not callable(fun):
        raise TypeError(f"fun must be callable, not {fun!r:.60}")
    if not (jac is None or jac is True or jac is False or callable(jac)):
        raise TypeError(
            f"jac must be a function, True if fun returns (F, g), or None for differences, "
            f"not {jac!r:.60}"
        )


def takes_result(callback: Callable[..., object]) -> bool:
    """Tell SciPy's ``callback(intermediate_result)`` from its ``callback(x)``."""
    if not callable(callback):
        raise TypeError(f"callback must be callable, not {callback!r:.60}")
    # From Python 3.14 a signature evaluates annotations, unless it is told to keep them as text.
    as_text: dict[str, Any] = {}
    if sys.version_info >= (3, 14):
        import annotationlib

        as_text["annotation_format"] = annotationlib.Format.STRING
    try:
        return set(inspect.signature(callback, **as_text).parameters) == {"intermediate_result"}
    except (TypeError, ValueError):
        return False
