"""The exceptions, and the warning."""
import warnings
from typing import Any


class Error(Exception):
    """The base of all that layerbound raises."""

    __module__ = "layerbound"


class InvalidInput(Error, ValueError):
    """A problem, an option or data that make no sense."""

    __module__ = "layerbound"


class Unsupported(Error):
    """A well-formed problem that is not covered, or for which no bound can be proven."""

    __module__ = "layerbound"


class NoConvergence(Unsupported):
    """Newton's method found no solution. There may be none, or it may need a guess."""

    __module__ = "layerbound"


class ToleranceNotMet(Error):
    """`best` is what the call would have returned, with its true bounds."""

    __module__ = "layerbound"

    def __init__(self, message: str, best: Any = None) -> None:
        super().__init__(message)
        self.best = best


class Note(UserWarning):
    """Something about a result that is worth reading, such as an option without effect."""

    __module__ = "layerbound"


def finish(result: Any, notes: list[str], shortfall: str | None) -> None:
    """Warns and raises on behalf of the public function that calls this."""
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)
    if shortfall is not None:
        raise ToleranceNotMet(shortfall, result)
