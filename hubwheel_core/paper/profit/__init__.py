"""Section 2: the profit of a hub, by the paper's rules and by their repairs."""

from .best_routes import best_route_allocation
from .cycles import gammas
from .for_ever import ranked_allocation, stationary_allocation
from .rerouting import Rerouting, best_rerouting
from .rho import rho_allocation, rho_values
from .samples import random_priced_hubs

__all__ = [
    "Rerouting",
    "best_rerouting",
    "best_route_allocation",
    "gammas",
    "random_priced_hubs",
    "ranked_allocation",
    "rho_allocation",
    "rho_values",
    "stationary_allocation",
]
