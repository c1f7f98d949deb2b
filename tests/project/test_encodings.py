"""Text is read and written with a named encoding, since the default is not UTF-8 on Windows."""

import ast

from support import ROOT

FOLDERS = ("benchmarks", "examples", "popt", "tests", "tools")
# How many arguments each of these has if the encoding is among them, by position.
WITH_ENCODING = {"read_text": 1, "write_text": 2}


def leaves_it_to_the_locale(call):
    name = getattr(call.func, "attr", getattr(call.func, "id", None))
    if any(keyword.arg == "encoding" for keyword in call.keywords):
        return False
    if name in WITH_ENCODING:
        return isinstance(call.func, ast.Attribute) and len(call.args) < WITH_ENCODING[name]
    if name == "open" and isinstance(call.func, ast.Name):
        return len(call.args) < 2 or "b" not in getattr(call.args[1], "value", "b")
    return False


def lines_without_an_encoding(source):
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    return sorted(call.lineno for call in calls if leaves_it_to_the_locale(call))


def test_every_text_file_has_an_encoding():
    sample = "p.read_text()\np.read_text('ascii')\nopen(p, 'w')\nopen(p, 'rb')\np.write_text(s)"
    assert lines_without_an_encoding(sample) == [1, 3, 5]
    assert [
        f"{path.relative_to(ROOT)}:{line}"
        for folder in FOLDERS
        for path in (ROOT / folder).rglob("*.py")
        if path.parent.name != "programs"  # Those of the releases never change.
        for line in lines_without_an_encoding(path.read_bytes())
    ] == []
