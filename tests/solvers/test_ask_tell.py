import pickle
import subprocess
import sys

import numpy as np
import pytest
from support import METHODS, ROOT, START, rosenbrock, rosenbrock_gradient, same_run

import popt


def go_on(run, jac, evaluations=10**6):
    for _ in range(evaluations):
        if run.done:
            break
        x = run.ask()
        run.tell(rosenbrock(x), rosenbrock_gradient(x) if jac else None)
    return run


@pytest.mark.parametrize("jac", [True, False])
@pytest.mark.parametrize("preset", ["1982", "modern"])
@pytest.mark.parametrize("method", METHODS)
def test_pausing_at_every_evaluation_changes_nothing(method, preset, jac):
    options = {"method": method, "preset": preset, "maxiter": 45}
    run = popt.AskTell(START, jac, **options)
    while not run.done:
        run = pickle.loads(pickle.dumps(go_on(run, jac, 1)))
    expected = popt.minimize(rosenbrock, START, jac=jac and rosenbrock_gradient, **options)
    assert same_run(run.result(), expected)


def test_resuming_in_another_process(tmp_path):
    path = tmp_path / "run"
    go_on(popt.AskTell(START), False, 37).save(path)
    code = (
        "from solvers.test_ask_tell import go_on, popt\n"
        "go_on(popt.AskTell.load({0!r}), False).save({0!r})"
    )
    subprocess.run([sys.executable, "-c", code.format(str(path))], cwd=ROOT / "tests", check=True)
    assert same_run(popt.AskTell.load(path).result(), popt.minimize(rosenbrock, START))
    assert list(tmp_path.iterdir()) == [path]


def test_a_run_saved_in_format_1_goes_on():
    run = popt.AskTell.load(ROOT / "tests/samples/run-v1.npz")
    paused = run.result()
    assert (paused.status, paused.nfev) == (99, 20)
    expected = popt.popt49(rosenbrock, START, jac=rosenbrock_gradient)
    assert same_run(go_on(run, True).result(), expected)


def test_a_result_on_the_way_is_the_last_iterate():
    run = go_on(popt.AskTell(START), False, 30)
    asked, result = run.ask(), run.result()
    assert result.fun == rosenbrock(result.x) < rosenbrock(START)
    assert (run.done, run.ask().tolist()) == (False, asked.tolist())


def test_mistakes_leave_the_run_as_it_was():
    run = go_on(popt.AskTell(START, jac=True), True, 5)
    for wrong in ((1.0,), (1.0, [1, 2, 3]), (None, [1, 2]), ([1, 2], [1, 2])):
        with pytest.raises((ValueError, TypeError)):
            run.tell(*wrong)
    assert same_run(
        go_on(run, True).result(), popt.minimize(rosenbrock, START, (), rosenbrock_gradient)
    )
    with pytest.raises(RuntimeError, match="ended"):
        run.ask()
    with pytest.raises(ValueError, match="jac=True"):
        popt.AskTell(START).tell(1.0, [1, 2])


def test_a_failed_evaluation_is_survived():
    run = go_on(popt.AskTell(START, jac=True), True, 5)
    run.tell(np.nan)
    assert go_on(run, True).result().x == pytest.approx([1, 1])


def test_damaged_files_are_refused(tmp_path):
    path = tmp_path / "run"
    popt.AskTell(START).save(path)
    whole = path.read_bytes()
    flipped = bytearray(whole)
    flipped[-1500] ^= 1
    for content in (b"", b"text", whole[:-100], bytes(flipped)):
        path.write_bytes(content)
        with pytest.raises(ValueError, match="cannot be read as a saved run"):
            popt.AskTell.load(path)

    state = popt.AskTell(START).__getstate__()
    later = np.array(str(state["header"]).replace('"version": 3', '"version": 9'))
    for change, cause in (({"header": later}, "version 9"), ({"iw": state["iw"] + 99}, "checksum")):
        np.savez(tmp_path / "other.npz", **state | change)
        with pytest.raises(ValueError, match=cause):
            popt.AskTell.load(tmp_path / "other.npz")


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    path, run = tmp_path / "run", popt.AskTell(START)
    path.write_text("old", "utf-8")
    monkeypatch.setattr(np, "savez", lambda file, **_: file.write(b"half") / 0)
    with pytest.raises(ZeroDivisionError):
        run.save(path)
    assert [p.read_text("utf-8") for p in tmp_path.iterdir()] == ["old"]
