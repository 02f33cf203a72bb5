"""Small sets of figures as their authors printed them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ._checks import Array

if TYPE_CHECKING:
    import pandas as pd

_FOLDER = Path(__file__).parent / "data"


def dataset(name: str) -> pd.DataFrame:
    """Return published figures, misprints included, with their origin in `.attrs["source"]`.

    Parameters
    ----------
    name : str
        "euler_prices", "euler_yields", "euler_deferred_10", "euler_deferred_20" or
        "kersseboom".

    Examples
    --------
    >>> float(lc.dataset("euler_prices").loc[0, "price"])
    1155.5
    """
    import pandas as pd

    source, columns = read_columns(name)
    frame = pd.DataFrame(columns).astype({"age": int}).set_index("age")
    frame.attrs["source"] = source
    return frame


def read_columns(name: str) -> tuple[str, dict[str, Array]]:
    """Read a data file without pandas: the origin from its comment lines, then its columns."""
    names = sorted(path.stem for path in _FOLDER.glob("*.csv"))
    if name not in names:
        raise ValueError(f"name must be one of {', '.join(map(repr, names))}; got {name!r}")
    lines = (_FOLDER / f"{name}.csv").read_text("utf-8").splitlines()
    source = " ".join(line.lstrip("# ") for line in lines if line.startswith("#"))
    header, *rows = (line for line in lines if not line.startswith("#"))
    columns = np.loadtxt(rows, delimiter=",", unpack=True)
    return source, dict(zip(header.split(","), columns, strict=True))
