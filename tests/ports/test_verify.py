"""The verifier: no false alarms, and planted bugs caught."""

import subprocess
import sys
import types

import numpy as np
import port
import pytest
from support import ROOT, START, as_table, command, random_spd, rosenbrock, rosenbrock_gradient

import popt


@pytest.fixture
def judge(tmp_path):
    def verify(text, **arguments):
        (tmp_path / "port.csv").write_text(text, "utf-8")
        return popt.verify(tmp_path / "port.csv", **arguments)

    return verify


def ours(number, **options):
    p = popt.problems.get(number)
    options = {"f_lower": 0, "preset": "1982", **options}
    return popt.minimize(p.fun_and_jac, p.x0, jac=True, trace=True, **options).trace


def c_table(c_port, number, m):
    return subprocess.check_output([c_port, str(number), str(m)], text=True)


@pytest.mark.parametrize(
    "number",
    [n if n in (9, 18) else pytest.param(n, marks=pytest.mark.slow) for n in popt.problems.NUMBERS],
)
@pytest.mark.parametrize("kind", ["c", "popt49", "popt50"])
def test_the_example_ports_pass(judge, c_port, kind, number):
    for m in range(1, 7) if number < 10 else [number % 6 + 1]:
        text = c_table(c_port, number, m) if kind == "c" else port.table(kind, number, m)
        verdict = judge(text, problem=number, m=m, method="popt49" if kind == "c" else kind)
        assert verdict, (m, verdict)  # Some BLAS kernels happen to give the same bits.


# The method, the problem, m, the right code, the wrong code, and the step at fault.
BUGS = {
    "phi off by 5%": ("popt49", 9, 2, "    }[m]", "    }[m] * 1.05", 13),
    "phi off by 0.1%": ("popt49", 4, 5, "    }[m]", "    }[m] * 1.001", 13),
    "another m": ("popt49", 9, 5, "    }[m]", "    }[3]", 13),
    "phi may be negative": ("popt49", 3, 5, "5: max(0.0, best)", "5: abs(best)", 13),
    "B for A": ("popt49", 4, 1, "1: d / ((a + d) * (b + d))", "1: d / ((b + d) * (b + d))", 13),
    "phi limited to 10": ("popt49", 3, 2, "phi <= 1e4", "phi <= 10", 14),
    "no periodic restart": ("popt49", 3, 5, "< 12 * x0.size", "< 1e9", 3),
    "periodic restart early": ("popt49", 3, 5, "< 12 * x0.size", "< 10 * x0.size", 4),
    "no angle test": ("popt49", 6, 4, ">= 1e-3 * norm(s)", ">= 0 * norm(s)", 20),
    "strict angle test": ("popt49", 4, 5, ">= 1e-3 * norm(s)", ">= 1e-1 * norm(s)", 20),
    "w without rho": ("popt49", 9, 2, "else -rho * g1", "else -g1", 6),
    "pair not carried": ("popt49", 9, 2, "self.pair = u, z", "self.pair = None", 16),
    "z not divided by q": ("popt49", 9, 2, "gamma * w) / q", "gamma * w)", 16),
    "sign of alpha": ("popt49", 4, 2, "beta * u - alpha * v", "beta * u + alpha * v", 16),
    "tau forgotten": ("popt49", 9, 5, "/ (tau * beta)", "/ beta", 16),
    "direction doubled": ("popt49", 18, 5, "= line_search(objective, old, s)",
                          "= line_search(objective, old, 2 * s)", 21),
    "first trial halved": ("popt49", 9, 5, "-4 * old.f / p", "-2 * old.f / p", 21),
    "Armijo constant": ("popt49", 3, 5, "<= 0.01 * rho * p", "<= 0.1 * rho * p", 21),
    "lower clip": ("popt49", 16, 5, "max(share, 0.01", "max(share, 0.1", 21),
    "cubic's constant": ("popt49", 3, 5, "d * d - 3 * c", "d * d - 2 * c", 21),
    "stops early": ("popt49", 5, 5, "norm(at.g) <= 1e-8 or at.f <= 1e-16", "at.f <= 1e-13", 2),
    "stops late": ("popt49", 3, 5, "norm(at.g) <= 1e-8 or at.f <= 1e-16", "at.f <= 1e-26", 2),
    "prints a stale g": ("popt49", 3, 5, "yield at", "yield at._replace(g=old.g)", 21),
    "w as after a line search": ("popt50", 4, 5, ", d) if self.inverse", ", d) if False", 6),
    "psi as printed": ("popt50", 9, 2, "phi * q * np.outer", "phi / q * np.outer", 16),
    "G not sized": ("popt50", 9, 5, "(norm(y) / norm(d))", "1", 6),
    "phi off by 5% in G": ("popt50", 4, 2, "    }[m]", "    }[m] * 1.05", 13),
    "single dog-leg": ("popt50", 4, 5, "eta = 0.2 + 0.8 *", "eta = 1 + 0 *", 21),
    "radius trebled": ("popt50", 3, 5, "2 * norm(d))", "3 * norm(d))", 21),
    "first radius": ("popt50", 9, 5, "4 * old.f / norm(g)", "old.f / norm(g)", 21),
}  # fmt: skip
# The rows do not tell these from a fault in a step close by.
NAMED_NEARBY = {"phi may be negative": 16, "phi limited to 10": 16}


@pytest.mark.parametrize("name", BUGS)
def test_a_planted_bug(judge, name, monkeypatch):
    method, number, m, right, wrong, step = BUGS[name]
    source = (ROOT / "examples/port.py").read_text("utf-8")
    assert source.count(right) == 1
    buggy = types.ModuleType("buggy")
    monkeypatch.setitem(sys.modules, "buggy", buggy)
    exec(source.replace(right, wrong), vars(buggy))
    text = buggy.table(method, number, m)
    verdict = judge(text, problem=number, m=m, method=method)
    assert (verdict.kind, verdict.step) == ("wrong", NAMED_NEARBY.get(name, step)), verdict

    # The first wrong row is no earlier than the first that differs.
    rows = zip(text.splitlines()[1:], port.table(method, number, m).splitlines()[1:], strict=False)
    first = next((k for k, (a, b) in enumerate(rows) if a != b), 0)
    assert verdict.iteration >= first
    assert all(word in str(verdict) for word in ("expected", "found"))


def test_the_same_bits(judge):
    assert judge(as_table(ours(9)), problem=9).kind == "same bits"
    assert judge(as_table(ours(9, f_lower=None)), problem=9).kind == "same bits"
    assert popt.verify(ours(9, preset="modern"), problem=9).kind == "same bits"
    for path in ROOT.glob("reference_outputs/traces/*-p09-*"):
        assert popt.verify(path, problem=9).kind == "same bits"
    assert popt.verify(ours(9), problem=8).kind == "wrong"


@pytest.mark.parametrize("number", [2, 3, 5, 9])
@pytest.mark.parametrize("method", ["popt49", "popt50", "product", "bfgs"])
def test_fewer_digits_never_make_a_right_port_wrong(judge, method, number):
    trace = ours(number, method=method)
    formats = ("{:.2e}", "{:.6f}", "{:g}", "{:.10f}", "{:.9e}", "{:.15g}")
    kinds = [judge(as_table(trace, f), problem=number, method=method).kind for f in formats]
    assert "wrong" not in kinds
    assert (kinds[0], kinds[-1]) == ("too few digits to tell", "right up to rounding")


@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_quadratics_whose_branches_hang_on_rounding(judge, method):
    for seed in range(24):
        random = np.random.default_rng(seed)
        n, style = seed % 6 + 1, ("{:.6f}", "{:.10f}", "{:.12e}", "{:.15e}")[seed % 4]
        a = random_spd(random, n)

        def quadratic(x, a=a):
            return x @ a @ x, 2 * a @ x

        options = {"jac": True, "method": method, "m": seed % 5 + 1, "f_lower": 0}
        run = popt.minimize(quadratic, random.normal(size=n), preset="1982", trace=True, **options)
        assert judge(as_table(run.trace, style), fun=quadratic, **options).kind != "wrong"


def test_fewer_digits_never_make_a_wrong_port_right(judge):
    for digits in range(2, 13):
        assert not judge(as_table(ours(9, m=2), f"{{:.{digits}e}}"), problem=9, m=3)


def test_details_give_a_sharper_verdict(judge):
    trace, names = ours(9), ("tau", "sigma", "phi", "q", "rho", "nfev")
    assert judge(as_table(trace, "{:.14e}", names), problem=9).kind == "right up to rounding"
    trace[4].scalars["sigma"] *= 1.001
    verdict = judge(as_table(trace, details=names), problem=9)
    assert (verdict.iteration, verdict.step, verdict.quantity) == (4, 10, "sigma")


def test_a_port_on_differences(judge):
    trace = popt.popt49(rosenbrock, START, trace=True).trace
    assert judge(as_table(trace, "{:.14e}"), fun=rosenbrock).kind == "right up to rounding"
    assert judge(as_table(trace, "{:.14e}"), fun=rosenbrock, m=1).kind == "wrong"


def test_a_row_that_is_not_finite(judge):
    trace = ours(9)
    trace[3].x[1] = float("nan")
    verdict = judge(as_table(trace), problem=9)
    assert (verdict.kind, verdict.iteration, "line 5" in verdict.message) == ("wrong", 3, True)


def test_another_limit_on_iterations_must_be_declared(judge):
    trace = ours(6, method="dfp", maxiter=330)
    assert len(trace) == 331
    assert judge(as_table(trace), problem=6, method="dfp", maxiter=330).kind == "same bits"
    past = judge(as_table(trace, "{:.15e}"), problem=6, method="dfp", partial=True)
    assert (past.kind, past.iteration, past.step) == ("wrong", 301, 2)


def test_an_unfinished_run_is_judged_only_on_request(judge):
    text = "".join(as_table(ours(3), "{:.14e}").splitlines(keepends=True)[:12])
    with pytest.raises(ValueError, match="line 12: the run ends here"):
        judge(text, problem=3)
    assert judge(text, problem=3, partial=True)

    killed = ours(3)
    killed.iterations, killed.ending = killed.iterations[:11], None
    with pytest.raises(ValueError, match="k = 10"):
        popt.verify(killed, problem=3)
    assert popt.verify(killed, problem=3, partial=True).kind == "same bits"


def test_the_command_and_its_exit_codes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    trace = popt.popt50(rosenbrock, START, jac=rosenbrock_gradient, trace=True).trace
    (tmp_path / "port.csv").write_text(as_table(trace), "utf-8")
    (tmp_path / "short.csv").write_text(as_table(trace, "{:.2e}"), "utf-8")
    own = [f"{ROOT}/tests/support.py:rosenbrock", "--jac", "rosenbrock_gradient"]
    for arguments, code, text in (
        (["port.csv", *own, "--method", "popt50"], 0, "same bits"),
        (["port.csv", "--problem", "3", "--method", "popt50", "--m", "2"], 1, "m = 5, not m = 2"),
        (["port.csv", "--problem", "3"], 1, "this is POPT50"),
        (["short.csv", "--problem", "3", "--method", "popt50"], 2, "too few digits"),
        (["port.csv", "--problem", "9"], 2, "6 variables"),
        (["port.csv"], 2, "--problem"),
        (["absent.csv", "--problem", "3"], 2, "No such file"),
    ):
        found, out, err = command("verify", *arguments)
        assert (found, text in out + err) == (code, True), out + err


@pytest.mark.parametrize(
    ("name", "arguments", "code", "words"),
    [
        ("step19_none_p2_m3.csv", "2 --m 3", 0, "Step 19 were not checked"),
        ("bfgs_p8.csv", "8", 0, "cannot tell the method from BFGS"),
        ("bfgs_p18.csv", "18", 0, "cannot tell the method from BFGS"),
        ("bfgs_from24_p4_m2.csv", "4 --m 2", 0, "to 47 were not checked"),
        ("start_row_only.csv", "9 --partial", 2, "cannot tell"),
        ("limit_p7_m1.csv", "7 --m 1", 1, "iteration 301, Step 2"),
        ("single_p1.csv", "1", 2, "single precision"),
        ("alpha_is_step_length.csv", "9", 0, "not the paper's alpha"),
        ("d_is_step_norm.csv", "9", 0, "not the paper's D"),
        ("misnamed_p3.csv", "3", 1, "Known mistake: w = -(g + y), without rho"),
        ("dogleg_as_step16_p3.csv", "3 --method popt50", 1, "suspects are Steps 16, 21"),
        ("literal_manual_popt50_p9.csv", "9 --method popt50 --partial", 1, "not rescaled"),
        ("iter.csv", "9", 0, "popt conform"),
        ("F_hdrcomma_rowsspace.txt", "9", 0, "right"),
        ("np_float64.csv", "9", 0, "right"),
        ("summary_after3.txt", "9", 0, "right"),
        ("R_writetable.txt", "9 --partial", 0, "right"),
        ("fortran_stars.txt", "9", 2, "asterisks"),
    ],
)
def test_the_files_of_an_independent_port(name, arguments, code, words):
    path = ROOT / "tests/samples/ports" / name
    found, out, err = command("verify", path, "--problem", *arguments.split())
    assert (found, words in " ".join((out + err).split())) == (code, True), out + err


def test_a_port_of_the_earlier_manual_is_right_and_named(judge):
    for reading, words in (("0.1", "popt 0.1"), ("text", "current manual")):
        for style in ("{!r}", "{:.15e}"):
            verdict = judge(as_table(ours(4, m=2, reading=reading), style), problem=4, m=2)
            assert (verdict.exit_code, words in verdict.message) == (0, True), verdict
