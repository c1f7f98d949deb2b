"""Compiled objectives, long files and many runs, where they could be silently wrong."""

import ctypes
import json
import math
import os
import signal
import threading
import tracemalloc
import types
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der
from support import START, command, rosenbrock, same_run

import popt
from popt._fortran import memory
from popt._tracing import recorder

DOUBLES = ctypes.POINTER(ctypes.c_double)
Callback = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int, DOUBLES, DOUBLES, ctypes.c_void_p)


def test_an_exception_in_a_ctypes_callback_is_raised():
    fun = Callback(lambda n, x, g, data: 10 * x[0] - math.log(x[0]))
    with pytest.raises(ValueError, match=r"math domain|positive"):
        popt.popt49(fun, [3.0])


def test_a_compiled_gradient_must_be_filled_and_can_be_checked():
    with pytest.raises(ValueError, match="fill"):
        popt.minimize(Callback(lambda n, x, g, data: x[0] ** 2), [3.0], jac=True)

    @Callback
    def square(n, x, g, data):
        if g:
            g[0] = 2 * x[0]
        return x[0] ** 2

    assert popt.check_gradient(square, [3.0], jac=True)


def test_the_memory_check_heeds_a_container_and_needs_no_sysconf(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "sysconf", raising=False)
    monkeypatch.setattr(memory, "CGROUPS", tmp_path)
    assert popt.popt49(rosen, np.zeros(6000), jac=rosen_der, maxiter=0).status == 1
    (tmp_path / "memory.max").write_text("100000000\n", "utf-8")
    with pytest.raises(MemoryError, match=r"may have 0\.1 GB"):
        popt.popt49(rosen, np.zeros(6000), jac=rosen_der, maxiter=0)


def test_the_memory_check_asks_windows(monkeypatch):
    def memory_status(words):
        assert words[0] == ctypes.sizeof(words) == 64  # Windows refuses any other size.
        words[1] = 10**8

    kernel32 = types.SimpleNamespace(GlobalMemoryStatusEx=memory_status)
    monkeypatch.setattr(ctypes, "windll", types.SimpleNamespace(kernel32=kernel32), raising=False)
    with pytest.raises(MemoryError, match=r"may have 0\.1 GB"):
        popt.popt49(rosen, np.zeros(6000), jac=rosen_der, maxiter=0)


def test_a_long_trace_is_written_shown_and_read_in_little_memory(tmp_path, monkeypatch):
    # Tracing each allocation is slow, so every size here is an eighth of a real one.
    monkeypatch.setattr(recorder, "KEPT_IN_MEMORY", recorder.KEPT_IN_MEMORY // 8)
    path, x0 = tmp_path / "run.jsonl", np.resize(START, 36)
    tracemalloc.start()
    result = popt.minimize(rosen, x0, jac=rosen_der, maxiter=150, trace=path, trace_h=True)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.reset_peak()
    assert command("show", path)[0] == 0
    shown = tracemalloc.get_traced_memory()[1] - held
    tracemalloc.stop()
    assert path.stat().st_size > 3e7 / 8
    assert max(held, shown) < 1e7 / 8
    assert popt.trace.load(path) == result.trace


@pytest.fixture
def header(tmp_path):
    popt.minimize(rosenbrock, START, maxiter=0, trace=tmp_path / "run.jsonl")
    return json.loads((tmp_path / "run.jsonl").read_text("utf-8").splitlines()[0])


@pytest.mark.parametrize(
    ("rest", "words"),
    [("\n" * 2**20, "blank"), ("1" * 2**23, "longer"), ("[" * 10**5 + "\n", "nested")],
    ids=["newlines", "one line", "nesting"],
)
def test_a_hostile_trace_is_refused(tmp_path, header, rest, words):
    (tmp_path / "run.jsonl").write_text(json.dumps(header) + "\n" + rest, "utf-8")
    with pytest.raises(ValueError, match=words):
        popt.trace.load(tmp_path / "run.jsonl")


def test_unknown_options_are_ignored_and_wrong_ones_refused(tmp_path, header):
    path = tmp_path / "run.jsonl"
    path.write_text(json.dumps({**header, "options": {"colour": 1, "m": 2}}) + "\n", "utf-8")
    assert popt.trace.load(path).options["m"] == 2
    path.write_text(json.dumps({**header, "options": {"has_gradient": "false"}}) + "\n", "utf-8")
    with pytest.raises(ValueError, match="has_gradient"):
        popt.trace.load(path)


def test_saving_keeps_the_mode_and_spares_a_read_only_file(tmp_path):
    path, run = tmp_path / "run.npz", popt.AskTell(START)
    path.touch(0o600)
    mode = path.stat().st_mode
    run.save(path)
    assert path.stat().st_mode == mode
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        run.save(path)


def test_multistart_keeps_an_exception_with_two_arguments():
    class ModelError(Exception):
        def __init__(self, where, why):
            super().__init__(f"{where}: {why}")

    def fails(x):
        if list(x) == [10, 0]:
            raise ModelError("here", "no")
        return rosenbrock(x)

    with ThreadPoolExecutor(1) as pool:
        for executor in (None, pool):
            [error] = popt.multistart(fails, [START, (10, 0)], executor=executor).errors.values()
            assert (type(error), error.__traceback__ is None) == (ModelError, False)


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_abandons_the_running_solves():
    calls = []

    def slow(x):
        calls.append(x)
        if len(calls) == 5:
            signal.raise_signal(signal.SIGINT)
        threading.Event().wait(0.02)
        return rosen(x)

    with ThreadPoolExecutor(2) as pool, pytest.raises(KeyboardInterrupt):
        popt.multistart(slow, np.zeros((4, 30)), executor=pool)
    assert len(calls) < 500  # One solve takes thousands.


@pytest.mark.parametrize("stop", [3, 40])
def test_a_run_on_terms_resumes_and_restarts(tmp_path, stop):
    x0, options = np.resize(START, 150), {"jac": True, "maxiter": 50}
    run = popt.AskTell(x0, **options)
    for count in range(1000):
        if count == stop:
            run.save(tmp_path / "run.npz")
            run = popt.AskTell.load(tmp_path / "run.npz")
        if not run.done:
            run.tell(rosen(x := run.ask()), rosen_der(x))
    assert same_run(run.result(), popt.minimize(rosen, x0, jac=rosen_der, maxiter=50))

    early = popt.minimize(rosen, x0, jac=rosen_der, maxiter=stop)
    assert np.linalg.eigvalsh(early.hess_inv).min() > 0
    warm = popt.minimize(rosen, early.x, jac=rosen_der, hess_inv0=early.hess_inv, maxiter=5)
    assert warm.fun < early.fun
