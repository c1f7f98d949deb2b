"""Between a dense H and the way that each method stores it."""

from __future__ import annotations

from typing import Any, Final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .engine import Array, WarmStart
from .inputs import real_array

# These keep a square matrix S by columns, with H = SS'.
SQUARE_FACTORS: Final = ("product", "davidon1975")


def unpack(method: str, n: int, stored: Array) -> Array:
    """Return H as a dense, symmetric matrix."""
    with np.errstate(all="ignore"):
        if method in SQUARE_FACTORS:
            return _gram(stored.reshape(n, n).T)
        if method == "terms":
            terms = stored[n:].reshape(-1, n + 1)
            dense = (terms[:, :n].T * terms[:, n]) @ terms[:, :n]
            dense[np.diag_indices(n)] += stored[:n]
            for i in range(n):  # The BLAS need not round both triangles alike.
                dense[i, :i] = dense[:i, i]
            return np.asarray(dense, np.float64)
        dense = np.zeros((n, n))
        if method == "popt50":
            dense[~np.tri(n, k=-1, dtype=bool)] = stored
            d = dense.diagonal().copy()
            np.fill_diagonal(dense, 1.0)
            return _gram(np.linalg.inv(dense) / np.sqrt(d))
        lower = np.tri(n, dtype=bool)
        dense[lower] = dense.T[lower] = stored
        return dense


def _gram(half: NDArray[np.floating[Any]]) -> Array:
    return np.asarray(half @ half.T, np.float64)


def warm_start(method: str, n: int, hess_inv0: ArrayLike) -> WarmStart:
    """Check a caller's H, and return it as the method stores it."""
    h = real_array("hess_inv0", hess_inv0)
    if h.shape != (n, n):
        raise ValueError(f"hess_inv0 must have shape {(n, n)} to suit x0, not {h.shape}")
    if not np.isfinite(h).all():
        raise ValueError("hess_inv0 must be finite")
    units = np.sqrt(np.abs(h.diagonal()))
    if (np.abs(h - h.T) > 1e-6 * np.outer(units, units)).any():
        raise ValueError("hess_inv0 must be symmetric")
    h = 0.5 * h + 0.5 * h.T
    try:
        # H = UU' with U upper triangular, so that G = LDL' with L D^(1/2) = inv(U)'.
        upper = np.linalg.cholesky(h[::-1, ::-1])[::-1, ::-1]
        inverse = np.linalg.inv(upper)
    except np.linalg.LinAlgError:
        raise ValueError("hess_inv0 must be positive definite") from None

    if method == "product":
        stored = upper.T.ravel()
    elif method == "popt50":
        factor = inverse / inverse.diagonal()[:, None]
        np.fill_diagonal(factor, inverse.diagonal() ** 2)
        stored = factor[~np.tri(n, k=-1, dtype=bool)]
    else:
        stored = h[np.tri(n, dtype=bool)]
    return WarmStart(np.asarray(stored, np.float64), (inverse**2).sum(axis=0))
