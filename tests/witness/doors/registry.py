"""The list of doors."""
from typing import Callable, NamedTuple

DOORS = []


class Door(NamedTuple):
    name: str
    enter: Callable
    weight: float = 0
    #: The traits that it needs of a family.
    needs: frozenset = frozenset()
    uses_python: bool = False


def door(weight, needs=(), uses_python=False):
    """Registers a function that puts a `Visit`'s problem to the product, and notes the claims."""
    def register(enter):
        DOORS.append(Door(enter.__name__, enter, weight, frozenset(needs), uses_python))
        return enter
    return register
