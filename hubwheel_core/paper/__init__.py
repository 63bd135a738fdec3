"""The paper as printed: its notation, examples and procedures, with repairs under their own names.

Nothing here calls the exact solvers, so that the notebooks can hold one against the other.
`hubwheel_core.paper.derivations` has the sympy derivations.
"""

from .examples import example_1_1, example_3_1, small_hubs
from .lost_sales import *  # noqa: F403
from .profit import *  # noqa: F403
from .symbols import NoRuleError, Notation, notation
from .wheel import *  # noqa: F403
