import functools
import http.server
import shutil
import subprocess
import threading

import matplotlib
import matplotlib.pyplot as plt
import pytest
from playwright.sync_api import sync_playwright

from booktools import ROOT, build
from booktools.edition import pages

matplotlib.use("agg")

BROWSERS = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="session")
def built():
    assert build.is_current() or build.build() == 0, "the book did not build"
    return build.HTML


@pytest.fixture(scope="session")
def served(built):
    """The address of the built book on a server of the test's own."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=built)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="session")
def node_modules():
    if not (npm := shutil.which("npm")):
        pytest.skip("npm was not found: install it to lint the scripts and check accessibility")
    options = ["--no-package-lock", "--no-audit", "--no-fund", "--ignore-scripts"]
    subprocess.run([npm, "install", *options], cwd=ROOT, check=True)
    return ROOT / "node_modules"


@pytest.fixture(scope="module")
def driver():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="module")
def browser(driver):
    if not (found := next(filter(None, map(shutil.which, BROWSERS)), None)):
        pytest.skip("Chromium was not found: install it to test the built pages")
    with driver.chromium.launch(executable_path=found, args=QUIET) as chromium:
        yield chromium


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def either_browser(request, driver):
    if request.param == "chromium":
        yield request.getfixturevalue("browser")
        return
    if not (found := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("Firefox was not found: install it to test the answers and the search in it")
    with driver.firefox.launch(channel="moz-firefox", executable_path=found) as firefox:
        yield firefox


@pytest.fixture(scope="session")
def edition():
    return pages.edition()


@pytest.fixture(autouse=True)
def no_figure_left_open():
    yield
    plt.close("all")
