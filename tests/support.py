"""Objectives and helpers that several test files share."""

import contextlib
import io
import re
import subprocess
from pathlib import Path

import numpy as np

import popt.cli

ROOT = Path(__file__).resolve().parent.parent
METHODS = ("popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino")
START = (-1.2, 1.0)


def rosenbrock(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def rosenbrock_gradient(x):
    bend = x[1] - x[0] ** 2
    return np.array([-400 * x[0] * bend - 2 * (1 - x[0]), 200 * bend])


def rosenbrock_pair(x):
    return rosenbrock(x), rosenbrock_gradient(x)


def same_run(a, b):
    """Tell whether two results agree to the bit."""
    arrays = ("x", "fun", "jac", "hess_inv", "nit", "nfev", "njev", "status")
    return all(np.array_equal(a[key], b[key], equal_nan=True) for key in arrays)


def figure(text):
    """Return the number in one of a result's checks, or 0."""
    return float((re.findall(r"\de[-+]\d+", text) or [0])[0])


def in_both(pair, x0, gradient, **options):
    """Return the result, which both engines must give."""
    fun = pair if gradient else lambda x: pair(x)[0]
    result = popt.minimize(fun, x0, jac=gradient, **options)
    twin = popt.reference.minimize(fun, x0, jac=gradient, **options)
    assert same_run(result, twin)
    if "bounds" in options:
        assert np.array_equal(result.active_mask, twin.active_mask)
    return result


def random_spd(random, n, spread=10.0):
    basis = np.linalg.qr(random.normal(size=(n, n)))[0]
    matrix = (basis * spread ** random.uniform(-0.5, 0.5, n)) @ basis.T
    return (matrix + matrix.T) / 2


def command(*arguments):
    """Run the popt command here. Return its exit code, output and errors."""
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as err,
    ):
        code = popt.cli.main(list(map(str, arguments)))
    return code, out.getvalue(), err.getvalue()


def as_table(trace, number_format="{!r}", details=()):
    """Return a trace as the CSV text that a port would write."""
    n = trace.x0.size
    lines = [",".join(["k", "f", *(f"{c}{i + 1}" for c in "xg" for i in range(n)), *details])]
    for it in trace:
        extra = {**it.scalars, "rho": it.rho, "nfev": float(it.nfev)}
        cells = [number_format.format(float(v)) for v in (it.f, *it.x, *it.g)]
        cells += [repr(extra[name]) if name in extra else "" for name in details]
        lines.append(",".join([str(it.k), *cells]))
    return "\n".join(lines) + "\n"


_OBJECTS = {}


def link_fortran(folder, *sources):
    """Build a program with bounds checks, and return its path. The core is compiled only once."""
    compiler = ["gfortran", "-O1", "-ffp-contract=off", "-fcheck=all"]
    new = [path for path in sources if path.parent == ROOT / "fortran" and path not in _OBJECTS]
    if new:
        subprocess.run([*compiler, "-c", *new], cwd=folder, check=True)
        _OBJECTS.update({path: folder / f"{path.stem}.o" for path in new})
    parts = [_OBJECTS.get(path, path) for path in sources]
    subprocess.run([*compiler, *parts, "-o", folder / "program"], check=True)
    return folder / "program"
