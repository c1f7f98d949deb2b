"""A table as text, Markdown, LaTeX, HTML and CSV. All but the last share one grid and its notes."""

from __future__ import annotations

import collections
import csv
import html
import io
import itertools
import re
import statistics
import textwrap
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from ._cells import ITERATION_LIMIT, Cell, chaotic_widths, median_deviation, printed

_TITLES: Final = {
    2: "POPT49 with analytic gradients, for each m",
    3: "the rival methods (its column m = 5 is in Table 2)",
    4: "POPT49 with Stewart's differences, for each m",
}
_MARKS: Final = {"exact": "=", "hit": "+", "chaotic": "~", "missed": "x"}
_DAVIDON: Final = (
    "The column davidon is Davidon's own algorithm, method 'davidon1975'. Nothing was inferred "
    "from it, so it is an independent check of the problems and of the restart."
)
# All the text is our own, and these are the only signs in it that LaTeX would misread.
_LATEX: Final = {"%": r"\%", "~": r"$\sim$", "*": "$*$", "--": "-{}-", " '": " `"}


class Entry(NamedTuple):
    """What stands in one column of a row, and the mark of its finding."""

    text: str
    mark: str = ""


class Row(NamedTuple):
    """A line of the grid. Only the first line of a problem has its number."""

    problem: str
    label: str
    entries: list[Entry]


class Grid(NamedTuple):
    """A table laid out as in the paper, with our rows above the paper's."""

    title: str
    columns: list[str]
    rows: list[Row]
    notes: list[str]


class Table(list[Cell]):
    """A list of cells that a notebook shows as a grid."""

    def _repr_html_(self) -> str | None:
        # A list that its owner has cut or sorted is no grid, and is shown as any list is.
        whole = self and [(c.problem, c.method) for c in self] == list(printed(self[0].table))
        return as_html(grid(self)) if whole else None


def grid(cells: list[Cell], others: Sequence[Cell] = (), setting: str = "") -> Grid:
    """Lay out a table. ``others`` is the same table under the reading "tables"."""
    number = cells[0].table
    columns = [cell.method for cell in cells if cell.problem == 1]
    title = f"Table {number}: {_TITLES[number]}{setting}"
    return Grid(title, columns, list(_rows(cells, others)), list(_notes(cells, others)))


def _ours(cell: Cell | None) -> Entry:
    return Entry(str(cell.ours), _MARKS.get(cell.finding, "")) if cell else Entry("")


def _rows(cells: list[Cell], others: Sequence[Cell]) -> Iterator[Row]:
    differing = {
        (a.problem, a.method): b
        for a, b in zip(cells, others, strict=False)
        if str(a.ours) != str(b.ours)
    }
    for problem, group in itertools.groupby(cells, lambda cell: cell.problem):
        row = list(group)
        yield Row(str(problem), "ours", [_ours(cell) for cell in row])
        if any(alternatives := [differing.get((problem, cell.method)) for cell in row]):
            yield Row("", "or", [_ours(cell) for cell in alternatives])
        yield Row("", "paper", [Entry(str(cell.paper)) for cell in row])
        if spreads := [cell.spread for cell in row if cell.spread]:
            ranges = [span(s.low, s.high, "..") if s.moved else "stable" for s in spreads]
            yield Row("", "range", [Entry(text) for text in ranges])
            yield Row("", "hits", [Entry(f"{spread.share:.1%}") for spread in spreads])


def span(low: int, high: int, between: str) -> str:
    """Return a range of iterations, with A for more than the limit."""
    return between.join("A" if k > ITERATION_LIMIT else str(k) for k in (low, high))


def _notes(cells: list[Cell], others: Sequence[Cell]) -> Iterator[str]:
    """Yield the key to the grid, an empty note, and the tally."""
    scored = [cell for cell in cells if cell.scored]
    found = collections.Counter(cell.finding for cell in scored)
    yield f"Cells are iterations-evaluations. A: {ITERATION_LIMIT} iterations were not enough."
    yield "*: another minimum. !: stalled elsewhere. ?: a digit lost from the paper's scan."
    if len(scored) < len(cells):
        yield "Problem 17 is a stand-in, since its random data are lost, and is not scored."
    if cells[0].table == 3:
        yield _DAVIDON
    yield ""
    yield f"= exact: {found['exact']} of {len(scored)} cells. A few move with the maths library."
    if others:
        yield (
            f"With --reading tables (rows marked 'or'): {sum(c.exact for c in others)}. That "
            "reading changes m = 6, the test for a short step and the start of problem 13 to what "
            "the paper's tables suggest."
        )
    if scored[0].spread:
        yield f"+ hit by some run in which the last bits of F and g were changed: {found['hit']}."
        chaotic = f"~ too chaotic to say, with both counts in our ranges: {found['chaotic']}."
        if widths := chaotic_widths(scored):
            chaotic += (
                f" Their ranges span {statistics.median(widths):.0%} of the paper's iterations "
                f"at the median, and at most {max(widths):.0%}."
            )
        yield chaotic
        yield f"x missed, and unexplained by rounding: {found['missed']}."
    yield f"Median deviation in iterations: {median_deviation(scored):.1%}."


def as_text(table: Grid) -> str:
    """Return a table for the terminal."""
    lines = [table.title, "", f"{'problem':9}" + "".join(f"{c:>9}  " for c in table.columns)]
    for problem, label, entries in table.rows:
        lines.append(f"{problem:>2} {label:6}" + "".join(f"{t:>9} {m:1}" for t, m in entries))
    lines += ["", *(textwrap.fill(note, 88, subsequent_indent="  ") for note in table.notes)]
    return "".join(line.rstrip() + "\n" for line in lines)


def as_markdown(table: Grid) -> str:
    """Return a table in GitHub's Markdown, with the exact cells in bold."""

    def escaped(text: str) -> str:
        return re.sub(r"[*~+]", r"\\\g<0>", text)

    def entry(text: str, mark: str) -> str:
        marked = escaped(f"{text} {mark}".strip())
        return f"**{marked}**" if mark == "=" else marked

    rows = [["problem", "", *table.columns], ["--:", ":--", *["--:"] * len(table.columns)]]
    rows += [[problem, label, *(entry(*e) for e in row)] for problem, label, row in table.rows]
    lines = [f"**{table.title}**", "", *(f"| {' | '.join(row)} |" for row in rows), ""]
    return "\n".join([*lines, *(f"- {escaped(note)}" for note in table.notes if note), ""])


def as_latex(table: Grid) -> str:
    """Return a whole document, which needs only the packages that come with LaTeX itself."""

    def escaped(text: str) -> str:
        return re.sub("|".join(map(re.escape, _LATEX)), lambda found: _LATEX[found[0]], text)

    def entry(text: str, mark: str) -> str:
        counts = rf"\textbf{{{escaped(text)}}}" if mark == "=" else escaped(text)
        return f"{counts} & {escaped(mark)}"

    body = []
    for (problem, label, row), following in zip(table.rows, [*table.rows[1:], None], strict=True):
        # A page may break only between problems.
        end = r"\\*" if following and not following.problem else r"\\[2pt]"
        body.append(" & ".join([problem, label, *(entry(*e) for e in row)]) + " " + end)
    lines = [
        r"\documentclass{article}",
        r"\usepackage[margin=2cm]{geometry}",
        r"\usepackage{array,longtable}",
        r"\begin{document}",
        r"\small",
        rf"\begin{{center}}\textbf{{{escaped(table.title)}}}\end{{center}}",
        # With fixed widths, one pass of LaTeX aligns the heads with the columns.
        r"\begin{longtable}{w{r}{3.5em}w{l}{2.5em}",
        *[r"  w{r}{4.2em}@{\,}w{l}{0.8em}"] * len(table.columns),
        "}",
        r"\hline",
        "problem & " + "".join(f" & {column} &" for column in table.columns) + r" \\",
        r"\hline\endhead",
        r"\hline\endfoot",
        *body,
        r"\end{longtable}",
        *(rf"\noindent {escaped(note)}\par" for note in table.notes if note),
        r"\end{document}",
    ]
    return "\n".join([*lines, ""])


def as_html(table: Grid) -> str:
    """Return a table for a notebook, with the exact cells in bold."""

    def entry(text: str, mark: str) -> str:
        counts = f"<b>{html.escape(text)}</b>" if mark == "=" else html.escape(text)
        return (
            f'<td style="text-align:right;padding-right:0">{counts}</td>'
            f'<td style="text-align:left">{mark}</td>'
        )

    heads = "".join(f'<th style="text-align:right">{c}</th><th></th>' for c in table.columns)
    body = "".join(
        f"<tr><th>{problem}</th><td>{label}</td>{''.join(entry(*e) for e in row)}</tr>"
        for problem, label, row in table.rows
    )
    notes = "<br>".join(html.escape(note) for note in table.notes if note)
    return (
        f"<table><caption>{html.escape(table.title)}</caption>"
        f"<thead><tr><th>problem</th><th></th>{heads}</tr></thead>"
        f"<tbody>{body}</tbody></table><p>{notes}</p>"
    )


def as_csv(cells: list[Cell]) -> str:
    """Return a header and a row for each cell. As in the paper, an A has no counts."""
    text = io.StringIO()
    write = csv.writer(text, lineterminator="\n").writerow
    ranges = any(cell.spread for cell in cells)
    names = ["iterations", "evaluations", "outcome"]
    heads = ["problem", "method", *names, *(f"paper_{name}" for name in names), "label"]
    if ranges:
        heads += ["low", "high", "moved", "finding", "share", "evaluations_low", "evaluations_high"]
    write(heads)
    for cell in cells:
        row: list[object] = [cell.problem, cell.method]
        for counts in (cell.ours, cell.paper):
            finished = counts.outcome != "iteration_limit"
            row += [counts.iterations, counts.evaluations] if finished else ["", ""]
            row.append(counts.outcome)
        row.append(cell.label)
        if ranges:
            spread = cell.spread
            row += [spread.low, spread.high, int(spread.moved)] if spread else ["", "", ""]
            row += [cell.finding, spread.share if spread else ""]
            row += (spread and spread.evaluations) or ["", ""]
        write(row)
    return text.getvalue()
