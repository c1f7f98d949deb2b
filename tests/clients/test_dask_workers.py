"""The points of one run on a Dask cluster."""

import numpy as np
import pytest
from distributed import Client, LocalCluster

import popt


def test_workers_on_a_dask_cluster():
    def fun(x, limit=np.inf):
        if x[1] > limit:
            raise KeyError("beyond the limit")
        return np.sum(np.cosh(x - np.arange(4))) + x[0] * x[1] / 2

    serial = popt.minimize(fun, np.zeros(4))
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        workers = client.get_executor().map
        result = popt.minimize(fun, np.zeros(4), workers=workers)
        assert (result.x.tobytes(), result.nit) == (serial.x.tobytes(), serial.nit)
        errors = popt.covariance(fun, result, workers=workers)
        assert errors.matrix.tobytes() == popt.covariance(fun, result).matrix.tobytes()
        with pytest.raises(KeyError, match="beyond the limit"):
            popt.minimize(fun, np.zeros(4), (0.0,), workers=workers)
        with pytest.raises(TypeError, match="get_executor"):
            popt.minimize(fun, np.zeros(4), workers=client.map)
