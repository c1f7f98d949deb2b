"""What `multistart` must do on any executor."""

import numpy as np
from support import rosenbrock, same_run

import popt

STARTS = [[-1.2, 1], [99, 0], [0.5, 0.5], [np.nan, 0], [2, -1], [-1.2, 1]]


class Awkward(Exception):
    """Pickles, but cannot be unpickled."""

    def __init__(self, a, b):
        super().__init__(f"{a} {b}")


def fussy(x):
    if x[0] > 50:
        raise Awkward("too", "far")
    return rosenbrock(x)


def check_multistart(executor):
    runs = popt.multistart(fussy, STARTS, executor=executor)
    assert {i: str(error)[-7:] for i, error in runs.errors.items()} == {1: "too far", 3: " is nan"}
    for start, result in zip(STARTS, runs.results, strict=True):
        assert result is None or same_run(result, popt.minimize(fussy, start))
    assert runs.best.fun == min(result.fun for result in runs.results if result)
    alone = popt.paper.ensemble(4, runs=1)
    assert popt.paper.ensemble(4, runs=1, executor=executor) == alone
