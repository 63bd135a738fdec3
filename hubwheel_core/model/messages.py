"""Sentences that carry the options they mention as data.

The library shows an option as a keyword. The command shows the same sentence with a flag.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Option:
    """A keyword argument, with the value that would settle a matter, or with none."""

    name: str
    value: object = ...

    def __str__(self) -> str:
        if self.value is ...:
            return self.name
        quote = '"' if isinstance(self.value, str) else ""
        return f"{self.name}={quote}{self.value}{quote}"


class Message(str):
    """A string made of text, options and other messages. An f-string keeps only its text.

    >>> message = Message("Give ", Option("rows", "origins"), ".")
    >>> message, message.spelt(lambda option: f"--{option.name} {option.value}")
    ('Give rows="origins".', 'Give --rows origins.')
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(
            piece
            for part in parts
            for piece in (part.parts if isinstance(part, Message) else [part])
        )
        return message

    @classmethod
    def of(cls, error: BaseException) -> Self:
        """Return what an error says, with any options that it carries."""
        said = error.args[0] if len(error.args) == 1 else None
        return cls(said if isinstance(said, str) else str(error))

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that it mentions, in order."""
        return tuple(part for part in self.parts if isinstance(part, Option))

    def spelt(self, spell: Callable[[Option], str]) -> str:
        """Return the text with each option written in another way."""
        return "".join(spell(part) if isinstance(part, Option) else part for part in self.parts)
