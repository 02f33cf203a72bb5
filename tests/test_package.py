"""The package as a whole: its examples, its imports and its data."""

import ast
import doctest
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import lifecalc as lc

PACKAGE = Path(lc.__file__).parent
MODULES = ["lifecalc", *(found.name for found in pkgutil.walk_packages(lc.__path__, "lifecalc."))]

# A module may import from its own layer and from those before it.
LAYERS = [
    {"_checks", "_portfolio", "_integrals", "datasets"},
    {"interest", "survival", "laws", "life_table", "_fractional", "tables"},
    {"_legs", "_expectation", "lives", "contracts", "_symbols"},
    {"verbs", "distributions", "_outcomes", "_schedule"},
    {"display", "course"},
]


def test_docstring_examples():
    results = [doctest.testmod(importlib.import_module(m), extraglobs={"lc": lc}) for m in MODULES]
    assert sum(result.attempted for result in results) > 30
    assert sum(result.failed for result in results) == 0


def test_importing_loads_numpy_alone():
    code = "import sys, lifecalc; lifecalc.tables.kersseboom(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"pandas", "scipy", "matplotlib", "ipywidgets", "IPython", "PIL"} & set(loaded)


@pytest.mark.parametrize(
    "path",
    sorted(PACKAGE.glob("[!_]*.py")) + sorted(PACKAGE.glob("_[!_]*.py")),
    ids=lambda p: p.name,
)
def test_imports_run_one_way(path):
    layer = {name: number for number, names in enumerate(LAYERS) for name in names}
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.ImportFrom) and node.level:
            for name in [node.module] if node.module else [alias.name for alias in node.names]:
                assert layer[name.split(".")[0]] <= layer[path.stem], name


def test_named_tables_are_closed_and_say_how():
    for table in (lc.tables.illustrative(), lc.tables.kersseboom()):
        assert table.closed
        assert "Closed by setting q = 1" in table.note


def test_a_dataset_names_its_source():
    assert "Euler" in lc.dataset("euler_yields").attrs["source"]
    with pytest.raises(ValueError, match="name must be one of 'euler_deferred_10'"):
        lc.dataset("../tables")
