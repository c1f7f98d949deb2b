"""The paper's lemmas and theorems, and that our code computes what they say."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.linalg import cholesky, inv
from support import METHODS, random_spd

import popt
from popt._base.matrices import unpack, warm_start
from popt._base.options import EPS, resolve
from popt.reference._modern.metric import Metric
from popt.reference._parts.records import Notes, Pair, Point, Restart
from popt.reference._parts.update import choose_phi


def close(a, b, tolerance=1e-7):
    return np.linalg.norm(np.subtract(a, b)) <= tolerance * max(np.linalg.norm(b), 1e-3)


class Step:
    """A random state and step, with the paper's symbols computed from their definitions."""

    def __init__(self, seed, n):
        self.seed, self.n, random = seed, n, np.random.default_rng(seed)
        self.H = random_spd(random, n)
        self.G = G = inv(self.H)
        self.g, self.u = random.normal(size=(2, n))
        self.rho = random.uniform(0.5, 1.5)
        self.d = d = -self.rho * self.H @ self.g
        self.y = y = random_spd(random, n) @ d
        self.v = v = d - self.H @ y
        u = self.u
        self.alpha, self.beta, self.gamma, self.delta = u @ y, v @ y, u @ G @ d, v @ G @ d
        self.eps, self.sigma, self.tau = u @ G @ u, u @ G @ v, v @ G @ v
        self.gram = self.eps * self.tau - self.sigma**2
        self.A, self.B = self.beta**2 * self.gram, self.beta * self.delta * self.gram
        self.C = self.delta**2 * self.gram
        self.D = (self.beta * self.sigma - self.alpha * self.tau) ** 2
        self.u_next = self.beta * u - self.alpha * v
        self.z_next = G @ (self.delta * u - self.gamma * v)
        V = np.column_stack([u, v])
        P = V @ inv(V.T @ G @ V) @ V.T @ G
        self.Pd, self.PHy = P @ d, P @ self.H @ y
        self.a, self.b = self.PHy @ G @ self.PHy, self.PHy @ G @ self.Pd
        self.c = self.Pd @ G @ self.Pd

    def __repr__(self):
        return f"Step({self.seed}, {self.n})"

    def basic(self, phi):
        """(1.2)"""
        return self.H + (np.outer(self.v, self.v) - phi * np.outer(*[self.u_next] * 2)) / self.beta

    def projected(self, theta, d=None, hy=None):
        """(1.1), or with d and hy its classical form."""
        d, hy = (self.Pd, self.PHy) if d is None else (d, hy)
        a, b = hy @ self.G @ hy, hy @ self.G @ d
        mix = a / b * d - hy
        return (
            self.H + np.outer(d, d) / b - np.outer(hy, hy) / a + theta * b / a * np.outer(mix, mix)
        )

    def p_and_q(self, phi):
        """(2.1)"""
        ratio, unit = self.delta / self.beta, phi / (self.beta * self.tau)
        return ratio - unit * (self.A + self.D) + 1, ratio - unit * (self.B + self.D)

    def eigenvalues(self, phi):
        half = inv(cholesky(self.H))
        return np.linalg.eigvalsh(half @ self.basic(phi) @ half.T)

    def table_1(self):
        """The rows (theta, phi, psi)."""
        a, b, c, A, B, C, D, t2 = (
            self.a,
            self.b,
            self.c,
            self.A,
            self.B,
            self.C,
            self.D,
            self.tau**2,
        )
        return [
            (0, t2 * D / (A + D) / (B + D), t2 * D / (B + D) ** 2),
            (1 / b, t2 * D / (B + D) ** 2, t2 * D / (B + D) / (C + D)),
            (
                1 / (b + a),
                2 * t2 * D / (A + B + 2 * D) / (B + D),
                2 * t2 * D / (B + D) / (B + C + 2 * D),
            ),
            ((a - b) / (a * c - b * b), t2 / (B + D), t2 / (B + D)),
            (
                (c - b) / (a * c - b * b),
                t2 * (D - B) / (A + D) / (B + D),
                t2 * (D - B) / (B + D) / (C + D),
            ),
            (1 / (b - a), 0, 0),
        ]

    def ours(self, method, **options):
        """Update by the reference. Return the metric, the new H and the notes."""
        metric, notes = Metric(self.n, resolve(method, "1982", self.n, True, options)), Notes()
        stored, diagonal = warm_start(method, self.n, self.H)
        metric.form.load(self.n, stored.tolist())
        metric.diagonal, metric.fresh = diagonal.tolist(), False
        metric.aim(self.g.tolist(), Notes())
        metric.carried = Pair(self.u.tolist(), (self.G @ self.u).tolist())
        old = Point([0.0] * self.n, 1.0, self.g.tolist())
        new = Point(self.d.tolist(), 0.0, (self.g + self.y).tolist())
        metric.revise(old, new, (-self.rho * self.g).tolist(), EPS, notes)
        return metric, unpack(method, self.n, np.array(metric.form.stored())), notes


def well_posed(s):
    away_from_zero = min(abs(s.beta), abs(s.delta)) > 0.01 * s.tau and s.D > 1e-4 * (s.A + s.C)
    return away_from_zero and s.gram > 0.01 * s.eps * s.tau and abs(s.B + s.D) > 0.01 * (s.A + s.D)


steps = st.builds(Step, st.integers(0, 10**6), st.integers(3, 7)).filter(well_posed)
definite = steps.filter(lambda s: s.B + s.D > 0)
factors = st.floats(-3, 3).filter(lambda t: abs(t) > 0.01)


def some_phi(s, factor):
    return factor * s.tau**2 / abs(s.B + s.D)


@given(steps, factors)
def test_secant_condition_for_any_phi(s, factor):
    assert close(s.basic(some_phi(s, factor)) @ s.y, s.d)


@given(steps, factors)
def test_lemma_2_1(s, factor):
    phi = some_phi(s, factor)
    p, q = s.p_and_q(phi)
    roots = np.sort(np.roots([1, -p, q]).real)
    assert close(s.eigenvalues(phi), np.sort([*roots, *[1] * (s.n - 2)]))
    p_later, q_later = s.p_and_q(phi + abs(phi) / 10)
    assert ((np.sort(np.roots([1, -p_later, q_later]).real) - roots) / (p_later - p) >= -1e-9).all()


@given(steps, factors)
def test_theorem_2_1(s, factor):
    phi = some_phi(s, factor)
    assert (s.eigenvalues(phi)[0] > 0) == (s.B + s.D > 0 and s.p_and_q(phi)[1] > 0)


@given(steps)
def test_theorem_2_1_for_parallel_vectors(s):
    rank_one = s.H + np.outer(s.v, s.v) / s.beta
    assert (np.linalg.eigvalsh(rank_one)[0] > 0) == (s.beta * s.delta > 0)


@given(definite, factors)
def test_lemma_2_2(s, factor):
    phi, best = some_phi(s, factor), s.table_1()[4][1]
    p, q = s.p_and_q(phi)
    low, high = np.sort(np.roots([1, -p, q]).real)
    assert (low <= 1 <= high) == (phi >= 0)
    assert close(p - q, phi * s.gram + 1)
    if q > 0:
        best_low, best_high = np.sort(np.roots([1, -s.p_and_q(best)[0], s.p_and_q(best)[1]]).real)
        assert best_high / best_low <= high / low * (1 + 1e-9)


@given(definite, factors)
def test_theorem_2_2(s, factor):
    best, other = s.eigenvalues(max(0, s.table_1()[4][1])), s.eigenvalues(some_phi(s, factor))
    assert best[0] > 0
    assert other[0] <= 0 or best[-1] / best[0] <= other[-1] / other[0] * (1 + 1e-9)


@given(steps, factors)
def test_theorem_3_1(s, factor):
    phi, w = some_phi(s, factor), s.G @ s.v
    q = s.p_and_q(phi)[1]
    assume(abs(q) > 0.01)
    G = s.G - (np.outer(w, w) - phi / q * np.outer(s.z_next, s.z_next)) / s.delta
    assert close(G, inv(s.basic(phi)))
    assert close(G @ s.u_next, s.z_next / q)


@given(definite, st.integers(0, 3))
def test_theorem_4_1_and_the_product_iteration(s, row):
    phi = s.table_1()[row][1]
    root_phi, root_q = np.sqrt([phi, s.p_and_q(phi)[1]])
    lam = s.delta + s.beta * root_q + (s.beta * s.sigma - s.alpha * s.tau) * root_phi
    assume(abs(lam) > 0.01 * s.tau)
    R = (
        np.eye(s.n)
        + np.outer(s.v + root_phi * s.u_next, root_q * s.G @ s.v - root_phi * s.z_next) / lam
    )
    assert close(R @ s.H @ R.T, s.basic(phi))

    S = cholesky(s.H)
    u, v = inv(S) @ s.u, inv(S) @ s.v
    a = v + root_phi * (s.beta * u - s.alpha * v)
    b = root_q * v - root_phi * (s.delta * u - s.gamma * v)
    S_next = S + np.outer(S @ a, b) / lam
    u_next = (np.eye(s.n) + np.outer(b, a) / lam) @ (s.delta * u - s.gamma * v) / root_q**2
    assert close(S_next @ S_next.T, s.basic(phi))
    assert close(S_next @ u_next, s.u_next)


@given(steps)
def test_lemma_5_1(s):
    assert close([s.a, s.b, s.c], (np.array([s.A, s.B, s.C]) + s.D) / (s.tau * s.gram))
    assert close(s.a * s.c - s.b**2, s.D / s.gram)


@given(steps, factors)
def test_theorem_5_1(s, factor):
    theta = factor / s.b
    phi = s.tau**2 * s.D / ((s.A + s.D) * (s.B + s.D)) * (1 - s.beta * theta)
    assert close(s.projected(theta), s.basic(phi))


@given(definite)
def test_table_1(s):
    for row, (theta, phi, psi) in enumerate(s.table_1(), 1):
        q = s.p_and_q(phi)[1]
        assert close(s.projected(theta), s.basic(phi))
        assert psi == pytest.approx(phi / q)
        assert (q > 0) == (row < 6 or s.beta * s.delta > 0)


@given(definite)
def test_our_phi_is_table_1s(s):
    phis = [phi for _, phi, _ in s.table_1()]
    expected = [*phis[:4], max(0, phis[4]), 0 if s.beta * s.delta > 0 else phis[4]]
    ours = [s.tau**2 * choose_phi(m, s.A, s.B, s.D, s.beta * s.delta) for m in range(1, 7)]
    assert ours == pytest.approx(expected)


@given(definite, st.integers(1, 6))
def test_all_four_forms_give_the_papers_matrix(s, m):
    for method in ("popt49", "popt50", "product", *["davidon"] * (m == 5)):
        metric, H, notes = s.ours(method, m=m)
        assume(notes.steps == [6, 7, 9, 10, 11, 13, 15, 16, 17])
        assert close(H, s.basic(s.tau**2 * choose_phi(m, s.A, s.B, s.D, s.beta * s.delta)))
        assert close(H @ metric.carried.z, metric.carried.u)


@given(steps)
def test_the_classical_updates_are_1_1_without_projection(s):
    hy = s.H @ s.y
    a, b = s.y @ hy, s.y @ s.d
    for method, theta in (("dfp", 0), ("bfgs", 1 / b), ("hoshino", 1 / (a + b))):
        assert close(s.ours(method)[1], s.projected(theta, s.d, hy))


@given(steps, st.sampled_from(METHODS), st.integers(1, 6))
def test_every_method_keeps_the_secant_condition_and_the_diagonal(s, method, m):
    try:
        metric, H, _ = s.ours(method, m=m, differences="stewart-corrected")
    except Restart:
        assume(False)
    assert close(H @ s.y, s.d)
    assert np.linalg.eigvalsh(H)[0] > 0
    assert close(metric.diagonal, inv(H).diagonal())


@given(definite)
def test_step_16_as_printed_loses_the_diagonal(s):
    metric, H, notes = s.ours("popt49", m=2, differences="stewart")
    assume(16 in notes.steps and notes.scalars["phi"] > 0 and abs(notes.scalars["q"] - 1) > 0.05)
    assert not close(metric.diagonal, inv(H).diagonal(), 1e-6)


@pytest.mark.parametrize("method", ["popt49", "popt50", "product", "davidon"])
def test_on_a_quadratic_earlier_secant_conditions_keep_holding(method):
    """The steps are inexact, and the same fails for BFGS."""
    inherited = 0
    for seed, m in zip(range(24), [1, 2, 3, 4, 5, 6] * 4, strict=True):
        random = np.random.default_rng(seed)
        a = random_spd(random, 8, 4.0)
        start = {"x0": random.normal(size=8), "jac": True, "preset": "1982", "maxiter": 6}

        def held(a=a, start=start, **options):
            run = popt.minimize(lambda x: (x @ a @ x / 2, a @ x), trace_h=True, **start, **options)
            trace = run.trace
            unbroken = all(not {4, 8, 12, 18} & set(it.steps) for it in trace.iterations[2:])
            ds = [trace[k].x - trace[k - 1].x for k in range(1, 6)]
            return unbroken, all(close(trace[6].h @ a @ d, d, 1e-6) for d in ds)

        unbroken, holds = held(method=method, m=m, search="goldstein")
        assert holds or not unbroken
        assert not held(method="bfgs")[1]
        inherited += unbroken
    assert inherited >= 12


class Counted(float):
    """A float that counts the multiplications that it takes part in."""

    products = 0

    def __mul__(self, other):
        Counted.products += other not in (1.0, -1.0) and self not in (1.0, -1.0)
        return Counted(float(self) * float(other))

    __rmul__ = __mul__

    def __add__(self, other):
        return Counted(float(self) + float(other))

    __radd__ = __add__

    def __sub__(self, other):
        return Counted(float(self) - float(other))


@pytest.mark.parametrize("n", [20, 60])
def test_multiplications_are_about_the_papers(n):
    """Steps 6 to 17, not counting factors of 1. The paper says n(3n + 16)."""
    s = next(
        s for s in (Step(seed, n) for seed in range(99)) if 16 in s.ours("popt49", m=2)[2].steps
    )

    def counted(vector):
        return [Counted(value) for value in vector]

    metric = Metric(n, resolve("popt49", "1982", n, True, {"m": 2}))
    metric.form.rows, metric.s = list(map(counted, s.H)), counted(-s.H @ s.g)
    metric.carried, metric.fresh = Pair(counted(s.u), counted(s.G @ s.u)), False
    old, new = (
        Point(counted(0 * s.d), 1.0, counted(s.g)),
        Point(counted(s.d), 0.0, counted(s.g + s.y)),
    )
    Counted.products = 0
    metric.revise(old, new, counted(-s.rho * s.g), EPS, Notes())
    assert n * (3 * n + 14) <= Counted.products <= n * (3 * n + 20)
