"""How close a computed number must come."""

import numpy as np
import pytest


def printed(figure):
    """To one unit in the last digit of a printed figure, or of several with spaces between."""
    figures = figure.split()
    (decimals,) = {len(one.partition(".")[2]) for one in figures}
    return pytest.approx(np.array(figures, float).squeeze()[()], rel=0, abs=10.0**-decimals)


def close(expected, tolerance=1e-9):
    """To within rounding error."""
    return pytest.approx(expected, rel=tolerance, abs=tolerance / 100)
