"""A trace as a tidy frame."""

import numpy as np
import pandas as pd
import pytest

import popt


@pytest.mark.parametrize("arithmetic", ["double", "ibm370"])
def test_a_frame_has_one_plain_value_in_each_cell(arithmetic):
    p = popt.problems.get(3)
    trace = popt.reference.popt49(p.fun, p.x0, jac=p.jac, trace=True, arithmetic=arithmetic).trace
    frame = pd.DataFrame(trace)
    assert frame["k"].tolist() == list(range(len(trace)))
    assert set(frame) - set(frame.select_dtypes("number")) == {"update", "restart"}
    assert frame[["x1", "x2"]].to_numpy().tolist() == [it.x.tolist() for it in trace]
    assert (frame["phi"][4], frame["restart"][1]) == (trace[4].scalars["phi"], "start")
    assert np.isnan(frame["phi"][1])


def test_an_array_of_a_trace_still_has_the_iterations_attributes():
    trace = popt.minimize(lambda x: x @ x, [1.0, 2.0], trace=True).trace
    assert [it.steps for it in np.array(trace)] == [it.steps for it in trace]
