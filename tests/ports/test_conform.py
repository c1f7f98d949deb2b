"""`popt conform`: right ports pass, wrong ones are located, and verdicts claim no more."""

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
from popt._conformance import _guarded, slips, state, suite
from popt._conformance.precision import DOUBLE
from popt._conformance.script import Rules
from popt._conformance.trial import put

SOURCE = (ROOT / "examples/port.py").read_text("utf-8")


def changed(monkeypatch, *pairs, inverse=False, form=None):
    source = SOURCE
    for right, wrong in pairs:
        assert source.count(right) == 1
        source = source.replace(right, wrong)
    module = types.ModuleType("changed")
    monkeypatch.setitem(sys.modules, "changed", module)
    exec(source, vars(module))

    def run(objective, x0, m):
        pair = (lambda x: (objective(x), 0 * x)) if form else objective
        return list(module.iterates(pair, x0, m, inverse, form))[-1].x

    return run


def printing(style, run):
    """Return the port as if it printed its points in this style."""

    def printed(x):
        return [float(style % x_i) for x_i in x]

    return lambda objective, x0, m: printed(run(lambda x: objective(printed(x)), x0, m))


def ours(jac=True, **options):
    return lambda objective, x0, m: (
        popt.minimize(objective, x0, jac=jac, m=m, f_lower=0, preset="1982", **options).x
    )


def test_the_c_port(c_port):
    code, out, _ = command("conform", "--json", "--", c_port)
    report = json.loads(out)
    assert (code, report["precision"], report["reading"]) == (0, "double", "text")
    unchecked = [branch for branch in report["branches"] if branch["status"] != "checked"]
    assert all(branch["reason"].startswith("cannot be forced") for branch in unchecked)
    assert len(unchecked) < 10 < report["checked"]
    assert (report["version"], report["complete"], report["digits"]) == (1, True, 17)


def test_the_verdict_comes_first_and_the_branches_on_request(c_port):
    _, out, _ = command("conform", "--case", 2, "--", c_port)
    assert out.startswith("Verdict: right so far, but the proof is partial: 1 of ")
    assert "not reached" not in out
    assert command("conform", "--case", 2, "--branches", "--", c_port)[1].count("not reached") > 99


@pytest.mark.slow
def test_the_numpy_port_on_differences():
    arguments = ("--differences", "--timeout", 60, "--", sys.executable, port.__file__)
    code, out, _ = command("conform", *arguments, "popt49", "printed")
    assert (code, "The proof is complete" in out.splitlines()[0]) == (0, True), out
    assert "Step 16 as printed" in " ".join(out.split())


@pytest.mark.slow
def test_our_own_program_on_differences_with_the_other_step_16():
    report = popt.conform(
        ours(None, method="popt50", differences="stewart"), "popt50", differences=True
    )
    assert (report.complete, report.differences) == (True, "stewart"), report


def test_differences_may_come_in_any_order(monkeypatch):
    forwards = "[difference(objective, at, i, *h) for i, h in enumerate(steps)]"
    backwards = forwards.replace("enumerate(steps)", "[*enumerate(steps)][::-1]") + "[::-1]"
    right = changed(monkeypatch, (forwards, backwards), form="printed")
    assert popt.conform(right, differences=True).complete


def test_the_port_in_single_precision(tmp_path):
    source = ROOT / "examples/port_single.f90"
    subprocess.run(["gfortran", source, "-o", tmp_path / "port"], check=True)
    report = popt.conform([tmp_path / "port"])
    assert (report.exit_code, report.precision) == (0, "single"), report
    assert not report.complete
    assert "proof is partial" in str(report).splitlines()[0]
    assert "- Step 20: " in report.message
    assert "compute in double precision" in report.message


@pytest.mark.parametrize("method", ["popt49", "popt50"])
@pytest.mark.slow
def test_dense_matrices_in_single_precision(monkeypatch, method):
    eye = "np.eye(self.n)", "np.eye(self.n, dtype=np.float32)"
    run = changed(monkeypatch, eye, inverse=method == "popt50")

    def single(objective, x0, m):
        return run(lambda x: tuple(map(np.float32, objective(x))), np.float32(x0), m)

    report = popt.conform(single, method)
    assert (report.exit_code, report.precision) == (0, "single"), report


@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize(
    "total",
    [
        "np.sort(a * b, axis=-1).sum(axis=-1)",
        "(a.astype(np.longdouble) * b).sum(axis=-1).astype(float)",
    ],
)
@pytest.mark.slow
def test_no_order_of_summation_is_convicted(monkeypatch, total, inverse):
    right = changed(monkeypatch, ("(a * b).sum(axis=-1)", total), inverse=inverse)
    assert popt.conform(right, "popt50" if inverse else "popt49").complete


@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_our_own_programs_in_either_precision(method):
    assert popt.conform(ours(method=method), method).complete

    def single(objective, x0, m):
        options = {"jac": True, "m": m, "f_lower": 0, "arithmetic": "single"}
        return getattr(popt.reference, method)(objective, x0, **options).x

    report = popt.conform(single, method)
    assert (report.exit_code, report.precision) == (0, "single"), report


@pytest.mark.parametrize(
    ("style", "digits", "complete"), [("%.15g", 15, True), ("%.7g", 7, False), ("%.12f", 13, False)]
)
@pytest.mark.slow
def test_printing_is_not_taken_for_arithmetic(style, digits, complete):
    report = popt.conform(printing(style, ours()))
    assert (report.exit_code, report.precision, report.digits) == (0, "double", digits), report
    assert (report.complete, "print 17" in report.message) == (complete, not complete)


def test_single_precision_does_not_hide_the_periodic_restart(tmp_path):
    source = (ROOT / "examples/port_single.f90").read_text("utf-8")
    right, wrong = "k - last_restart < 12*n", ".true."
    (tmp_path / "port.f90").write_text(source.replace(right, wrong), "utf-8")
    subprocess.run(["gfortran", "port.f90", "-o", "port"], check=True, cwd=tmp_path)
    assert popt.conform([tmp_path / "port"]).kind == "wrong"


@pytest.mark.parametrize("method", ["popt49", "popt50"])
@pytest.mark.parametrize("form", [None, "stewart"])
def test_some_case_shows_each_lapse(method, form):
    rules = Rules(method, differences=form)
    numbers = [number for number, script in enumerate(suite.scripts(rules), 1) if script.shows]
    shown = {lapse for number in numbers for lapse in suite.case(number, rules, DOUBLE).shown}
    assert shown == set(state.lapses(method, bool(form)))


ANGLE = "# Step 20.\n"


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        (
            [("matrix.restart()", "pair = matrix.pair if steep else None; matrix.restart(); "
              "matrix.pair = pair")],
            "Step 20's restart leaves u, z and l unchanged",
        ),
        (
            [("last_restart = k", "last_restart = last_restart if steep else k")],
            "Step 20's restart leaves the count towards 12n unchanged",
        ),
    ],
)  # fmt: skip
def test_a_reset_that_one_path_skips_is_named(monkeypatch, pairs, words):
    marks = [(ANGLE, "; steep = not keep\n"), ("yield at\n", "yield at\n        steep = False\n")]
    report = popt.conform(changed(monkeypatch, *marks, *pairs))
    assert (report.kind, report.step, report.mistake) == ("wrong", 20, words), report
    assert [b.step for b in report.branches if b.status == "failed"].count(20)
    assert "follows" not in report.message


@pytest.mark.parametrize(
    ("right", "wrong", "step"),
    [
        ("        self.diagonal = self.diagonal + 2", "        _ = self.diagonal + 2", 19),
        ("2.0**-52, 0.01", "2.0**-52, 0.0105", 21),
    ],
)
def test_a_planted_bug_in_the_differences(monkeypatch, right, wrong, step):
    report = popt.conform(changed(monkeypatch, (right, wrong), form="printed"), differences=True)
    assert (report.kind, report.step, "differences=True" in report.rerun) == ("wrong", step, True)


def test_state_that_outlives_a_run_is_named(tmp_path):
    source = (ROOT / "examples/port.c").read_text("utf-8").replace(", short_steps = 0;;", ";;")
    source = source.replace("static int carried;", "static int carried, short_steps;")
    (tmp_path / "port.c").write_text(source, "utf-8")
    others = [*ROOT.glob("examples/port_*.c"), f"-I{ROOT / 'examples'}"]
    subprocess.run(["cc", "port.c", *others, "-lm", "-o", "port"], check=True, cwd=tmp_path)
    report = popt.conform([tmp_path / "port"])
    assert (report.kind, report.rerun) == ("wrong", None)
    assert "carries state from one run to the next" in report.message


@pytest.mark.slow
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
        pytest.param("or k == 300", "", 2, marks=pytest.mark.slow),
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
    rules = Rules("popt49")
    numbers = [number for number, script in enumerate(suite.scripts(rules), 1) if not script.shows]
    cases = [suite.case(number, rules, DOUBLE) for number in numbers]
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
    assert popt.conform(printing("%g", ours())).kind == "too few digits to tell"
    forgotten = popt.conform(lambda objective, x0, m: ours(None)(lambda x: objective(x)[0], x0, m))
    assert (forgotten.exit_code, "Add --differences" in forgotten.message) == (2, True)
    report = popt.conform(printing("%.12g", ours(None)), differences=True)
    assert (report.kind, "15 are needed" in report.message) == ("too few digits to tell", True)
    report = popt.conform(lambda objective, x0, m: ours()(objective, x0, m + m // 6))
    assert (report.kind, "ValueError" in report.message) == ("wrong", True)
