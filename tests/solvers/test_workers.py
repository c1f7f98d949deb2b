"""Many evaluations at once give the bits of a serial run."""

import math
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from support import START, rosenbrock, rosenbrock_gradient, same_run

import popt
from popt._loop import lookahead
from popt._solvers import paused_run, saved_run
from popt.reference._stepper import ReferenceEngine

X0 = np.linspace(-0.5, 0.5, 6)
BOX = [(0, 0.5), (0.3, 0.3), (None, 0.05), *[(None, None)] * 3]
SETTINGS = [
    {},
    {"bounds": BOX},
    {"hess_inv0": np.eye(6) / 50},
    {"preset": "1982"},
    {"preset": "1982", "method": "popt50"},
]


def chain(x, weight=10):
    return float(np.sum(weight * (x[1:] - x[:-1] ** 2) ** 2) + np.sum((1 - x) ** 2))


def noisy(x):
    return chain(x) + 1e-7 * math.sin(1e9 * x.sum())


def walled(x):
    return chain(x) if x[1] <= 0.4 else math.nan


class Batches(list):
    """A map that keeps each batch of points."""

    def __call__(self, function, jobs):
        self.append([job[-1] for job in jobs])
        return map(function, jobs)

    def points(self):
        return np.concatenate(self)


def same_but_for_unused_calls(parallel, serial):
    parallel = parallel.copy()
    assert serial.nfev <= parallel.nfev
    parallel.nfev = serial.nfev
    return same_run(parallel, serial) and parallel.message == serial.message


@pytest.fixture
def poor_forecasts(monkeypatch):
    """With one fork every guess is believed, so many points are evaluated in vain."""
    monkeypatch.setattr(lookahead.Lookahead, "_guesses", lambda _: [(1e3, 1e3)])


@pytest.fixture(params=["default", "reference"])
def engine(request, monkeypatch):
    if request.param == "reference":
        monkeypatch.setattr(paused_run, "default_engine", lambda: ReferenceEngine)


@pytest.mark.parametrize(
    ("fun", "options"),
    [*((chain, options) for options in SETTINGS), (noisy, {}), (walled, {}), (walled, SETTINGS[3])],
)
def test_the_bits_of_a_serial_run_from_either_engine(fun, options):
    options = {**options, "trace": True, "maxiter": 25}
    serial, ours, theirs = popt.minimize(fun, X0, **options), Batches(), Batches()
    for solver, batches in ((popt.minimize, ours), (popt.reference.minimize, theirs)):
        result = solver(fun, X0, workers=batches, **options)
        assert same_but_for_unused_calls(result, serial)
        assert result.trace == serial.trace
        assert result.nfev == len(batches.points()) <= 1.2 * serial.nfev
        assert max(map(len, batches)) >= 5
    assert ours.points().tobytes() == theirs.points().tobytes()


@pytest.mark.parametrize("preset", ["modern", "1982"])
def test_a_gradient_is_one_batch(preset):
    batches = Batches()
    result = popt.minimize(chain, np.zeros(16), preset=preset, workers=batches)
    assert sum(len(batch) >= 16 for batch in batches) >= result.nit
    assert result.nfev >= 4 * len(batches)


def test_a_matrix_kept_as_terms():
    x0 = np.linspace(0, 0.5, 150)
    result = popt.minimize(chain, x0, maxiter=3, workers=map)
    assert same_but_for_unused_calls(result, popt.minimize(chain, x0, maxiter=3))


def backwards(function, jobs):
    return [function(job) for job in jobs][::-1]


def test_threads_processes_and_a_map_out_of_order():
    serial = popt.minimize(chain, X0, (3,))
    with ProcessPoolExecutor(2) as processes, multiprocessing.Pool(2) as pool:
        for workers in (processes.map, pool.map, pool.imap_unordered, 1, 3, -1, backwards):
            assert same_but_for_unused_calls(
                popt.minimize(chain, X0, (3,), workers=workers), serial
            )
    with ThreadPoolExecutor(4) as threads:
        result = popt.minimize(lambda x: chain(x, 3), X0, options={"workers": threads.map})
    assert same_but_for_unused_calls(result, serial)
    assert multiprocessing.active_children() == []


@pytest.fixture
def spawning():
    before = multiprocessing.get_start_method(allow_none=True)
    multiprocessing.set_start_method("spawn", force=True)
    yield
    multiprocessing.set_start_method(before, force=True)


def test_processes_that_are_spawned(spawning):
    result = popt.minimize(np.linalg.norm, [1, 2], maxiter=2, workers=2)
    assert same_but_for_unused_calls(result, popt.minimize(np.linalg.norm, [1, 2], maxiter=2))
    with pytest.raises(TypeError, match="Define fun at the top level"):
        popt.minimize(lambda x: x @ x, [1, 2], workers=2)


def test_a_gradient_leaves_the_workers_idle():
    batches = Batches()
    result = popt.minimize(rosenbrock, START, jac=rosenbrock_gradient, workers=batches)
    assert same_run(result, popt.minimize(rosenbrock, START, jac=rosenbrock_gradient))
    assert batches == []


@pytest.mark.parametrize(
    ("workers", "words"),
    [
        (0, "at least 1"),
        (-2, "at least 1"),
        (2.5, "number of processes"),
        (True, "number of processes"),
        ("4", "number of processes"),
        (lambda function, jobs: [], "as map does"),
        (lambda function, jobs: [object() for _ in jobs], "as map does"),
    ],
)
def test_bad_workers(workers, words):
    for call in (popt.minimize, popt.covariance):
        with pytest.raises((TypeError, ValueError), match=words):
            call(rosenbrock, START, workers=workers)


def test_poor_forecasts_cost_calls_and_nothing_else(poor_forecasts):
    needed, seen, batches = set(), [], Batches()
    serial = popt.minimize(lambda x: needed.add(x.tobytes()) or chain(x), X0, bounds=BOX)

    def only_where_needed(x):
        if x.tobytes() not in needed:
            raise RuntimeError("a serial run never comes here")
        return chain(x)

    def note(intermediate_result):
        seen.append(intermediate_result.nfev == len(batches.points()))

    result = popt.minimize(only_where_needed, X0, bounds=BOX, workers=batches, callback=note)
    assert same_but_for_unused_calls(result, serial)
    assert result.nfev == len(batches.points()) > 2 * serial.nfev
    assert seen == [True] * serial.nit
    lower, upper = np.array(BOX, float).T
    assert not ((batches.points() < lower) | (batches.points() > upper)).any()


@pytest.mark.parametrize("solver", [popt.minimize, popt.reference.minimize])
@pytest.mark.parametrize("maxfev", [1, 5, 14, 60])
def test_maxfev_cuts_a_batch_short(solver, maxfev):
    batches = Batches()
    result = solver(chain, X0, maxfev=maxfev, workers=batches)
    assert same_run(result, solver(chain, X0, maxfev=maxfev))
    assert len(batches.points()) == maxfev


@pytest.mark.parametrize("solver", [popt.minimize, popt.reference.minimize])
def test_maxfev_counts_the_unused_calls(poor_forecasts, solver):
    batches, iterates = Batches(), popt.minimize(chain, X0, return_all=True).allvecs
    result = solver(chain, X0, maxfev=400, workers=batches, trace=True)
    assert (result.status, result.nfev, len(batches.points())) == (5, 400, 400)
    assert result.x.tolist() == iterates[result.nit].tolist()
    assert result.trace.ending.nfev < 400
    assert popt.trace.replay(result.trace).ending == result.trace.ending


class Unpicklable(Exception):
    def __init__(self, a, b):
        super().__init__(f"{a} and {b}", lambda: None)


def failing(x, kind):
    if moved := np.flatnonzero(x[2:] != X0[2:]).tolist():
        raise kind(moved[0], "moved")
    return chain(x)


@pytest.mark.parametrize("call", [popt.minimize, popt.covariance])
@pytest.mark.parametrize("kind", [KeyError, StopIteration, SystemExit])
def test_the_first_exception_of_a_serial_run_is_raised(call, kind):
    with ThreadPoolExecutor(2) as threads:
        for workers in (None, backwards, threads.map, 2):
            with pytest.raises(kind) as caught:
                call(failing, X0, (kind,), workers=workers)
            assert caught.value.args == (0, "moved")
    assert "in failing" in str(caught.value.__cause__)
    assert multiprocessing.active_children() == []


def dying(x):
    os._exit(1)


def test_an_exception_that_cannot_be_pickled_and_a_worker_that_dies():
    with pytest.raises(RuntimeError, match=r"Unpicklable: .*0 and moved"):
        popt.minimize(failing, X0, (Unpicklable,), workers=2)
    with pytest.raises(RuntimeError, match="terminated abruptly"):
        popt.minimize(dying, X0, workers=2)


SLEEPER = """
import os, signal, time, popt
def fun(x):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(600)
if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    popt.minimize(fun, [1.0, 2.0], workers=2)
"""


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("send", ["kill", "killpg"])
def test_ctrl_c_leaves_no_process(tmp_path, send):
    (tmp_path / "sleeper.py").write_text(SLEEPER, encoding="utf-8")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, tmp_path / "sleeper.py"], start_new_session=True, **pipes
    ) as program:
        workers = [int(program.stdout.readline()) for _ in range(2)]
        getattr(os, send)(program.pid, signal.SIGINT)
        errors = program.communicate(timeout=60)[1]
    assert (errors.count("Traceback"), errors.split()[-1]) == (1, "KeyboardInterrupt")
    for pid in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(pid, 0)


@pytest.mark.parametrize("bounds", [None, BOX])
def test_covariance(bounds):
    fit, batches = popt.minimize(chain, X0, bounds=bounds), Batches()
    serial = popt.covariance(chain, fit)
    for workers in (batches, 2):
        errors = popt.covariance(chain, fit, workers=workers)
        assert errors.matrix.tobytes() == serial.matrix.tobytes()
        assert errors.message == serial.message
    assert len(batches.points()) > 3 * len(batches)


@pytest.mark.parametrize("options", SETTINGS, ids=lambda options: "-".join(options))
def test_a_run_saved_while_its_points_are_out(engine, options, tmp_path):
    run, told = popt.AskTell(X0, maxiter=3, **options), 0
    while not run.done:
        points = run.ask_all()
        assert points[0].tolist() == run.ask().tolist()
        run.save(tmp_path / "run.npz")
        run = popt.AskTell.load(tmp_path / "run.npz")
        assert run.result().nfev == told
        run.tell_all(map(walled, points))
        run, told = pickle.loads(pickle.dumps(run)), told + len(points)
    assert same_but_for_unused_calls(run.result(), popt.minimize(walled, X0, maxiter=3, **options))
    assert run.result().nfev == told


def test_values_that_are_back_early_and_unused_calls_are_saved(engine, poor_forecasts):
    run, early = popt.AskTell(X0, maxfev=300), 0
    while not run.done:
        run.tell_all([chain(x) for x in run.ask_all()])
        early += "ready_x" in run.__getstate__()
        run = pickle.loads(pickle.dumps(run))
    assert early
    assert same_run(run.result(), popt.minimize(chain, X0, maxfev=300, workers=map))
    assert (run.result().status, run.result().nfev) == (5, 300)


def test_one_at_a_time_and_all_at_once_mix(engine):
    run = popt.AskTell(X0, maxiter=8)
    while not run.done:
        run.ask_all()
        run.tell(chain(run.ask()))
        if not run.done:
            run.tell_all([chain(x) for x in run.ask_all()])
    assert same_but_for_unused_calls(run.result(), popt.minimize(chain, X0, maxiter=8))


def test_ask_all_with_gradients(engine):
    run = popt.AskTell(START, jac=True, maxiter=9)
    while not run.done:
        [x] = run.ask_all()
        run.tell_all([rosenbrock(x)], [rosenbrock_gradient(x)])
        run = pickle.loads(pickle.dumps(run))
    assert same_run(
        run.result(), popt.minimize(rosenbrock, START, jac=rosenbrock_gradient, maxiter=9)
    )


def test_refused_values_leave_the_points_out():
    run = popt.AskTell(X0)
    with pytest.raises(RuntimeError, match="call ask_all"):
        run.tell_all([1.0])
    points = run.ask_all()
    values = [chain(x) for x in points]
    for wrong, words in (
        ((values[:-1],), f"{len(points)} points are out"),
        ((3.0,), "one item for each point"),
        (([*values[:-1], None],), "real numbers"),
        ((values, points), "takes no g"),
    ):
        with pytest.raises((TypeError, ValueError), match=words):
            run.tell_all(*wrong)
    assert (run.ask_all().tolist(), run.result().nfev) == (points.tolist(), 0)


def test_a_history_resumes_on_the_default_engine(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(paused_run, "default_engine", lambda: ReferenceEngine)
        run = popt.AskTell(X0)
        for _ in range(9):
            run.tell_all(map(chain, run.ask_all()))
    assert "told" in run.__getstate__()
    run = pickle.loads(pickle.dumps(run))
    while not run.done:
        run.tell(chain(run.ask()))
    assert same_but_for_unused_calls(run.result(), popt.minimize(chain, X0))


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("told", lambda told: told[:-1], "do not lead to the point"),
        ("told", lambda told: told.T, "wrong size"),
        ("told", lambda told: told * math.nan, "after the end"),
        ("x0", lambda x0: x0 + 1, "outside its bounds"),
        ("box", lambda box: box[::-1], "bound"),
        ("out", lambda out: out[:0], "not those that it waits for"),
        ("out", lambda out: np.r_[out, out + 1], "outside its bounds"),
    ],
)
def test_an_altered_file_is_refused(name, change, words, monkeypatch, tmp_path):
    monkeypatch.setattr(paused_run, "default_engine", lambda: ReferenceEngine)
    run = popt.AskTell(X0, bounds=BOX)
    run.tell_all(map(chain, run.ask_all()))
    run.ask_all()
    state = run.__getstate__()
    state[name] = np.ascontiguousarray(change(state[name]))
    for expected in ("checksum", words):
        np.savez(tmp_path / "run.npz", **state)
        with pytest.raises(ValueError, match=expected):
            popt.AskTell.load(tmp_path / "run.npz")
        state["checksum"] = np.array(saved_run._checksum(state))
