"""The figures and the picture of docs/reproduction.md. It takes about ten minutes."""

import collections
import contextlib
import functools
import itertools
import math
import statistics
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any
from unittest import mock

import multiplications
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

import popt
from popt.paper import Cell, _cells, _ensemble, _runs
from popt.reference._parts import inferred, line_search, stopping
from popt.reference._parts.arithmetic import norm
from popt.reference._parts.line_search import Goldstein

PICTURE = Path(__file__).resolve().parent.parent / "docs/cells.png"
COLOURS = {
    "exact": "#3d9bd0",
    "hit": "#b5dbf0",
    "chaotic": "#f7f1dc",
    "missed": "#f0a04b",
    "stand-in": "#dcdcdc",
}
_constants = inferred.constants


def _never_bisect(search: Any, near: Any, trial: Any) -> float:
    ends = (search.lo, search.hi) if search.hi else (near, trial)
    return line_search.minimizer(*ends, line_search.slopes_divisor(*ends))


def _with(**changes: Any) -> tuple[Any, ...]:
    return inferred, "constants", lambda options: _constants(options)._replace(**changes)


# Each replaces one inferred detail: by options, or by patching the reference.
WITH_SLOPES: dict[str, Any] = {
    "The constants of popt 0.1": {"reading": "0.1"},
    "The step test is relative": {"reading": "tables"},
    "No periodic restart": {"restart_period": 0},
    "A restart every 11n iterations": {"restart_period": 11},
    "A restart every 13n iterations": {"restart_period": 13},
    "The lower bound is −1, not 0": {"f_lower": -1.0, "ftol": 1.0 + 2e-16},
    "The Euclidean norm in every step test": (stopping, "step_length", lambda d, _: norm(d)),
    "The left inequality is dropped in a bracket": (
        Goldstein, "cornered", lambda search, _: search.hi is not None
    ),
    "No bisection where F falls at the far end": (Goldstein, "guess", _never_bisect),
    "The lower clip is 0.01 for all": _with(lowest_share=0.01),
    "The lower clip is 0.0001 for all": _with(lowest_share=1e-4),
    "An upper clip of 0.9": _with(highest_share=0.9),
    "Extrapolation is at most 10⁴-fold": _with(most_growth=1e4),
    "Extrapolation is fourfold without a guess": _with(usual_growth=4.0),
    "Extrapolation also uses the values' parabola": _with(extrapolates_values=True),
    "A closed bracket takes one more trial": _with(closes_at_once=False),
}  # fmt: skip
ON_VALUES: dict[str, Any] = {
    "The constants of popt 0.1": {"reading": "0.1"},
    "Step 16's ψ is corrected": {"differences": "stewart-corrected"},
    "θ is 0.1": _with(theta=0.1),
    "θ is 0.001": _with(theta=1e-3),
    "F is good to 10⁻¹³": _with(f_error=1e-13 * 2.0**52),
    "F is good to 10⁻¹⁵": _with(f_error=1e-15 * 2.0**52),
    "x is good to 10⁻¹⁴": _with(x_error=1e-14),
    "x is good to 10⁻¹⁶": _with(x_error=1e-16),
}
# What Davidon's column checks, since it had no part in inferring them.
CHECKED = [name for name in WITH_SLOPES if "restart" in name or "lower bound" in name]
CHANGES: dict[str, Any] = {**WITH_SLOPES, **ON_VALUES}


def rerun(cells: list[Cell], name: str) -> list[Cell]:
    """Compute cells again with one detail changed."""
    change = CHANGES[name]

    def solver(*arguments: Any, **options: Any) -> popt.Result:
        if isinstance(change, dict):
            return popt.minimize(*arguments, **options | change)
        return popt.reference.minimize(*arguments, **options)

    with contextlib.nullcontext() if isinstance(change, dict) else mock.patch.object(*change):
        return [
            replace(c, ours=_runs.run(c.table, c.method, popt.problems.get(c.problem), solver))
            for c in cells
        ]


def deviation(cells: list[Cell]) -> str:
    """Return the median deviation in iterations."""
    return f"{_cells.median_deviation(cells):.1%}"


def stable(cell: Cell) -> bool:
    """Tell whether no disturbance moved the cell."""
    return cell.spread is not None and not cell.spread.moved


def groups(tables: dict[int, list[Cell]]) -> dict[str, list[Cell]]:
    """Return the scored cells in the groups that the manual counts."""
    scored = [cell for cell in tables[2] + tables[3] if cell.scored]
    return {
        "m = 1 to 5, DFP, BFGS, Hoshino": [c for c in scored if c.method not in ("m6", "davidon")],
        "m = 6": [c for c in scored if c.method == "m6"],
        "Davidon": [c for c in scored if c.method == "davidon"],
        "Table 4": tables[4],
    }


def summarize(ours: dict[str, list[Cell]]) -> None:
    """Print the findings."""
    print("| Cells | Count | Exact (stable) | Hit | Chaotic | Missed | Median deviation |")
    print("|---" * 7 + "|")
    for name, cells in ours.items():
        found = collections.Counter(cell.finding for cell in cells)
        exact = f"{found['exact']} ({sum(c.exact and stable(c) for c in cells)})"
        others = [found[finding] for finding in ("hit", "chaotic", "missed")]
        print("|", " | ".join(map(str, [name, len(cells), exact, *others, deviation(cells)])), "|")
    widths = _cells.chaotic_widths([cell for cells in ours.values() for cell in cells])
    print(f"\nChaotic ranges span {statistics.median(widths):.0%} of the paper's iterations.")


def arithmetics(ours: dict[str, list[Cell]], pool: Executor) -> None:
    """Print the exact cells in each arithmetic, beside those of a disturbed run in double."""
    print("\n| Arithmetic | " + " | ".join(ours) + " |\n" + "|---" * 5 + "|")
    chances = []
    for cells in ours.values():
        shares = [cell.spread.share for cell in cells if cell.spread]
        chances.append(f"{sum(shares):.1f} ± {math.sqrt(sum(p * (1 - p) for p in shares)):.1f}")
    print(f"| chance | {' | '.join(chances)} |")
    for arithmetic, reading in (
        ("double", "text"), ("double", "tables"), ("ibm370", "text"), ("ibm370", "tables"),
        ("single", "text"), ("decimal50", "text"),
    ):  # fmt: skip
        given: dict[str, Any] = {"arithmetic": arithmetic, "reading": reading, "executor": pool}
        tables = {number: popt.paper.table(number, **given) for number in (2, 3, 4)}
        counts = [str(sum(cell.exact for cell in cells)) for cells in groups(tables).values()]
        print(f"| {arithmetic}, {reading} | {' | '.join(counts)} |", flush=True)


def evidence(cells: list[Cell], names: Collection[str], spread: Callable[..., Any]) -> None:
    """Print what each change would cost."""
    print(
        "\n| Instead | Exact | Stable cells lost | On problems | Median deviation |\n"
        + "|---" * 5
        + "|"
    )
    print(f"| (as it is) | {sum(c.exact for c in cells)} | | | {deviation(cells)} |")
    for name, changed in zip(names, spread(functools.partial(rerun, cells), names), strict=True):
        lost = [
            a.problem
            for a, b in zip(cells, changed, strict=True)
            if a.exact and stable(a) and not b.exact
        ]
        where = ", ".join(map(str, sorted(set(lost))))
        exact = sum(cell.exact for cell in changed)
        print(f"| {name} | {exact} | {len(lost)} | {where} | {deviation(changed)} |")


def from_each_start(cell: Cell) -> tuple[list[int], list[int]]:
    """Return the iterations of 200 disturbed runs under each reading."""
    text, tables = (
        [c.length for c in itertools.islice(_ensemble.disturbed_runs(cell, 1982, reading), 200)]
        for reading in ("text", "tables")
    )
    return text, tables


def problem_13(cells: list[Cell], pool: Executor) -> None:
    """Print the iterations from each start: disturbed in double, and in System/370."""

    def row(label: str, entries: Iterable[object]) -> None:
        print("|", " | ".join(map(str, [label, *entries])), "|")

    def shown(iterations: int) -> object:
        return "A" if iterations > _cells.ITERATION_LIMIT else iterations

    print()
    row("Iterations", (cell.method for cell in cells))
    print("|---" * (len(cells) + 1) + "|")
    row("The paper", (cell.paper.length for cell in cells))
    ensembles = zip(*pool.map(from_each_start, cells), strict=True)
    for start, reading, runs in zip(("Ours", "−1.2"), ("text", "tables"), ensembles, strict=True):
        row(f"{start}, median", (shown(statistics.median_low(lengths)) for lengths in runs))
        row(f"{start}, range", (f"{min(lengths)}–{shown(max(lengths))}" for lengths in runs))
        problem, solver = _runs.problem_for(13, reading), _runs.solver_for("ibm370", reading)
        counts = (_runs.run(cell.table, cell.method, problem, solver) for cell in cells)
        row(f"{start}, System/370", (shown(each.length) for each in counts))


def draw(tables: dict[int, list[Cell]]) -> None:
    """Draw every cell, ours above the paper's, coloured by its label."""
    figure = Figure(figsize=(13, 8.4), layout="constrained")
    panels = figure.subplots(1, 3, width_ratios=(6, 4, 6))
    for panel, (number, cells) in zip(panels, tables.items(), strict=True):
        methods = [cell.method for cell in cells if cell.problem == 1]
        for cell in cells:
            x, y = methods.index(cell.method), cell.problem
            box = Rectangle(
                (x - 0.5, y - 0.5), 1, 1, facecolor=COLOURS[cell.finding], edgecolor="white"
            )
            panel.add_patch(box)
            text = str(cell.ours) if cell.exact else f"{cell.ours}\n{cell.paper}"
            weight = "bold" if stable(cell) else "normal"
            panel.text(x, y, text, ha="center", va="center", fontsize=8, weight=weight)
        panel.set(xlim=(-0.5, len(methods) - 0.5), ylim=(18.5, 0.5), title=f"Table {number}")
        panel.set_xticks(range(len(methods)), methods)
        panel.set_yticks(sorted({cell.problem for cell in cells}))
        panel.tick_params(labeltop=True, labelbottom=False, length=0)
        panel.spines[:].set_visible(False)
    panels[0].set_ylabel("problem")
    panels[2].legend(
        handles=[Patch(facecolor=colour, label=label) for label, colour in COLOURS.items()],
        title="Iterations-evaluations: ours above the paper's.\nBold: no disturbance moved ours.",
        loc="center", bbox_to_anchor=(0.5, 0.3), frameon=False,
    )  # fmt: skip
    figure.savefig(PICTURE, dpi=100)


def main() -> None:
    """Print every table, and draw the picture."""
    with ProcessPoolExecutor() as pool:
        tables = {n: popt.paper.ensemble(n, executor=pool, progress=True) for n in (2, 3, 4)}
        draw(tables)
        ours = groups(tables)
        summarize(ours)
        print("\nDavidon:", *(f"{c.problem} {c.finding}," for c in ours["Davidon"]))
        evidence(ours["m = 1 to 5, DFP, BFGS, Hoshino"], WITH_SLOPES, pool.map)
        evidence(ours["Table 4"], ON_VALUES, pool.map)
        evidence(ours["Davidon"], CHECKED, pool.map)
        problem_13([cell for cell in tables[2] + tables[3] if cell.problem == 13], pool)
        arithmetics(ours, pool)
    multiplications.main()


if __name__ == "__main__":
    main()
