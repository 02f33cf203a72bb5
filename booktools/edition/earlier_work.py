"""Find what a student did in the repository's own notebooks, before there was a workspace."""

from __future__ import annotations

import subprocess
from collections.abc import Iterator
from pathlib import PurePosixPath

from starter.workspace import Workspace, digests, is_untouched

from .. import ROOT
from .contents import names_by_page


def copy_into(workspace: Workspace) -> None:
    """Copy it in, and leave the originals as they are."""
    names = names_by_page()
    for path, content, origin in (*_in_exercises(), *_in_stashes()):
        name = names.get(path.removesuffix(".ipynb"), PurePosixPath(path).name)
        if PurePosixPath(path).parent.as_posix() != "exercises":
            # A changed source is in the authors' markup, so the edition keeps the plain name.
            name = name.replace(".ipynb", "-earlier.ipynb")
        workspace.copy_in(name, content, origin)


def _in_exercises() -> Iterator[tuple[str, bytes, str]]:
    """Worked notebooks, and any files of the student's own beside them."""
    for path in sorted((ROOT / "exercises").iterdir()):
        if not path.is_file() or path.name == "README.md" or path.name.startswith("."):
            continue
        if not is_untouched(content := path.read_bytes()):
            yield f"exercises/{path.name}", content, f"exercises/{path.name}"


def _in_stashes() -> Iterator[tuple[str, bytes, str]]:
    """Notebooks that were put aside with `git stash` in order to pull this edition."""
    for stash in _git("stash", "list", "--format=%H").decode().split():
        if _git("ls-tree", f"{stash}^", "starter"):
            continue  # there was a workspace by then, so this is an author's stash
        changed = _git("diff", "--name-only", "-z", "--diff-filter=AM", f"{stash}^", stash)
        for path in changed.decode().split("\0"):
            if path.endswith(".ipynb"):
                content, before = (_git("show", f"{one}:{path}") for one in (stash, f"{stash}^"))
                if digests(content)[0] != digests(before)[0]:
                    yield path, content, f"{path} in git's stash"


def _git(*arguments: str) -> bytes:
    """What git prints. Nothing, if there is no git or this is no repository."""
    if not (ROOT / ".git").exists():
        return b""
    try:
        return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True).stdout
    except FileNotFoundError:
        return b""
