"""The Fortran routines, called directly as a Fortran program would."""

import ctypes
import itertools
import json
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import METHODS, ROOT, START, link_fortran, rosenbrock, rosenbrock_gradient

import popt
from popt._base.options import EPS, resolve
from popt._fortran.layout import METHOD_CODES, option_arrays, unpacked, work_size
from popt._fortran.places import Integer
from popt.reference._parts.forms import BasicForm, InverseForm
from popt.reference._parts.records import Correction, Term

DOUBLES, INTEGER = ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int)
FCN = ctypes.CFUNCTYPE(None, INTEGER, DOUBLES, DOUBLES, DOUBLES, INTEGER)


def integers(*values):
    return np.array(values, np.intc)


@pytest.mark.parametrize("n", range(1, 41))
def test_blocked_kernels_equal_plain_loops(fortran, n):
    rng = np.random.default_rng(n)
    h, (a, b, x, y, work, more) = rng.normal(size=n * (n + 1) // 2), rng.normal(size=(6, n))
    plain = BasicForm()
    plain.load(n, h.tolist())
    fortran.lkpmul(n, h, 0.0, 0.0, a, 0.0, b, x, y)
    assert y.tolist() == plain.times(x.tolist())

    terms = Term(0.3, a.tolist()), Term(-0.7, b.tolist())
    plain.update(1.1, Correction(terms, terms))
    fortran.lkpmul(n, h, 1.1, 0.3, a, -0.7, b, x, y)
    assert (h.tolist(), y.tolist()) == (plain.stored(), plain.times(x.tolist()))

    factor, h = InverseForm(), rng.uniform(0.1, 0.5, h.size)
    factor.load(n, h.tolist())
    fortran.lklsol(n, h, x, y, work)
    assert y.tolist() == factor.times(x.tolist())
    fortran.lklmul(n, h, x, y, work)
    assert y.tolist() == factor.hessian_times(x.tolist())
    for term in terms:
        factor.add(term)
        fortran.lkladd(n, h, term.weight, np.array(term.vector), work, more)
        assert h.tolist() == factor.stored()


@pytest.mark.parametrize(("method", "preset"), list(itertools.product(METHODS, ("1982", "modern"))))
def test_the_presets_are_the_same_in_both_languages(fortran, method, preset):
    iopt, ropt = np.ones(20, np.intc), np.ones(10)
    fortran.qnopts(METHOD_CODES[method], preset == "modern", 7, iopt, ropt)
    expected = option_arrays(resolve(method, preset, 7, True, {}), 0, False)
    assert (iopt.tolist(), ropt.tolist()) == (expected[0].tolist(), expected[1].tolist())


class Call:
    """The arguments of a driver, for Rosenbrock's function."""

    def __init__(self, fortran, method):
        self.n, self.lw = 2, work_size(resolve(method, "1982", 2, True, {}), 2)
        self.x, self.f, self.g = np.array(START), np.zeros(1), np.zeros(2)
        self.iopt, self.ropt, self.info = np.zeros(20, np.intc), np.zeros(10), integers(0)
        # The caller need not clear the work arrays.
        self.iw, self.w = np.full(100, 77, np.intc), np.full(self.lw, np.nan)
        fortran.qnopts(METHOD_CODES[method], False, 2, self.iopt, self.ropt)

    def arguments(self):
        return self.n, self.x, self.f, self.g, self.iopt, self.ropt, self.iw, self.w, self.lw


def objective(stop_at=None):
    calls = itertools.count(1)

    def fcn(n, x, f, g, iflag):
        f[0], (g[0], g[1]) = rosenbrock(x), rosenbrock_gradient(x)
        if next(calls) == stop_at:
            iflag[0] = -1

    return FCN(fcn)


@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_driver_and_stepper_agree_with_python(fortran, method):
    expected = getattr(popt, method)(rosenbrock, START, jac=rosenbrock_gradient)
    driven, stepped, task = Call(fortran, method), Call(fortran, method), integers(0)
    getattr(fortran, method)(objective(), *driven.arguments(), driven.info)
    while task[0] != 4:
        getattr(fortran, "step" + method[-2:])(*stepped.arguments(), task, stepped.info)
        stepped.f[0], stepped.g[:] = rosenbrock(stepped.x), rosenbrock_gradient(stepped.x)
    for call in (driven, stepped):
        assert call.x.tolist() == expected.x.tolist()
        assert [*call.iw[:2], call.info[0]] == [expected.nit, expected.nfev, 1]


def test_the_objective_can_end_the_run(fortran):
    call = Call(fortran, "popt49")
    fortran.popt49(objective(stop_at=12), *call.arguments(), call.info)
    assert call.info[0] == 13
    assert call.f[0] == rosenbrock(call.x) < rosenbrock(START)


@pytest.mark.parametrize(
    ("position", "spoil"),
    [
        (2, lambda call: setattr(call, "n", 0)),
        (2, lambda call: setattr(call, "n", 200_000)),
        (6, lambda call: call.iopt.put(0, 7)),
        (6, lambda call: call.iopt.put(5, 3)),
        (7, lambda call: call.ropt.put(0, np.nan)),
        (10, lambda call: setattr(call, "lw", call.lw - 1)),
    ],
)
def test_info_names_a_wrong_argument(fortran, position, spoil):
    call, task = Call(fortran, "popt49"), integers(0)
    spoil(call)
    fortran.popt49(objective(), *call.arguments(), call.info)
    assert call.info[0] == -position
    fortran.step49(*call.arguments(), task, call.info)
    assert (task[0], call.info[0]) == (4, 1 - position)


def vectors(name):
    lines = (
        (ROOT / "reference_outputs/steps" / f"{name}.jsonl")
        .read_text(encoding="utf-8")
        .splitlines()
    )
    return [(case["in"], case["out"]) for case in map(json.loads, lines[1:])]


@pytest.mark.parametrize("method", ["popt49", "popt50"])
def test_update_vectors(fortran, method):
    for given, expected in vectors(f"update-{method}"):
        h, diagonal, s, g1, g, d = (
            np.array(given[key]) for key in ("matrix", "diagonal", "s", "g1", "g", "d")
        )
        if method == "popt50" and expected["steps"] == [5]:  # The driver skips these updates.
            continue
        columns, iw, r = np.zeros((15, 3)), np.zeros(100, np.intc), np.zeros(240)
        columns[:6] = diagonal, 0 * d, g1, s, given.get("u", -s), given.get("z", g1)
        columns[[8, 9, 11]] = d, g - g1, -given["rho"] * g1
        diagonal, _, _, s, u, z = columns[:6]
        iw[Integer.L] = given["l"]
        options = {"m": given["m"], "differences": "stewart-corrected"}
        iopt, _ = option_arrays(resolve(method, "1982", 3, True, options), 0, False)
        fortran.lk_revise(False, METHOD_CODES[method], 3, d, g, iopt, h, columns, iw, r)
        steps = unpacked(iw[Integer.STEPS :].tolist(), iw[Integer.NSTEPS])
        assert steps + [4] * bool(iw[Integer.CAUSE]) == expected["steps"]
        for key, ours in (("matrix", h), ("diagonal", diagonal), ("s", s), ("u", u), ("z", z)):
            if key in expected:
                np.testing.assert_array_equal(ours, np.array(expected[key], float))


def test_factor_and_stewart_vectors(fortran):
    for given, expected in vectors("factor-update"):
        h = np.array(given["matrix"])
        fortran.lkladd(3, h, given["weight"], np.array(given["z"]), np.zeros(3), np.zeros(3))
        assert h.tolist() == expected["matrix"]
    for given, expected in vectors("stewart"):
        if "a" in given:
            assert fortran.lkcbrt(given["a"], returns=ctypes.c_double) == expected["cube_root"]
            assert expected["cube_root"] == pytest.approx(np.cbrt(given["a"]), rel=1e-15, abs=0)
            continue
        h, central = np.zeros(1), integers(0)
        fortran.lkstew(False, *given.values(), EPS, h, central)
        assert {"h": h[0], "central": bool(central[0])} == expected


def parts_named_in(program):
    header = (
        (ROOT / "fortran" / program)
        .read_text(encoding="utf-8")
        .split("Parts needed:")[1]
        .split("C\n")[0]
    )
    return [ROOT / "fortran" / name for name in (program, *re.findall(r"\w+\.f", header))]


def test_the_papers_programs_can_be_lifted_out(tmp_path):
    """Each array has exactly the paper's size, and bounds are checked."""
    for program in ("paper_popt49.f", "paper_popt50.f"):
        files = parts_named_in(program)
        assert all(file.name.startswith("part_") for file in files[1:])
        # Other systems refuse an undefined symbol unasked.
        flags = ["-shared", "-fPIC", *["-Wl,--no-undefined"] * (sys.platform == "linux")]
        subprocess.run(["gfortran", *flags, *files, "-o", tmp_path / "alone.so"], check=True)
    source = ROOT / "tests/programs/lifted.f"
    output = subprocess.check_output(
        [link_fortran(tmp_path, source, *parts_named_in("paper_popt49.f"))]
    )
    table = {(cell.problem, cell.method): cell.paper for cell in popt.paper.table(2)}
    assert output.decode().split() == [
        str(count)
        for m in range(1, 6)
        for count in (table[9, f"m{m}"].iterations, table[9, f"m{m}"].evaluations)
    ]


@pytest.mark.parametrize("gradient", [1, 0])
def test_popt49_runs_in_the_papers_storage(tmp_path, gradient):
    program = link_fortran(tmp_path, ROOT / "tests/programs/storage.f", *ROOT.glob("fortran/*.f"))
    output = subprocess.check_output([program], input=f"{gradient}\n", text=True)
    too_small, info, intact, f = output.split()
    assert (too_small, int(info) in (1, 2, 3), intact, float(f) < 1e-12) == ("-10", True, "T", True)


def test_the_sources_compile_from_another_folder(tmp_path):
    """The compiler must find the included files beside the sources, with no -I."""
    shutil.copytree(ROOT / "fortran", tmp_path / "popt/fortran")
    (work := tmp_path / "work").mkdir()
    shutil.copy(ROOT / "examples/rosenbrock.f", work / "program.f")
    sources = [f"../popt/fortran/{path.name}" for path in ROOT.glob("fortran/*.f")]
    subprocess.run(["gfortran", *sources, "program.f", "-o", "program"], cwd=work, check=True)
    output = subprocess.check_output([work / "program"], text=True)
    successes = re.findall(r"(POPT\d\d) +[1-4] .* 1\.000 1\.000", output)
    assert successes == ["POPT49", "POPT50"]


def test_every_routine_declares_its_names_and_the_modern_ones_never_jump():
    for path in ROOT.glob("fortran/*.f"):
        code = re.sub(r"(?m)^C.*\n", "", path.read_text(encoding="utf-8"))
        assert code.count("      END\n") == code.count("IMPLICIT NONE"), path.name
        assert not (path.name.startswith("modern_") and "GO TO" in code), path.name


def test_argument_lists_are_short_and_internal_names_unlikely_to_clash():
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("fortran/*.f"))
    routines = re.findall(r"(?m)^      [A-Z ]*(?:SUBROUTINE|FUNCTION) (\w+)\(([^)]*)\)", text)
    assert max(arguments.count(",") + 1 for _, arguments in routines) <= 23
    assert all(re.match("LK|QN|POPT|STEP", name) for name, _ in routines)
