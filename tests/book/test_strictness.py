"""The project's pytest settings fail what they should."""

import copy
import shutil
import subprocess
import sys

from nbformat.v4 import new_code_cell, new_notebook

from booktools import ROOT, notebooks


def outcomes(folder, *options):
    """Run pytest in `folder` under the project's settings, and give each file's result."""
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    command = [sys.executable, "-m", "pytest", "-v", "--color=no", ".", *options]
    lines = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout.splitlines()
    results = ("PASSED", "FAILED", "SKIPPED")
    return {
        line.split("::")[0].split(".")[0]: word
        for line in lines
        for word in results
        if "::" in line and f" {word}" in line
    }


def test_nbval_fails_changed_and_cleared_outputs(tmp_path):
    cell = new_code_cell("import pandas as pd\npd.DataFrame({'price': [6 * 7]})")
    fresh = notebooks.run(new_notebook(cells=[cell]), tmp_path)
    changed, cleared, emptied = (copy.deepcopy(fresh) for _ in range(3))
    changed.cells[0].source = changed.cells[0].source.replace("6 * 7", "6 * 8")
    cleared.cells[0].update(outputs=[], execution_count=None)
    emptied.cells[0].update(outputs=[])
    made = {"fresh": fresh, "changed": changed, "cleared": cleared, "emptied": emptied}
    for name, notebook in made.items():
        notebooks.write(notebook, tmp_path / f"{name}.ipynb")
    assert outcomes(tmp_path) == {**dict.fromkeys(made, "FAILED"), "fresh": "PASSED"}


def test_no_skips_turns_a_skip_into_a_failure(tmp_path):
    (tmp_path / "test_idle.py").write_text("import pytest\ndef test(): pytest.skip('idle')")
    assert outcomes(tmp_path) == {"test_idle": "SKIPPED"}
    assert outcomes(tmp_path, "--no-skips") == {"test_idle": "FAILED"}
