"""Success only on evidence: rounding, coarse values, bounds and kinks."""

import math

import numpy as np
import pytest
import scipy.optimize
from plateaus import log_variance, slanted_plateau
from support import START, figure, random_spd, rosenbrock, rosenbrock_gradient, same_run

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
with_and_without = pytest.mark.parametrize("gradient", [True, False])


def counting(count):
    def fun(x):
        rate = count * x[0] * np.exp(0.1 * x[1])
        return rate - count * np.log(rate) + math.lgamma(count + 1) + x[1] ** 2 / 2

    return fun


@pytest.mark.parametrize("count", [1e6, 1e8, 1e10])
def test_large_counts_whose_valley_curves(count):
    for start in 1 + 1e-9 * np.arange(12):
        result = popt.minimize(counting(count), [1.1 * start, start])
        assert (result.success, *result.x) == pytest.approx((True, 1, 0), abs=0.03)


def test_an_inner_loop_that_starts_where_it_last_ended():
    for tolerance in 1e-5, 1e-6, 1e-7, 1e-8:
        state = np.zeros(3)

        def fun(x, state=state, tolerance=tolerance):
            step = np.inf
            while np.abs(step).max() > tolerance:
                step = (x - state) / 2
                state += step
            return np.sum((state - [1, 2, 3]) ** 2) + np.sum(x * x)

        result = popt.minimize(fun, [4, 0, -1])
        assert (result.success, *result.x) == pytest.approx((True, 0.5, 1, 1.5), abs=0.01)


@with_and_without
def test_an_error_like_the_teeth_of_a_saw(gradient):
    for seed in range(20):
        random = np.random.default_rng(seed)
        centre, waves = random.normal(size=(2, 4))

        def pair(x, centre=centre, waves=waves):
            tooth = np.sum(waves * x) * 1e5 % 1
            return 1 + np.sum(np.hypot(1, x - centre)) + 1e-5 * tooth, np.sin(np.arctan(x - centre))

        result = popt.minimize(
            pair if gradient else lambda x: pair(x)[0], np.zeros(4), jac=gradient
        )
        assert (result.success, result.fun < 5 + 2e-4) == (True, True), seed


def test_a_small_jump_is_an_error_and_a_large_one_is_not():
    def solve(jump):
        return popt.minimize(
            lambda x: 1 + (x[0] - 1) ** 2 + (x[1] - x[0]) ** 2 + jump * (x[0] > 1 - jump**0.5 / 2),
            [0, 0],
        )

    small, large = solve(1e-7), solve(0.1)
    assert (small.success, small.fun) == pytest.approx((True, 1), abs=1e-6)
    assert figure(large.checks.get("noise", "")) < 1e-12
    assert large.x == pytest.approx([1, 1]) if large.success else "not smooth" in large.message


def test_a_smooth_term_does_not_hide_stairs():
    for seed in range(30):
        centre = np.random.default_rng(seed).uniform(1, 4, 2)

        def fun(x, centre=centre):
            return float(np.float32(100 + np.sum((x - centre) ** 2))) + np.sum(x * x) / 2

        result = popt.minimize(fun, [0, 0])
        assert (result.success, *result.x) == pytest.approx((True, *(centre / 1.5)), abs=0.01)


def test_many_kinks_are_not_noise():
    for seed in range(30):
        random = np.random.default_rng(seed)
        rows = random.normal(size=(12, 3))
        rows = np.r_[rows, -rows]

        result = popt.minimize(lambda x, r=rows: 1 + (r * (x - 1)).sum(1).max(), np.zeros(3))
        assert result.fun < 1 + 1e-7 if result.success else "not smooth" in result.message, seed


def test_more_variables_than_equations():
    for seed in range(40):
        random = np.random.default_rng(seed)
        rows, y = random.normal(size=(2, 5)), random.normal(size=2)

        def pair(x, rows=rows, y=y):
            misfit = (rows * x).sum(1) - y
            return np.sum(misfit**2), 2 * (misfit[:, None] * rows).sum(0)

        result = popt.minimize(pair, np.zeros(5), jac=True)
        assert (result.success, result.fun < 1e-16) == (True, True), seed


def test_a_gradient_that_is_far_too_steep_does_not_mean_no_minimum():
    result = popt.minimize(rosenbrock, START, jac=lambda x: 100 * rosenbrock_gradient(x))
    assert result.fun < 1e-10 if result.success else "Check the gradient" in result.message


def test_curvature_at_a_bound_is_not_noise():
    result = popt.minimize(
        lambda x: np.log(1 + 5 * x[0] ** 2) + 2 / (1 + 5 * x[0] ** 2), [0], bounds=[(0, None)]
    )
    assert (result.success, *result.x) == pytest.approx((True, 0.2**0.5))
    assert figure(result.checks.get("noise", "")) < 1e-14


@with_and_without
def test_only_some_variances_leave_their_bound(gradient):
    for spreads in ([2, 0.5, 0.5], [0.5, 10, 2], [0.5, 0.5, 1.1]):

        def pair(x, spreads=spreads):
            total = 1 + np.array([3, 20, 7]) * x * x
            slopes = np.array([6, 40, 14]) * x * (total - spreads) / total**2
            return np.sum(np.log(total) + spreads / total), slopes

        fun = pair if gradient else lambda x, pair=pair: pair(x)[0]
        result = popt.minimize(fun, np.zeros(3), jac=gradient, bounds=[(0, None)] * 3)
        best = np.maximum(spreads, 1)
        least = np.sum(np.log(best) + spreads / best)
        assert (result.success, result.fun) == pytest.approx((True, least), abs=1e-9)


@pytest.mark.parametrize("level", [0, -1, 1e4])
@pytest.mark.parametrize(
    ("fun", "least"),
    [
        (lambda x: abs(x[0] - 1) + 2 * abs(x[0] - x[1]), 0),
        (lambda x: np.abs([8, 2, 1, 2, 4] - x[0] - x[1] * np.arange(5)).sum(), 9),
        (lambda x: abs(x[0] + x[1]) + 1e-3 * (x[0] - x[1] - 1) ** 2, 0),
    ],
)
def test_a_kink_is_named(fun, least, level):
    result = popt.minimize(lambda x: fun(x) + level, [0, 0])
    if result.success:
        assert fun(result.x) == pytest.approx(least, abs=1e-7)
    else:
        assert (result.status, "not smooth" in result.message) == (2, True)


@pytest.mark.parametrize("weight", [5e-4, 8e-4])
def test_central_differences_are_not_tried_for_ever(weight):
    def ridge(x):  # Each forward search fails on it, and each central one gains a trifle.
        along = x[0] - x[1] - 1
        return abs(x[0] + x[1]) + weight * along * along

    assert popt.minimize(ridge, [0, 0], maxiter=400).status != 1


def test_a_kink_is_not_blamed_on_the_gradient():
    def pair(x):
        across = np.sign(x[0] - x[1])
        return abs(x[0] - 1) + 2 * abs(x[0] - x[1]), [np.sign(x[0] - 1) + 2 * across, -2 * across]

    result = popt.minimize(pair, [0, 0], jac=True)
    assert result.fun < 1e-7 if result.success else "not smooth" in result.message


def test_the_kinks_of_a_network_are_not_blamed_on_the_gradient():
    for seed in range(60):
        random = np.random.default_rng(seed)
        inputs, targets = random.normal(size=(2, 12))

        def pair(w, inputs=inputs, targets=targets):
            hidden = np.maximum(w[0] * inputs + w[1], 0)
            errors = w[2] * hidden + w[3] - targets
            back = w[2] * errors * (hidden > 0)
            slopes = [np.sum(part) for part in (back * inputs, back, errors * hidden, errors)]
            return (np.sum(errors * errors) + 0.1 * np.sum(w * w)) / 2, slopes + 0.1 * w

        result = popt.minimize(pair, random.normal(size=4), jac=True)
        assert "disagrees" not in result.message, seed


def test_a_saddle_that_no_variable_shows_alone():
    result = popt.minimize(lambda x: (x[0] * x[1] - 2) ** 2, [0, 0])
    assert (result.success, result.fun) == pytest.approx((True, 0), abs=1e-12)


def test_few_saddles_escape_whichever_way_they_lie():
    random, stuck = np.random.default_rng(0), 0
    for _ in range(600):
        way = random.normal(size=6)
        way /= np.sqrt(np.sum(way**2))

        def pair(x, way=way):
            along = np.sum(way * x)
            return np.sum(x * x) / 2 + 1.2 * np.cos(along), x - 1.2 * np.sin(along) * way

        stuck += popt.minimize(pair, np.zeros(6), jac=True).fun > 1.19
    assert stuck <= 2


@pytest.mark.parametrize("constant", [0, 3, -1e3])
@pytest.mark.parametrize("turns", [1, 3])
def test_a_start_on_a_crest_is_not_unbounded(turns, constant):
    def pair(x):  # The slope at the start is only rounding.
        return constant - np.cos(x[0]), np.sin(x)

    result = popt.minimize(pair, [turns * np.pi], jac=True)
    assert (result.success, result.fun) == pytest.approx((True, constant - 1), abs=1e-8)


def coarse_values():
    yield lambda v: np.float32(v).astype(float), 1.2e-7
    for digits in range(6, 12):
        yield np.vectorize(lambda v, d=digits: float(f"{v:.{d - 1}e}")), 10.0 ** (1 - digits)


@with_and_without
@pytest.mark.parametrize(("rounded", "precision"), list(coarse_values()))
def test_coarse_values_succeed_and_name_their_precision(gradient, rounded, precision):
    for seed in range(12):
        random = np.random.default_rng(seed)
        n = random.integers(1, 7)
        a, c = random_spd(random, n, 100.0), random.normal(size=n)

        def excess(x, a=a, c=c):
            return (x - c) @ a @ (x - c) + np.sum(np.hypot(1, x - c) - 1)

        def jac(x, a=a, c=c):
            return rounded(2 * a @ (x - c) + (x - c) / np.hypot(1, x - c))

        result = popt.minimize(
            lambda x: float(rounded(excess(x) + 1.5)), np.zeros(n), jac=jac if gradient else None
        )
        assert (result.success, excess(result.x) < 10 * precision) == (True, True), (seed, result)
        if gradient and precision > 1e-9:
            noise = figure(result.checks["noise"])
            assert "precision" in result.message
            assert 0.02 * precision < noise < 2 * precision
            assert figure(result.checks["gain"]) <= 5 * noise


def root_and_square(x):
    return np.sqrt(x[0]) + (x[1] - 2) ** 2, [0.5 / np.sqrt(x[0]), 2 * (x[1] - 2)]


def test_a_gradient_that_is_infinite_on_the_bound():
    bounds = [(0, 10), (None, None)]
    for x0 in ([5, 0], [0, 0]):
        result = popt.minimize(root_and_square, x0, jac=True, bounds=bounds)
        assert (result.success, *result.x) == pytest.approx((True, 0, 2))
        assert result.nfev < 20
    inwards = popt.minimize(
        lambda x: (x[0] - 2 * np.sqrt(x[0]), 1 - x**-0.5), [0], jac=True, bounds=bounds[:1]
    )
    assert (inwards.success, *inwards.x) == pytest.approx((True, 1))


@pytest.mark.parametrize("promise", [1e10, 1e20, 1e30])
def test_a_search_recovers_from_a_step_that_promised_far_too_much(promise):
    def pair(x):
        hump = 1 / (1 + x @ x)
        return 1 - hump, 2 * x * hump * hump

    run = popt.minimize(pair, [0.5], jac=True, hess_inv0=[[promise]], maxiter=1)
    assert (run.fun < 0.2, run.nfev < 15) == (True, True)


@with_and_without
def test_a_function_that_levels_off_is_not_unbounded(gradient):
    jac = (lambda x: -0.5 * x**-1.5) if gradient else None
    assert popt.minimize(lambda x: x[0] ** -0.5, [1], jac=jac, bounds=[(1, None)]).status != 6


@with_and_without
def test_a_valley_that_falls_for_ever_is_no_success(gradient):
    def pair(x):
        along, across = 0.6 * x[0] + 0.8 * x[1], 0.8 * x[0] - 0.6 * x[1]
        slopes = 2 * across * np.array([0.8, -0.6]) - np.array([0.6, 0.8]) / np.hypot(1, along)
        return across**2 - np.arcsinh(along), slopes

    for x0 in ([1, 0], [0.3, -2], [5, 7]):
        result = popt.minimize(pair if gradient else lambda x: pair(x)[0], x0, jac=gradient)
        assert not result.success


@pytest.mark.parametrize("load", [0.01, 0.3, 7])
@pytest.mark.parametrize("start", [1, 293.15])
def test_a_fall_that_differences_lose_sight_of_is_unbounded(start, load):
    result = popt.minimize(lambda x: (x[0] - x[1]) ** 2 - load * (x[0] + x[1]), [start, start])
    assert result.status == 6


def test_a_large_constant_excuses_no_gain():
    result = popt.minimize(lambda x: rosenbrock(x) + 1e10, START, jac=rosenbrock_gradient)
    assert (result.success, rosenbrock(result.x) < 1e-5) == (True, True)


@pytest.mark.parametrize(
    ("fun", "x0", "options"),
    [
        (counting(1e8), [1.1, 1], {}),
        (lambda x: round(rosenbrock(x), 5), START, {"bounds": [(None, 0.9), (None, None)]}),
        (root_and_square, [5, 0], {"jac": True, "bounds": [(0, 10), (None, None)]}),
        (lambda x: abs(x[0] - 1) + 2 * abs(x[0] - x[1]), [0, 0], {}),
        (log_variance, [-200], {"jac": True}),
        (slanted_plateau, [-100, -101], {"jac": True}),
        (lambda x: log_variance(x)[0] + x[1] ** 2, [-200, 1], {}),
    ],
)
def test_every_remedy_gives_the_same_bits_and_can_be_saved(fun, x0, options, tmp_path):
    expected = popt.minimize(fun, x0, **options)
    assert same_run(popt.reference.minimize(fun, x0, **options), expected)
    run = popt.AskTell(x0, **options)
    for count in range(expected.nfev):
        run.tell(*fun(run.ask())) if options.get("jac") else run.tell(fun(run.ask()))
        if count < 20 or count % 7 == 0:
            run.save(tmp_path / "run")
            run = popt.AskTell.load(tmp_path / "run")
    assert same_run(run.result(), expected)


def test_a_variance_that_collapses_is_no_minimum():
    def likelihood(x):
        return 20 * x[0] + np.exp(-2 * x[0]) * (x[1] * x[1] + x[2] * x[2]) / 2

    for start in np.random.default_rng(0).normal(size=(10, 3)):
        assert not popt.minimize(likelihood, start).success, start


@pytest.mark.parametrize("start", [(0.3, 1), (1, -2), (-0.5, 0.7), (2, 0.1), (-1, 3)])
def test_differences_too_long_for_a_funnel_give_no_success(start):
    def likelihood(x):
        return 10 * x[0] + np.exp(2 * (np.log(abs(x[1]) * 1e-3) - x[0]))

    assert not popt.minimize(likelihood, [start[0], 1e3 * start[1]]).success


@pytest.mark.parametrize("unit", [1e-3, 1, 1e3, 1e6])
@pytest.mark.parametrize("origin", [0, 1e3, 1e6])
def test_a_slope_that_runs_into_nan_is_not_flat(unit, origin):
    def fun(x):
        z = x[0] / unit - origin
        return 1e-4 * z if z > -355 else np.nan

    result = popt.minimize(fun, [unit * (origin + 1)])
    assert (result.success, result.status) == (False, 7)


def test_a_kink_beside_x_is_not_lost_by_shortening_the_step():
    random, answer = np.random.default_rng(0), np.array([1.0, 0, -2, 0])
    for _ in range(150):
        mix = np.eye(4) + 0.3 * random.normal(size=(4, 4))
        pulls = np.where(answer == 0, random.uniform(-0.9, 0.9, 4), np.sign(answer))
        y = mix @ answer + np.linalg.solve(mix.T, pulls)

        def lasso(x, mix=mix, y=y):
            return 1e4 + np.sum((mix @ x - y) ** 2) / 2 + np.abs(x).sum()

        result = popt.minimize(lasso, np.zeros(4))
        assert result.fun < lasso(answer) + 1e-7 or not result.success


def test_a_large_value_outside_the_domain_gives_no_false_verdict():
    shared = np.random.default_rng(0)
    # With seed 1857 a wall damages H so that one probe seems to cover every direction.
    for case, random in enumerate([*400 * [shared], np.random.default_rng(1857)]):
        mix, normal = random.normal(size=(5, 3)), random.normal(size=3)
        least = 1 + 0.09 / (normal @ np.linalg.solve(mix.T @ mix, normal))

        def fenced(x, mix=mix, normal=normal):
            return 1 + np.sum((mix @ x) ** 2) if normal @ x >= 0.3 else 1e10

        result = popt.minimize(fenced, normal / (normal @ normal))
        assert result.fun < least + 1e-6 or not result.success, case
        assert result.status != 6, case


@pytest.mark.parametrize("seed", [12, 38, 67, 294, 303])
def test_a_probe_beside_a_kink_is_no_evidence(seed):
    random = np.random.default_rng(seed)
    data, weight = random.normal(size=5), random.uniform(0.1, 1)

    def fused_lasso(x):
        return 1e4 + np.sum((x - data) * (x - data)) / 2 + weight * np.abs(np.diff(x)).sum()

    steps = weight * np.diff(np.eye(5), axis=0)
    dual = scipy.optimize.lsq_linear(steps.T, data, (-1, 1), "bvls", tol=1e-14).x
    result = popt.minimize(fused_lasso, np.zeros(5), maxfev=4000)
    assert result.fun < fused_lasso(data - dual @ steps) + 1e-6 or not result.success


def test_a_smooth_minimum_that_is_not_quadratic_needs_no_restart():
    def quartic(x):
        squares = (x - 1) * (x - 1)
        return np.sum(squares * squares), 4 * squares * (x - 1)

    result = popt.minimize(quartic, [-1.7, -1.3, 0.4, 2.2], jac=True)
    assert result.success
    assert result.nfev < 100


def test_stairs_that_are_steep_beside_their_width_are_no_minimum():
    """F is rounded to whole numbers, and starts on a stair far wider than a first difference."""
    for start in 68 + np.arange(40) / 41:
        result = popt.minimize(lambda x: round(20 + 2 * (x[0] - 107.3) ** 2), [start])
        assert result.fun <= 23


def test_the_stairs_of_a_far_higher_f_are_not_its_error():
    table = np.array([[4.92842567, 1.63604363, 4.0210809], [-4.65455835, -1.81997229, -4.17008588]])
    table = np.r_[table, [[-2.04371738, -0.83655999, -1.62938333]]]
    x0 = [-1.60664418, -0.63618319, -1.60530835, -5.4096995, -1.33631232, -0.72538412]

    def printed(x):  # The first differences meet a stair of 1e-5, and the last ones of 1e-9.
        return float(f"{np.sum(np.square(np.outer(x[:3], x[3:]) - table)):.7e}")

    result = popt.minimize(printed, x0)
    assert (result.success, figure(result.checks["noise"]) < 1e-8) == (True, True)


def test_a_step_that_teaches_nothing_leaves_the_next_one_short():
    """From a saddle H is huge, and a concave step does not correct it."""
    tried = []

    def fun(x):
        tried.append(abs(x[0]))
        square = x[0] * x[0]
        return 600 + square * (square - 8) / (1 + square)

    for start in 1e-9, 1e-7, 1e-5:
        assert popt.minimize(fun, [start], bounds=[(0, None)]).fun == pytest.approx(596)
    assert max(tried) < 100


@pytest.mark.parametrize("gradient", [True, False])
def test_a_second_run_from_one_of_many_exact_fits_succeeds(gradient):
    """F cannot fall from there, so its fall says nothing of the tolerance that suits it."""
    failures = 0
    for seed in range(12):
        random = np.random.default_rng(seed)
        design = random.uniform(size=(4, 8))
        data = (design[:, :3] * random.uniform(size=3)).sum(1)

        def pair(x, design=design, data=data):
            misfit = (design * x).sum(1) - data
            return (misfit * misfit).sum(), 2 * (design.T * misfit).sum(1)

        x = popt.minimize(pair, np.ones(8), jac=True, bounds=[(0, None)] * 8).x
        fun = pair if gradient else lambda x, pair=pair: pair(x)[0]
        failures += not popt.minimize(fun, x, jac=gradient, bounds=[(0, None)] * 8).success
    assert failures <= 1


def test_a_passed_check_outweighs_the_rounding_in_the_next_differences():
    """The powers of t are so alike that the differences' errors promise a gain at any point."""
    powers = np.cumprod(np.c_[np.ones(40), np.tile(np.linspace(0, 1, 40)[:, None], 8)], axis=1)
    failures = 0
    for seed in range(15):
        data = 1 / (1 + 25 * powers[:, 2]) + np.random.default_rng(seed).uniform(-0.02, 0.02, 40)
        result = popt.minimize(
            lambda x, data=data: np.square((powers * x).sum(1) - data).sum(), np.zeros(9)
        )
        failures += not result.success
    assert failures <= 1


def test_a_gradient_that_is_lost_in_the_stairs_of_f_is_not_believed():
    def fun(x):
        return float(np.float32(5 + np.sum((x - [3, -2, 0.5]) ** 2)))

    result = popt.minimize(fun, [1, 1, 1], jac=lambda x: np.zeros(3))
    assert (result.success, "gradient" in result.message) == (False, True)


@with_and_without
def test_a_kink_does_not_hide_in_the_rounding_of_an_f_that_starts_at_zero(gradient):
    """Along each variable alone F rises from the start, but along both it falls."""
    for shift in np.linspace(3, 30, 40):

        def pair(x, shift=shift):
            across, along = x[0] - x[1], x[0] + x[1] - shift
            slope = np.sign(across) * np.array([1, -1]) + 0.1 * np.sign(along)
            return (shift + abs(across) + 0.1 * abs(along)) - (shift + 0.1 * shift), slope

        result = popt.minimize(pair if gradient else lambda x: pair(x)[0], [0, 0], jac=gradient)
        assert not result.success or result.fun < -0.099 * shift
