"""The three ways in which a question goes unanswered."""

from .messages import Message, Option


class InputError(ValueError):
    """The input is malformed, or past a stated limit. The message names the cause."""

    @property
    def options(self) -> tuple[Option, ...]:
        """The keyword arguments that the message mentions."""
        return Message.of(self).options


class InfeasibleError(Exception):
    """The problem is well formed and has no solution. The message names the place at fault."""


class VerificationError(ValueError):
    """A schedule cannot be driven, or a proof does not prove what its plan claims."""


class TripError(InputError):
    """A fault in a timetable's columns, in parts, so that a reader of files can name the cell."""

    def __init__(
        self,
        reason: str,
        column: str,
        trip: int | None = None,
        choices: tuple[tuple[str, object], ...] = (),
    ) -> None:
        self.reason, self.column, self.choices = reason, column, choices
        self.trip = None if trip is None else int(trip)
        """The position of the trip at fault, from 0."""
        place = column if trip is None else f"trip {trip + 1}, {column}"
        parts: list[str | Option] = [f"{place}: ", reason]
        for k, choice in enumerate(choices):
            parts += [" or " if k else ". Give ", Option(*choice)]
        super().__init__(Message(*parts))

    def __reduce__(self) -> tuple[object, ...]:
        return TripError, (self.reason, self.column, self.trip, self.choices)
