"""Fits by scikit-learn and statsmodels, on the data that they bundle and on seeded data.

Each kind yields a name and a function that makes the fit. The libraries are slow to import,
so each kind imports what it needs.
"""

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from counting import Array
from scipy.special import expit

Random = np.random.Generator
Fits = Iterator[tuple[str, Callable[[], Any]]]


def standard(a: Array) -> Array:
    """Return columns with mean 0 and, unless they are constant, deviation 1."""
    return (a - a.mean(axis=0)) / np.where(a.std(axis=0) > 0, a.std(axis=0), 1.0)


def classes(random: Random, count: int) -> Iterator[tuple[str, Array, Array]]:
    """Yield sets of data with two classes, or with more."""
    from sklearn import datasets

    for name in ("iris", "wine", "digits", *(["breast_cancer"] if count == 2 else [])):
        a, y = getattr(datasets, f"load_{name}")(return_X_y=True)
        rows = random.permutation(np.flatnonzero(y >= y.max() + 1 - count))[:150]
        a, y = a[rows], np.unique(y[rows], return_inverse=True)[1]
        yield f"{name}-raw", a, y
        yield f"{name}-standard", standard(a), y
    for rows, n in ((30, 5), (100, 10), (200, 20)):
        seed = int(random.integers(1000))
        a, y = datasets.make_classification(
            rows, n, n_informative=3, n_classes=count, random_state=seed
        )
        yield f"seeded-{n}", a, y


def predictors(random: Random, rows: int = 150) -> Iterator[tuple[str, Array, Array]]:
    """Yield columns, as people have them or standardized, and a linear predictor."""
    for n, raw in itertools.product((2, 5, 10), (False, True)):
        z = random.normal(size=(rows, n)) + 0.7 * random.normal(size=(rows, 1))
        eta = standard(z @ random.normal(size=n)) * 0.7 + 0.5
        a = (z + random.uniform(0, 3, n)) * 10 ** random.uniform(-1, 1.3, n) if raw else z
        yield f"{n}-{'raw' if raw else 'standard'}", a, eta


def responses(random: Random) -> Iterator[tuple[str, Array, Array]]:
    """Yield sets of data for regression, with outliers in the seeded ones."""
    from sklearn.datasets import load_diabetes

    yield "diabetes", *load_diabetes(return_X_y=True)
    for name, a, eta in predictors(random, 60):
        yield name, a, 10 ** random.uniform(0, 2) * (eta + 0.3 * random.standard_t(2, eta.size))


def with_constant(a: Array) -> Array:
    """Return the columns after a constant one."""
    return np.column_stack([np.ones(len(a)), a])


def logistic(random: Random, count: int = 2) -> Fits:
    """Logistic regression, under strong and weak penalties, and in single precision."""
    from sklearn.linear_model import LogisticRegression

    settings = {
        "default": {},
        "strong": {"C": 0.01, "class_weight": "balanced"},
        "weak": {"C": 1e3, "tol": 1e-6},
        "tight": {"fit_intercept": False, "tol": 1e-10},
    }
    for name, a, y in classes(random, count):
        for label, options in settings.items():
            yield f"{name}-{label}", partial(LogisticRegression(**options).fit, a, y)
        if name.startswith("seeded"):
            yield f"{name}-float32", partial(LogisticRegression().fit, a.astype(np.float32), y)


def glm(random: Random) -> Fits:
    """Poisson, gamma and Tweedie regression."""
    from sklearn.linear_model import TweedieRegressor

    for (name, a, eta), power in itertools.product(predictors(random), (0, 1, 1.5, 2, 3)):
        y = random.poisson(np.exp(eta)) if power < 2 else random.gamma(3, np.exp(eta) / 3)
        alpha, tol = random.choice([0.0, 1e-2, 1.0]), random.choice([1e-4, 1e-12])
        yield (
            f"{name}-{power}",
            partial(TweedieRegressor(power=power, alpha=alpha, tol=tol).fit, a, y),
        )


def bounded_linear(random: Random) -> Fits:
    """Huber's regression, whose scale is bounded, and ridge regression with positive slopes."""
    from sklearn.linear_model import HuberRegressor, Ridge

    for name, a, y in responses(random):
        for epsilon in (1.35, 2.5):
            yield f"huber-{name}-{epsilon}", partial(HuberRegressor(epsilon=epsilon).fit, a, y)
        for alpha in (1e-3, 1.0):
            yield f"ridge-{name}-{alpha}", partial(Ridge(alpha, positive=True).fit, a, y)


def gaussian_process(random: Random) -> Fits:
    """The hyperparameters of Gaussian processes, for regression and for classification."""
    from sklearn import gaussian_process as gp
    from sklearn.gaussian_process import kernels as k

    kernels = {
        "rbf": k.RBF(),
        "scaled": k.ConstantKernel(1.0, (1e-2, 1e2)) * k.RBF(1.0, (1e-3, 1e3)),
        "noisy": 1.0 * k.RBF() + k.WhiteKernel(),
        "matern": 1.0 * k.Matern([1.0, 1.0]) + k.WhiteKernel(0.1),
        "rational": 1.0 * k.RationalQuadratic() + k.ConstantKernel(1e-5),
    }
    for (name, kernel), rows in itertools.product(kernels.items(), (6, 15, 30)):
        a = random.uniform(0, 8, (rows, 2))
        y = a[:, 0] * np.sin(a[:, 0]) + 0.3 * a[:, 1] + 0.2 * random.normal(size=rows)
        model = gp.GaussianProcessRegressor(
            kernel, n_restarts_optimizer=int(rows == 15), random_state=0
        )
        yield f"{name}-{rows}", partial(model.fit, a, y)
        if rows == 15:
            classifier = gp.GaussianProcessClassifier(kernel)
            yield f"{name}-classes", partial(classifier.fit, a, y > np.median(y))


def network(random: Random) -> Fits:
    """Perceptrons with one hidden layer, from random weights."""
    from sklearn.neural_network import MLPClassifier, MLPRegressor

    data = [
        (f"{c}-{name}", MLPClassifier, a, y) for c in (2, 3) for name, a, y in classes(random, c)
    ]
    data += [(name, MLPRegressor, standard(a), standard(y)) for name, a, y in responses(random)]
    activations = itertools.cycle(("tanh", "relu", "logistic", "tanh", "identity"))
    for seed, (name, make, a, y) in enumerate(data):
        activation, width = next(activations), int(random.integers(3, 11))
        model = make(
            hidden_layer_sizes=width,
            activation=activation,
            solver="lbfgs",
            max_iter=60,
            random_state=seed,
        )
        yield f"{name}-{activation}", partial(model.fit, a[:80], y[:80])


def neighbours(random: Random) -> Fits:
    """Neighbourhood components analysis."""
    from sklearn.neighbors import NeighborhoodComponentsAnalysis

    for (name, a, y), init in itertools.product(classes(random, 3), ("pca", "random")):
        model = NeighborhoodComponentsAnalysis(2, init=init, random_state=0)
        yield f"{name}-{init}", partial(model.fit, a[:50], y[:50])


def calibration(random: Random) -> Fits:
    """Platt's sigmoid, on the scores of two classifiers."""
    from sklearn.calibration import CalibratedClassifierCV
    from sklearn.linear_model import RidgeClassifier
    from sklearn.naive_bayes import GaussianNB

    for name, a, y in classes(random, 2):
        for base in (GaussianNB(), RidgeClassifier()):
            model = CalibratedClassifierCV(base, cv=2, ensemble=False)
            yield f"{name}-{type(base).__name__}", partial(model.fit, a, y)


def by_both(name: str, model: Any, **options: Any) -> Fits:
    """Yield a model of statsmodels, fitted by BFGS and by L-BFGS-B."""
    for method in ("bfgs", "lbfgs"):
        yield f"{name}-{method}", partial(model.fit, method=method, maxiter=200, **options)


def discrete(random: Random) -> Fits:
    """Logit, probit and multinomial logit."""
    import statsmodels.api as sm

    spector, votes = sm.datasets.spector.load(), sm.datasets.anes96.load()
    for make in (sm.Logit, sm.Probit):
        model = make(np.asarray(spector.endog), with_constant(spector.exog))
        yield from by_both(f"spector-{make.__name__}", model, disp=0)
    model = sm.MNLogit(np.asarray(votes.endog)[:300], with_constant(votes.exog)[:300])
    yield from by_both("anes96", model, disp=0)
    for (name, a, eta), make in itertools.product(
        predictors(random), (sm.Logit, sm.Probit, sm.MNLogit)
    ):
        cuts = [0.0, 1.0] if make is sm.MNLogit else [0.5]
        model = make(np.digitize(eta + random.logistic(size=eta.size), cuts), with_constant(a))
        method = str(random.choice(["bfgs", "lbfgs"]))
        yield f"{name}-{make.__name__}", partial(model.fit, method=method, maxiter=200, disp=0)


def counts(random: Random) -> Fits:
    """Overdispersed, zero-inflated and truncated counts."""
    import statsmodels.api as sm
    from statsmodels.discrete.truncated_model import TruncatedLFPoisson

    makers = (
        sm.NegativeBinomial,
        sm.NegativeBinomialP,
        sm.GeneralizedPoisson,
        sm.ZeroInflatedPoisson,
        TruncatedLFPoisson,
    )
    for (name, a, eta), make in itertools.product(predictors(random), makers):
        y = random.poisson(random.gamma(3, np.exp(eta) / 3)) * (random.random(eta.size) < 0.9)
        model = make(y, with_constant(a))
        yield f"{name}-{make.__name__}", partial(model.fit, method="bfgs", maxiter=200, disp=0)


def other_likelihoods(random: Random) -> Fits:
    """Ordinal and beta regression, and GLMs by their gradient."""
    import statsmodels.api as sm
    from statsmodels.miscmodels.ordinal_model import OrderedModel
    from statsmodels.othermod.betareg import BetaModel

    for name, a, eta in predictors(random, 100):
        grades = np.digitize(eta + random.normal(size=eta.size), [-0.5, 0.5, 1.5])
        ordinal = OrderedModel(grades, a, distr=str(random.choice(["probit", "logit"])))
        yield f"ordinal-{name}", partial(ordinal.fit, method="bfgs", disp=0)
        shares = random.beta(20 * expit(eta), 20 * expit(-eta))
        yield from by_both(f"beta-{name}", BetaModel(shares, with_constant(a)), disp=0)
        family = sm.families.Gamma(sm.families.links.Log())
        gamma = sm.GLM(random.gamma(3, np.exp(eta) / 3), with_constant(a), family)
        yield f"gamma-{name}", partial(gamma.fit, method="bfgs", max_start_irls=0)


def mixed(random: Random) -> Fits:
    """Linear mixed models. Some have a variance of zero."""
    import statsmodels.api as sm

    for spread, slopes, reml in itertools.product(
        (0.0, 0.3, 0.6, 1.0, 2.0, 5.0), (1, 2), (True, False)
    ):
        groups, a = np.repeat(np.arange(8), 6), with_constant(random.normal(size=(48, 2)))
        effects = spread * random.normal(size=(8, slopes))[groups]
        y = a.sum(axis=1) + (effects * a[:, :slopes]).sum(axis=1) + random.normal(size=48)
        model = sm.MixedLM(y, a, groups, a[:, :slopes])
        method = "bfgs" if reml else "lbfgs"
        yield f"{spread}-{slopes}-{method}", partial(model.fit, reml=reml, method=method)


def series(random: Random) -> Iterator[tuple[str, Array]]:
    """Yield positive time series."""
    import statsmodels.api as sm

    macro = sm.datasets.macrodata.load_pandas().data[-80:]
    yield "nile", sm.datasets.nile.load_pandas().data["volume"].to_numpy(float)
    yield "unemployment", macro["unemp"].to_numpy()
    yield "log-gdp", np.log(macro["realgdp"].to_numpy())
    yield "sunspots", 1 + sm.datasets.sunspots.load_pandas().data["SUNACTIVITY"].to_numpy()[:80]
    walk, season = random.normal(size=60).cumsum(), np.tile([2.0, -1.0, 0.5, -1.5], 15)
    yield "seeded", 50 + walk + season + random.normal(size=60)


def arima(random: Random) -> Fits:
    """ARIMA models by the Kalman filter. statsmodels gives L-BFGS-B no gradient."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    orders = ((1, 0, 0), (0, 1, 1), (1, 1, 1), (2, 0, 1))
    for name, y in series(random):
        for order in orders:
            model = SARIMAX(y, order=order, trend="n" if order[1] else "c")
            yield (
                f"{name}-{''.join(map(str, order))}",
                partial(model.fit, disp=0, return_params=True),
            )
        model = SARIMAX(y, order=(1, 1, 0), seasonal_order=(0, 0, 1, 4))
        yield f"{name}-seasonal", partial(model.fit, method="bfgs", disp=0, return_params=True)


def state_space(random: Random) -> Fits:
    """Unobserved components, a dynamic factor and a vector autoregression."""
    import statsmodels.api as sm

    for (name, y), level in itertools.product(series(random), ("llevel", "lltrend", "strend")):
        model = sm.tsa.UnobservedComponents(y, level)
        yield f"{name}-{level}", partial(model.fit, disp=0, return_params=True)
    macro = sm.datasets.macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
    growth = np.diff(np.log(macro.to_numpy()), axis=0)[:60]
    for name, y in (("raw", growth), ("standard", standard(growth))):
        factor = sm.tsa.DynamicFactor(y, k_factors=1, factor_order=1)
        yield f"factor-{name}", partial(factor.fit, disp=0, return_params=True)
        vector = sm.tsa.VARMAX(y[:, :2], order=(1, 0), trend="n")
        yield f"var-{name}", partial(vector.fit, disp=0, return_params=True)


def smoothing(random: Random) -> Fits:
    """Exponential smoothing (ETS), with bounds and no gradient."""
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    settings: dict[str, dict[str, Any]] = {
        "simple": {},
        "trend": {"trend": "add"},
        "damped": {"error": "mul", "trend": "add", "damped_trend": True},
        "seasonal": {"seasonal": "add", "seasonal_periods": 4},
    }
    for (name, y), (label, options) in itertools.product(series(random), settings.items()):
        yield f"{name}-{label}", partial(ETSModel(y, **options).fit, disp=0, return_params=True)


def switching(random: Random) -> Fits:
    """Markov switching between two regimes."""
    from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression

    for (name, y), variance in itertools.product(series(random), (False, True)):
        model = MarkovRegression(y[:60], 2, switching_variance=variance)
        yield f"{name}-{'both' if variance else 'mean'}", partial(model.fit, return_params=True)


FITS: dict[str, Callable[[Random], Fits]] = {
    "logistic": logistic,
    "multinomial": partial(logistic, count=4),
    "glm": glm,
    "huber-ridge": bounded_linear,
    "gaussian-process": gaussian_process,
    "network": network,
    "nca": neighbours,
    "calibration": calibration,
    "discrete": discrete,
    "counts": counts,
    "ordinal-beta-gamma": other_likelihoods,
    "mixed": mixed,
    "arima": arima,
    "state-space": state_space,
    "ets": smoothing,
    "switching": switching,
}
