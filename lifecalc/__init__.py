"""Life insurance mathematics.

A valuation joins who (a life), what is paid (a contract) and what money earns (interest):

>>> mario = lc.tables.illustrative().life(70)
>>> round(lc.value(lc.Annuity(), mario, 0.06), 4)
8.5693

The names in `__all__` are the public interface. The modules they live in are not.
"""

from . import tables
from .contracts import CONTINUOUS, Annuity, Contract, Endowment, Insurance, PureEndowment
from .course.answers import answer_key, check
from .datasets import dataset
from .display.comparison import compare
from .display.sliders import explore
from .display.style import use_style
from .display.timelines import timeline
from .distributions import Distribution
from .laws import ConstantForce, DeMoivre, Gompertz, Makeham
from .life_table import LifeTable
from .lives import Life
from .survival import SurvivalModel
from .verbs import cash_flows, distribution, premium, reserve, value, variance

__all__ = [
    "CONTINUOUS",
    "Annuity",
    "ConstantForce",
    "Contract",
    "DeMoivre",
    "Distribution",
    "Endowment",
    "Gompertz",
    "Insurance",
    "Life",
    "LifeTable",
    "Makeham",
    "PureEndowment",
    "SurvivalModel",
    "answer_key",
    "cash_flows",
    "check",
    "compare",
    "dataset",
    "distribution",
    "explore",
    "premium",
    "reserve",
    "tables",
    "timeline",
    "use_style",
    "value",
    "variance",
]
