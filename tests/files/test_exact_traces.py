"""Traces of runs in other arithmetics keep every digit, and replay."""

import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from support import ROOT, START, rosenbrock, rosenbrock_gradient

import popt
from popt._tracing import recorder
from popt.reference._numbers.ibm370 import POINT, Ibm370

OTHERS = ("ibm370", "single", "decimal50")


def run(arithmetic, problem=9, gradient=True, **options):
    p = popt.problems.get(problem)
    options = {"preset": "1982", "f_lower": 0, "trace": True, "maxiter": 6, **options}
    jac = p.jac if gradient else None
    return popt.reference.minimize(p.fun, p.x0, jac=jac, arithmetic=arithmetic, **options)


@pytest.mark.parametrize("arithmetic", OTHERS)
@pytest.mark.parametrize("method", ["popt49", "popt50", "product", "bfgs"])
@pytest.mark.parametrize("gradient", [True, False])
def test_a_trace_survives_its_file_and_replays(tmp_path, arithmetic, method, gradient):
    path = tmp_path / "run.jsonl"
    result = run(arithmetic, 6, gradient, method=method, trace=path, trace_h=True)
    untraced = run(arithmetic, 6, gradient, method=method, trace=False)
    trace = popt.trace.load(path)
    assert trace == result.trace == popt.trace.replay(trace) == pickle.loads(pickle.dumps(trace))
    assert (trace.arithmetic, trace.ending.nfev) == (arithmetic, untraced.nfev)
    assert (trace[-1].f, trace[-1].x.tolist()) == (untraced.fun, untraced.x.tolist())
    popt.trace.save(trace, tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == path.read_bytes()


@pytest.mark.parametrize("arithmetic", ["ibm370", "decimal50"])
def test_the_digits_beyond_a_double_count(tmp_path, arithmetic):
    path = tmp_path / "run.jsonl"
    trace = run(arithmetic, trace=path, trace_h=True).trace
    last = trace[-1]
    for doubles, digits in ((last.x, last.exact.x), (last.h.ravel(), last.exact.h.ravel())):
        assert doubles.tolist() == [float(value) for value in digits]
        assert any(Decimal(a) != b for a, b in zip(doubles, digits, strict=True))

    lines = list(map(json.loads, path.read_text(encoding="utf-8").splitlines()))
    for line in lines[1:-1]:
        line["evaluations"] = [[repr(float(v)) for v in e] for e in line["evaluations"]]
    path.write_text("".join(json.dumps(line) + "\n" for line in lines), encoding="utf-8")
    assert popt.trace.replay(popt.trace.load(path))[-1].exact.x.tolist() != last.exact.x.tolist()


@pytest.mark.parametrize("text", ["0.1", "-1.2", "0", "1e-78", "7e75", "1e-999999999"])
def test_a_long_number_is_written_exactly(text):
    number = Ibm370(Ibm370.read(text))
    assert Fraction(number.decimal()) == Fraction(number.raw, 2**POINT)
    assert Ibm370.read(str(number.decimal())) == number.raw


@pytest.mark.parametrize("arithmetic", OTHERS)
@pytest.mark.parametrize("wall", [None, math.inf, 1e300])
def test_a_callers_objective_replays_with_its_traps(arithmetic, wall):
    def fun(x):
        return wall if wall and x[0] > -0.5 else rosenbrock(x)

    options = {"jac": rosenbrock_gradient, "arithmetic": arithmetic, "maxiter": 8}
    result = popt.reference.popt49(fun, START, trace=True, **options)
    assert (result.status == 10) == (arithmetic == "ibm370" and wall is not None)
    assert popt.trace.replay(result.trace) == result.trace


def test_a_long_trace_keeps_its_digits_and_outlives_its_file(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "KEPT_IN_MEMORY", 100)
    trace = run("ibm370", trace=tmp_path / "run").trace
    (tmp_path / "run").write_bytes(b"")
    assert not isinstance(trace.iterations, list)
    assert trace == run("ibm370").trace


def test_format_3_opens_whole():
    trace = popt.trace.load(ROOT / "tests/samples/trace-v3.jsonl")
    assert (trace.arithmetic, len(trace), trace[2].exact.h.shape) == ("ibm370", 4, (2, 2))
    assert trace[0].exact.x[0] == Decimal("-1.1999999999999999555910790149937383830547332763671875")
    assert popt.trace.replay(trace) == trace
