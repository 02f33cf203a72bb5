import shutil

import matplotlib
import matplotlib.pyplot as plt
import pytest
from playwright.sync_api import sync_playwright

from booktools import build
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


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not found:
        pytest.skip("Chromium was not found: install it to test the built pages")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture(scope="session")
def edition():
    return pages.edition()


@pytest.fixture(autouse=True)
def no_figure_left_open():
    yield
    plt.close("all")
