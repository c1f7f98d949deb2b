"""The Fortran core and the reference give equal traces."""

import itertools
import math
import random

import numpy as np
import pytest
from support import METHODS, random_spd, same_run

import popt


def both(make_objective, x0, **options):
    """Run both engines, each on its own copy of the objective, and return the one trace."""
    with np.errstate(all="ignore"):
        fast, slow = (
            engine.minimize(make_objective(), x0, trace=True, **options)
            for engine in (popt, popt.reference)
        )
        assert fast.trace == slow.trace, options
        assert same_run(fast, slow), options
    assert fast.trace.build["engine"] != slow.trace.build["engine"]
    return fast.trace


@pytest.mark.parametrize("number", popt.problems.NUMBERS)
@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_the_papers_problems_for_every_m(method, number):
    p = popt.problems.get(number)
    for m in range(1, 7):
        both(lambda: p.fun_and_jac, p.x0, jac=True, method=method, preset="1982", m=m, f_lower=0)


@pytest.mark.parametrize("preset", ["1982", "modern"])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_with_and_without_gradients(method, preset):
    for p in map(popt.problems.get, (2, 4, 7, 9, 10, 18)):
        options = {"method": method, "preset": preset, "maxiter": 120}
        both(lambda p=p: p.fun_and_jac, p.x0, jac=True, trace_h=True, **options)
        both(lambda p=p: p.fun, p.x0, **options)


@pytest.mark.parametrize("n", range(1, 41))
def test_every_size_that_the_blocked_kernels_tell_apart(n):
    rng = np.random.default_rng(n)
    a, x0 = random_spd(rng, n), rng.normal(size=n)

    def quartic(x):
        return x @ a @ x + (x @ x) ** 2, 2 * a @ x + 4 * (x @ x) * x

    for method, preset in itertools.product(("popt49", "popt50"), ("1982", "modern")):
        both(lambda: quartic, x0, jac=True, method=method, preset=preset, maxiter=6)


def random_options(draw, n, rng):
    method = draw.choice(METHODS)
    options = {"method": method, "preset": draw.choice(["1982", "modern"]), "maxiter": 40}
    choices = {
        "m": range(1, 7), "f_lower": (0.0, -5.0, -1e300), "maxfev": (1, 2, 7, 30),
        "relative": (True, False), "gtol": (0.0, 1e-3), "xtol": (0.0, 1e-3), "ftol": (0.0, 1e-4),
        "search": ("goldstein", "wolfe", *["dogleg"] * (method == "popt50")),
        "restart_period": (0, 1), "min_cosine": (0.0, 0.5), "safeguards": (True, False),
        "scaling": (True, False), "cubic_correction": (True, False), "one_pass": (True, False),
        "differences": ("stewart", "stewart-corrected", "adaptive"), "f_precision": (1e-10, 1e-5),
        "reading": ("tables", "0.1"),
        "hess_inv0": (random_spd(rng, n),), "trace_h": (True,), "check": (False,),
    }  # fmt: skip
    return options | {k: draw.choice(v) for k, v in choices.items() if draw.random() < 0.15}


def random_objective(seed, n, gradient):
    """A smooth function of any scale, perhaps with a flaw."""
    draw, rng = random.Random(seed), np.random.default_rng(seed)
    a, centre = random_spd(rng, n, draw.choice([10.0, 1e8])), rng.normal(size=n)
    scale = draw.choice([1.0, 1.0, 1.0, 1e-12, 1e12, 1e-200, 1e200])
    offset, ripple = draw.choice([0.0, 0.0, 1.0, -1e6]), draw.choice([0.0, 1.0])
    flaw = draw.choice([*[None] * 6, "wall", "spots", "single", "wrong", "concave", "kink", "flat"])
    bad = draw.choice([math.nan, math.inf, -math.inf])

    def objective(x):
        r = x - centre
        f = r @ a @ r + ripple * np.sum(1 - np.cos(3 * r))
        g = 2 * a @ r + 3 * ripple * np.sin(3 * r)
        if flaw == "kink":
            f, g = np.abs(r).sum(), np.sign(r)
        elif flaw == "concave":
            f, g = -f, -g
        elif flaw == "wrong":
            g[0] = -g[0]
        elif flaw == "flat":
            f = np.round(f, 1)
        f, g = scale * f + offset, scale * g
        if flaw == "single":
            f = np.float32(f)
        if (flaw == "wall" and abs(r[0]) < 0.2) or (flaw == "spots" and draw.random() < 0.15):
            f, g[0] = (bad, g[0]) if draw.random() < 0.7 or not gradient else (f, bad)
        return (f, g) if gradient else f

    return objective


@pytest.mark.parametrize("batch", range(10))
def test_random_problems_and_options(batch):
    statuses = set()
    for seed in range(150 * batch, 150 * batch + 150):
        draw, rng = random.Random(-seed), np.random.default_rng([seed, 1])
        n, jac = draw.randint(1, 5), draw.random() < 0.6
        x0 = rng.normal(size=n) * draw.choice([0.0, 1e-9, 1.0, 1.0, 1.0, 1e4])
        options = random_options(draw, n, rng)
        trace = both(lambda s=seed, n=n, j=jac: random_objective(s, n, j), x0, jac=jac, **options)
        statuses.add(trace.ending.status)
    assert statuses >= {0, 1, 2, 3, 5, 6}


@pytest.mark.parametrize("batch", range(4))
def test_random_problems_in_a_box(batch):
    masks = set()
    for seed in range(150 * batch, 150 * batch + 150):
        draw, rng = random.Random(-seed), np.random.default_rng([seed, 2])
        n, jac = draw.choice([1, 2, 3, 4, 6, 30]), draw.random() < 0.6
        ends = [-np.inf, -1.0, 0.0, 0.0, 1e-9, 0.5, np.inf]
        bounds = [sorted([draw.choice(ends[:-1]), draw.choice(ends[1:])]) for _ in range(n)]
        options = random_options(draw, n, rng) | {"preset": "modern", "relative": True}
        options |= {"search": "wolfe", "differences": "adaptive", "maxiter": 40 if n < 30 else 4}
        x0 = rng.normal(size=n) * draw.choice([0.0, 1.0])
        trace = both(
            lambda s=seed, n=n, j=jac: random_objective(s, n, j),
            x0,
            jac=jac,
            bounds=bounds,
            **options,
        )
        masks |= {x in pair for it in trace for x, pair in zip(it.x, bounds, strict=True)}
    assert masks == {True, False}


@pytest.mark.parametrize("n", [144, 145, 147, 183])
@pytest.mark.parametrize("bounded", [False, True])
def test_terms_before_and_after_they_are_folded(n, bounded):
    def chain(x):
        bend, g = x[1:] - x[:-1] ** 2, 2 * (x - 1)
        g[1:] += 20 * bend
        g[:-1] -= 40 * x[:-1] * bend
        return 10 * (bend * bend).sum() + ((x - 1) ** 2).sum(), g

    options = {"jac": True, "bounds": [(-2, 0.9 + i % 3) for i in range(n)] if bounded else None}
    x0 = np.random.default_rng(n).normal(size=n)
    for limit, form in ((3, "terms"), (45, "popt49")):
        both(lambda: chain, x0, maxiter=limit, **options)
        assert popt.minimize(chain, x0, maxiter=limit, **options)._method == form


def scripted(seed):
    """Accept each first trial, and answer with a gradient of a few small numbers.

    No real function is like this, but it reaches the branches that need an exact zero.
    """
    draw, last = random.Random(seed), []

    def objective(x):
        g = np.array([draw.randint(-2, 2) / 2 for _ in x])
        g[-1] *= draw.choice([1, 1, 2.0**-8, 2.0**-30])
        f = last[0] + 0.5 * (x - last[1]) @ last[2] if last else 0.0
        last[:] = f, x, g
        return f, g

    return objective


# Every "go to" of Algorithm 6.1. Step 3 to 4 includes the restarts that we add.
BRANCHES = {
    2: [3], 3: [4, 6], 4: [5], 5: [20], 6: [4, 7], 7: [8, 9], 8: [4, 7], 9: [10, 18], 10: [8, 11],
    11: [12, 13], 12: [7, 18], 13: [14, 15], 14: [12, 15], 15: [4, 16], 16: [17], 17: [20],
    18: [4, 19], 19: [5], 20: [4, 21], 21: [22],
}  # fmt: skip


def test_every_branch_is_taken_in_both():
    missing = {(step, after) for step, ways in BRANCHES.items() for after in ways}
    allowed = set(missing)
    for seed in range(5000):
        options = {"jac": True, "preset": "1982", "m": seed % 6 + 1, "maxiter": 5}
        trace = both(lambda seed=seed: scripted(seed), [0.0] * (2 + seed // 6 % 2), **options)
        taken = {edge for it in trace for edge in itertools.pairwise(it.steps)}
        assert taken <= allowed
        missing -= taken
        if not missing:
            break
    assert not missing


def test_under_1982_rules_the_modern_driver_follows_the_papers_program():
    """A warm start from I goes to the modern driver, which then lacks only the first Step 4."""
    for p in map(popt.problems.get, (3, 4, 5, 9, 10)):
        options = {"preset": "1982", "maxiter": 60}
        for fun, jac in ((p.fun_and_jac, True), (p.fun, None)):
            plain = popt.minimize(fun, p.x0, jac=jac, **options)
            assert same_run(
                plain, popt.minimize(fun, p.x0, jac=jac, hess_inv0=np.eye(p.n), **options)
            )


def test_equality_sees_the_last_bit():
    p = popt.problems.get(3)
    a, b = (popt.popt49(p.fun, p.x0, jac=p.jac, trace=True).trace for _ in range(2))
    assert a == b
    b[7].scalars["tau"] = np.nextafter(b[7].scalars["tau"], 1.0)
    assert a != b
