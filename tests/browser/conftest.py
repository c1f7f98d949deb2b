"""A page of a run, open in headless Chromium. Set CHROMIUM if it is not on the PATH."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support import command

import popt


@pytest.fixture(scope="session")
def browser():
    found = os.environ.get("CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        # No name resolves, so the browser cannot call home either.
        yield playwright.chromium.launch(
            executable_path=found, args=["--host-resolver-rules=MAP * ~NOTFOUND"]
        )


@pytest.fixture
def show(browser, tmp_path):
    """Open a trace's page. A script's error, a dialog or any request fails the test."""
    faults, pages = [], []

    def opened(trace, width=1400, address=""):
        popt.trace.save(trace, tmp_path / "run.jsonl")
        assert command("show", tmp_path / "run.jsonl", "--html")[::2] == (0, "")
        uri = (tmp_path / "run.html").as_uri()
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.on("request", lambda sent: sent.url.startswith(uri) or faults.append(sent.url))
        for event in ("pageerror", "console", "dialog"):
            page.on(event, lambda what: faults.append(str(what)))
        page.goto(uri + address)
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert faults == []
