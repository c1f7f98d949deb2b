"""``popt minimize``."""

import json
import subprocess
import sys

import pytest
from support import command

import popt

MODEL = """
import numpy as np
print("loading")

def f(x):
    return (x[0] + 1500) ** 2 + (x[1] - 2) ** 2

def g(x):
    return 2 * (x - [-1500, 2])

def both(x):
    return f(x), g(x)

def broken(x):
    return np.linalg.inv(np.zeros((2, 2)))

def nowhere(x):
    return float("nan")
"""


@pytest.fixture(autouse=True)
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "model.py").write_text(MODEL, "utf-8")
    (tmp_path / "typo.py").write_text("def f(x)\n", "utf-8")


@pytest.mark.parametrize(
    "arguments",
    [
        "model.py:f --x0 -1.2e3 1",
        "model.py:f --x0 -1.2,1 --jac g",
        "model.py:f --x0=[-1,1] --jac model.py:g --method POPT50",
        "model.py:both --jac true --x0 1 -1 --preset 1982 --option restart_period=0",
    ],
)
def test_a_function_in_a_file(arguments):
    code, out, _ = command("minimize", *arguments.split(), "--json")
    assert code == 0
    assert json.loads(out)["x"] == pytest.approx([-1500, 2])


def test_one_of_the_papers_problems():
    code, out, _ = command(
        *["minimize", "--problem", "9", "--preset", "1982", "--f-lower", "0", "--trace", "t"]
    )
    assert (code, "nfev: 25" in out, len(popt.trace.load("t"))) == (0, True, 18)
    code, out, err = command(*["minimize", "--problem", "9", "--maxiter", "2", "--json", "--disp"])
    assert (code, json.loads(out)["status"], "iteration" in err) == (1, 1, True)


def test_json_stays_valid_where_f_is_not_finite():
    code, out, _ = command(*["minimize", "model.py:nowhere", "--x0", "1", "--json"])
    assert (code, json.loads(out, parse_constant=pytest.fail)["fun"]) == (1, None)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "name a function"),
        ("model.py --x0 1", "FILE.py:NAME"),
        ("absent.py:f --x0 1", "no file absent.py"),
        ("absent:f --x0 1", "No module named 'absent'"),
        ("model.py:h --x0 1", "no function 'h'"),
        ("typo.py:f --x0 1", "SyntaxError"),
        ("model.py:f", "--x0"),
        ("model.py:f --x0 one", "'one'"),
        ("model.py:f --x0 1", "IndexError at model.py, line 6"),
        ("model.py:broken --x0 1", "LinAlgError at model.py, line 15"),
        ("model.py:both --x0 1 2", "jac"),
        ("model.py:f --problem 3", "not both"),
        ("--problem 19", "from 1 to 18"),
        ("--problem 3 --x0 1 2 3", "2 variables"),
        ("--problem 3 --m 7", "m must"),
        ("--problem 3 --option speed=1", "'speed'"),
        ("--problem 3 --option gtol=small", "gtol"),
        ("--problem 3 --trace absent/run", "absent/run: No such file"),
    ],
)
def test_a_mistake_gets_one_line(arguments, cause):
    code, out, err = command("minimize", *arguments.split())
    assert (code, out) == (2, "")
    assert cause in err.removeprefix("loading\n")
    assert err.removeprefix("loading\n").count("\n") == 1


def test_as_a_module():
    done = subprocess.run([sys.executable, "-m", "popt", "--version"], capture_output=True)
    assert done.stdout.decode().splitlines()[0] == f"popt {popt.__version__}"
