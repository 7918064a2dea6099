import os
import re
import shutil

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import service
from tests.browser.sheet import PATIENCE, Sheet

OFFLINE = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
OFFLINE += ["--disable-component-update", "--disable-sync"]
NO_BROWSER = "no Chromium on PATH; on Debian, `apt-get install chromium`"


@pytest.fixture(scope="package")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=OFFLINE) as browser:
        yield browser


@pytest.fixture(scope="package")
def database_url(tmp_path_factory):
    return f"sqlite:///{tmp_path_factory.mktemp('page')}/claymound.sqlite"


@pytest.fixture(scope="package")
def api(browser, database_url):
    """The service that the page talks to."""
    with (
        service(database_url=database_url, run_batches=False) as (_, port),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE / 1000, trust_env=False) as client,
    ):
        yield client


@pytest.fixture(scope="package")
def context(browser, api):
    context = browser.new_context(base_url=str(api.base_url), viewport={"width": 1366, "height": 900})
    context.set_default_timeout(PATIENCE)
    return context


@pytest.fixture
def tab(context):
    """A new tab, in which any script error or breach of the security policy fails the test."""
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda line: re.search("Security Policy|Trusted", line.text) and faults.append(line.text))
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def sheet(tab):
    """A blank sheet. Drawing takes most of the service's time, so no figure counts as in view."""
    tab.add_init_script("IntersectionObserver.prototype.observe = () => {}")
    tab.goto("/")
    return Sheet(tab)


@pytest.fixture
def example(sheet):
    sheet.press("Load example")
    sheet.wait_for("design")
    return sheet
