"""The modern driver's named constants, which are written once in each language."""

import importlib
import pkgutil
import re

from support import ROOT

from popt.reference import _modern

PYTHON_NAMES = {"MAX_SAMPLES": "SAMPLES"}


def in_fortran():
    text = (ROOT / "fortran/modern_constants.inc").read_text("ascii")
    found = re.findall(r"(\w+) = ([\d.D-]+)(?:/([\d.D]+))?[,)]", re.sub(r"(?m)^C.*", "", text))
    return {
        PYTHON_NAMES.get(name, name): float(a.replace("D", "e")) / float(b.replace("D", "e") or 1)
        for name, a, b in found
    }


def test_both_engines_have_the_same_values():
    names = (f"{_modern.__name__}.{found.name}" for found in pkgutil.iter_modules(_modern.__path__))
    modules, constants = [vars(importlib.import_module(name)) for name in names], in_fortran()
    assert len(constants) > 100
    for name, value in constants.items():
        assert {module[name] for module in modules if name in module} == {value}, name
