"""``popt table --format`` and ``popt cell``."""

import shutil
import subprocess

import pytest
from support import command

import popt
from popt.cli import _cell


def said(*arguments):
    code, out, err = command(*arguments)
    assert code == 0, err
    return " ".join(out.split())


def test_the_old_flag_is_the_csv_format():
    assert command("table", 4, "--csv") == command("table", 4, "--format", "csv")
    with pytest.raises(SystemExit):
        command("table", 4, "--csv", "--format", "latex")


def test_markdown_has_the_grid_of_the_text():
    lines = command("table", 3, "--format", "markdown")[1].splitlines()
    rows = [[part.strip() for part in line.split("|")[1:-1]] for line in lines if "|" in line]
    assert {len(row) for row in rows} == {6}
    assert rows[0] == ["problem", "", "davidon", "dfp", "bfgs", "hoshino"]
    assert ["", "paper", r"43-55\*", "A", r"39-45\*", r"47-54\*"] in rows
    assert next(row for row in rows if row[0] == "9")[4] == "**20-29 =**"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    code, out, _ = command("table", 4, "--format", "latex", "--ensemble", "--runs", 1, "--jobs", 1)
    assert code == 0
    (tmp_path / "table.tex").write_text(out, encoding="ascii")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex"],
        cwd=tmp_path,
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout
    assert b"Overfull" not in done.stdout


def test_a_cell_beside_the_papers():
    out = said("cell", 2, 9, "m5", "--runs", 5)
    assert "paper 17 25 ours 17 25 exact" in out
    assert "Converged" in out
    assert "Every one gave 17-25, so the cell is stable." in out
    assert "paper 17 25 ours 17 25 exact" in said("cell", 3, 9, "5", "--runs", 0)
    assert "never scored" in said("cell", 3, 17, "BFGS")


def test_a_cell_has_the_spread_that_the_ensemble_gives_it():
    cell = next(c for c in popt.paper.ensemble(4, runs=3) if c.spread.low < c.spread.high < 300)
    out = said("cell", 4, cell.problem, cell.method, "--runs", 3)
    assert f"iterations ran from {cell.spread.low} to {cell.spread.high}." in out


def test_a_slow_cell_makes_fewer_runs_and_says_so(monkeypatch):
    monkeypatch.setattr(_cell, "_SECONDS", -1.0)
    assert "we made 1 more run in double" in said("cell", 2, 9, "m5")
    assert "--runs sets their number" in said("cell", 2, 9, "m5")
    assert "we made 4 more runs" in said("cell", 2, 9, "m5", "--runs", 4)


@pytest.mark.parametrize(
    "cell",
    [
        "3 3 davidon",
        "4 3 m2",
        "2 13 m3 --reading tables",
        "2 8 m5 --arithmetic ibm370",
    ],
)
def test_a_cells_trace_is_the_run_of_its_python(cell, tmp_path):
    path = tmp_path / "run.jsonl"
    out = command("cell", *cell.split(), "--runs", 0, "--trace", path)[1]
    setup, call = (line.strip() for line in out.splitlines() if line.startswith("  p"))
    names = {"popt": popt}
    exec(setup, names)
    assert eval(call[:-1] + ", trace=True)", names).trace == popt.trace.load(path)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("4 10 m1", "from 1 to 9"),
        ("2 0 m1", "from 1 to 18"),
        ("2 9 bfgs", "Table 2 has the columns m1, m2, m3, m4, m5, m6"),
        ("3 9 m1", "Table 3 has the columns m5, davidon, dfp, bfgs, hoshino"),
        ("2 9 m5 --runs -1", "--runs must be at least 0"),
    ],
)
def test_a_cell_that_does_not_exist(cell, cause):
    code, out, err = command("cell", *cell.split())
    assert (code, out) == (2, "")
    assert cause in err
