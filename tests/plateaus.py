"""Functions with plateaus, which several tests share."""

import numpy as np


def expit(t):
    return 1 / (1 + np.exp(-t))


def log_variance(x):
    """F is least at 0, and level far below. It is so straight above that a step leaps the dip."""
    ratio = 2 / (1 + np.exp(x[0]))
    return 500 + 50 * (ratio - np.log(ratio) - 1), [50 * (1 - ratio) * expit(x[0])]


def slanted_plateau(x):
    """F is least where x[0] + x[1] and x[0] - x[1] are 0, and level once the first is large."""
    across, along = x[0] + x[1], x[0] - x[1]
    value, (slope,) = log_variance([across])
    return value + along * along, [slope + 2 * along, slope - 2 * along]
