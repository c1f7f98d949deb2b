"""Attributes that can be read by key too, as SciPy's results can."""

from __future__ import annotations

import copy
import functools
import sys
from collections.abc import Iterator, MutableMapping
from typing import Any, TypeVar

Some = TypeVar("Some", bound="Fields")


class Fields(MutableMapping[str, Any]):
    """A mapping over the attributes that ``_keys`` names."""

    _keys: tuple[str, ...]

    def __getitem__(self, key: str) -> Any:
        if key not in self._keys:
            raise KeyError(key)
        return getattr(self, key)

    def __setitem__(self, key: str, value: Any) -> None:
        if key not in self._keys:
            self._keys = (*self._keys, key)
        setattr(self, key, value)

    def __delitem__(self, key: str) -> None:
        if key not in self._keys:
            raise KeyError(key)
        self._keys = tuple(other for other in self._keys if other != key)
        vars(self).pop(key, None)

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def copy(self: Some) -> Some:
        """Return a shallow copy."""
        return copy.copy(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (getattr(self, "_plain", type(self)),), vars(self)

    # Mapping's equality would compare arrays, and unpack hess_inv to do it.
    __eq__ = object.__eq__
    __ne__ = object.__ne__
    __hash__ = object.__hash__


def for_scipy(plain: type[Some]) -> type[Some]:
    """Return the class, made an OptimizeResult too if the program has imported SciPy's."""
    base = getattr(sys.modules.get("scipy.optimize"), "OptimizeResult", None)
    return plain if base is None else _derived(plain, base)


@functools.cache
def _derived(plain: Any, base: type) -> Any:
    # Everything stays in attributes, and SciPy's dict underneath stays empty.
    own = {name: getattr(object, name) for name in ("__setattr__", "__delattr__", "__dir__")}
    own |= {"__getattr__": object.__getattribute__, "_plain": plain, "__module__": "popt"}
    own |= {"__or__": lambda a, b: {**a, **b}, "__ror__": lambda a, b: {**b, **a}}
    return type(plain)(plain.__name__, (plain, base), {**own, "__doc__": plain.__doc__})


def _blank(plain: type[Some]) -> Some:
    cls = for_scipy(plain)
    return cls.__new__(cls)
