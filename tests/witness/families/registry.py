"""The list of families."""
from typing import Callable, NamedTuple

FAMILIES = []


class Family(NamedTuple):
    name: str
    draw: Callable
    weight: float
    traits: frozenset


#: Traits, by which a door picks the families that it can take.
ONE_SOLUTION = "there is one solution to compare data with"
POINTWISE = "its conditions mean the same if the end is put in for x, as SymPy does"
ROBUST = "rounding its numbers to double barely moves the solution"
ORDINARY = (ONE_SOLUTION, POINTWISE)


def family(weight, traits=ORDINARY):
    """Registers a function from dice to a `Problem` on [0, 1]."""
    def register(draw):
        FAMILIES.append(Family(draw.__name__, draw, weight, frozenset(traits)))
        return draw
    return register
