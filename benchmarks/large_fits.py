"""Three fits with thousands of variables. Each returns its objective, with the gradient, and n."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

Array = NDArray[np.float64]
Fit = tuple[Callable[[Array], tuple[float, Array]], int]


def logistic() -> Fit:
    """A ridge logistic regression on 4000 rows of correlated, standardized columns."""
    random, n = np.random.default_rng(0), 1000
    a = (
        random.normal(size=(4000, n))
        + random.normal(size=(4000, 20)) @ random.normal(size=(20, n)) / 3
    )
    a /= a.std(axis=0)
    y = random.random(4000) < expit(a @ random.normal(size=n) / 15)

    def pair(x: Array) -> tuple[float, Array]:
        t = a @ x
        return np.logaddexp(0, t).sum() - y @ t + x @ x / 2, (expit(t) - y) @ a + x

    return pair, n


def smoothing() -> Fit:
    """A noisy signal with steps, smoothed under a rounded total variation."""
    random, n = np.random.default_rng(1), 5000
    y = np.repeat(random.normal(size=50), n // 50) + 0.3 * random.normal(size=n)

    def pair(x: Array) -> tuple[float, Array]:
        steps = np.diff(x)
        lengths = np.sqrt(steps * steps + 1e-3)
        pull = np.diff(2 * steps / lengths, prepend=0, append=0)
        return (x - y) @ (x - y) / 2 + 2 * lengths.sum(), x - y - pull

    return pair, n


def deconvolution() -> Fit:
    """Least squares with a smooth kernel and a small ridge: the condition number is 1e6."""
    random, n = np.random.default_rng(2), 2000
    t = np.linspace(0, 1, n)
    a = np.exp(-np.abs(t[:, None] - t) / 0.05) / (0.1 * n)
    y = a @ np.sign(np.sin(40 * t)) + 1e-3 * random.normal(size=n)

    def pair(x: Array) -> tuple[float, Array]:
        r = a @ x - y
        return r @ r + 1e-6 * (x @ x), 2 * (r @ a) + 2e-6 * x

    return pair, n


FITS = {"Logistic regression": logistic, "Smoothing": smoothing, "Deconvolution": deconvolution}
