"""No system needs a compiler. uv resolves the packages for each, over the network."""

import subprocess
import sys

import pytest

from booktools import ROOT

SYSTEMS = [
    "x86_64-manylinux_2_28",
    "x86_64-pc-windows-msvc",
    "aarch64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
]
PYTHONS = ["3.11.0", "3.12", "3.13", "3.14", "3.15"]


def resolve(system, python, *options):
    extras = [f"--extra={name}" for name in ("notebooks", "edition", "book", "edit", "teach")]
    target = ["--python-platform", system, "--python-version", python, "--only-binary", ":all:"]
    command = [
        sys.executable,
        "-m",
        "uv",
        "pip",
        "compile",
        "pyproject.toml",
        "--no-python-downloads",
    ]
    return subprocess.run(
        [*command, *extras, *target, *options], cwd=ROOT, capture_output=True, text=True
    )


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("system", SYSTEMS)
def test_wheels_exist_once_the_pins_are_dropped(system, python):
    done = resolve(system, python)
    if (system, python) == ("aarch64-pc-windows-msvc", "3.11.0"):
        # JupyterLab itself needs PyYAML, which has no wheel here. The README gives this limit.
        assert "Wheels are required for `pyyaml`" in done.stderr
    else:
        assert "jupyterlab==" in done.stdout, done.stderr


@pytest.mark.parametrize("system", [SYSTEMS[0], SYSTEMS[1], SYSTEMS[-1]])
def test_the_pins_hold_from_the_oldest_python_on_the_usual_systems(system):
    done = resolve(system, PYTHONS[0], "--constraint", "constraints.txt")
    assert done.returncode == 0, done.stderr
