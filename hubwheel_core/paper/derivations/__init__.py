"""The paper's formulas, reached from the model with sympy. Each function returns expressions."""

from .hub import A, B, R, city_cuts, d_in, d_out, evaluate, hub_balance, hub_cuts, hub_fleet
from .profit import *  # noqa: F403
from .wheel import *  # noqa: F403
