"""What the site adds to the Markdown pages: the sidebar, the Fortran's headers and a live run.

A page asks for a generated part with a comment, such as ``<!-- live run -->``, which GitHub hides.
"""

import dataclasses
import itertools
import re
import shutil
import textwrap
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

import popt
from popt._base.keywords import DESCRIPTIONS
from popt.cli import main

ROOT = Path(__file__).resolve().parents[2]
LIVE_RUN = """\
<p><a href="../run.html#4">Open this example in a window of its own.</a></p>
<iframe class="live-run" src="../run.html#4" title="POPT49 on Rosenbrock's function"></iframe>
"""


def sidebar(navigation: dict[str, list[str]]) -> str:
    """Return a hidden table of contents for each heading."""
    return "".join(
        f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n\n"
        + "".join(f"docs/{page}\n" for page in pages)
        + "```\n"
        for heading, pages in navigation.items()
    )


def fortran_routines() -> str:
    """Return a section for each public routine, with its first statement and its header."""
    sections = {}
    for path in ROOT.glob("fortran/*.f"):
        source = path.read_text(encoding="ascii")
        for found in re.finditer(r"(?m)^ {6}SUBROUTINE (?!LK)(\w+).*\n(?: {5}\S.*\n)*", source):
            after = source[found.end() :].splitlines()
            comments = itertools.takewhile(lambda line: line.startswith("C"), after)
            header = textwrap.dedent("\n".join(line[1:] for line in comments)).strip("\n")
            sections[found[1]] = (
                f"## {found[1]}\n\nIn `fortran/{path.name}`.\n\n"
                f"```fortranfixed\n{found[0]}```\n\n```text\n{header}\n```\n"
            )
    return "\n".join(section for _, section in sorted(sections.items()))


def fill_page(app: Sphinx, name: str, source: list[str]) -> None:
    """Put the generated parts into a page, before Sphinx parses it."""
    if name == app.config.root_doc:
        source[0] += sidebar(app.config.navigation)
    source[0] = source[0].replace("<!-- live run -->", LIVE_RUN)
    source[0] = re.sub("<!-- fortran routines -->", lambda _: fortran_routines(), source[0])


def shorten_signature(
    app: Sphinx, what: str, name: str, obj: Any, options: Any, signature: str | None, returns: Any
) -> tuple[str, None] | None:
    """Write a solver's keywords as ``**options``, and leave out the arguments of a record.

    The keywords are too many for one line, and a record is made by popt and only read by users.
    """
    if what == "class" and dataclasses.is_dataclass(obj):
        return "", None
    if not (signature and signature.endswith("**others)")):
        return None
    own = [part for part in signature[1:-1].split(", ") if part.split("=")[0] not in DESCRIPTIONS]
    return f"({', '.join(own)})".replace("*, **", "**").replace("**others", "**options"), None


def list_keywords_once(
    app: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list[str]
) -> None:
    """Leave the keywords to `popt.minimize`, where another solver's docstring repeats them."""
    keywords = "|".join(k for k in DESCRIPTIONS if k != "arithmetic")
    text = "\n".join(lines)
    if name == "popt.minimize" or "\nrestart_period :" not in text:
        return
    entries = rf"(?m)(?:^(?:{keywords})(?: : \w+)?\n(?:    .*\n?)+)+"
    first, *rest = re.split(entries, text)
    lines[:] = f"{first}**options\n    As for `popt.minimize`.\n{''.join(rest)}".splitlines()


def link_pages(app: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list[str]) -> None:
    """Turn a docstring's mention of a page, such as docs/porting.md, into a link."""
    lines[:] = [re.sub(r"\bdocs/(\w+)\.md", r":doc:`/docs/\1`", line) for line in lines]


def finish(app: Sphinx, failure: Exception | None) -> None:
    """Write the live run, and make the README the site's first page."""
    if failure:
        return
    site, trace = Path(app.outdir), Path(app.doctreedir) / "run.jsonl"
    problem = popt.problems.get(3)
    popt.popt49(problem.fun, problem.x0, jac=problem.jac, f_lower=0, trace=trace)
    if main(["show", str(trace), "--html", str(site / "run.html")]):
        raise RuntimeError("the live run could not be written")
    shutil.copy(site / "README.html", site / "index.html")


def setup(app: Sphinx) -> None:
    """Register with Sphinx."""
    app.add_config_value("navigation", {}, "env")
    app.connect("source-read", fill_page)
    app.connect("autodoc-process-signature", shorten_signature)
    # This runs before Napoleon turns the NumPy style into Sphinx's own.
    app.connect("autodoc-process-docstring", list_keywords_once, priority=100)
    app.connect("autodoc-process-docstring", link_pages)
    app.connect("build-finished", finish)
