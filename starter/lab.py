"""Open JupyterLab on a folder of notebooks. This runs inside the environment."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from urllib.parse import quote

from .workspace import START

SETTINGS = Path(__file__).parent / "settings"
_SWITCHES = ("--no-browser", "--allow-root", "--debug")  # the word after any other may be its value
_FOLDER_OPTIONS = ("--notebook-dir", "--ServerApp.root_dir")


def named(arguments: list[str], typed_in: Path, home: Path) -> tuple[Path | None, list[str]]:
    """The notebook or folder that the arguments name, if any, and the options for JupyterLab.

    A path counts from where the command was typed, or failing that from `home`.
    """
    paths, options = [], []
    for before, word in zip(["", *arguments], arguments, strict=False):
        option, _, value = word.partition("=")
        is_value = before.startswith("--") and "=" not in before and before not in _SWITCHES
        if option in _FOLDER_OPTIONS:
            paths += [value] if value else []
        elif word.startswith("-") or (
            is_value and before not in _FOLDER_OPTIONS and not word.endswith(".ipynb")
        ):
            options.append(word)
        else:
            paths.append(word)
    found = []
    for name in paths:
        places = [(start / Path(name).expanduser()).resolve() for start in (typed_in, home)]
        found.append(
            next(filter(Path.exists, places), None) or sys.exit(f"There is no {places[0]}")
        )
    files = [path for path in found if path.is_file()]
    if len(files) > 1:
        sys.exit("Name one notebook. You can open others from the list of files in JupyterLab.")
    return next(iter(files or found), None), options


def open_lab(home: Path, target: Path, options: list[str], settings: str) -> None:
    """Show `target` within `home`, or within its own folder if it lies elsewhere."""
    from jupyterlab.labapp import LabApp

    if not target.is_relative_to(home):
        home = target if target.is_dir() else target.parent
    address = (
        "/lab" if target == home else f"/lab/tree/{quote(target.relative_to(home).as_posix())}"
    )
    folders = [str(SETTINGS / settings), os.environ.get("JUPYTER_CONFIG_PATH")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, folders))
    os.chdir(home)
    LabApp.launch_instance(
        [f"--ServerApp.root_dir={home}", f"--LabApp.default_url={address}", *options]
    )


if __name__ == "__main__":
    workspace, typed_in, *arguments = sys.argv[1:]
    home = Path(workspace)
    target, options = named(arguments, Path(typed_in), home)
    if target and target.parent == home.with_name("originals"):
        print(f"Opening your own copy, in {home}", flush=True)
        target = home / target.name
    open_lab(home, target or home / START, options, "student")
