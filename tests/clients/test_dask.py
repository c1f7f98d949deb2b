"""Many starts on a Dask cluster."""

import pytest
from distributed import Client, LocalCluster
from many_starts import STARTS, check_multistart, fussy

import popt


def test_multistart_on_a_dask_cluster():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        check_multistart(client.get_executor())
        with pytest.raises(TypeError, match="get_executor"):
            popt.multistart(fussy, STARTS, executor=client)
