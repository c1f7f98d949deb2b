"""The included files, which name and number the core's places and codes."""

import re

import fortran_places
import numpy as np
import pytest
from support import ROOT

from popt._base import engine
from popt._base.options import resolve
from popt._fortran import layout
from popt._fortran.places import Integer, IntegerOption, Real, RealOption

GROUP = """
C     == IW: a phase
C     ONE(2)  the first.
C     TWO     the second.
      INTEGER ONE, TWO
      PARAMETER (ONE = 1,
     $   TWO = {})
"""


def codes(family):
    return {n.name: n.numbers[0] for n in fortran_places.read() if n.family == family}


def test_no_two_values_share_a_place():
    for family, length in fortran_places.LENGTHS.items():
        places = [p for n in fortran_places.read() if n.family == family for p in n.numbers]
        assert places
        assert sorted(places) == sorted(set(places) & set(range(1, length + 1)))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (GROUP.format(2), "ONE and TWO share the number 2 in IW"),
        (GROUP.format(101), r"TWO needs IW\(101\)"),
        (GROUP.format("3, THREE = 4"), "no comment explains THREE"),
    ],
)
def test_a_wrong_place_is_refused(tmp_path, text, complaint):
    (tmp_path / "state.inc").write_text(text, encoding="utf-8")
    with pytest.raises(ValueError, match=complaint):
        fortran_places.read(tmp_path)


def test_python_has_the_places_of_the_included_files():
    written = fortran_places.TARGET.read_text(encoding="utf-8")
    assert written == fortran_places.module(fortran_places.read()), "run tools/fortran_places.py"


def test_no_routine_numbers_a_place_itself():
    for path in ROOT.glob("fortran/*.f"):
        code = re.sub(r"(?m)^C.*\n|\n     \$", "", path.read_text(encoding="utf-8"))
        statements = re.sub(r"(?m)^ +(INTEGER|DOUBLE PRECISION) .*", "", code)
        assert not re.findall(r"\b(?:IW|R|IOPT|ROPT)\(\d+\)|VEC\(\w+,\d+\)", statements), path.name
        assert not re.findall(r"PARAMETER \(.*= \d+[,)]", statements), path.name


def test_the_codes_are_those_of_python():
    assert sorted(codes("METHOD").values()) == sorted(layout.METHOD_CODES.values())
    assert sorted([*codes("INFO").values(), engine.Exit.TRAP]) == list(engine.Exit)
    assert codes("SHAPE") == {shape.name: shape for shape in engine.Shape}
    tasks = [codes("TASK")[name] for name in ("NEEDFG", "NEEDF", "PAUSED", "DONE")]
    assert tasks == [engine.NEED_F_AND_G, engine.NEED_F, engine.ITERATION, engine.DONE]
    assert list(Integer)[:4] == [Integer.K, Integer.NFEV, Integer.NGEV, Integer.ENDING]
    assert len(engine.SCALARS) == Real.OFY + 1 - Real.TAU


@pytest.mark.parametrize(
    ("place", "option"),
    [
        (IntegerOption.MPHI, {"m": 2}),
        (IntegerOption.MAXIT, {"maxiter": 7}),
        (IntegerOption.MAXFEV, {"maxfev": 7}),
        (IntegerOption.PERIOD, {"restart_period": 7}),
        (IntegerOption.SCALED, {"scaling": True}),
        (IntegerOption.CUBIC, {"cubic_correction": True}),
        (IntegerOption.GUARD, {"safeguards": True}),
        (IntegerOption.ONEPAS, {"one_pass": True}),
        (RealOption.GTOL, {"gtol": 0.5}),
        (RealOption.XTOL, {"xtol": 0.5}),
        (RealOption.FTOL, {"ftol": 0.5}),
        (RealOption.COSMIN, {"min_cosine": 0.5}),
        (RealOption.FPREC, {"f_precision": 1e-5}),
    ],
)
def test_an_option_goes_to_its_place(place, option):
    iopt, ropt = layout.option_arrays(resolve("popt49", "1982", 2, True, option), 0, False)
    assert [(ropt if isinstance(place, RealOption) else iopt)[place]] == list(option.values())


@pytest.mark.parametrize("length", range(10))
def test_a_log_is_packed_alike_in_both_languages(fortran, length):
    numbers = [149, 149, 149, 149, -50, 0, 4, -21, 107][:length]
    count, words = np.zeros(1, np.intc), np.full(3, 77, np.intc)
    for number in numbers:
        fortran.lkpack(number, count, words)
    assert words.tolist()[: (length + 3) // 4] == layout.packed(numbers)
    assert layout.unpacked(words.tolist(), count[0]) == numbers
