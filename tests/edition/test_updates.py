"""A student pulls an update over their work, and starts the lab."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from booktools import notebooks
from starter import lab
from tests.students import commit_all, copy_of_the_project, git, jupyterlab

OLD_EXERCISES, EXERCISES = "exercises/07-life-annuities.ipynb", "07-exercises-life-annuities.ipynb"


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8", newline="\n")
    return path.read_bytes()


def start(clone, scratch, *arguments, typed_in="."):
    command = [sys.executable, "-m", "booktools.edition", clone / typed_in, "lab", *arguments]
    with jupyterlab(command, clone, scratch) as server:
        return server


@pytest.fixture
def book(tmp_path):
    return copy_of_the_project(tmp_path / "book")


def clone_of(book):
    commit_all(book)
    git(book.parent, "clone", "book", "clone")
    return book.parent / "clone"


def test_an_update_renews_what_is_untouched_and_loses_no_work(book, tmp_path):
    clone = clone_of(book)
    start(clone, tmp_path / "first")
    mine = clone / "my-notebooks"
    work = edit(mine / EXERCISES, "# Your work", "price = 42")
    assert git(clone, "status", "--porcelain").stdout == ""

    edit(book / "exercises/solutions/07-life-annuities.ipynb", "Lucia is 62", "Lucia, a vet, is 62")
    commit_all(book)
    git(clone, "pull")
    said = start(clone, tmp_path / "second")["said"]
    beside = mine / EXERCISES.replace(".ipynb", "-new.ipynb")
    assert (mine / EXERCISES).read_bytes() == work
    assert f"Its new version is {beside.name}" in said
    for renewed in (beside, mine / "07-solutions-life-annuities.ipynb"):
        assert "a vet" in renewed.read_text("utf-8")


def test_work_from_before_the_workspace_is_copied_in_even_from_a_stash(book, tmp_path):
    shutil.move(book / "starter", tmp_path / "starter")
    clone = clone_of(book)
    shutil.move(tmp_path / "starter", book / "starter")
    edit(book / "chapters/07-life-annuities.ipynb", "i = 0.06", "i = 0.06  # six per cent")
    commit_all(book)

    chapter = edit(clone / "chapters/07-life-annuities.ipynb", "i = 0.06", "i = 0.04")
    answers = edit(clone / OLD_EXERCISES, "# Your work", "price = 42")
    (clone / "exercises/data.csv").write_bytes(b"age,q")
    assert git(clone, "pull", check=False).returncode
    for step in (["stash"], ["pull"], ["stash", "pop"]):
        git(clone, *step, check=False)
    with pytest.raises(ValueError, match="not a readable notebook"):
        notebooks.read(clone / "chapters/07-life-annuities.ipynb")
    # The lab cannot read that source either, and says how to get it back.
    command = [sys.executable, "-m", "booktools.edition", clone, "lab"]
    refusal = subprocess.run(command, cwd=clone, capture_output=True, text=True).stderr
    git(clone, *refusal.split("`git ")[1].split("`")[0].split())

    said = start(clone, tmp_path / "user", "07-life-annuities.ipynb", typed_in="exercises")["said"]
    assert f"Opening your own copy, {EXERCISES}" in said
    mine = clone / "my-notebooks"
    assert (mine / EXERCISES).read_bytes() == answers == (clone / OLD_EXERCISES).read_bytes()
    assert (mine / "07-chapter-life-annuities-earlier.ipynb").read_bytes() == chapter
    assert (mine / "data.csv").read_bytes() == b"age,q"
    assert [path.name for path in mine.glob("*-new*")] == [f"{EXERCISES[:-6]}-new.ipynb"]
    assert not list(mine.glob("*-copy*"))


def test_a_notebook_elsewhere_opens_in_its_own_folder(book, tmp_path):
    shutil.copy(book / OLD_EXERCISES, tmp_path / "my homework.ipynb")
    server = start(book, tmp_path / "user", "my homework.ipynb", typed_in="..")
    assert server["root_dir"] == str(tmp_path)
    assert "/lab/tree/my%20homework.ipynb" in server["said"]


@pytest.mark.parametrize(
    ("typed", "target", "options"),
    [
        ("", None, ""),
        ("--port 8899", None, "--port 8899"),
        ("--no-browser a.ipynb --port=1", "a.ipynb", "--no-browser --port=1"),
        ("b.ipynb", "folder/b.ipynb", ""),
        ("--no-browser folder", "folder", "--no-browser"),
        ("--notebook-dir folder", "folder", ""),
        ("--notebook-dir=folder", "folder", ""),
    ],
)
def test_paths_are_told_from_options(tmp_path, typed, target, options):
    (tmp_path / "a.ipynb").touch()
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/b.ipynb").touch()
    assert lab.named(typed.split(), tmp_path, tmp_path / "folder") == (
        target and tmp_path / target,
        options.split(),
    )


def test_a_missing_notebook_is_named():
    with pytest.raises(SystemExit, match="There is no .*missing.ipynb"):
        lab.named(["missing.ipynb"], Path.cwd(), Path.cwd())
