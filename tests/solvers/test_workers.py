"""Many evaluations at once give the bits of a serial run."""

import numpy as np
import pytest

import popt


def chain(x):
    return float(np.sum(10 * (x[1:] - x[:-1] ** 2) ** 2) + np.sum((1 - x) ** 2))


class Batches(list):
    """A map that keeps the size of each batch."""

    def __call__(self, function, items):
        self.append(len(items))
        return map(function, items)


@pytest.mark.parametrize("bounds", [None, [(0, 0.5), (0.3, 0.3), *[(None, None)] * 6]])
def test_covariance(bounds):
    fit, batches = popt.minimize(chain, np.zeros(8), bounds=bounds), Batches()
    serial = popt.covariance(chain, fit)
    for workers in (batches, 2):
        errors = popt.covariance(chain, fit, workers=workers)
        assert (errors.matrix.tobytes(), errors.message) == (
            serial.matrix.tobytes(),
            serial.message,
        )
    assert sum(batches) > 5 * len(batches)
