"""The reproduction."""

import csv
import dataclasses
import pickle
import statistics
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import command

import popt

# Cells that rounding does not move.
CHECKPOINTS = {
    1: "m1 45-51, m5 45-51, bfgs 69-75, hoshino 56-62",
    4: "dfp 103-125, bfgs 48-63, hoshino 55-73",
    5: "m1 39-43, m2 37-41, m5 37-41, bfgs 50-56, hoshino 50-56",
    6: "m1 42-45, m3 44-47, m5 41-45, bfgs 50-53",
    8: "m1 6-13, m2 6-13, m3 6-13, m4 6-13, m5 6-13, dfp 6-13, bfgs 6-13, hoshino 6-13",
    9: "m1 20-28, m2 17-25, m3 17-26, m4 18-30, m5 17-25, dfp 79-93, bfgs 20-29, hoshino 25-33",
    11: "bfgs 188-224, hoshino 227-263",
    12: "m2 107-237, m3 100-194, dfp 101-174, bfgs 103-242, hoshino 98-196",
    16: "m1 42-93, m2 47-112, m3 42-96, m5 43-93",
    18: "dfp 2-7, bfgs 2-7, hoshino 2-7",
}


@pytest.fixture(scope="module")
def cells():
    return [cell for number in (2, 3, 4) for cell in popt.paper.table(number)]


def test_the_checkpoints(cells):
    ours = {(c.problem, c.method): c for c in cells if c.table != 4}
    for problem, row in CHECKPOINTS.items():
        for method, counts in map(str.split, row.split(", ")):
            cell = ours[problem, method]
            assert (str(cell.ours), cell.exact) == (counts, True), cell


def test_davidons_column_comes_back(cells):
    exact = {cell.problem for cell in cells if cell.method == "davidon" and cell.exact}
    assert {1, 3, 5, 6, 7, 9, 11, 18} <= exact


def test_the_checkpoints_of_table_4(cells):
    exact = {(c.problem, c.method) for c in cells if c.table == 4 and c.exact}
    assert {(5, "m2"), (5, "m5"), (9, "m1"), (9, "m2"), (9, "m5")} <= exact


def test_the_reading_of_the_tables():
    cells = [cell for number in (2, 3) for cell in popt.paper.table(number, reading="tables")]
    exact = {(c.problem, c.method) for c in cells if c.exact}
    assert {(6, "m6"), (11, "m6"), (16, "m4"), (16, "m6"), (16, "hoshino")} <= exact


def test_the_tables_suggest_another_start_for_problem_13():
    def misfit(reading):
        row = [c for c in popt.paper.table(3, reading=reading) if c.problem == 13]
        return statistics.median(abs(c.ours.length / c.paper.length - 1) for c in row)

    assert misfit("tables") < misfit("text")
    assert popt.problems.get(13).x0.tolist() == [-1.2] * 10 + [1.0] * 10


def test_a_table_is_a_list_that_a_notebook_shows():
    table = popt.paper.table(4)
    assert pickle.loads(pickle.dumps(table)) == list(table)
    assert table._repr_html_().count("<tr>") == 1 + 2 * 9
    assert table._repr_html_().count("<b>") == sum(cell.exact for cell in table)
    table.reverse()
    assert table._repr_html_() is None


def test_a_cell_has_flat_fields_and_can_be_replaced(cells):
    cell = dataclasses.replace(cells[0], ours=popt.paper.Counts(7, "9", "minimum"))
    assert (cell.paper, cell.spread) == (cells[0].paper, None)
    row = dataclasses.asdict(cell)
    assert (row["iterations"], row["evaluations"], row["paper_evaluations"]) == (7, 9, 51)


def test_the_findings():
    def finding(evaluations, *spread):
        paper, ours = (popt.paper.Counts(*c, "minimum") for c in ((30, evaluations), (33, "50")))
        cell = popt.paper.Cell(2, 3, "m1", paper, ours, popt.paper.Spread(*spread))
        return cell.finding, cell.label

    assert finding("45", 28, 35, True, (40, 60), 0.01) == ("hit", "sensitive")
    assert finding("45", 28, 35, True, (40, 60), 0.0) == ("chaotic", "sensitive")
    assert finding("4?", 28, 35, True, (48, 60), 0.0) == ("chaotic", "sensitive")
    assert finding("45", 28, 35, True, (48, 60), 0.0) == ("missed", "unexplained")
    assert finding("45", 33, 33, False, (50, 50), 0.0) == ("missed", "unexplained")


def test_how_much_comes_back(cells):
    assert len(cells) == 234
    fitted = [c for c in cells if c.table != 4 and c.scored and c.method not in ("m6", "davidon")]
    assert len(fitted) == 136
    assert sum(cell.exact for cell in fitted) >= 55
    deviations = [abs(c.ours.length / c.paper.length - 1) for c in cells if c.table == 4]
    assert statistics.median(deviations) <= 0.15
    assert {c.label for c in cells if c.problem == 17} == {"stand-in"}


def test_lost_digits_match_only_their_own_place():
    def exact(paper, ours, outcome="minimum"):
        printed = popt.paper.Counts(35, paper, "minimum")
        return popt.paper.Cell(2, 5, "m6", printed, popt.paper.Counts(35, ours, outcome)).exact

    assert exact("3?", "39")
    assert not exact("3?", "41")
    assert not exact("3?", "300")
    assert not exact("39", "39", "other_minimum")


@pytest.mark.parametrize("f_lower", [0, None])
@pytest.mark.parametrize("number", popt.problems.NUMBERS)
def test_popt50_solves_every_problem(number, f_lower):
    p = popt.problems.get(number)
    result = popt.popt50(p.fun_and_jac, p.x0, jac=True, f_lower=f_lower)
    assert result.nit < 300
    # At the two cusps F is a root of the distance, and the gradient never vanishes.
    assert result.success or number in (2, 12)
    least = {2: 1e-3, 12: 1e-4, 7: 5.65566e-3}.get(number, 1e-9)
    assert result.fun < least


def test_an_ensemble_depends_on_its_seed_alone():
    alone = popt.paper.ensemble(4, runs=2)
    with ThreadPoolExecutor(3) as pool:
        assert popt.paper.ensemble(4, runs=2, executor=pool) == alone
    assert popt.paper.ensemble(4, runs=2, seed=1) != alone
    assert {cell.label for cell in alone} == {"exact", "sensitive", "unexplained"}
    for cell in alone:
        assert cell.spread.low <= cell.ours.length <= cell.spread.high
        assert cell.in_range or cell.label == "unexplained"


def test_the_table_command():
    code, out, _ = command("table", 2)
    assert code == 0
    assert "17-25 =" in out
    assert "stand-in" in out
    assert "own algorithm" in command("table", 3)[1]
    rows = list(csv.reader(command("table", 4, "--csv")[1].splitlines()))
    assert rows[0][:5] == ["problem", "method", "iterations", "evaluations", "outcome"]
    assert len(rows) == 55


def test_the_ensemble_command_shows_progress_and_ranges():
    code, out, err = command("table", 4, "--ensemble", "--runs", 2, "--jobs", 2)
    assert code == 0
    assert "54/54" in err
    assert all(word in out for word in ("range", "hits", "+ hit", "chaotic", "unexplained"))
    assert command("table", 4, "--ensemble", "--runs", 0)[0] == 2
