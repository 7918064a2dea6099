import os
import re
import shutil
from contextlib import contextmanager

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import service
from tests.browser.user import PATIENCE, WATCH_FILE_READS, User
from tests.helpers import answered

OFFLINE = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
OFFLINE += ["--disable-component-update", "--disable-sync"]
# The first two draw an address bar that nobody sees, at a second of work for each tab.
UNUSED = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,AutofillServerCommunication,OptimizationHints,MediaRouter,PaintHolding"
NO_BROWSER = "no Chromium on PATH; on Debian, `apt-get install chromium`"


@pytest.fixture(scope="session")
def chromium():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    return path


# Not for the session: while Playwright runs, no other test could start an event loop.
@pytest.fixture(scope="package")
def browser(chromium):
    flags = [*OFFLINE, f"--disable-features={UNUSED}"]
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium, args=flags) as browser:
        yield browser


@pytest.fixture(scope="session")
def api(chromium):
    """The service that the page talks to."""
    with (
        service(run_batches=False) as (_, port),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE / 1000, trust_env=False) as client,
    ):
        yield client


@pytest.fixture(scope="session")
def study(api):
    """What the API answers, for the page to be held to."""
    return lambda request: answered(api.post("/v1/study?explain=true", json=request))


@pytest.fixture(scope="package")
def context(browser, api):
    size = {"width": 1366, "height": 768}
    context = browser.new_context(base_url=str(api.base_url), viewport=size, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE)
    context.add_init_script(WATCH_FILE_READS)
    return context


@contextmanager
def watched(page):
    """Any script error or breach of the security policy fails the test."""
    faults = []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda line: re.search("Security Policy|Trusted", line.text) and faults.append(line.text))
    yield page
    assert faults == []


@pytest.fixture
def tab(context):
    with context.new_page() as page, watched(page):
        yield page


@pytest.fixture(scope="package")
def shared_user(context):
    """A new tab costs more than most tests do."""
    return User(context.new_page()).without_figures("/")


@pytest.fixture
def user(shared_user):
    with watched(shared_user.page):
        shared_user.start_afresh()
        yield shared_user


@pytest.fixture
def example(user):
    """Checked by the equations alone, which is many times quicker."""
    user.press("Load example")
    user.box("design.verify_by_plate").uncheck()
    user.wait_for("design")
    return user
