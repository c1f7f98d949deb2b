"""The paper's conclusion, by counting: POPT49's storage and multiplications beside Davidon's."""

import functools
import itertools
import math
import operator
import statistics
from typing import Any, ClassVar

import numpy as np

import popt
from popt._base.options import resolve
from popt._fortran import layout
from popt._loop.solve import solve
from popt.reference._numbers.number import Number
from popt.reference._other_arithmetic import ConvertingEngine

METHODS = ("popt49", "davidon1975")


def _product(a: float, b: float) -> float:
    Counted.products += abs(a) != 1.0 and abs(b) != 1.0
    return a * b


def _quotient(a: float, b: float) -> float:
    Counted.products += 1
    return a / b


class Counted(Number):
    """A double that counts multiplications and divisions. A factor of 1 or -1 is free."""

    __slots__ = ()
    products: ClassVar[int] = 0

    read = staticmethod(float)
    add, subtract = staticmethod(operator.add), staticmethod(operator.sub)
    multiply, divide = staticmethod(_product), staticmethod(_quotient)

    def sqrt(self) -> "Counted":
        """Return the square root."""
        return Counted(math.sqrt(self.raw))


def counted_run(method: str, fun: Any, x0: Any) -> list[tuple[int, int]]:
    """Return the evaluations and the products of each iteration. Those in ``fun`` are left out."""
    Counted.products, totals = 0, [(1, 0)]

    def note(intermediate_result: Any) -> None:
        totals.append((intermediate_result.nfev, Counted.products))

    engine: Any = functools.partial(ConvertingEngine, Counted, None)
    solve(engine, fun, x0, (), True, method, "1982", {"f_lower": 0.0, "callback": note})
    return [(b[0] - a[0], b[1] - a[1]) for a, b in itertools.pairwise(totals)]


def per_iteration(method: str, n: int) -> float:
    """Return the products of a usual iteration: one with a single trial, and an update."""
    weights = np.linspace(0.3, 1.0, n)

    def quartic(x: Any) -> tuple[float, Any]:
        return weights @ (x**2 + x**4), weights * (2 * x + 4 * x**3)

    run = counted_run(method, quartic, np.linspace(0.1, 0.4, n))
    return statistics.median_low(products for trials, products in run[2:] if trials == 1)


def words(method: str, n: int) -> int:
    """Return the numbers that the Fortran keeps in its matrix and vectors, x and g included."""
    return layout.work_size(resolve(method, "1982", n, True, {}), n) - layout.REALS + 2 * n


def main() -> None:
    """Print the costs by size, and those of the runs in Table 3."""
    print("\n| n | Words, POPT49 | Davidon | Saved | Multiplications, POPT49 | Davidon | Saved |")
    print("|---" * 7 + "|")
    for n in (2, 10, 30, 100):
        costs = [[cost(method, n) for method in METHODS] for cost in (words, per_iteration)]
        print(f"| {n} |", *(f"{new} | {old} | {1 - new / old:.0%} |" for new, old in costs))
    savings = []
    for problem in map(popt.problems.get, popt.problems.NUMBERS):
        if problem.confidence != "stand-in":
            runs = [counted_run(method, problem.fun_and_jac, problem.x0) for method in METHODS]
            new, old = (sum(products for _, products in run) for run in runs)
            savings.append(1 - new / old)
    print(
        f"\nWhole runs save {statistics.median(savings):.0%} of the multiplications at the median, "
        f"from {min(savings):.0%} to {max(savings):.0%}."
    )


if __name__ == "__main__":
    main()
