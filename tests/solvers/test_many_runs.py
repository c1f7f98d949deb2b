"""Compiled objectives, multi-start, and memory over many solves."""

import ctypes
import gc
import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import psutil
import pytest
import scipy
from many_starts import STARTS, check_multistart, fussy
from support import START, rosenbrock, same_run

import popt

SOURCE = """
#include <unistd.h>
double bowl(int n, const double *x, double *g, void *data)
{
    double f = 0, centre = data ? *(double *)data : 1;
    for (int i = 0; i < n; i++) {
        double r = x[i] - centre;
        f += (i + 1) * r * r * (1 + r * r);
        if (g) g[i] = (i + 1) * r * (2 + 4 * r * r);
    }
    return f;
}
/* Waits for another thread to set the flag, which it can only do if the GIL is free. */
double waiting(int n, const double *x, double *g, void *data)
{
    volatile int *flag = data;
    if (!*flag) *flag = 1;
    for (int i = 0; i < 5000 && *flag == 1; i++) usleep(1000);
    return *flag == 2 ? bowl(n, x, g, 0) : 0.0 / 0.0;
}
double slow(int n, const double *x, double *g, void *data)
{
    usleep(20000);
    return bowl(n, x, g, 0);
}
"""
DOUBLES = ctypes.POINTER(ctypes.c_double)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path = tmp_path_factory.mktemp("c") / "bowl.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-xc", "-", "-o", path], input=SOURCE.encode(), check=True
    )
    loaded = ctypes.CDLL(str(path))
    for function in (loaded.bowl, loaded.waiting, loaded.slow):
        function.restype = ctypes.c_double
        function.argtypes = ctypes.c_int, DOUBLES, DOUBLES, ctypes.c_void_p
    return loaded


@pytest.mark.parametrize("jac", [True, None])
def test_a_ctypes_pointer_runs_with_no_python_in_the_loop(library, jac):
    calls = []
    popt.minimize(library.bowl, np.zeros(2), jac=jac)
    sys.setprofile(lambda frame, event, arg: calls.append(event == "call"))
    try:
        result = popt.minimize(library.bowl, np.arange(60.0), jac=jac)
    finally:
        sys.setprofile(None)
    assert sum(calls) < 60 < result.nfev
    assert result.x == pytest.approx(np.ones(60))
    # A trace needs each evaluation, so it takes the path through Python.
    assert same_run(result, popt.minimize(library.bowl, np.arange(60.0), jac=jac, trace=True))
    assert same_run(result, popt.minimize(library.bowl, np.arange(60.0), jac=jac, callback=len))


def with_data(function, data):
    return scipy.LowLevelCallable(function, ctypes.cast(ctypes.pointer(data), ctypes.c_void_p))


def test_a_low_level_callable_brings_its_data(library):
    centre = ctypes.c_double(3.0)
    for engine in (popt, popt.reference):
        result = engine.popt49(with_data(library.bowl, centre), [0, 0], jac=True)
        assert result.x == pytest.approx([3, 3])


def test_the_gil_is_released(library):
    flag = ctypes.c_int(0)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(popt.minimize, with_data(library.waiting, flag), [0.0], jac=True)
        while not (flag.value or running.done()):
            pass
        flag.value = 2
        assert running.result().success


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_reaches_a_compiled_run(library):
    threading.Timer(0.2, signal.raise_signal, (signal.SIGINT,)).start()
    with pytest.raises(KeyboardInterrupt):
        popt.minimize(library.slow, np.arange(500.0), maxfev=1000)


def test_a_wrong_signature_is_refused(library):
    plain = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(abs)
    for fun in (plain, scipy.LowLevelCallable(plain)):
        with pytest.raises(TypeError, match="signature"):
            popt.minimize(fun, [1.0])
    with pytest.raises(TypeError, match="args"):
        popt.minimize(library.bowl, [1.0], (2,))


def test_multistart_here_and_in_threads():
    check_multistart(None)
    with ThreadPoolExecutor(3) as pool:
        check_multistart(pool)


def test_multistart_in_processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        check_multistart(pool)


def test_multistart_shows_progress_and_raises_a_mistake_common_to_all(capsys):
    popt.multistart(fussy, STARTS, progress=True)
    assert "6/6" in capsys.readouterr().err
    with pytest.raises(TypeError, match="maxiters"):
        popt.multistart(rosenbrock, [START], maxiters=3)


def test_memory_stays_flat_over_100_000_solves(library):
    def resident_after(solves):
        for i in range(solves):
            popt.minimize(
                library.bowl if i % 2 else lambda x: (x @ x, 2 * x), [1, 2], jac=True, maxiter=2
            )
        gc.collect()
        return psutil.Process().memory_info().rss

    before = resident_after(2000)
    assert resident_after(100_000) - before < 1_000_000  # Ten bytes a solve.
