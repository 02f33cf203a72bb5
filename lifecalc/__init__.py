"""Life insurance mathematics.

A valuation joins who (a life), what is paid (a contract) and what money earns (interest):

>>> mario = lc.tables.illustrative().life(70)
>>> round(lc.value(lc.Annuity(), mario, 0.06), 4)
8.5693

The names in `__all__` are the public interface. The modules they live in are not.
"""

from . import tables
from .accounts import account, loan_schedule
from .approximations import approximate
from .bonds import Bond
from .contracts import CONTINUOUS, Annuity, Contract, Endowment, Insurance, PureEndowment
from .course.answers import answer_key, check
from .datasets import dataset
from .display.comparison import compare
from .display.sliders import explore
from .display.style import use_style
from .display.timelines import timeline
from .distributions import Distribution
from .expenses import Expenses
from .interest import Rate
from .laws import ConstantForce, DeMoivre, Gompertz, Makeham
from .life_table import LifeTable
from .lives import CERTAIN, Life
from .patterns import decreasing, increasing
from .premiums import percentile_premium, premium, utility_premium
from .recursions import solve_recursion
from .refunds import refund
from .reserves import reserve
from .returns import irr
from .selection import SelectMakeham, SelectModel, SelectTable
from .survival import SurvivalModel
from .technical import TechnicalResult, premium_split, technical_result
from .verbs import cash_flows, distribution, duration, final_value, value, variance
from .yield_curve import YieldCurve

__all__ = [
    "CERTAIN",
    "CONTINUOUS",
    "Annuity",
    "Bond",
    "ConstantForce",
    "Contract",
    "DeMoivre",
    "Distribution",
    "Endowment",
    "Expenses",
    "Gompertz",
    "Insurance",
    "Life",
    "LifeTable",
    "Makeham",
    "PureEndowment",
    "Rate",
    "SelectMakeham",
    "SelectModel",
    "SelectTable",
    "SurvivalModel",
    "TechnicalResult",
    "YieldCurve",
    "account",
    "answer_key",
    "approximate",
    "cash_flows",
    "check",
    "compare",
    "dataset",
    "decreasing",
    "distribution",
    "duration",
    "explore",
    "final_value",
    "increasing",
    "irr",
    "loan_schedule",
    "percentile_premium",
    "premium",
    "premium_split",
    "refund",
    "reserve",
    "solve_recursion",
    "tables",
    "technical_result",
    "timeline",
    "use_style",
    "utility_premium",
    "value",
    "variance",
]
