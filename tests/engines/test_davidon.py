"""Davidon's own algorithm, method="davidon1975"."""

import itertools
import math
import pickle
import random
import re
import shutil
import subprocess

import numpy as np
import pytest
from support import ROOT, START, link_fortran, random_spd, rosenbrock, rosenbrock_pair, same_run

import popt
from popt._base.options import resolve
from popt._fortran.layout import option_arrays

OWN = {"jac": True, "method": "davidon1975", "preset": "1982"}


def both(make_objective, x0, **options):
    """Run both engines, each on its own copy of the objective, and return the one result."""
    with np.errstate(all="ignore"):
        fast, slow = (
            engine.minimize(make_objective(), x0, trace=True, **OWN, **options)
            for engine in (popt, popt.reference)
        )
        assert fast.trace == slow.trace, options
        assert same_run(fast, slow), options
    return fast


@pytest.mark.parametrize("number", popt.problems.NUMBERS)
def test_the_engines_agree_on_the_papers_problems(number):
    p = popt.problems.get(number)
    both(lambda: p.fun_and_jac, p.x0, f_lower=0, maxiter=300 if p.n < 20 else 12)


def test_the_engines_agree_on_every_branch():
    """The objective is a valley whose answers are now and then replaced by nonsense."""
    endings, paths, updates = set(), set(), []
    for seed in range(150):

        def make_objective(seed=seed):
            draw = random.Random(seed)
            rate, size = draw.choice([0.02, 0.3]), draw.choice([1.0, 1e-14, 1e150])

            def objective(x):
                f, g = rosenbrock_pair(x)
                if draw.random() < rate:
                    f = draw.choice([f, 0.5 * f, math.inf, -math.inf, math.nan])
                    g = g * draw.choice([0.0, -1.0, 30.0, math.nan])
                return size * f, size * g

            return objective

        limits = {"maxiter": 30, "maxfev": 40 if seed % 5 == 0 else 400, "gtol": 0, "ftol": 0}
        more = {"f_lower": 0 if seed % 2 else None, "reading": "text" if seed % 3 else "tables"}
        result = both(make_objective, START, **limits, **more)
        endings.add(result.status)
        paths |= {iteration.steps[-2] for iteration in result.trace.iterations[1:]}
        updates += [iteration.scalars for iteration in result.trace if 107 in iteration.steps]
    assert {np.sign(update["gamma"]) for update in updates} >= {-1, 0, 1}
    assert {update["N"] > 0 for update in updates} == {True, False}
    assert {update["b"] == update["b0"] for update in updates} == {True, False}
    assert {1, 2, 3, 5, 7} <= endings
    assert {102, 107} <= paths


@pytest.mark.parametrize("seed", range(5))
def test_a_quadratic_ends_with_its_inverse_hessian(seed):
    """Every update keeps the earlier secant conditions, with no line search."""
    hessian = random_spd(np.random.default_rng(seed), 5)
    result = both(lambda: lambda x: (0.5 * x @ hessian @ x, hessian @ x), np.ones(5))
    assert result.success
    assert result.nit <= 7
    assert np.allclose(result.hess_inv @ hessian, np.eye(5), atol=1e-6)


def test_each_update_meets_the_secant_condition():
    trace = popt.minimize(rosenbrock_pair, START, trace_h=True, maxiter=20, **OWN).trace
    single = [(a, b) for a, b in itertools.pairwise(trace) if b.trials[-1].rho == b.rho]
    single = [(a, b) for a, b in single if sum(trial.f < a.f for trial in b.trials) == 1]
    assert len(single) > 10
    for before, now in single:
        assert np.allclose(now.h @ (now.g - before.g), now.x - before.x, rtol=1e-7, atol=0)


def test_a_right_prediction_needs_no_update():
    result = both(lambda: lambda x: (0.5 * x @ x, x), [3.0, 4.0])
    assert (result.nit, result.fun, result.trace[1].steps[-2]) == (1, 0.0, 104)


@pytest.mark.parametrize(
    ("objective", "status"),
    [
        (lambda x: (rosenbrock(x), -rosenbrock_pair(x)[1]), 2),
        (lambda x: (1e12 * rosenbrock(x), -1e12 * rosenbrock_pair(x)[1]), 2),
        (lambda x: (x[0] + x[1], np.ones(2)), 6),
        (lambda x: (x[0] if x[0] > -2 else math.nan, np.array([1.0, 0.0])), 7),
        (lambda x: (math.nan, x), 3),
    ],
    ids=["wrong gradient", "wrong and steep", "unbounded", "wall", "bad start"],
)
def test_his_own_stop_is_no_success_away_from_a_minimum(objective, status):
    result = both(lambda: objective, START)
    assert (result.success, result.status) == (False, status)


@pytest.mark.parametrize("engine", [popt, popt.reference])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"jac": None}, "needs a gradient"),
        ({"preset": "modern"}, "preset='1982'"),
        ({"scaling": True}, "none of the modern options"),
        ({"search": "wolfe"}, "none of the modern options"),
        ({"hess_inv0": np.eye(2)}, "no hess_inv0"),
        ({"bounds": [(0, 1), (0, 1)]}, "no bounds"),
    ],
)
def test_it_says_what_it_needs(engine, change, cause):
    with pytest.raises(ValueError, match=cause):
        engine.minimize(rosenbrock_pair, START, **OWN | change)


@pytest.mark.parametrize(
    ("change", "missing", "info"),
    [({}, 0, 0), ({}, 1, -10), ({"has_gradient": False}, 0, -6), ({"scaling": True}, 0, -6)],
)
def test_the_fortran_checks_its_arguments(fortran, change, missing, info):
    options = resolve("davidon1975", "1982", 3, True, {})._replace(**change)
    w, (task, found) = np.zeros(3 * (3 + 8) + 240 - missing), np.zeros((2, 1), np.intc)
    arrays = *option_arrays(options, 0, False), np.zeros(100, np.intc), w
    fortran.qnstep(75, 3, np.ones(3), 0.0, np.zeros(3), *arrays, w.size, task, found)
    assert (task[0], found[0]) == (4 if info else 1, info)


def test_verify_says_that_it_cannot_judge_it():
    trace = popt.minimize(rosenbrock_pair, START, trace=True, **OWN).trace
    with pytest.raises(ValueError, match="davidon1975"):
        popt.verify(trace, problem=3)


def test_a_run_can_be_saved_at_every_evaluation(tmp_path):
    run = popt.AskTell(START, f_lower=0, **OWN)
    while not run.done:
        run.save(tmp_path / "run.npz")
        run = pickle.loads(pickle.dumps(popt.AskTell.load(tmp_path / "run.npz")))
        run.tell(*rosenbrock_pair(run.ask()))
    assert same_run(run.result(), popt.minimize(rosenbrock_pair, START, f_lower=0, **OWN))


@pytest.mark.parametrize("arithmetic", ["double", "ibm370", "single", "decimal50"])
def test_its_trace_replays_in_every_arithmetic(arithmetic, tmp_path):
    p, path = popt.problems.get(9), tmp_path / "run.jsonl"
    result = popt.reference.minimize(
        p.fun_and_jac, p.x0, f_lower=0, arithmetic=arithmetic, trace=path, **OWN
    )
    assert result.fun < 1e-8
    assert arithmetic == "single" or (result.nit, result.nfev) == (18, 34)
    assert popt.trace.replay(popt.trace.load(path)) == result.trace


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_it_links_with_the_parts_that_it_names(tmp_path):
    program = ROOT / "fortran/paper_davidon.f"
    names = re.findall(r"part_\w+\.f", program.read_text(encoding="ascii"))
    sources = [program, *(program.parent / name for name in set(names))]
    linked = link_fortran(tmp_path, ROOT / "tests/programs/lifted_davidon.f", *sources)
    assert subprocess.check_output([linked]).split() == [b"18", b"34"]
