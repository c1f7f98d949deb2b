"""The examples in the docs and the docstrings run, and print what they show."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sysconfig

import pytest
from pages import LIGHT_PAGES, PAGES, check_python_examples
from support import ROOT

import popt

# Their commands prove ports and compute ensembles.
SLOW = ("porting.md", "port.md", "reproduce.md")
SHELL_PAGES = [
    pytest.param(page, marks=[pytest.mark.slow] * (page.name in SLOW))
    for page, text in PAGES.items()
    if "\n$ " in text
]


@pytest.mark.parametrize("page", LIGHT_PAGES, ids=lambda p: p.name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check_python_examples(page)


@pytest.mark.skipif(not shutil.which("sh"), reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", SHELL_PAGES, ids=lambda p: p.name)
def test_shell_examples(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "PYTHONIOENCODING": "utf-8"}
    for name, code in re.findall(r"```python\n# (\w+\.py).*?\n(.*?)```", PAGES[page], re.DOTALL):
        with open(tmp_path / name, "a", encoding="utf-8") as file:
            file.write(code)
    session = "".join(re.findall(r"```console\n(.*?)```", PAGES[page], re.DOTALL))
    for example in re.split(r"(?m)^\$ ", session)[1:]:
        # A command goes on to the next line while a double quote is open.
        line, expected = re.fullmatch(r'((?:[^"\n]|"[^"]*")*)\n(.*)', example, re.DOTALL).groups()
        done = subprocess.run(
            ["sh", "-c", line], cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )
        output = done.stdout + done.stderr
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(popt.__path__, "popt.")]
    results = [doctest.testmod(importlib.import_module(n)) for n in names if "_core" not in n]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 30


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_and_paths_lead_somewhere(page):
    text = PAGES[page]
    links = [page.parent / link for link in re.findall(r"\]\((?!http)([^)#]+)", text)]
    paths = re.findall(r"`((?:popt|fortran|tests|examples|benchmarks|tools)/[\w./]*)`", text)
    assert all(path.exists() for path in [*links, *(ROOT / path for path in paths)])
