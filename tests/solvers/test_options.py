"""Options are declared once, and reach signatures, help, type checkers and the command line."""

import inspect
import json
import pydoc
import re

import numpy as np
import option_types
import pytest
from support import ROOT, START, rosenbrock, same_run

import popt
from popt._base.options import DECLARED
from popt.cli import main

SOLVERS = [
    getattr(module, name)
    for module in (popt, popt.reference)
    for name in ("minimize", "popt49", "popt50")
]


def test_the_typed_keywords_are_up_to_date():
    written = option_types.TARGET.read_text(encoding="utf-8")
    assert written == option_types.source(), "run python tools/option_types.py"


@pytest.mark.parametrize("solver", [*SOLVERS, popt.AskTell, popt.multistart])
def test_help_explains_every_keyword(solver):
    names = set(inspect.signature(solver).parameters) - {"others", "fun", "args", "jac"}
    assert names >= {*DECLARED, "preset", "bounds", "tol", "hess_inv0"}
    assert names <= set(re.findall(r"(?m)^(\w+)(?: : .*)?\n    \S", inspect.getdoc(solver)))
    text = " ".join(pydoc.plain(pydoc.render_doc(solver)).replace("|", "").split())
    assert "The default is 2000 + 200n under the modern preset, and 300 under 1982's." in text


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_defaults_in_a_signature_are_the_real_ones(solver):
    call = inspect.signature(solver).bind(rosenbrock, START, maxiter=9)
    call.apply_defaults()
    assert same_run(solver(*call.args, **call.kwargs), solver(rosenbrock, START, maxiter=9))


def test_mypy_catches_a_misspelt_option_and_a_wrong_type(tmp_path, monkeypatch):
    api = pytest.importorskip("mypy.api")
    calls = [
        f"popt.{m}{s}(sum, [1.0], "
        for m in ("", "reference.")
        for s in ("minimize", "popt49", "popt50")
    ]
    calls += ["popt.AskTell([1.0], ", "popt.multistart(sum, [[1.0]], "]
    endings = [
        "gtol=1e-3, maxiter=1e4, search='wolfe')",
        "gtoll=1e-3)",
        "gtol='a')",
        "search=1)",
    ]
    lines = ["import popt", *(call + ending for call in calls for ending in endings)]
    (tmp_path / "user.py").write_text("\n".join(lines), encoding="utf-8")
    monkeypatch.chdir(ROOT)
    report = api.run([str(tmp_path / "user.py"), "--follow-imports=silent"])[0]
    refused = {lines[int(n) - 1] for n in re.findall(r"user\.py:(\d+): error", report)}
    assert refused == {call + ending for call in calls for ending in endings[1:]}
    assert 'did you mean "gtol"' in report


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("m", 5, 2),
        ("preset", "1982", "modern"),
        ("preset", "modern", "1982"),
        ("trace", False, True),
        ("hess_inv0", np.eye(2), 2 * np.eye(2)),
    ],
)
def test_an_option_given_twice(solver, name, one, other):
    with pytest.raises(TypeError, match=f"{name} is given twice"):
        solver(rosenbrock, START, options={name: other}, **{name: one})
    agreeing = solver(rosenbrock, START, maxiter=3, options={name: other}, **{name: other})
    assert same_run(agreeing, solver(rosenbrock, START, maxiter=3, options={name: other}))


def test_a_method_given_twice():
    with pytest.raises(TypeError, match="method is given twice"):
        popt.minimize(rosenbrock, START, method="popt49", options={"method": "dfp"})


def test_each_option_is_a_flag(capsys):
    flags = "--gtol 1e-3 --no-scaling --search goldstein --restart-period 2 --maxiter 1e3"
    assert main(["minimize", "--problem", "3", "--json", *flags.split()]) == 0
    p = popt.problems.get(3)
    expected = popt.minimize(
        p.fun, p.x0, jac=p.jac, gtol=1e-3, scaling=False, search="goldstein", restart_period=2
    )
    assert json.loads(capsys.readouterr().out)["x"] == expected.x.tolist()
    assert main(["minimize", "--problem", "3", "--m", "5", "--option", "m=2"]) == 2
    assert "m is given twice" in capsys.readouterr().err
