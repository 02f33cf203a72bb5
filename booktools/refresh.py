"""Re-run notebooks, and bring up to date whatever is derived from them."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_markdown_cell, new_notebook

from starter.workspace import digest

from . import ROOT, exercises, notebooks


def sources(root: Path = ROOT) -> list[Path]:
    """The notebooks that people write: solutions first, since a chapter may use their keys."""
    folders = "exercises/solutions", "exercises/assignments", "chapters"
    return [path for folder in folders for path in sorted(root.glob(f"{folder}/*.ipynb"))]


def keys_path(solutions: Path) -> Path:
    return solutions.parents[2] / "lifecalc/course/keys" / f"{solutions.stem}.json"


def hints_path(solutions: Path) -> Path:
    return solutions.parents[2] / "lifecalc/course/hints" / f"{solutions.stem}.json"


def refresh(path: Path) -> None:
    """Run one notebook and store it. A notebook that fails is left as it was."""
    notebook = notebooks.run(notebooks.read(path), path.parent)
    notebooks.write(notebook, path)
    if path.parent.name == "solutions":
        _write_json(exercises.answer_keys(notebook), keys_path(path))
        _write_json(exercises.hints(notebook), hints_path(path))
        # The contents need a file at the page's address. exercises/README.md says why one that
        # is there already is never rewritten.
        if not (page := path.parent.parent / path.name).exists():
            note = new_markdown_cell(f"This page is built from `solutions/{path.name}`.")
            stand_in = new_notebook(
                cells=[note], metadata={"lifecalc": {"as_derived": digest([note])}}
            )
            notebooks.write(notebooks.strip(stand_in), page)


def _write_json(content: object, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    text = json.dumps(content, indent=1, ensure_ascii=False)
    path.write_text(text + "\n", "utf-8", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py refresh", description=__doc__)
    parser.add_argument("names", nargs="*", help="part of a notebook's path, such as 07 or euler")
    known = {path.relative_to(ROOT).as_posix(): path for path in sources()}
    names = [Path(name).as_posix() for name in parser.parse_args().names]
    for name in names:
        if not any(name in path for path in known):
            parser.error(f"no notebook matches {name!r}; there are {', '.join(known)}")
    for shown, path in known.items():
        if not names or any(name in shown for name in names):
            print(shown, flush=True)
            try:
                refresh(path)
            except (ValueError, CellExecutionError) as error:
                sys.exit(f"{shown}: {error}")


if __name__ == "__main__":
    main()
