#!/usr/bin/env python3
"""Open the notebooks of Life Insurance Mathematics. Needs only Python 3.11 or later.

Name a notebook to open that one. Other arguments go to JupyterLab.
"""

import os
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent  # in the students' zip, this file stands at the top


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is the first thing an old Python runs)
        sys.exit(f"Python 3.11 or later is needed; this is {sys.version.split()[0]}.")
    if {"-h", "--help"} & set(sys.argv):
        print(__doc__)
        return 0
    wheels = sorted(HERE.glob("lifecalc-*.whl"), key=lambda path: path.stat().st_mtime)
    if not wheels or not (HERE / "starter").is_dir():
        sys.exit("Unpack the whole zip first, and run the start.py that is in the unpacked folder.")

    from starter.environment import Environment
    from starter.workspace import FOLDER, Workspace

    environment = Environment(HERE, wheels[-1], HERE / "starter/constraints.txt")
    environment.provide(["notebooks"])
    originals = sorted(HERE.glob("originals/*.ipynb"))
    try:
        Workspace(HERE / FOLDER).update({path.name: path.read_bytes() for path in originals})
    except (OSError, ValueError) as error:
        sys.exit(f"Could not bring the notebooks up to date: {error}")
    sys.stdout.flush()
    return environment.run(["starter.lab", str(HERE / FOLDER), os.getcwd(), *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
