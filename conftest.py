"""Make nbval strict, and let CI refuse skipped tests."""

from __future__ import annotations

from collections.abc import Generator

import pytest
from hypothesis import settings
from nbval.plugin import IPyNbCell, IPyNbFile

# Seeded and quick. For a wider search: pytest tests --hypothesis-profile thorough
settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None)
settings.register_profile("thorough", max_examples=1000, derandomize=False, deadline=None)
settings.load_profile("quick")


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")
    parser.addoption(
        "--student-python",
        help="the Python that starts the students' zip, if not this one",
    )
    parser.addoption(
        "--every-download",
        action="store_true",
        help="run every notebook of the students' zip, and not just a few, in its own installation",
    )


def pytest_collectstart(collector: pytest.Collector) -> None:
    if isinstance(collector, IPyNbFile):
        # Notebooks store no HTML or Markdown. Every table's plain-text form is compared.
        collector.skip_compare += ("text/html", "text/markdown")


def pytest_runtest_call(item: pytest.Item) -> None:
    # nbval compares nothing in a cell that was never run, so cleared outputs would pass.
    if isinstance(item, IPyNbCell) and item.cell.execution_count is None:
        pytest.fail("this cell has no stored output to check; run `python3 run.py refresh`")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item,
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"skipped, but --no-skips was given: {report.longrepr}"
    return report
