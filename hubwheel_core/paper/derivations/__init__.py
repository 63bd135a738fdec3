"""The paper's formulas, reached from the model with sympy. Each function returns expressions."""

from .hub import A, B, R, city_cuts, d_in, d_out, evaluate, hub_balance, hub_cuts, hub_fleet
from .profit import (
    Route,
    best_route_profit,
    evaluate_profit,
    printed_rho_terms,
    rho,
    rho_limit,
    rho_routes,
)
from .routes import derive_rho, route_profits, undominated
from .wheel import complete_cuts, complete_fleet, demand_values

__all__ = [
    "A",
    "B",
    "R",
    "Route",
    "best_route_profit",
    "city_cuts",
    "complete_cuts",
    "complete_fleet",
    "d_in",
    "d_out",
    "demand_values",
    "derive_rho",
    "evaluate",
    "evaluate_profit",
    "hub_balance",
    "hub_cuts",
    "hub_fleet",
    "printed_rho_terms",
    "rho",
    "rho_limit",
    "rho_routes",
    "route_profits",
    "undominated",
]
