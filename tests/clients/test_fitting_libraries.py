"""Libraries that fit a model with a minimizer of the user's choice."""

import warnings

import lifelines
import numpy as np
import pytest
import statsmodels.api as sm
from sklearn.gaussian_process import GaussianProcessRegressor, kernels

import popt

RANDOM = np.random.default_rng(0)
Z = RANDOM.normal(size=(200, 2))
TIMES = 10 * RANDOM.weibull(1.5, 200)
COUNTS = RANDOM.poisson(np.exp(0.3 + Z @ [0.5, -0.2]))


def test_statsmodels_is_quiet():
    model = sm.Poisson(COUNTS, sm.add_constant(Z))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        fit = model.fit(method="minimize", min_method=popt.minimize, disp=0)
    assert fit.params == pytest.approx(model.fit(disp=0).params, abs=1e-6)


def test_lifelines():
    class Weibull(lifelines.WeibullFitter):
        _scipy_fit_method = staticmethod(popt.minimize)

    expected = lifelines.WeibullFitter().fit(TIMES).params_.to_numpy()
    assert Weibull().fit(TIMES).params_.to_numpy() == pytest.approx(expected, rel=1e-4)


def test_scikit_learns_gaussian_process():
    def optimizer(objective, start, bounds):
        result = popt.minimize(objective, start, jac=True, bounds=bounds)
        assert result.success
        return result.x, result.fun

    kernel = 1.0 * kernels.RBF([1.0, 1.0]) + kernels.WhiteKernel()
    ours, theirs = (
        GaussianProcessRegressor(kernel, optimizer=way).fit(Z[:60], np.log1p(COUNTS[:60]))
        for way in (optimizer, "fmin_l_bfgs_b")
    )
    assert ours.log_marginal_likelihood_value_ >= theirs.log_marginal_likelihood_value_ - 1e-6
