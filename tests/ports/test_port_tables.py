"""Reading tables as ports and spreadsheets write them."""

import re

import numpy as np
import pytest
from support import ROOT, as_table

import popt
from popt._base.text import Lines
from popt._verification.table import parse

PROBLEM = popt.problems.get(3)
TRACE = popt.popt49(PROBLEM.fun, PROBLEM.x0, jac=PROBLEM.jac, f_lower=0, trace=True).trace
TEXT = as_table(TRACE, "{:.16e}")
LINES = TEXT.splitlines()
BODY = TEXT.partition("\n")[2]
VECTORS = r"(?m),([^,\n]+),([^,\n]+),([^,\n]+),([^,\n]+)$"


def aligned(width):
    return "".join("".join(cell.rjust(width) for cell in line.split(",")) + "\n" for line in LINES)


def by_cell(change):
    return re.sub(r"[^,\n]+", lambda match: change(match[0]), TEXT)


FORMS = {
    "D exponents": TEXT.replace("e", "D"),
    "upper case": TEXT.upper(),
    "three-digit exponents": re.sub(r"e([+-])", r"\g<1>0", TEXT),
    "aligned": aligned(26),
    "touching": aligned(23),
    "tabs": TEXT.replace(",", "\t"),
    "bars": TEXT.replace(",", " | "),
    "semicolons and decimal commas": TEXT.replace(",", ";").replace(".", ","),
    "quoted decimal commas": by_cell(lambda cell: f'"{cell.replace(".", ",")}"'),
    "spaces after commas": TEXT.replace(",", ", "),
    "trailing commas": TEXT.replace("\n", ",\n"),
    "title and comments": "Problem 3, k from 0\n"
    + TEXT.replace("\n5,", "\n# 5 is next\n5,")
    + "done\n",
    "commented header": "# " + TEXT,
    "repeated header": TEXT.replace("\n9,", f"\n{LINES[0]}\n9,"),
    "blank rows": TEXT.replace("\n", "\n\n,,,,,\n"),
    "Fortran names": re.sub(r"([xg])(\d)", r"\1(\2)", TEXT),
    "another column": "".join(f"note,{line}\n" for line in LINES),
    "k as a real": re.sub(r"(?m)^(\d+),", lambda m: f"{int(m[1]):.18e},", TEXT),
    "hexadecimal": by_cell(lambda cell: float(cell).hex() if "." in cell else cell),
    "typeset minus": TEXT.replace("-", "\N{MINUS SIGN}"),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "other names": TEXT.replace(LINES[0], "iter,fval,x.1,x.2,grad1,grad2"),
    "k from 1": re.sub(r"(?m)^(\d+),", lambda m: f"{int(m[1]) + 1},", TEXT),
    "NumPy's repr": by_cell(lambda cell: f"np.float64({cell})" if "." in cell else cell),
    "vectors in brackets": "k,f,x,g\n" + re.sub(VECTORS, r',"[\1, \2]",[\3 \4]', BODY),
    "brackets that NumPy wrapped": "k f x g\n"
    + re.sub(VECTORS, r" [\1\n \2] [\3 \4]", BODY).replace(",", " "),
    "rows that Fortran wrapped": LINES[0]
    + "\n"
    + re.sub(VECTORS, r" \1\n \2 \3\n \4", BODY).replace(",", " "),
    "R's row names": LINES[0].replace(",", " ")
    + "\n"
    + re.sub(r"(?m)^(?=\d)", '"7" ', BODY).replace(",", " "),
    "a closing line": aligned(26) + "41 iterations, 52 evaluations\n",
    "no last line break": TEXT.rstrip(),
}
ENCODED = {name: text.encode() for name, text in FORMS.items()}
ENCODED |= {name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")}
ENCODED["a code page"] = ("Lukšan\n" + TEXT).encode("cp1250")


@pytest.mark.parametrize("form", ENCODED)
def test_each_form_gives_the_same_bits(tmp_path, form):
    (tmp_path / "port").write_bytes(ENCODED[form])
    assert popt.verify(tmp_path / "port", problem=3).kind == "same bits"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no header"),
        ("PK\x03\x04...", "save it as CSV"),
        ("\n".join(LINES[1:]), "no header"),
        (LINES[0] + "\n", "line 2: .*no row"),
        (TEXT.replace("g2", "g3"), "line 1: .*x1..xn and g1..gn"),
        (TEXT.replace("k,f", "k,f,f"), "line 1: .*f more than once"),
        (TEXT.replace(LINES[4] + "\n", ""), "line 5: expected k = 3, but found 4"),
        (TEXT + TEXT, "line 45: expected k = 42"),
        (TEXT[:-40], "line 43: .*cut short"),
        (TEXT[:-5], "line 43: .*cut short"),
        (TEXT.replace(".", ","), "line 2: .*semicolons"),
        (TEXT.replace(",", ";").replace(".", ",", 5), "line 3: .*ambiguous.*line 2"),
        (TEXT.replace(LINES[3].split(",")[2], "********"), "line 4: .*asterisks; widen"),
        (TEXT.replace(LINES[3].split(",")[1], ""), "line 4: f is empty"),
        (TEXT.replace(LINES[3], LINES[3].replace(",", " ")), "line 4: .*not delimited"),
    ],
    ids=lambda value: value[:30] if "line" in value[:5] else "",
)
def test_a_bad_file_names_its_line(tmp_path, text, cause):
    (tmp_path / "port").write_text(text, "utf-8")
    with pytest.raises(ValueError, match=cause):
        popt.verify(tmp_path / "port", problem=3)


@pytest.mark.parametrize("style", ["{:.3e}", "{:g}", "{:.4f}", "{:.12g}", "{!r}"])
def test_the_blur_covers_what_printing_lost(style, tmp_path):
    (tmp_path / "port").write_text(as_table(TRACE, style), "utf-8")
    with Lines(tmp_path / "port") as lines:
        history = parse(lines)
    for printed, true in ((history.x, [it.x for it in TRACE]), (history.g, [it.g for it in TRACE])):
        lost = np.abs(printed.value - true)
        assert (lost <= 1.001 * printed.blur).all()
        assert style == "{!r}" or (lost / printed.blur).max() > 0.8


# R 4.2 printed these: a data frame with and without row names, a matrix, and one at 7 digits.
@pytest.mark.parametrize("name", ["frame_p9", "no_names_p9", "matrix_p9", "7_digits_p2"])
def test_columns_that_r_wrapped(name):
    verdict = popt.verify(ROOT / f"tests/samples/ports/R_print_{name}.txt", problem=int(name[-1]))
    few = "digits" in name  # Each column has its own decimals, and the fewest must not convict.
    assert verdict.kind == ("too few digits to tell" if few else "right up to rounding"), verdict


def test_a_wrapped_table_that_is_cut_short(tmp_path):
    lines = (ROOT / "tests/samples/ports/R_print_frame_p9.txt").read_bytes().splitlines(True)
    (tmp_path / "port").write_bytes(b"".join(lines[:-3]))
    with pytest.raises(ValueError, match=f"line {len(lines) - 3}: .*as R prints them"):
        popt.verify(tmp_path / "port", problem=9)


def test_gradients_by_differences_are_said_to_be_taken_on_trust(tmp_path):
    run = popt.popt49(PROBLEM.fun, PROBLEM.x0, f_lower=0, trace=True)
    (tmp_path / "port").write_text(as_table(run.trace, "{:.14e}"), "ascii")
    verdict = popt.verify(tmp_path / "port", problem=3, jac=False)
    assert (verdict.exit_code, "taken on trust" in verdict.message) == (0, True), verdict
