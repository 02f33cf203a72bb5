from . import disability, tables
from .accounts import account, loan_schedule
from .annuitants.portfolio import Annuitants
from .annuitants.reader import read_annuitants
from .approximations import approximate
from .bonds import Bond
from .by_year import ImprovementScale, TableByYear
from .collective import Families
from .contracts import CONTINUOUS, Annuity, Contract, Endowment, Insurance, PureEndowment
from .couples import couple
from .course.answers import answer_key, check
from .course.hinting import hint
from .datasets import dataset
from .decrements import DecrementTable
from .display.comparison import compare
from .display.sliders import explore
from .display.style import use_style
from .display.timelines import timeline
from .distributions import Distribution
from .expenses import Expenses
from .experience import crude_rates, kaplan_meier
from .general_form import markov_contract
from .interest import Rate
from .laws import ConstantForce, DeMoivre, Gompertz, Makeham
from .lee_carter import LeeCarter
from .life_table import LifeTable
from .lives import CERTAIN, Life
from .markov.chain import MarkovChain
from .markov.model import MarkovModel
from .markov.process import MarkovProcess
from .paths import Paths, simulate
from .patterns import decreasing, increasing
from .premiums import percentile_premium, premium, utility_premium
from .profits import ProfitTest, profit_test
from .reading.table import read_table
from .recursions import solve_recursion
from .refunds import refund
from .reserve_benefits import reserve_benefit
from .reserves import reserve
from .returns import irr
from .selection import SelectMakeham, SelectModel, SelectTable
from .state_values import moment, reserve_table
from .statuses import joint, last_survivor
from .survival import SurvivalModel
from .technical import TechnicalResult, premium_split, technical_result
from .verbs import cash_flows, distribution, duration, final_value, value, variance
from .yield_curve import YieldCurve

__all__ = [
    "CERTAIN",
    "CONTINUOUS",
    "Annuitants",
    "Annuity",
    "Bond",
    "ConstantForce",
    "Contract",
    "DeMoivre",
    "DecrementTable",
    "Distribution",
    "Endowment",
    "Expenses",
    "Families",
    "Gompertz",
    "ImprovementScale",
    "Insurance",
    "LeeCarter",
    "Life",
    "LifeTable",
    "Makeham",
    "MarkovChain",
    "MarkovModel",
    "MarkovProcess",
    "Paths",
    "ProfitTest",
    "PureEndowment",
    "Rate",
    "SelectMakeham",
    "SelectModel",
    "SelectTable",
    "SurvivalModel",
    "TableByYear",
    "TechnicalResult",
    "YieldCurve",
    "account",
    "answer_key",
    "approximate",
    "cash_flows",
    "check",
    "compare",
    "couple",
    "crude_rates",
    "dataset",
    "decreasing",
    "disability",
    "distribution",
    "duration",
    "explore",
    "final_value",
    "hint",
    "increasing",
    "irr",
    "joint",
    "kaplan_meier",
    "last_survivor",
    "loan_schedule",
    "markov_contract",
    "moment",
    "percentile_premium",
    "premium",
    "premium_split",
    "profit_test",
    "read_annuitants",
    "read_table",
    "refund",
    "reserve",
    "reserve_benefit",
    "reserve_table",
    "simulate",
    "solve_recursion",
    "tables",
    "technical_result",
    "timeline",
    "use_style",
    "utility_premium",
    "value",
    "variance",
]
