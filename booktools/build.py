"""Build the book from nothing. An incremental build would miss changes in lifecalc."""

from __future__ import annotations

import hashlib
import shutil
import subprocess
import sys

from . import ROOT

HTML = ROOT / "_build/html"
_STAMP = ROOT / "_build/built-from"
_INPUTS = [
    "_config.yml",
    "_toc.yml",
    "_static/*",
    "constraints.txt",
    "pyproject.toml",
    "booktools/**/*.*",
    "starter/**/*.*",
    "chapters/*.*",
    "exercises/**/*.ipynb",
    "lifecalc/**/*.*",
]


def _inputs() -> str:
    paths = sorted(path for pattern in _INPUTS for path in ROOT.glob(pattern) if path.is_file())
    contents = b"".join(path.read_bytes() for path in paths if path.suffix != ".pyc")
    return hashlib.sha256(contents).hexdigest()


def is_current() -> bool:
    """Whether the last build succeeded, and nothing has changed since."""
    return _STAMP.exists() and HTML.exists() and _STAMP.read_text() == _inputs()


def build() -> int:
    """Build with warnings as errors, and return the exit code."""
    inputs = _inputs()
    if HTML.parent.exists():
        shutil.rmtree(HTML.parent)
    if (code := jupyter_book("html")) == 0:
        _STAMP.write_text(inputs)
    return code


def jupyter_book(builder: str) -> int:
    """Run one of Jupyter Book's builders. It keeps the pages that another has already run."""
    # Python would spend a third of Sphinx's time looking for garbage in the pages' trees.
    start = "import gc; gc.set_threshold(200_000); from jupyter_book.cli.main import main; main()"
    program = [sys.executable, "-c", start]
    options = ["--builder", builder, "-W", "-n", "--keep-going"]
    return subprocess.call([*program, "build", ".", *options], cwd=ROOT)


if __name__ == "__main__":
    sys.exit("run.py book takes no arguments" if sys.argv[1:] else build())
