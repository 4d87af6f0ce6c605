"""The error for anything that a user can put right."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message is one line that names the cause."""


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """An error for a name that does not exist, offering the nearest one that does."""
    nearest = difflib.get_close_matches(str(name).lower(), list(known), n=1, cutoff=0.0)
    return InputError(f"unknown {what} {brief(name)}; did you mean {nearest[0]!r}?")


def brief(value: object) -> str:
    """A user's value, short enough to quote in a one-line message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
