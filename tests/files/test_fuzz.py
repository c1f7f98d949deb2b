"""Mutants of our own samples must load and behave, or be refused clearly.

POPT_FUZZ multiplies the number of mutants. `make check-builds` runs this with bounds checks.
"""

import io
import json
import os
import pickle
import random
import re

import numpy as np
import pytest
from support import ROOT, as_table, command, rosenbrock_pair

import popt
from popt._solvers import saved_run

ROUNDS = int(os.environ.get("POPT_FUZZ", "1"))
SAMPLES = ROOT / "tests/samples"
WORDS = [
    b"", b"0", b"-1", b"1e999", b"nan", b"null", b"true", b"[]", b"{}", b'"x"', b"[[1]]",
    b"9" * 400,
    b"\x1b[2J", b"\xff", b"\x00", b"\n", b",", b"[" * 5000, b"2147483648", b"1e-320", b"***",
]  # fmt: skip


def mutated(data, draw):
    tokens = [match.span() for match in re.finditer(rb'"\w*"|[\w.+-]+', data)]
    start, end = draw.choice(tokens[: draw.choice((80, None))])
    place, other = draw.randrange(len(data)), draw.randrange(len(data))
    return draw.choice(
        [
            *[data[:start] + draw.choice(WORDS) + data[end:]] * 3,
            data[:place] + bytes([data[place] ^ 1 << draw.randrange(8)]) + data[place + 1 :],
            data[:place] + data[other:],
            data[:place],
        ]
    )


def behaves(*arguments):
    code, out, err = command(*arguments)
    assert code in (0, 1, 2)
    assert "\x1b" not in out + err
    assert (out + err).strip()
    assert len(err) < 1000


def short_trace(**options):
    return popt.minimize(
        rosenbrock_pair, [-1.2, 1], jac=True, maxiter=4, trace=True, **options
    ).trace


def test_traces(tmp_path):
    draw, path = random.Random(1), tmp_path / "run.jsonl"
    for options in ({"preset": "1982", "trace_h": True}, {"bounds": [(-2, 2), (0, None)]}):
        popt.trace.save(short_trace(**options), path)
        sample = path.read_bytes()
        for _ in range(100 * ROUNDS):
            path.write_bytes(mutated(sample, draw))
            behaves("show", path)
            behaves("show", path, "--iteration", 2)
            behaves("verify", path, "--problem", 3, "--partial")


def test_tables(tmp_path):
    draw, path = random.Random(2), tmp_path / "port.csv"
    samples = [(as_table(short_trace(preset="1982"), details=("phi", "rho")).encode(), 3)]
    for name in ("R_writetable.txt", "F_hdrcomma_rowsspace.txt", "np_float64.csv"):
        lines = (SAMPLES / "ports" / name).read_bytes().splitlines(keepends=True)
        samples.append((b"".join(lines[:4]), 9))
    for sample, problem in samples * 40 * ROUNDS:
        path.write_bytes(mutated(sample, draw))
        behaves("verify", path, "--problem", problem, "--partial")


def paused_runs(draw):
    for n, jac, options in (
        (3, True, {}),
        (3, False, {}),
        (3, False, {"preset": "1982"}),
        (3, True, {"preset": "1982", "method": "popt50"}),
        (3, False, {"bounds": [(-2, 0.5)] * 3}),
        (150, True, {}),
    ):
        run = popt.AskTell(np.linspace(-1, 2, n), jac=jac, **options)
        yield resumed(run, jac, draw.randrange(1, 12)), jac


def resumed(run, jac, count=40):
    with np.errstate(all="ignore"):
        for _ in range(count):
            if not run.done:
                x = run.ask()
                run.tell(np.sum(x**4 + x), *[4 * x**3 + 1] * jac)
    return run


def test_a_damaged_run_is_refused_or_unchanged(tmp_path):
    draw, path = random.Random(3), tmp_path / "run.npz"
    for run, jac in paused_runs(draw):
        run.save(path)
        sample, refused = path.read_bytes(), []
        expected = pickle.dumps(resumed(run, jac, 3))
        for _ in range(50 * ROUNDS):
            path.write_bytes(mutated(sample, draw))
            try:
                assert pickle.dumps(resumed(popt.AskTell.load(path), jac, 3)) == expected
            except ValueError as error:
                refused.append("run.npz cannot be read" in str(error))
        assert all(refused)
        assert len(refused) > 20


def forged(state, draw):
    state = {name: array.copy() for name, array in state.items()}
    for _ in range(draw.choice((1, 1, 2, 4))):
        if draw.random() < 0.6:
            value = draw.choice((-(2**31), -1, 0, 1, 2, 3, 4, 8, 30, 151, 2**31 - 1))
            state["iw"][draw.randrange(100)] = value
        else:
            value = draw.choice((0.0, -1.0, 7.0, 1e9, 1e300, np.inf, np.nan))
            state["w"][
                draw.choice((draw.randrange(-240, -170), draw.randrange(state["w"].size)))
            ] = value
    if "checksum" in state:
        state["checksum"] = np.array(saved_run._checksum(state))
    return state


def test_no_state_makes_the_core_leave_its_arrays(tmp_path):
    draw, path, loaded = random.Random(4), tmp_path / "run.npz", 0
    files = [old.read_bytes() for old in sorted(SAMPLES.glob("0.1.0/**/*.npz"))[::9]]
    for _ in range(2 * ROUNDS):
        for run, _ in paused_runs(draw):
            run.save(path)
            files.append(path.read_bytes())
    for data in files:
        state = dict(np.load(io.BytesIO(data)))
        jac = json.loads(str(state["header"]))["options"]["has_gradient"]
        for _ in range(30):
            np.savez(path, **forged(state, draw))
            try:
                run = popt.AskTell.load(path)
            except ValueError:
                continue
            loaded += 1
            if resumed(run, jac).done:
                assert run.result().hess_inv.shape == (state["x"].size,) * 2
    assert loaded > 50


@pytest.mark.parametrize("change", ["x", "w", "iw", "header"])
def test_a_run_written_again_is_refused(tmp_path, change):
    resumed(popt.AskTell([1.0, 2.0], jac=True), True, 3).save(tmp_path / "run.npz")
    state = dict(np.load(tmp_path / "run.npz"))
    escapes = np.array(
        json.dumps({"format": "\x1b[2J"}, ensure_ascii=False).replace("\\u001b", "\x1b")
    )
    state[change] = escapes if change == "header" else state[change] + 1
    np.savez(tmp_path / "run.npz", **state)
    with pytest.raises(ValueError, match=r"run\.npz cannot be read") as caught:
        popt.AskTell.load(tmp_path / "run.npz")
    assert "\x1b" not in str(caught.value)
