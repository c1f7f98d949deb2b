"""Building with and without a compiler, and running with and without the core."""

import importlib.machinery
import json
import os
import shutil
import subprocess
import sys
import sysconfig

import pytest
from support import ROOT, command

from popt._fortran.loader import core

SCRIPTS = sysconfig.get_path("scripts")
HOW = "install gfortran"


def run(*words, folder=None, **environment):
    inherited = {name: value for name, value in os.environ.items() if name not in ("CC", "FC")}
    return subprocess.run(
        words,
        cwd=folder,
        env={**inherited, "PYTHONIOENCODING": "utf-8", **environment},
        capture_output=True,
        encoding="utf-8",
    )


def python(folder, *words):
    return run(sys.executable, *words, folder=folder)


def configure(folder, *options, compilers=True, **environment):
    path = os.pathsep.join([SCRIPTS, *[os.environ["PATH"]] * compilers])
    meson = shutil.which("meson", path=path)
    return run(meson, "setup", folder / "build", ROOT, *options, PATH=path, **environment)


def copy_of_the_package(folder):
    shutil.copytree(ROOT / "popt", folder / "popt", ignore=shutil.ignore_patterns("__pycache__"))
    return folder


@pytest.fixture(scope="module")
def coreless(tmp_path_factory):
    """A folder in which `import popt` finds what an install without a compiler has."""
    return copy_of_the_package(tmp_path_factory.mktemp("coreless"))


def test_with_no_compiler_the_python_files_are_installed_alone(tmp_path):
    done = configure(tmp_path, compilers=False)
    assert (done.returncode, "core is not built" in done.stdout) == (0, True), done.stdout
    plan = json.loads((tmp_path / "build/meson-info/intro-install_plan.json").read_bytes())
    assert [item["destination"] for part in plan.values() for item in part.values()] in (
        ["{py_purelib}/popt"],
        ["{py_purelib}\\popt"],
    )


def test_the_core_can_be_demanded(tmp_path):
    done = configure(tmp_path, "-Dcore=enabled", compilers=False)
    assert (done.returncode, "gfortran" in done.stdout.split("ERROR")[-1]) == (1, True)


def test_a_compiler_that_fails_is_an_error(tmp_path):
    for name, environment in {"flag": {"FFLAGS": "-no-such-flag"}, "name": {"FC": "none"}}.items():
        done = configure(tmp_path / name, **environment)
        assert (done.returncode, "ompiler" in done.stdout.split("ERROR")[-1]) == (1, True)


def test_flags_that_change_the_bits_are_refused(tmp_path):
    done = configure(tmp_path, FFLAGS="-Ofast")
    assert (done.returncode, "-Ofast" in done.stdout.split("ERROR")[-1]) == (1, True)


EVERY_SOLVER = """
import popt
p = popt.problems.get(3)
for solver in (popt.minimize, popt.popt49, popt.popt50):
    result = solver(p.fun, p.x0, jac=p.jac, trace=True)
    print(result.nfev, result.fun, popt.trace.replay(result.trace) == result.trace)
print(popt.multistart(p.fun, [p.x0, [0, 0]], bounds=[(None, 0.5)] * 2).best.fun)
run = popt.AskTell(p.x0)
while not run.done:
    run.tell(p.fun(run.ask()))
    so_far = run.result()
print(so_far.nfev, so_far.fun, popt.covariance(p.fun, so_far).reliable)
"""


def test_without_the_core_the_solvers_give_the_same_bits_and_warn_once(coreless, tmp_path):
    slow, fast = (python(folder, "-Walways", "-c", EVERY_SOLVER) for folder in (coreless, tmp_path))
    assert (slow.returncode, fast.returncode, fast.stderr) == (0, 0, ""), slow.stderr
    assert slow.stdout == fast.stdout
    assert (slow.stderr.count("RuntimeWarning"), HOW in slow.stderr) == (1, True)
    assert slow.stderr.startswith("<string>:5:")  # The caller's line, and not one of popt's.


def test_without_the_core_the_table_is_the_same(coreless):
    done = python(coreless, "-m", "popt", "table", "4")
    assert (done.returncode, done.stdout) == (0, command("table", 4)[1])
    assert done.stderr.count(HOW) == 1


def test_the_version_names_the_engine(coreless, tmp_path):
    assert "engine: pure-Python reference" in python(coreless, "-m", "popt", "--version").stdout
    assert f"core ({core().compiler}" in python(tmp_path, "-m", "popt", "--version").stdout


def test_a_run_that_the_core_saved_says_how_to_get_the_core(coreless):
    code = "import popt, sys; popt.AskTell.load(sys.argv[1])"
    done = python(coreless, "-c", code, ROOT / "tests/samples/0.2.0/popt49-1982.npz")
    last = done.stderr.splitlines()[-1]
    assert last.startswith("ImportError: a run that was saved with the core needs")
    assert HOW in last


def test_a_core_that_fails_to_load_gives_the_cause(tmp_path):
    broken = copy_of_the_package(tmp_path) / "popt" / "_core"
    broken.with_suffix(importlib.machinery.EXTENSION_SUFFIXES[0]).write_bytes(b"no library")
    cause = python(tmp_path, "-c", "import popt._core").stderr.split("ImportError: ")[-1].strip()
    for words in (["--version"], ["minimize", "--problem", "3"]):
        done = python(tmp_path, "-m", "popt", *words)
        assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
        assert "was built but cannot be loaded" in done.stderr


@pytest.mark.parametrize("changed", ["stepper.f", "new.inc"])
def test_a_source_folder_newer_than_the_core_is_noticed(tmp_path, changed):
    shutil.copytree(ROOT / "fortran", copy_of_the_package(tmp_path) / "fortran")
    with (tmp_path / "fortran" / changed).open("ab") as source:
        source.write(b"C     Changed.\n")
    # The second call is what a user in a notebook would try next.
    solve = "popt.minimize(lambda x: x @ x, [1.0])"
    done = python(tmp_path, "-c", f"import popt\ntry: {solve}\nfinally: {solve}")
    assert (done.returncode, done.stderr.count("\nImportError: ")) == (1, 2)
    assert "must not be mixed" in done.stderr.splitlines()[-1]


@pytest.mark.skipif(sys.platform != "linux", reason="only ELF lets one library override another")
def test_the_extension_exports_only_its_entry_point():
    listed = run("nm", "-D", "--defined-only", core().__file__).stdout
    assert [line.split()[-1][:7] for line in listed.splitlines()] == ["PyInit_"]
