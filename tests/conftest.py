import ctypes
import signal
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import settings
from support import ROOT

from popt._fortran.loader import core

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


class Library:
    """The Fortran routines, called with arrays, ints, floats and bools."""

    def __init__(self, path):
        self._library = ctypes.CDLL(str(path))

    def __getattr__(self, name):
        def call(*arguments, returns=None):
            function = getattr(self._library, name + "_")
            function.restype = returns
            return function(*map(_by_reference, arguments))

        return call


def _by_reference(value):
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, int | float):
        return ctypes.byref((ctypes.c_int if isinstance(value, int) else ctypes.c_double)(value))
    return value


@pytest.fixture(scope="session")
def fortran(tmp_path_factory):
    """The core as a plain library, optimized like the extension."""
    path = tmp_path_factory.mktemp("fortran") / "core.so"
    flags = ["-O3", "-ffp-contract=off", "-shared", "-fPIC"]
    flags += ["-mavx2"] * core().__name__.endswith("avx2")
    flags += ["-static"] * (sys.platform == "win32")  # As meson.build does.
    subprocess.run(["gfortran", *flags, *ROOT.glob("fortran/*.f"), "-o", path], check=True)
    return Library(path)


@pytest.fixture(scope="session")
def c_port(tmp_path_factory):
    path = tmp_path_factory.mktemp("port") / "port"
    flags = ["-O2", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, *ROOT.glob("examples/port*.c"), "-lm", "-o", path], check=True)
    return path


@pytest.fixture
def ctrl_c():
    """Let SIGINT interrupt. A process that a shell started in the background ignores it."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
