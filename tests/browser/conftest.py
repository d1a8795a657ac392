"""A real browser. Without one these tests skip, unless SHIPGAUGE_TEST_ALL=1 says that they must run."""

import shutil
from pathlib import Path

import pytest

from tests.shared import missing

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None) or missing("Chromium on PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("Playwright: pip install playwright")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program, args=QUIET) as running:
        yield running


@pytest.fixture(scope="module", params=["mermaid-10", "mermaid-11"])
def mermaid(request, browser):
    """A page as wide as a phone, with one version of Mermaid loaded."""
    script = Path(__file__).parent / "node_modules" / request.param / "dist" / "mermaid.min.js"
    if not script.exists():
        missing("Mermaid: npm install --prefix tests/browser")
    with browser.new_page(viewport={"width": 375, "height": 700}) as page:
        page.set_content("<!doctype html><body>")
        page.add_script_tag(path=script)
        yield page
