"""What the notebooks use to give verdicts, caption figures and check answers to exercises."""

from .exercises import (
    Feedback,
    check_cut,
    check_fleet,
    check_lost_sales,
    check_number,
    check_profit,
    check_schedule,
    check_that,
)
from .figures import show
from .verdicts import Verdict, verdict

__all__ = [
    "Feedback",
    "Verdict",
    "check_cut",
    "check_fleet",
    "check_lost_sales",
    "check_number",
    "check_profit",
    "check_schedule",
    "check_that",
    "show",
    "verdict",
]
