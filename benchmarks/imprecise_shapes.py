"""Simple shapes, each with every kind of error, at any slant and in any units and origin.

A family of realistic models has habits of its own. These cross the habits instead, and have all
served for tuning.
"""

import functools
import math
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from imprecise_case import Array, Case, Family
from imprecise_hard import rotation

Random = np.random.Generator
Function = Callable[[Array], Any]


class Shape(NamedTuple):
    """A function of one number whose least value is 0, unless it is not ``bounded``.

    Up to ``copies`` of it are added up, with up to three squares.
    """

    curve: Function
    starts: tuple[float, float]
    copies: int = 1
    bounded: bool = True


SHAPES = {
    "exponential": Shape(lambda t: np.expm1(t) - t, (-4, 2), 10),
    "rounded cone": Shape(lambda t: np.hypot(1, t) - 1, (-15, 15), 10),
    "logarithmic well": Shape(lambda t: np.log1p(t * t), (-15, 15), 10),
    "double well": Shape(lambda t: (t * t - 1) ** 2, (-2, 2), 10),
    "wave": Shape(lambda t: 1 - np.cos(t), (-3.1, 3.1), 6),
    "quartic": Shape(lambda t: t**4, (-3, 3), 3),
    "bell": Shape(lambda t: 1 - np.exp(-t * t / 2), (-2.5, 2.5), 3),
    "saturation": Shape(lambda t: (np.tanh(t) - 0.4) ** 2, (-2.5, 2.5), 3),
    "separated logit": Shape(lambda t: np.logaddexp(0, t), (-3, 10)),
    "slow plateau": Shape(lambda t: 1 / (1 + t * t), (-3, 3)),
    "endless slope": Shape(lambda t: -np.logaddexp(0, t), (-5, 3), bounded=False),
    "endless logarithm": Shape(np.arcsinh, (-3, 3), bounded=False),
}


def with_error(exact: Function, kind: str, size: float, random: Random) -> Function:
    """Return a function whose values, or each of whose slopes, have this kind of error."""

    def spoilt(x: Array) -> Any:
        if kind == "float32":
            return np.float32(exact(x.astype(np.float32).astype(float))).astype(float)
        value = exact(x)
        if kind == "decimals":
            return np.round(value / size) * size
        source = random if kind == "fresh" else np.random.default_rng(zlib.crc32(x.tobytes()))
        return value + size * source.normal(size=np.shape(value))

    return spoilt


def disguised(shape: Shape, random: Random) -> Case:
    """Return one case of a shape."""
    copies = int(random.integers(1, shape.copies + 1))
    n = copies + int(random.integers(4))
    turn = rotation(random, n) if random.random() < 0.5 else np.eye(n)
    away = np.r_[random.uniform(*shape.starts, copies), 2 * random.normal(size=n - copies)] @ turn
    origin = [-away, random.normal(size=n), 10 * random.normal(size=n)][random.integers(3)]
    constant = [0, 1, 30 * random.normal()][random.integers(3)]

    def height(x: Array) -> Any:
        t = turn @ (x - origin)
        return np.sum(shape.curve(t[:copies])) + t[copies:] @ t[copies:] / 2

    def gradient(x: Array) -> Array:
        t = turn @ (x - origin)
        h = 1e-6 * np.maximum(np.abs(t[:copies]), 1)
        t[:copies] = (shape.curve(t[:copies] + h) - shape.curve(t[:copies] - h)) / (2 * h)
        return t @ turn

    kind = str(random.choice(["fresh", "frozen", "decimals", "float32"]))
    error = 1.2e-7 * (1 + abs(constant)) if kind == "float32" else 10 ** random.uniform(-7, -2.3)
    case = Case(
        with_error(lambda x: constant + height(x), kind, error, random),
        with_error(gradient, kind, error, random) if random.random() < 0.5 else gradient,
        origin + away, height if shape.bounded else lambda _: math.inf, error, smooth=shape.bounded,
    )  # fmt: skip
    units = 10 ** (random.uniform(-2, 2, n) * random.integers(2))
    return case.rescaled(units, 10 ** (random.uniform(-4, 4) * random.integers(2)))


FAMILIES: dict[str, Family] = {
    name: functools.partial(disguised, shape) for name, shape in SHAPES.items()
}
