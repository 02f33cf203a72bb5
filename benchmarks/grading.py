"""Time a round on Moodle for a made-up class, which hands in the model solution."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

import nbformat

from booktools import notebooks
from coursetools import handout
from coursetools.course import Course, enrol, file_name, read_json
from coursetools.rehearsal import model_cells

SLIP = "v = 1 / (1 + rate)", "v = 1 - rate"  # in assignment 4, where it changes most answers


class Seconds(NamedTuple):
    hand_out: float
    grade: float
    grade_again: float


def round_on_moodle(assignment: str, size: int, with_a_slip: int = 0) -> Seconds:
    with tempfile.TemporaryDirectory() as temporary:
        folder, download = Path(temporary, "course"), Path(temporary, "download.zip")
        students = {f"{k:03}": f"Student {k}" for k in range(size)}
        enrol(folder, students, ",")
        handing_out = _timed("hand-out", folder, assignment)
        source = handout.as_set(Course(folder), assignment)
        home = source.path.parent
        with zipfile.ZipFile(download, "w") as archive:
            for k, (student, name) in enumerate(students.items()):
                path = home / "handouts" / file_name(source.name, student, ".ipynb")
                notebook = notebooks.read(path)
                notebook.cells = model_cells(source, notebook)
                text = nbformat.writes(notebook).replace(*SLIP, k < with_a_slip)
                archive.writestr(f"{name}_{k}_assignsubmission_file/work.ipynb", text)
        taken = [_timed("grade", folder, assignment, download) for _ in range(2)]
        full = sum(task.points for task in source.tasks if not task.written)
        totals = [one["shown"][-1]["total"] for one in read_json(home / "results.json").values()]
        assert totals[with_a_slip:] == [full] * (size - with_a_slip)
        assert all(full - 3 <= total < full for total in totals[:with_a_slip])
    return Seconds(handing_out, *taken)


def _timed(*words: object) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-m", "coursetools", *map(str, words)]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began
