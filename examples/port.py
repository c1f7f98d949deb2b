"""POPT49 and POPT50 under the 1982 preset, ported to NumPy from docs/method.md.

It keeps dense matrices, so its bits differ from popt's. It avoids the BLAS, whose
rounding changes with the processor. With the word "printed" or "corrected" it works without
gradients, and tracks the diagonal of G by that form of Step 16.

    popt conform --method popt50 -- python examples/port.py popt50
    popt conform --differences -- python examples/port.py popt49 printed
    python examples/port.py popt50 9 5 > port.csv
    popt verify port.csv --method popt50 --problem 9 --m 5
"""

import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import popt

Array = NDArray[np.float64]
# Without gradients, an objective gives 0 for g.
Objective = Callable[[Array], tuple[float, Array]]
Sample = tuple[float, float]
EPS, THETA = 2.0**-52, 0.01


class Point(NamedTuple):
    x: Array
    f: float
    g: Array


def dot(a: Array, b: Array) -> Any:
    """Return an inner product, or a matrix times a vector."""
    return (a * b).sum(axis=-1)


def norm(a: Array) -> float:
    return np.sqrt(dot(a, a))


def solve(matrix: Array, b: Array) -> Array:
    """Solve by elimination. The answer is NaN unless the matrix is positive definite."""
    rows = np.column_stack([matrix, b])
    for i in range(b.size):
        pivot = rows[i] / rows[i, i] if rows[i, i] > 0 else np.nan * rows[i]
        rows -= np.outer(rows[:, i], pivot)
        rows[i] = pivot
    return rows[:, -1]


def choose_phi(m: int, a: float, b: float, d: float, beta_delta: float) -> float:
    """Step 13."""
    best = (d - b) / ((a + d) * (b + d))
    return {
        1: d / ((a + d) * (b + d)),
        2: d / (b + d) ** 2,
        3: 2 * d / ((a + b + 2 * d) * (b + d)),
        4: 1 / (b + d),
        5: max(0.0, best),
        6: 0.0 if beta_delta > 0 else best,
    }[m]


class Matrix:
    """H for POPT49, or its inverse G for POPT50, and the diagonal of G for Stewart's rule."""

    pair: tuple[Array, Array] | None

    def __init__(self, n: int, m: int, inverse: bool, printed: bool) -> None:
        self.n, self.m, self.inverse, self.printed = n, m, inverse, printed

    def restart(self) -> None:
        self.matrix = np.eye(self.n)  # Step 4.
        self.diagonal = np.ones(self.n)
        self.fresh = True
        self.pair = None  # Steps 4 and 5.

    def h_times(self, x: Array) -> Array:
        return solve(self.matrix, x) if self.inverse else dot(self.matrix, x)

    def update(self, d: Array, y: Array, g1: Array, rho: float) -> bool:
        """Steps 6 to 19. Return False for a restart."""
        if self.inverse and dot(y, d) <= 0:  # Steps 5 and 6.
            self.pair = None
            return True
        if self.inverse and self.fresh:  # Step 6.
            self.matrix = self.matrix * (norm(y) / norm(d))
            self.diagonal = self.matrix.diagonal().copy()
        self.fresh = False
        hy, gd = self.h_times(y), dot(self.matrix, d) if self.inverse else -rho * g1
        v, w = d - hy, gd - y
        tau = dot(v, w)
        if not tau > 0:
            return False

        parallel = False  # Steps 7 to 15.
        for u, z in [*([self.pair] if self.pair else []), (self.h_times(g1), g1)]:
            epsilon = dot(u, z)
            if parallel := epsilon <= 0:
                continue
            u, z = u * np.sqrt(tau / epsilon), z * np.sqrt(tau / epsilon)
            alpha, beta, sigma = dot(y, u) / tau, dot(y, v) / tau, dot(u, w) / tau
            gamma, delta, omega = alpha + sigma, beta + 1, 1 - sigma**2
            if beta == 0:
                break
            if parallel := omega <= 0:
                continue
            a, b, dd = beta**2 * omega, beta * delta * omega, (beta * sigma - alpha) ** 2
            if b + dd <= 0:
                continue
            phi = choose_phi(self.m, a, b, dd, beta * delta)
            if not 0 <= phi <= 1e4:
                if beta * delta <= 0:
                    continue
                phi = 0.0
            q = (delta - phi * (b + dd)) / beta
            if q <= 0:
                return False
            u, z = beta * u - alpha * v, (delta * z - gamma * w) / q  # Step 16.
            self.pair = u, z
            psi = phi / q if self.printed else phi * q
            self.diagonal = self.diagonal - (w**2 - psi * z**2) / (tau * delta)
            if self.inverse:
                self.matrix -= (np.outer(w, w) - phi * q * np.outer(z, z)) / (tau * delta)
            else:
                self.matrix += (np.outer(v, v) - phi * np.outer(u, u)) / (tau * beta)
            return True

        if parallel or dot(y, d) <= 0 or dot(y, hy) <= 0:  # Step 18.
            return False
        # Step 19. Hoshino's update is its own dual.
        one, other, image = (y, d, gd) if self.inverse else (d, y, hy)
        both = one + image
        self.matrix += 2 * np.outer(one, one) / dot(y, d) - np.outer(both, both) / dot(other, both)
        self.diagonal = self.diagonal + 2 * y**2 / dot(y, d) - (y + gd) ** 2 / dot(d, y + gd)
        self.pair = None
        return True


def interpolate(near: tuple[float, ...], far: tuple[float, ...]) -> float:
    """Return the minimizer of the cubic through two samples, or of a parabola, or 0."""
    width = far[0] - near[0]
    a, b = (far[1] - near[1]) / (near[2] * width), far[2] / near[2]
    c, d = b - 2 * a + 1, b - 3 * a + 2
    for divisor in (d + np.sqrt(d * d - 3 * c), 1 - b):
        if divisor > 0:
            return near[0] + width / divisor
    return 0.0


def line_search(objective: Objective, old: Point, s: Array) -> tuple[Point, float]:
    """POPT49's Step 21. Return the new point and rho, which is 0 on failure."""
    p = dot(s, old.g)
    rho, lo, hi = min(1.0, -4 * old.f / p), (0.0, old.f, p), None
    for _ in range(20):
        new = Point(old.x + rho * s, *objective(old.x + rho * s))
        trial, near = (rho, new.f, dot(s, new.g)), lo
        fell = np.isfinite(trial).all() and new.f - old.f <= 0.01 * rho * p
        lo, hi = (trial, hi) if fell and trial[2] <= 0 else (lo, trial)
        cornered = abs(trial[2]) <= -0.01 * p or (hi is not None and lo[0] >= 0.99 * hi[0])
        if fell and (new.f - old.f >= 0.99 * rho * p or cornered):
            return new, rho
        if hi is None:
            t = interpolate(near, trial)
            rho = max(t, 2 * rho) if t > rho else 3 * rho
            continue
        width, t = hi[0] - lo[0], 0.0 if hi[2] < 0 else interpolate(lo, hi)
        share = (t - lo[0]) / width if t > 0 else 0.5
        rho = lo[0] + width * (max(share, 0.01) if np.isfinite(hi).all() else 0.1)
    return old, 0.0


def guess_from_values(p: float, last: Sample | None, trial: Sample, far: Sample) -> float:
    """Return a parabola's minimizer, or 0. A sample is rho and the change in F."""
    if last:  # Step 21.
        curvature = (trial[1] / trial[0] - last[1] / last[0]) / (trial[0] - last[0])
        slope = trial[1] / trial[0] - curvature * trial[0]
        if curvature > 0 and slope < 0:
            return -slope / (2 * curvature)
    curvature = (far[1] / far[0] - p) / far[0]
    return -p / (2 * curvature) if curvature > 0 else 0.0


def search_on_values(objective: Objective, old: Point, s: Array) -> tuple[Point, float]:
    """POPT49's Step 21 without gradients."""
    p = dot(s, old.g)  # Step 21.
    rho, lo, hi, last = min(1.0, 4 * old.f / -p), 0.0, None, None
    for _ in range(20):
        new = Point(old.x + rho * s, *objective(old.x + rho * s))
        trial = rho, np.float64(new.f - old.f)
        if not (np.isfinite(new.f) and trial[1] <= rho * p * 0.01):
            hi = trial
        elif trial[1] >= 0.99 * rho * p:
            return new, rho
        else:
            lo = rho
        t = guess_from_values(p, last, trial, hi or trial)
        last = trial
        if hi is None:
            rho = max(t, 2 * rho) if t > rho else 3 * rho
        elif np.isfinite(hi[1]):
            rho = np.clip(t if t > 0 else (lo + hi[0]) / 2, lo + 0.01 * (hi[0] - lo), hi[0])
        else:
            rho = lo + 0.1 * (hi[0] - lo)
    return old, 0.0


def stewart(x: float, f: float, g: float, a: float) -> tuple[float, bool]:
    """Return the step for one variable, and whether the difference is central."""
    size, error = max(abs(x), 1), max(1e-14 * abs(f), 1e-15 * abs(g * x))  # Steps 1 and 21.
    if g == 0 or f == 0:
        return 1.1 * np.sqrt(EPS) * size, False
    if g**2 > error * a:  # Step 21.
        h = 2 * np.sqrt(error / a)
        h *= 1 - a * h / (3 * a * h + 4 * abs(g))
    else:
        h = 2 * np.cbrt(error * abs(g) / a**2)
        h *= 1 - 2 * abs(g) / (3 * a * h + 4 * abs(g))
    limits = 50 * EPS * size, 0.02 * size
    if a * np.clip(h, *limits) <= 2 * THETA * abs(g):
        return np.sign(g) * np.clip(h, *limits), False
    h = 2 * error / THETA / (abs(g) + np.sqrt(g**2 + 2 * a * error / THETA))
    return np.clip(h, *limits), True


def difference(objective: Objective, at: Point, i: int, h: float, central: bool) -> float:
    """Return one element of the gradient."""
    while True:  # Steps 1 and 21.
        step = np.where(np.arange(at.x.size) == i, h, 0.0)
        ahead, behind = objective(at.x + step)[0], np.nan
        if central or not np.isfinite(ahead):
            behind = objective(at.x - step)[0]
        unchanged = ahead == at.f and (behind == at.f or not central)
        if not unchanged or abs(h) > 1e-4 * max(abs(at.x[i]), 1):
            break
        h *= 100
    if not np.isfinite(ahead):
        return (at.f - behind) / h
    return (ahead - behind) / (2 * h) if np.isfinite(behind) else (ahead - at.f) / h


def with_gradient(objective: Objective, at: Point, last: Array, diagonal: Array) -> Point:
    """Return a point with its gradient by differences, given the last estimate."""
    steps = map(stewart, at.x, [at.f] * at.x.size, last, abs(diagonal))  # Steps 1 and 21.
    return at._replace(g=np.array([difference(objective, at, i, *h) for i, h in enumerate(steps)]))


def dogleg(newton: Array, cauchy: Array, g: Array, radius: float) -> Array:
    """Return Dennis and Mei's step."""
    eta = 0.2 + 0.8 * dot(cauchy, g) / dot(newton, g)  # Step 21.
    if norm(newton) <= radius:
        return newton
    if eta * norm(newton) <= radius:
        return newton * (radius / norm(newton))
    if norm(cauchy) >= radius:
        return cauchy * (radius / norm(cauchy))
    leg = eta * newton - cauchy
    outward, room = dot(cauchy, leg), radius**2 - dot(cauchy, cauchy)
    return cauchy + leg * room / (outward + np.sqrt(outward**2 + dot(leg, leg) * room))


def trust_region(
    objective: Objective, old: Point, s: Array, hessian: Array, radius: float
) -> tuple[Point, float, float]:
    """POPT50's Step 21. Return the new point, |d| / |s| or 0 on failure, and the radius."""
    g = old.g
    cauchy = -dot(g, g) / dot(g, dot(hessian, g)) * g
    radius = radius or min(norm(cauchy), 4 * old.f / norm(g))
    for _ in range(30):
        d = dogleg(s, cauchy, g, radius)
        if (old.x + d == old.x).all():
            break
        new = Point(old.x + d, *objective(old.x + d))
        change, model = new.f - old.f, dot(d, g) + dot(d, dot(hessian, d)) / 2
        if not (usable := np.isfinite(change + dot(d, new.g))):
            radius = 0.05 * norm(d)
        elif change / model < 0.1:
            radius = np.clip(-dot(d, g) / (2 * (change - dot(d, g))), 0.05, 0.75) * norm(d)
        elif change / model > 0.9:
            radius = max(radius, 2 * norm(d))
        if usable and change < 0:
            return new, norm(d) / norm(s), radius
    return old, 0.0, radius


def iterates(
    objective: Objective, x0: Array, m: int, inverse: bool, differences: str | None = None
) -> Iterator[Point]:
    """Yield the start and each iterate, with 0 as the lower bound on F."""
    at = old = Point(x0, *objective(x0))  # Step 1.
    if differences:
        at = with_gradient(objective, at, 0 * x0, 0 * x0)
    matrix = Matrix(x0.size, m, inverse, differences == "printed")
    rho, radius, last_restart, short_steps = 0.0, 0.0, 0, 0
    for k in range(301):  # Steps 2 and 22.
        yield at
        if norm(at.g) <= 1e-8 or at.f <= 1e-16 or short_steps >= 2 or k == 300:  # Step 2.
            return
        keep = rho > 0 and k - last_restart < 12 * x0.size  # Step 3.
        if keep := keep and matrix.update(at.x - old.x, at.g - old.g, old.g, rho):
            s = -matrix.h_times(at.g)  # Steps 5 and 17.
            keep = -dot(s, at.g) >= 1e-3 * norm(s) * norm(at.g)  # Step 20.
        if not keep:  # Steps 3, 4 and 5.
            matrix.restart()
            s = -at.g
            radius = 0.0
            last_restart = k

        old = at  # Step 21.
        if inverse:
            at, rho, radius = trust_region(objective, old, s, matrix.matrix, radius)
        elif differences:
            at, rho = search_on_values(objective, old, s)
        else:
            at, rho = line_search(objective, old, s)
        if rho == 0 and matrix.fresh:
            return
        if rho > 0 and differences:
            at = with_gradient(objective, at, old.g, matrix.diagonal)
            if not np.isfinite(at.g).all():
                return
        short_steps = short_steps + 1 if norm(at.x - old.x) <= 1e-8 else 0  # Step 2.


def table(method: str, number: int, m: int) -> str:
    """Return the CSV file for one of the paper's problems."""
    problem = popt.problems.get(number)
    lines = [",".join(["k", "f", *(f"{c}{i + 1}" for c in "xg" for i in range(problem.n))])]
    with np.errstate(all="ignore"):
        for k, at in enumerate(iterates(problem.fun_and_jac, problem.x0, m, method == "popt50")):
            lines.append(",".join([str(k), *(f"{v:.17g}" for v in (at.f, *at.x, *at.g))]))
    return "\n".join(lines) + "\n"


def converse(method: str, differences: str | None = None) -> None:
    """Speak the protocol of `popt conform`."""

    def objective(x: Array) -> tuple[float, Array]:
        print("eval", *x.tolist(), flush=True)
        f, *g = map(float, input().split())
        return f, np.array(g) if g else 0 * x

    for line in sys.stdin:
        _, m, *x0 = line.split()
        with np.errstate(all="ignore"):
            start = np.array(x0, float)
            *_, last = iterates(objective, start, int(m), method == "popt50", differences)
        print("done", *last.x.tolist(), flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["popt49" | "popt50"] | ["popt49" | "popt50", "printed" | "corrected"]:
            converse(*sys.argv[1:])
        case ["popt49" | "popt50" as name, problem, m]:
            sys.stdout.write(table(name, int(problem), int(m)))
        case _:
            sys.exit("usage: port.py popt49|popt50 [printed | corrected | PROBLEM M]")
