"""The examples in the manual that need a heavy client."""

import pytest
from pages import HEAVY_PAGES, check_python_examples


@pytest.mark.parametrize("page", HEAVY_PAGES, ids=lambda page: page.name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check_python_examples(page)
