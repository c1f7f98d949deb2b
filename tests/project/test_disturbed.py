"""The mode that disturbs last bits moves what another machine could, and nothing else."""

import json
import os
import subprocess
import sys

import numpy as np
from support import ROOT

# It is compiled under the name of a test, as pytest would do it.
PROGRAM = """
import json, math, numpy as np
x = np.arange(1, 201) / 7
print(json.dumps({
    "exact": [*(np.sqrt(x) * x**2 - 1 / x), math.exp(0), 2.0**10],
    "scalar": [math.log(v) for v in x],
    "array": [*np.log(x)],
    "power": [*x**0.3],
    "product": [*(1 / (x[:, None] + x)) @ x],
}))
"""


def computed(seed):
    code = f"exec(compile({PROGRAM!r}, {__file__!r}, 'exec'))"
    mode = {"POPT_DISTURB": str(seed), "PYTHONPATH": str(ROOT / "tests/disturbed") if seed else ""}
    return json.loads(subprocess.check_output([sys.executable, "-c", code], env=os.environ | mode))


def test_each_seed_is_one_more_machine():
    plain, first, again, second = map(computed, (0, 1, 1, 2))
    assert first == again
    assert plain.pop("exact") == first["exact"] == second["exact"]
    for name, values in plain.items():
        assert values != first[name] != second[name], name
        assert np.allclose(first[name], values, rtol=1e-14, atol=0), name
