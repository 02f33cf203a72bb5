"""The commands `notebooks`, `lab` and `edit` of run.py, given the folder they were typed in."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from starter import lab
from starter.workspace import FOLDER, START, Workspace

from .. import ROOT
from . import earlier_work
from .contents import names_by_page
from .pages import edition


def write_notebooks(arguments: list[str], typed_in: Path) -> None:
    parser = argparse.ArgumentParser(
        prog="run.py notebooks",
        description="Write the book as plain notebooks. One with work in it is never overwritten.",
    )
    parser.add_argument("folder", type=Path, help="where to write them")
    folder = typed_in / parser.parse_args(arguments).folder.expanduser()
    Workspace(folder).update(edition())
    print(f"Begin with {folder / START}")


def open_workspace(arguments: list[str], typed_in: Path) -> None:
    workspace = Workspace(ROOT / FOLDER)
    earlier_work.copy_into(workspace)
    workspace.update(edition())
    target, options = lab.named(arguments, typed_in, workspace.folder)
    copies = {ROOT / f"{page}.ipynb": name for page, name in names_by_page().items()}
    if target in copies:
        print(f"Opening your own copy, {copies[target]}. Authors open the source with `edit`.")
        target = workspace.folder / copies[target]
    sys.stdout.flush()
    lab.open_lab(workspace.folder, target or workspace.folder / START, options, "student")


def open_sources(arguments: list[str], typed_in: Path) -> None:
    target, options = lab.named(arguments, typed_in, ROOT)
    lab.open_lab(ROOT, target or ROOT, options, "author")


if __name__ == "__main__":
    typed_in, command, *arguments = sys.argv[1:]
    commands = {"notebooks": write_notebooks, "lab": open_workspace, "edit": open_sources}
    try:
        commands[command](arguments, Path(typed_in))
    except (OSError, ValueError) as error:
        sys.exit(f"run.py {command}: {error}")
