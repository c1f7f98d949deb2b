"""The figures and the picture of docs/reproduction.md. It takes about five minutes."""

import collections
import contextlib
import functools
import math
import operator
import statistics
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any
from unittest import mock

from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

import popt
from popt.paper import Cell, _cells
from popt.reference._parts import differences, forms, line_search, stopping
from popt.reference._parts.arithmetic import norm
from popt.reference._parts.line_search import Goldstein, GoldsteinOnValues

PICTURE = Path(__file__).resolve().parent.parent / "docs/cells.png"
COLOURS = {
    "exact": "#3d9bd0",
    "sensitive": "#c6e2f2",
    "unexplained": "#f0a04b",
    "stand-in": "#e4e4e4",
}
_values_guess = GoldsteinOnValues.guess


def _cubic_alone(near: Any, far: Any) -> float:
    a, b = (far.f - near.f) / (near.slope * (far.rho - near.rho)), far.slope / near.slope
    square = (b - 3 * a + 2) * (b - 3 * a + 2) - 3 * (b - 2 * a + 1)
    return float(b - 3 * a + 2 + math.sqrt(square)) if square >= 0 else 0.0


def _never_bisect(search: Any, near: Any, trial: Any) -> float:
    ends = (search.lo, search.hi) if search.hi else (near, trial)
    return line_search.minimizer(*ends, line_search.cubic_divisor(*ends))


def _two_points(search: Any, near: Any, trial: Any) -> float:
    with mock.patch.object(search, "count", 1):
        return _values_guess(search, near, trial)


# Each replaces one inferred detail: by options, or by patching the reference.
WITH_SLOPES: dict[str, Any] = {
    "No periodic restart": {"restart_period": 0},
    "A restart every 11n iterations": {"restart_period": 11},
    "A restart every 13n iterations": {"restart_period": 13},
    "The lower bound is −1, not 0": {"f_lower": -1.0, "ftol": 1.0 + 2e-16},
    "The Euclidean norm in every step test": (stopping, "step_length", lambda d, _: norm(d)),
    "The largest element in every step test": (
        stopping, "step_length", lambda d, _: max(map(abs, d))
    ),
    "The left inequality is dropped once there is a bracket": (
        Goldstein, "cornered", lambda search, _: search.hi is not None
    ),
    "The left inequality is dropped past a minimum": (
        Goldstein, "cornered", lambda _, trial: trial.slope >= 0
    ),
    "The left inequality is never waived": (Goldstein, "cornered", lambda s, t: False),
    "No parabola where the cubic has no minimum": (line_search, "cubic_divisor", _cubic_alone),
    "No bisection where F falls at the far end": (Goldstein, "guess", _never_bisect),
    "The lower clip is 0.1": (Goldstein, "lowest_share", 0.1),
    "The upper clip is 0.5": (Goldstein, "highest_share", 0.5),
    "Extrapolation is at most 10-fold": (Goldstein, "most_growth", 10.0),
}  # fmt: skip
ON_VALUES: dict[str, Any] = {
    "Step 16's ψ is corrected": {"differences": "stewart-corrected"},
    "No three-point parabola": (GoldsteinOnValues, "guess", _two_points),
    "θ is 0.001": (differences, "THETA", 1e-3),
}
EXACT_SUMS = (forms, "dot", lambda a, b: math.fsum(map(operator.mul, a, b)))
CHANGES: dict[str, Any] = {**WITH_SLOPES, **ON_VALUES, "exact sums": EXACT_SUMS}


def rerun(cells: list[Cell], name: str) -> list[Cell]:
    """Compute cells again with one detail changed."""
    change = CHANGES[name]

    def solver(*arguments: Any, **options: Any) -> popt.Result:
        if isinstance(change, dict):
            return popt.minimize(*arguments, **options | change)
        return popt.reference.minimize(*arguments, **options)

    with contextlib.nullcontext() if isinstance(change, dict) else mock.patch.object(*change):
        return [
            replace(c, ours=_cells.run(c.table, c.method, p.fun_and_jac, p.x0, solver))
            for c, p in ((c, popt.problems.get(c.problem)) for c in cells)
        ]


def deviation(cells: list[Cell]) -> str:
    """Return the median deviation in iterations."""
    return f"{_cells.median_deviation(cells):.1%}"


def stable(cell: Cell) -> bool:
    """Tell whether no disturbance moved the cell."""
    return cell.spread is not None and not cell.spread.moved


def summarize(name: str, cells: list[Cell]) -> None:
    """Print one row of the summary."""
    labels = collections.Counter(cell.label for cell in cells)
    widths = _cells.sensitive_widths(cells)
    figures = [
        len(cells), f"{labels['exact']} ({sum(c.exact and stable(c) for c in cells)})",
        labels["sensitive"], labels["unexplained"], sum(cell.in_range for cell in cells),
        f"{statistics.median(widths):.0%}, {max(widths):.0%}", deviation(cells),
    ]  # fmt: skip
    print(f"| {name} |", " | ".join(map(str, figures)), "|")


def evidence(cells: list[Cell], names: dict[str, Any], spread: Callable[..., Any]) -> None:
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


def draw(tables: dict[int, list[Cell]]) -> None:
    """Draw every cell, ours above the paper's, coloured by its label."""
    figure = Figure(figsize=(13, 8.4), layout="constrained")
    panels = figure.subplots(1, 3, width_ratios=(6, 4, 6))
    for panel, (number, cells) in zip(panels, tables.items(), strict=True):
        methods = [cell.method for cell in cells if cell.problem == 1]
        for cell in cells:
            x, y = methods.index(cell.method), cell.problem
            box = Rectangle(
                (x - 0.5, y - 0.5), 1, 1, facecolor=COLOURS[cell.label], edgecolor="white"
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
    """Print the tables, and draw the picture."""
    with ProcessPoolExecutor() as pool:
        tables = {n: popt.paper.ensemble(n, executor=pool, progress=True) for n in (2, 3, 4)}
        draw(tables)
        scored = [cell for cell in tables[2] + tables[3] if cell.scored]
        fitted = [cell for cell in scored if cell.method not in ("m6", "davidon")]
        print("| Cells | Count | Exact (stable) | Sensitive | Unexplained | In range |", end="")
        print(" Ranges: median, widest | Median deviation |\n" + "|---" * 8 + "|")
        summarize("m = 1 to 5, DFP, BFGS, Hoshino", fitted)
        summarize("m = 6, kept out of the fit", [c for c in scored if c.method == "m6"])
        summarize("Davidon", [c for c in scored if c.method == "davidon"])
        summarize("Table 4, m = 1 to 5", [c for c in tables[4] if c.method != "m6"])
        summarize("Table 4, m = 6, kept out", [c for c in tables[4] if c.method == "m6"])
        evidence(fitted, WITH_SLOPES, pool.map)
        evidence([c for c in tables[4] if c.method != "m6"], ON_VALUES, pool.map)
    copies = [cell for cell in fitted if cell.problem == 13]
    print("\nProblem 13, as ours, the paper, and with exactly rounded sums in Hx:")
    for cell, exact in zip(copies, rerun(copies, "exact sums"), strict=True):
        print(f"  {cell.method:8} {cell.ours!s:>8} {cell.paper!s:>8} {exact.ours!s:>8}")


if __name__ == "__main__":
    main()
