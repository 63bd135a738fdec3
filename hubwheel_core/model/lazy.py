"""`Timetable`, loaded when it is first used. Annotations that name it here still resolve."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["Timetable"]

if TYPE_CHECKING:
    from .timetable import Timetable


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module(".timetable", __package__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
