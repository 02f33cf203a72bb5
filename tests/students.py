"""What the tests of a student's commands share: a copy of the repository, and a live JupyterLab."""

import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager

import psutil
import pytest

from booktools import ROOT

SERVER_OPTIONS = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]


def git(folder, *arguments, check=True):
    if not shutil.which("git"):
        pytest.skip("git was not found: install it to test updates and installations")
    who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    command = ["git", *who, "-c", "commit.gpgsign=false", *arguments]
    return subprocess.run(command, cwd=folder, check=check, capture_output=True, text=True)


def commit_all(folder):
    for step in (["init"], ["add", "--all"], ["commit", "-m", "test"]):
        git(folder, *step)


def copy_of_the_project(folder):
    """The files as they now stand, without those that git ignores."""
    ignored = [line.strip("/") for line in (ROOT / ".gitignore").read_text().split()]
    left_out = shutil.ignore_patterns(".git", *ignored)
    return shutil.copytree(ROOT, folder, ignore=left_out, dirs_exist_ok=True)


@contextmanager
def jupyterlab(command, typed_in, scratch):
    """Start JupyterLab by a command, as a user with no settings. Give the server's details."""
    names = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"]
    names += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"]
    clean = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "JUPYTER"))}
    folders = {name: str(scratch / name) for name in names}
    runtime, log = scratch / names[0], scratch / "log"
    scratch.mkdir(exist_ok=True)
    with log.open("wb") as said:
        process = psutil.Popen(
            [*command, *SERVER_OPTIONS], cwd=typed_in, env=clean | folders, stdout=said, stderr=said
        )
    try:
        deadline = time.monotonic() + 1200  # it may have to install everything first
        while not list(runtime.glob("jpserver-*-open.html")):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text("utf-8")
            time.sleep(0.1)
        details = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
        yield details | {"said": log.read_text("utf-8")}
    finally:
        family = [*process.children(recursive=True), process] if process.poll() is None else []
        for member in family:
            member.terminate()
        psutil.wait_procs(family, timeout=60)
