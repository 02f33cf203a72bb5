"""After Run All Cells, no later cell has changed a name that a sentence or a figure uses."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from booktools import ROOT, notebooks, refresh
from booktools.kernel import Kernel

SOURCES = [path for path in refresh.sources() if path.parent.name != "assignments"]


def pictures(cell):
    """Every frame of a slider is in its HTML."""
    shown = [output.get("data", {}) for output in cell.get("outputs", [])]
    return [(data["image/png"], data.get("text/html")) for data in shown if "image/png" in data]


def faults_of_a_second_run(notebook, folder):
    faults = []
    with Kernel.started(notebook, folder) as kernel:
        kernel.run_all()
        for cell in notebook.cells:
            try:
                later = kernel.evals(cell) if cell.cell_type == "markdown" else {}
            except ValueError as error:
                faults.append(f"cell {cell.id}: {error}")
                continue
            for expression, value in later.items():
                if value != (first := cell.metadata.evals[expression]):
                    faults.append(f"cell {cell.id}: {expression} was {first}, and is now {value}")
        # Backwards, so that running one figure again cannot restore a name for the next.
        for index, cell in reversed(list(enumerate(notebook.cells))):
            if first := pictures(cell):
                cell.metadata["tags"] = ["raises-exception"]
                kernel.run(index)
                if pictures(cell) != first:
                    faults.append(f"cell {cell.id}: it fails, or draws another figure")
    return faults


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_sentences_and_figures_are_the_same_in_place_and_after_the_last_cell(path, tmp_path):
    notebook, stored = notebooks.read(path), notebooks.read(path)
    faults = faults_of_a_second_run(notebook, tmp_path)
    assert not faults, "\n".join(faults)
    fresh, kept = ([cell.metadata.get("evals") for cell in one.cells] for one in (notebook, stored))
    assert fresh == kept, "run `python3 run.py refresh`"


def test_a_reused_name_would_be_noticed(tmp_path):
    slider = "def draw(k=1):\n    plt.plot([0, k * rate])\nlc.explore(draw, k=[0, 1])"
    cells = [
        new_code_cell("import matplotlib.pyplot as plt, lifecalc as lc\nrate, ages = 1, [60]"),
        new_markdown_cell("It is {eval}`rate`.", id="changed"),
        new_markdown_cell("She is {eval}`ages[0]`.", id="broken"),
        new_code_cell(slider, id="slider"),
        new_code_cell("rate, ages = 2, 60"),
    ]
    changed, broken, figure = faults_of_a_second_run(new_notebook(cells=cells), tmp_path)
    assert changed == "cell changed: rate was 1, and is now 2"
    assert broken.startswith("cell broken: {eval}`ages[0]`: TypeError")
    assert figure.startswith("cell slider")
