"""The objectives of the 18 problems. Each returns F and g.

Many of the paper's cells hang on the last bit. So these use Python floats, sums in
index order, and no vectorized library function, whose bits vary with the processor.
They compute in the arithmetic of x, if that is another.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..reference._parts.arithmetic import Vector, dot, library, like, scaled

Objective: TypeAlias = Callable[[Vector], tuple[float, Vector]]


def valley(x: Vector) -> tuple[float, Vector]:
    """10 (x1 - x2)^2 + (x1 - 1)^2."""
    across, along = x[0] - x[1], x[0] - 1.0
    return 10.0 * (across * across) + along * along, [20.0 * across + 2.0 * along, -20.0 * across]


def power(base: Objective, exponent: float, x: Vector) -> tuple[float, Vector]:
    """A nonnegative objective raised to a power, with g = 0 at its zero."""
    h, g = base(x)
    f = library(h).pow(h, exponent)
    return f, scaled(exponent * f / h if h > 0.0 else 0.0, g)


def copies(block: Objective, count: int, x: Vector) -> tuple[float, Vector]:
    """The sum of an objective over interleaved sets of variables."""
    total, g = 0.0, list(x)
    for i in range(count):
        f, g[i::count] = block(x[i::count])
        total += f
    return total, g


def rosenbrock(x: Vector) -> tuple[float, Vector]:
    """100 (x1^2 - x2)^2 + (x1 - 1)^2."""
    bend, gap = x[0] * x[0] - x[1], x[0] - 1.0
    return 100.0 * (bend * bend) + gap * gap, [400.0 * x[0] * bend + 2.0 * gap, -200.0 * bend]


def wood(x: Vector) -> tuple[float, Vector]:
    """Two Rosenbrock valleys, coupled through x2 and x4."""
    first, second = x[0] * x[0] - x[1], x[2] * x[2] - x[3]
    a, b, c, d = (x_i - 1.0 for x_i in x)
    f = 100.0 * (first * first) + a * a + 90.0 * (second * second) + c * c
    return f + 10.1 * (b * b + d * d) + 19.8 * b * d, [
        400.0 * x[0] * first + 2.0 * a,
        -200.0 * first + 20.2 * b + 19.8 * d,
        360.0 * x[2] * second + 2.0 * c,
        -180.0 * second + 20.2 * d + 19.8 * b,
    ]


def powell(x: Vector) -> tuple[float, Vector]:
    """(x1 + 10 x2)^2 + 5 (x3 - x4)^2 + (x2 - 2 x3)^4 + 10 (x1 - x4)^4."""
    a, b, c, d = x[0] + 10.0 * x[1], x[2] - x[3], x[1] - 2.0 * x[2], x[0] - x[3]
    c3, d3 = c * c * c, d * d * d
    return a * a + 5.0 * b * b + c3 * c + 10.0 * d3 * d, [
        2.0 * a + 40.0 * d3,
        20.0 * a + 4.0 * c3,
        10.0 * b - 8.0 * c3,
        -10.0 * b - 40.0 * d3,
    ]


def miele_cantrell(x: Vector) -> tuple[float, Vector]:
    """(exp(x1) - x2)^4 + 100 (x2 - x3)^6 + tan^4(x3 - x4) + x1^8 + (x4 - 1)^2."""
    maths = library(x[0])
    e, b, t = maths.exp(x[0]), x[1] - x[2], maths.tan(x[2] - x[3])
    a = e - x[1]
    turn = 4.0 * t**3 * (1.0 + t * t)
    return a**4 + 100.0 * b**6 + t**4 + x[0] ** 8 + (x[3] - 1.0) ** 2, [
        4.0 * a**3 * e + 8.0 * x[0] ** 7,
        -4.0 * a**3 + 600.0 * b**5,
        -600.0 * b**5 + turn,
        -turn + 2.0 * (x[3] - 1.0),
    ]


def biggs(x: Vector) -> tuple[float, Vector]:
    """The fit of three exponentials to 13 exact values."""
    f, g, exp, ten = 0.0, [0.0] * 6, library(x[0]).exp, like(x[0], 10.0)
    for i in range(1, 14):
        t = i / ten
        y = exp(-t) - 5.0 * exp(-10.0 * t) + 3.0 * exp(-4.0 * t)
        a, b, c = (exp(-t * rate) for rate in x[:3])
        residual = x[3] * a - x[4] * b + x[5] * c - y
        f += residual * residual
        for j, slope in enumerate((-t * x[3] * a, t * x[4] * b, -t * x[5] * c, a, -b, c)):
            g[j] += 2.0 * residual * slope
    return f, g


def weighted_squares(weights: Vector, x: Vector) -> tuple[float, Vector]:
    """The sum of weights[i] (x[i] - 1)^2."""
    gaps = [x_i - 1.0 for x_i in x]
    g = [2.0 * weight * gap for weight, gap in zip(weights, gaps, strict=True)]
    return dot(weights, [gap * gap for gap in gaps]), g


def quadratic(x: Vector) -> tuple[float, Vector]:
    """10 h, where h is the sum of (16 - i) (x_i - 1)^2."""
    h, g = weighted_squares([15.0, 14.0, 13.0, 12.0, 11.0, 10.0], x)
    return 10.0 * h, scaled(10.0, g)


def quartic(x: Vector) -> tuple[float, Vector]:
    """10 h (1 + h), with h as in `quadratic`."""
    f, g = quadratic(x)
    return f * (1.0 + f / 10.0), scaled(1.0 + f / 5.0, g)


def cubed_weights(x: Vector) -> tuple[float, Vector]:
    """The sum of i^3 (x_i - 1)^2."""
    return weighted_squares([float(i**3) for i in range(1, 11)], x)


def chain(x: Vector) -> tuple[float, Vector]:
    """(x1 - 1)^2 + (x10 - 1)^2 + 10 times the sum of (10 - i) (x_i^2 - x_(i+1))^2."""
    first, last = x[0] - 1.0, x[9] - 1.0
    f, g = first * first + last * last, [2.0 * first, *[0.0] * 8, 2.0 * last]
    for i in range(9):
        weight, bend = 10.0 * (9 - i), x[i] * x[i] - x[i + 1]
        f += weight * bend * bend
        g[i] += 4.0 * weight * bend * x[i]
        g[i + 1] -= 2.0 * weight * bend
    return f, g


def sum_of_squares(residuals: Vector, jacobian: list[Vector]) -> tuple[float, Vector]:
    """Return r'r and 2 J'r."""
    g = [2.0 * dot(residuals, list(column)) for column in zip(*jacobian, strict=True)]
    return dot(residuals, residuals), g


def mancino_residuals(x: Vector) -> tuple[Vector, list[Vector]]:
    """Return 420 x_i + (i - 15)^3 + the sum of v (sin^5 ln v + cos^5 ln v), and the Jacobian."""
    residuals, jacobian, maths = [], [], library(x[0])
    for i, x_i in enumerate(x, 1):
        total, row = 420.0 * x_i + (i - 15) ** 3, [420.0] * len(x)
        numerator = like(x_i, float(i))
        for j, x_j in enumerate(x, 1):
            if j != i:
                v = maths.sqrt(x_j * x_j + numerator / j)
                angle = maths.log(v)
                s, c = maths.sin(angle), maths.cos(angle)
                s4, c4 = (s * s) * (s * s), (c * c) * (c * c)
                total += v * (s4 * s + c4 * c)
                row[j - 1] = x_j / v * (s4 * s + c4 * c + 5.0 * (s4 * c - c4 * s))
        residuals.append(total)
        jacobian.append(row)
    return residuals, jacobian


def mancino(x: Vector) -> tuple[float, Vector]:
    """The sum of squares of `mancino_residuals`."""
    return sum_of_squares(*mancino_residuals(x))


def _uniform() -> Iterator[float]:
    """Yield numbers in (-1, 1) from Park and Miller's generator, seeded with 1982."""
    state, modulus = 1982, 2**31 - 1
    while True:
        state = 16807 * state % modulus
        yield 2.0 * state / modulus - 1.0


@functools.cache
def trigonometric_data() -> tuple[list[Vector], list[Vector], Vector, Vector]:
    """Return problem 17's stand-in a and b (by rows), solution and start, drawn in that order."""
    draws = _uniform()
    a, b = ([[100.0 * next(draws) for _ in range(30)] for _ in range(30)] for _ in range(2))
    solution = [math.pi * next(draws) for _ in range(30)]
    return a, b, solution, [xi + 0.1 * math.pi * next(draws) for xi in solution]


def trigonometric(x: Vector) -> tuple[float, Vector]:
    """The squared misfit of a sin x + b cos x to its value at the solution."""
    a, b, solution, _ = trigonometric_data()
    maths = library(x[0])
    sines, cosines = [maths.sin(x_j) for x_j in x], [maths.cos(x_j) for x_j in x]
    sine_gaps = [s - maths.sin(xi) for s, xi in zip(sines, solution, strict=True)]
    cosine_gaps = [c - maths.cos(xi) for c, xi in zip(cosines, solution, strict=True)]
    rows = list(zip(a, b, strict=True))
    return sum_of_squares(
        [dot(a_i, sine_gaps) + dot(b_i, cosine_gaps) for a_i, b_i in rows],
        [[a_i[j] * cosines[j] - b_i[j] * sines[j] for j in range(30)] for a_i, b_i in rows],
    )


def gaussian_well(x: Vector) -> tuple[float, Vector]:
    """1 - exp(-x'x / 60)."""
    height = library(x[0]).exp(-dot(x, x) / 60.0)
    return 1.0 - height, [x_i * height / 30.0 for x_i in x]
