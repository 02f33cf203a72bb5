"""Install lifecalc and what it needs into a folder of their own, with no compiler."""

from __future__ import annotations

import hashlib
import json
import os
import platform
import re
import subprocess
import sys
import venv
from collections.abc import Iterable
from pathlib import Path
from typing import IO

# Windows refuses a path of more than 259 characters, unless long paths are turned on.
LONGEST_WINDOWS_HOME = 90
_MOST_PINS_DROPPED_SINGLY = 8
_CAUSES = {  # what pip prints, and what it means
    r"CERTIFICATE_VERIFY_FAILED": "pip does not trust the package server's certificate. On a "
    "university or company network, ask for its certificate and set PIP_CERT to that file.",
    r"Retrying \(Retry\(total=0|ReadTimeoutError:|ProtocolError:": "pip could not reach the "
    "package server. Check the network connection, and any proxy.",
    r"No space left|not enough space|Disk quota exceeded": "The disk is full. Free about 1 GB.",
    r"Long Path|WinError 206": "A path is too long for Windows. Move this folder to a short one "
    f"of at most {LONGEST_WINDOWS_HOME} characters, such as C:\\life.",
    r"Permission denied|Access is denied|WinError 32": "A file could not be written. Close any "
    "JupyterLab that is running from this folder, and check that you may write in it.",
}


class Environment:
    """The folder `.venv` in `home`, which holds `project`: the repository, or a wheel."""

    def __init__(self, home: Path, project: Path, pins: Path) -> None:
        self.home, self.project, self.pins = home, project, pins
        self.folder = home / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self._stamp = self.folder / "installed-from"

    def provide(self, extras: Iterable[str]) -> None:
        """Install these extras of lifecalc, unless they are there and up to date."""
        present = self._installed_extras()
        if present is not None and present >= set(extras):
            return
        print("Installing into .venv. This takes a few minutes, once.", flush=True)
        if present is None:
            self._create()
        wanted = sorted({*extras, *(present or ())})
        editable = ["-e"] if self.project.is_dir() else []
        # Given from `home`, so that brackets in a folder's name cannot pass for extras.
        self._install(
            [*editable, f"{os.path.relpath(self.project, self.home)}[{','.join(wanted)}]"]
        )
        stamp = {"format": 1, "from": self._fingerprint(), "extras": wanted}
        self._stamp.write_text(json.dumps(stamp))

    def run(self, step: list[str], log: IO[bytes] | None = None) -> int:
        """Run a module in the environment, and return its exit code."""
        command = [str(self.python), "-m", *step]
        process = subprocess.Popen(
            command, cwd=self.home, env=self._variables(), stdout=log, stderr=log
        )
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue  # the program got the Ctrl-C too; let JupyterLab ask before it stops

    def _variables(self) -> dict[str, str]:
        path = f"{self.python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        return {**os.environ, "PATH": path, "JUPYTER_PREFER_ENV_PATH": "1", "PYTHONUTF8": "1"}

    def _fingerprint(self) -> str:
        """Changes when it must be made again: new needs or pins, a new Python, a moved folder."""
        import tomllib  # here, so that an older Python lives to be told that it is too old

        if self.project.is_dir():
            needs = tomllib.loads((self.project / "pyproject.toml").read_text("utf-8"))["project"]
        else:
            needs = hashlib.sha256(self.project.read_bytes()).hexdigest()
        facts = f"{needs} {self.pins.read_text('utf-8')} {sys.version_info[:2]} {self.home}"
        return hashlib.sha256(facts.encode()).hexdigest()

    def _installed_extras(self) -> set[str] | None:
        """None if the environment is missing or out of date."""
        try:
            stamp = json.loads(self._stamp.read_text())
            current = self.python.exists() and stamp["from"] == self._fingerprint()
            return set(stamp["extras"]) if current else None
        except (OSError, ValueError, TypeError, KeyError):
            return None

    def _create(self) -> None:
        if Path(sys.prefix).resolve() == self.folder.resolve():
            sys.exit("The environment .venv must be made again. Deactivate it, and try again.")
        try:
            venv.create(self.folder, clear=True, with_pip=True, symlinks=os.name != "nt")
        except subprocess.CalledProcessError as error:
            sys.exit(
                f"Could not put pip in .venv: {error}\nOn Debian or Ubuntu, install python3-venv."
            )
        except OSError as error:
            sys.exit(f"Could not create .venv: {error}")

    def _install(self, requirement: list[str]) -> None:
        """Keep to the pins. Drop those that pip says it cannot meet, and in the end all."""
        lines = self.pins.read_text("utf-8").splitlines()
        pins = {_plain(line.partition("==")[0]): line for line in lines if "==" in line}
        for attempt in range(_MOST_PINS_DROPPED_SINGLY + 2):
            (self.folder / "pins.txt").write_text("\n".join(pins.values()), "utf-8")
            code, said = self._pip(["--only-binary", ":all:", "-c", ".venv/pins.txt", *requirement])
            if code == 0:
                return
            if not pins or _known_cause(said):
                break
            named = re.findall(
                r"\(constraint\) ([\w.-]+)==|Package '([\w.-]+)' requires a diff", said
            )
            unmet = sorted({_plain(one or other) for one, other in named} & set(pins))
            if unmet and attempt < _MOST_PINS_DROPPED_SINGLY:
                print(
                    f"Looking for another version of {', '.join(unmet)} for {_here()}.", flush=True
                )
                pins = {name: line for name, line in pins.items() if name not in unmet}
            else:
                print(f"Looking for the newest versions that suit {_here()}.", flush=True)
                pins = {}
        (log := self.folder / "pip.log").write_text(said, "utf-8")
        print(*said.strip().splitlines()[-12:], sep="\n", file=sys.stderr)
        sys.exit(f"\nThe installation failed. {cause(said)}\nAll that pip said is in {log}")

    def _pip(self, arguments: list[str]) -> tuple[int, str]:
        # Modules are compiled when first used, unless Python has been told not to keep the result.
        compiling = "--compile" if sys.dont_write_bytecode else "--no-compile"
        done = subprocess.run(
            [self.python, "-m", "pip", "install", "--no-input", compiling, *arguments],
            cwd=self.home,
            env=self._variables(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        return done.returncode, done.stdout


def cause(said: str) -> str:
    """Why pip failed, from what it printed."""
    if known := _known_cause(said):
        return known
    missing = re.search(r"No matching distribution found for ([\w.-]+)", said)
    if missing or "ResolutionImpossible" in said:
        advice = "If this Python is very new, try the version before it."
        if platform.machine() == "ARM64":
            advice = "On Windows on ARM, use Python 3.13 or 3.14."
        return (
            f"The package server has no ready-made {missing[1] if missing else 'set of packages'} "
            f"for {_here()}. {advice}"
        )
    return "pip's last lines are above."


def _known_cause(said: str) -> str | None:
    """A cause that other versions of the packages would not mend."""
    return next((meaning for sign, meaning in _CAUSES.items() if re.search(sign, said)), None)


def _plain(package: str) -> str:
    return re.sub(r"[-_.]+", "-", package).lower()


def _here() -> str:
    return f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
