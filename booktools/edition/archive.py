"""The students' zip: the edition, the wheel of lifecalc, and a starter."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from .. import ROOT

NAME = "life-insurance-notebooks.zip"
_AT_THE_TOP = ("start.py", "README.txt")


def write(edition: Mapping[str, bytes], folder: Path) -> Path:
    files = {f"originals/{name}": content for name, content in edition.items()}
    for path in sorted((ROOT / "starter").rglob("*.*")):
        if path.suffix != ".pyc":
            place = path.name if path.name in _AT_THE_TOP else path.relative_to(ROOT).as_posix()
            files[place] = path.read_bytes()
    files["starter/constraints.txt"] = (ROOT / "constraints.txt").read_bytes()
    files.update([_wheel()])
    with zipfile.ZipFile(folder / NAME, "w", zipfile.ZIP_DEFLATED) as archive:
        for place, content in files.items():
            archive.writestr(f"{Path(NAME).stem}/{place}", content)
    return folder / NAME


def _wheel() -> tuple[str, bytes]:
    """Built from a copy, so that it leaves nothing behind, and with no network."""
    with tempfile.TemporaryDirectory() as scratch:
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "lifecalc", Path(scratch, "lifecalc"), ignore=ignored)
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(ROOT / name, scratch)
        options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
        subprocess.run(
            [sys.executable, "-m", "pip", "wheel", *options, "."], cwd=scratch, check=True
        )
        (wheel,) = Path(scratch).glob("lifecalc-*.whl")
        return wheel.name, wheel.read_bytes()
