"""Draw the pictures of the README, the method and the tutorial on fitting, into docs/.

Each one shows what popt itself computes. `make pictures` runs this.
"""

import doctest
import os
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

import popt
from popt._page import flowchart
from popt.cli import main
from popt.reference._parts import dogleg

DOCS = Path(__file__).resolve().parent.parent / "docs"
BLUE, ORANGE, GREEN, GREY = "#1f6fb5", "#d9640d", "#2b8a57", "#6b7580"


def label(axes: Axes, text: str, at: ArrayLike, offset: tuple[int, int], color: str = "k") -> None:
    """Write beside a point. The offset is in typographic points."""
    side = "left" if offset[0] > 0 else "right" if offset[0] < 0 else "center"
    axes.annotate(text, at, offset, textcoords="offset points", ha=side, va="center", color=color)


def valley() -> Figure:
    """POPT49 on Rosenbrock's function, which is a cell of the paper's Table 2."""
    problem = popt.problems.get(3)
    result = popt.popt49(problem.fun, problem.x0, jac=problem.jac, f_lower=0, trace=True)
    path = np.array([iterate.x for iterate in result.trace])
    figure, (plane, fall) = plt.subplots(1, 2, figsize=(8.4, 2.7), width_ratios=(3, 2))
    across, up = np.linspace(-1.6, 1.5, 240), np.linspace(-0.4, 1.5, 160)
    heights = [[problem.fun([x1, x2]) for x1 in across] for x2 in up]
    plane.contour(across, up, heights, np.geomspace(0.3, 300, 7), colors="#c5ccd3", linewidths=0.8)
    plane.plot(*path.T, "o-", color=BLUE, markersize=3, linewidth=1)
    plane.plot(1, 1, "*", color=ORANGE, markersize=13)
    label(plane, "start", path[0], (-6, -6))
    label(plane, "minimum", path[-1], (-10, 7))
    plane.set(xlabel="$x_1$", ylabel="$x_2$", title="POPT49 follows Rosenbrock's valley")
    fall.semilogy([iterate.f for iterate in result.trace], "o-", color=BLUE, markersize=3, lw=1)
    title = f"{result.nit} iterations and {result.nfev} evaluations,\nas printed in 1982"
    fall.set(xlabel="iteration", ylabel="$F$", title=title)
    return figure


def line_search() -> Figure:
    """A search whose first trial is too short, whose second is too long, and whose third holds."""

    def objective(x: np.ndarray) -> tuple[float, list[float]]:
        rho = x[0]
        return -rho - 0.1 * rho**2 + 0.03 * rho**5, [-1 - 0.2 * rho + 0.15 * rho**4]

    # F is 0 and its slope is -1 at the start, so x is rho along the first direction.
    trials = popt.popt49(objective, [0.0], jac=True, maxiter=1, trace=True).trace[1].trials
    rho = np.linspace(0, 2.7, 600)
    change = objective(rho[None])[0]
    figure, axes = plt.subplots(figsize=(7, 3.6))
    accepted = (-0.99 * rho <= change) & (change <= -0.01 * rho)
    axes.fill_between(rho, -0.99 * rho, -0.01 * rho, color=GREEN, alpha=0.1, linewidth=0)
    for share in (0.01, 0.99):
        axes.plot(rho, -share * rho, "--", color=GREEN, linewidth=1)
        label(axes, rf"${share}\,\rho\,p_1$", (rho[-1], -share * rho[-1]), (4, 0), GREEN)
    axes.plot(rho, change, color=GREY)
    axes.plot(rho, np.where(accepted, change, np.nan), color=BLUE, linewidth=3)
    words = ["too short: it becomes lo", "too long: it becomes hi", "accepted"]
    for number, (trial, word) in enumerate(zip(trials, words, strict=True), 1):
        axes.plot(trial.rho, trial.f, "o", color=ORANGE)
        offset = (9, -5) if word == "accepted" else (-9, -5)
        label(axes, f"trial {number}, {word}", (trial.rho, trial.f), offset)
    axes.set(xlabel=r"step length $\rho$", ylabel="$F - F_1$", xlim=(-0.2, 3.1))
    return figure


def double_dogleg() -> Figure:
    """The dog-leg's path over the contours of the model, with a radius for each of its cases."""
    hessian, newton = np.diag([1.0, 9.0]), np.array([4.0, 0.9])
    g = -hessian @ newton
    step = dogleg.cauchy_step(g.tolist(), (hessian @ g).tolist())
    cauchy = -step.factor * g
    bend = (0.2 + 0.8 * (cauchy @ g) / (newton @ g)) * newton
    figure, axes = plt.subplots(figsize=(7, 3.4))
    x1, x2 = np.meshgrid(np.linspace(-0.4, 5, 200), np.linspace(-0.45, 2.1, 120))
    model = (x1 - newton[0]) ** 2 + 9 * (x2 - newton[1]) ** 2
    axes.contour(x1, x2, model, np.linspace(0.6, 5.4, 7) ** 2, colors="#d5dae0", linewidths=0.8)
    axes.plot(*np.array([[0, 0], cauchy, bend, newton]).T, "o-", color=BLUE, markersize=5)
    axes.plot(*np.array([[0, 0], bend]).T, ":", color=BLUE, linewidth=1)
    length = float(np.linalg.norm(newton))
    for radius in (0.7, 1.75, 3.3, 4.6):
        leg = dogleg.Leg(1, 1.0, 0.0)
        if radius < length:
            leg = dogleg.double_dogleg(radius, length, newton @ g, step)
        d = leg.of_s * newton - leg.of_g * g
        axes.add_patch(plt.Circle((0, 0), radius, fill=False, color=ORANGE, linestyle="--", lw=0.8))
        axes.plot(*d, "s", color=ORANGE, markersize=6)
        offset = {1: (0, -13), 2: (7, -11), 3: (-7, 8), 4: (5, 11)}[leg.case]
        label(axes, f"case {leg.case}", d, offset, ORANGE)
    label(axes, "current point", (0, 0), (6, -10))
    label(axes, "$c$, the Cauchy step", cauchy, (0, 13), BLUE)
    label(axes, r"$\eta s$", bend, (0, -12), BLUE)
    label(axes, "$s$, the Newton step", newton, (0, 13), BLUE)
    axes.set(xlim=(-0.4, 5), ylim=(-0.45, 2.1), aspect="equal", xticks=[], yticks=[])
    return figure


def draw() -> None:
    """Write every picture."""
    plt.switch_backend("agg")
    plt.rcParams.update({"figure.constrained_layout.use": True, "savefig.dpi": 130})
    plt.rcParams["axes.titlesize"] = "medium"
    os.chdir(DOCS)
    valley().savefig("valley.png")
    line_search().savefig("line-search.png")
    double_dogleg().savefig("dogleg.png")
    white = '<rect x="-100" y="-100" width="2000" height="2000" fill="white"/>'
    chart = flowchart.svg().replace("</style>", f"</style>\n{white}")
    Path("flowchart.svg").write_text(chart, encoding="utf-8")

    problem = popt.problems.get(3)
    popt.popt49(problem.fun, problem.x0, jac=problem.jac, f_lower=0, trace="rosenbrock.jsonl")
    main(["show", "rosenbrock.jsonl", "--plot"])
    os.remove("rosenbrock.jsonl")

    # The tutorial's own code saves its plot.
    os.chdir("tutorials")
    doctest.testfile("fit.md", False, optionflags=doctest.ELLIPSIS, encoding="utf-8")


if __name__ == "__main__":
    draw()
