"""The paper's tables in pandas."""

import pytest

import popt

pandas = pytest.importorskip("pandas")


def test_a_table_is_a_tidy_frame():
    cells = popt.paper.table(4)
    frame = pandas.DataFrame(cells).set_index(["problem", "method"])
    assert len(frame) == 54
    assert set(frame.select_dtypes(exclude=["number", "bool"])) == {
        "outcome", "paper_outcome", "finding",
    }  # fmt: skip
    assert frame.exact.sum() == sum(cell.exact for cell in cells)
    assert frame.loc[(9, "m5"), ["paper_iterations", "paper_evaluations"]].tolist() == [18, 137]
    assert frame.loc[(7, "m1"), ["paper_iterations", "paper_evaluations"]].isna().all()
    assert frame.loc[(5, "m6"), ["paper_iterations", "paper_evaluations"]].isna().tolist() == [
        False,
        True,
    ]


def test_an_ensemble_adds_its_ranges():
    cells = popt.paper.ensemble(4, runs=1)
    assert pandas.DataFrame(cells).high.tolist() == [cell.spread.high for cell in cells]
