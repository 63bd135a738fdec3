"""The three ways in which a question goes unanswered."""


class InputError(ValueError):
    """The input is malformed, or past a stated limit. The message names the cause."""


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
        options: tuple[tuple[str, object], ...] = (),
    ) -> None:
        super().__init__(reason, column, trip, options)
        self.reason = reason
        self.column = column
        self.trip = None if trip is None else int(trip)
        """The position of the trip at fault, from 0."""
        self.options = options
        """The (keyword, value) pairs of which any one would settle it."""

    def __str__(self) -> str:
        place = self.column if self.trip is None else f"trip {self.trip + 1}, {self.column}"
        ways_out = " or ".join(f"{keyword}={value!r}" for keyword, value in self.options)
        return f"{place}: {self.reason}" + (f". Give {ways_out}" if ways_out else "")
