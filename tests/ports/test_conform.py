"""`popt conform`: right ports pass, wrong ones are located, and broken ones are ended."""

import json
import shlex
import subprocess
import sys
import types

import numpy as np
import port
import pytest
from support import ROOT, command

import popt
from popt._conformance import _guarded, slips, suite
from popt._conformance.trial import put

SOURCE = (ROOT / "examples/port.py").read_text("utf-8")


def changed(monkeypatch, *pairs, inverse=False):
    source = SOURCE
    for right, wrong in pairs:
        assert source.count(right) == 1
        source = source.replace(right, wrong)
    module = types.ModuleType("changed")
    monkeypatch.setitem(sys.modules, "changed", module)
    exec(source, vars(module))
    return lambda objective, x0, m: list(module.iterates(objective, x0, m, inverse))[-1].x


def ours(**options):
    return lambda objective, x0, m: (
        popt.minimize(objective, x0, jac=True, m=m, f_lower=0, preset="1982", **options).x
    )


def test_the_c_port(c_port):
    code, out, _ = command("conform", "--json", "--", c_port)
    report = json.loads(out)
    assert (code, report["precision"], report["reading"]) == (0, "double", "text")
    unchecked = [branch for branch in report["branches"] if branch["status"] != "checked"]
    assert all(branch["reason"].startswith("cannot be forced") for branch in unchecked)
    assert len(unchecked) < 10 < report["checked"]


@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_the_numpy_port(method):
    assert popt.conform([sys.executable, port.__file__, method], method, timeout=60)


def test_the_port_in_single_precision(tmp_path):
    source = ROOT / "examples/port_single.f90"
    subprocess.run(["gfortran", source, "-o", tmp_path / "port"], check=True)
    report = popt.conform([tmp_path / "port"])
    assert (report.exit_code, report.precision) == (0, "single"), report
    assert report.checked > 70


@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize(
    "total",
    [
        "np.cumsum((a * b)[..., ::-1], axis=-1)[..., -1][()]",
        "np.sort(a * b, axis=-1).sum(axis=-1)",
        "(a.astype(np.longdouble) * b).sum(axis=-1).astype(float)",
    ],
)
def test_no_order_of_summation_is_convicted(monkeypatch, total, inverse):
    right = changed(monkeypatch, ("(a * b).sum(axis=-1)", total), inverse=inverse)
    assert popt.conform(right, "popt50" if inverse else "popt49")


@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_our_own_programs_in_either_precision(method):
    assert popt.conform(ours(method=method), method).precision == "double"

    def single(objective, x0, m):
        options = {"jac": True, "m": m, "f_lower": 0, "arithmetic": "single"}
        return getattr(popt.reference, method)(objective, x0, **options).x

    report = popt.conform(single, method)
    assert (report.exit_code, report.precision) == (0, "single"), report


def test_a_port_of_the_earlier_manual_is_right_and_named():
    report = popt.conform(ours(reading="0.1"))
    assert (report.exit_code, report.reading, "popt 0.1" in report.message) == (0, "0.1", True)
    assert popt.conform(ours(reading="0.1"), reading="text").step == 21
    assert popt.conform(ours(reading="tables"), reading="tables")


@pytest.mark.parametrize(
    ("right", "wrong", "step"),
    [
        ("self.matrix += 2 * np.outer(one", "0 * np.outer(one", 19),
        ("phi <= 1e4", "phi <= 1.05e4", 13),
        ("< 12 * x0.size", "<= 12 * x0.size", 3),
        (">= 1e-3 * norm(s)", ">= 1.05e-3 * norm(s)", 20),
        ("or k == 300", "", 2),
        ("old.x) <= 1e-8", "old.x) <= 1.05e-8", 2),
        ("old.x) <= 1e-8", "old.x) <= 0.95e-8", 2),
        ("<= 0.01 * rho * p", "<= 0.0105 * rho * p", 21),
        ("3: 2 * d", "3: 2.01 * d", 13),
    ],
)
def test_a_planted_bug(monkeypatch, right, wrong, step):
    buggy = changed(monkeypatch, (right, wrong))
    report = popt.conform(buggy)
    assert (report.kind, step in report.suspects) == ("wrong", True), report
    assert "failed" in {branch.status for branch in report.branches}
    assert not popt.conform(buggy, case=report.case)


def test_a_slip_of_the_pen_is_named(monkeypatch):
    report = popt.conform(changed(monkeypatch, ("beta * u - alpha * v", "beta * u - sigma * v")))
    assert (report.step, "has beta * u - sigma * v for" in report.mistake) == (16, True)


def test_the_formulas_of_the_slips_are_right_as_they_stand():
    cases = [case for case in suite.cases("popt49", "text", 2.0**-52) if not case.problem]
    with np.errstate(all="ignore"):
        for case in cases:
            assert slips._accounts_for(slips.Slip("d", "x - x1"), put(case, _guarded(ours())))


def test_a_failure_gives_a_command_that_repeats_it():
    arguments = ("conform", "--timeout", 60, "--", sys.executable, port.__file__, "popt50")
    code, out, _ = command(*arguments)
    assert (code, "expected x" in out, "found    x" in out) == (1, True, True)
    again = shlex.split(out.split("To run just this case: popt ")[1])
    assert command(again[0], "--timeout", 60, *again[1:])[0] == 1


def test_too_few_digits_and_exceptions():
    def coarse(objective, x0, m):
        return ours()(lambda x: objective([float(f"{v:g}") for v in x]), x0, m)

    assert popt.conform(coarse).kind == "too few digits to tell"
    report = popt.conform(lambda objective, x0, m: ours()(objective, x0, m + m // 6))
    assert (report.kind, "ValueError" in report.message) == ("wrong", True)
