"""What a platform's download says of one file."""

from __future__ import annotations

from typing import NamedTuple


class Sender(NamedTuple):
    """`entry` is the folder or file that the platform named, as its feedback must be named too."""

    platform: str
    name: str
    number: str
    entry: str
    attachment: int = 0  # Canvas's number for the file, which rises with each upload
    late: bool = False
