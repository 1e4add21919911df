import os
import shutil

import pytest

PATIENCE = 120_000  # milliseconds, for a machine that is very busy
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    program = os.environ.get("SARAS_CHROMIUM") or shutil.which("chromium")
    if not program:
        pytest.skip("chromium is not on PATH: install it, or set SARAS_CHROMIUM")
    api.expect.set_options(timeout=PATIENCE)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def page(browser):
    """A page at a laptop's size. It must raise nothing, and ask nothing of any other machine."""
    page, faults = browser.new_page(viewport={"width": 1440, "height": 810}), []
    local = ("http://127.0.0.1:", "file:", "data:")
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.on("request", lambda asked: asked.url.startswith(local) or faults.append(asked.url))
    yield page
    page.close()
    assert not faults
