"""The tests that ship with scikit-learn and statsmodels, as a source of calls to SciPy."""

import contextlib
import io
import os
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import Any

SUITES = {
    "test-logistic": ["sklearn.linear_model.tests.test_logistic"],
    "test-glm": [
        "sklearn.linear_model._glm.tests.test_glm",
        "sklearn.linear_model.tests.test_huber",
    ],
    "test-gaussian-process": [
        f"sklearn.gaussian_process.tests.test_{name}" for name in ("gpr", "gpc")
    ],
    "test-network": ["sklearn.neural_network.tests.test_mlp"],
    "test-nca": ["sklearn.neighbors.tests.test_nca"],
    "test-calibration": ["sklearn.tests.test_calibration"],
    "test-discrete": [
        f"statsmodels.discrete.tests.test_{name}"
        for name in ("discrete", "count_model", "truncated_model", "conditional")
    ],
    "test-ordinal-beta": [
        "statsmodels.miscmodels.tests.test_ordinal_model",
        "statsmodels.othermod.tests.test_beta",
    ],
    "test-arima": [
        "statsmodels.tsa.arima.tests.test_model",
        "statsmodels.tsa.statespace.tests.test_sarimax",
    ],
    "test-state-space": [
        f"statsmodels.tsa.statespace.tests.test_{name}"
        for name in (
            "structural",
            "mlemodel",
            "fixed_params",
            "concentrated",
            "exponential_smoothing",
        )
    ],
    "test-ets": ["statsmodels.tsa.tests.test_exponential_smoothing"],
    "test-switching": ["statsmodels.tsa.regime_switching.tests.test_markov_regression"],
}
# Some test functions have hundreds of cases that are much alike. A class mostly fits just once.
CASES_PER_FUNCTION, TESTS_PER_CLASS = 8, 1


def run_tests(kind: str, watch: Callable[[str], AbstractContextManager[None]]) -> None:
    """Run the tests of one kind, each inside ``watch(its name)``. Their verdicts do not matter."""
    import pytest

    class Watcher:
        def pytest_collection_modifyitems(self, items: list[Any]) -> None:
            seen: Counter[object] = Counter()
            kept = set()
            for item in sorted(items, key=lambda item: zlib.crc32(name_of(item).encode())):
                group = item.cls or name_of(item).partition("[")[0]
                seen[group] += 1
                if seen[group] <= (TESTS_PER_CLASS if item.cls else CASES_PER_FUNCTION):
                    kept.add(item)
            items[:] = [item for item in items if item in kept]

        @pytest.hookimpl(wrapper=True)
        def pytest_runtest_protocol(self, item: Any) -> Iterator[None]:
            with watch(name_of(item)):
                return (yield)

    flags = ["-q", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-c", os.devnull]
    with contextlib.redirect_stdout(io.StringIO()) as output:
        status = pytest.main([*flags, "-m", "not slow", "--pyargs", *SUITES[kind]], [Watcher()])
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
        raise RuntimeError(f"pytest could not run {kind}:\n{output.getvalue()}")


def name_of(item: Any) -> str:
    """Return a test's module, class and name."""
    return f"{item.path.stem}.{item.getmodpath()}"
