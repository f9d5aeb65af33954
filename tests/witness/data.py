"""Data with a known error, as another solver might hand them to `check`."""
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from fractions import Fraction

from .formula.as_text import is_decimal
from .formula.tree import prime
from .questions import beside, in_layer, inner_decimal
from .truth import ERROR, LEFT, RIGHT, Truth

#: With 15 digits or more, a point beside an end may be taken for that end.
_MOST_PLACES = 8
#: As a solver in double would print. More digits lower the floor, which is slow.
_VALUE_PLACES = 14


@dataclass(frozen=True)
class Data:
    """Fractions. The points are joined by straight lines, or by cubics if there are slopes."""

    x: list
    values: list
    slopes: list = None

    def __call__(self, x, side=RIGHT):
        after = (bisect_left if side == LEFT else bisect_right)(self.x, x)
        k = min(max(after, 1), len(self.x) - 1)
        width, rise = self.x[k] - self.x[k - 1], self.values[k] - self.values[k - 1]
        t = (x - self.x[k - 1]) / width
        value = self.values[k - 1] + t * rise
        if self.slopes:
            first, second = (width * slope - rise for slope in self.slopes[k - 1:k + 1])
            value += t * (1 - t) * ((1 - t) * first - t * second)
        return value


def draw_places(dice, problem, are_floats=False):
    """On all of the interval or on a part, and on and beside the breaks."""
    places = [inner_decimal(dice, problem) for _ in range(dice.integer(2, 4))]
    places += [in_layer(dice, *layer) for layer in problem.layers]
    for place in problem.breaks:
        places += dice.some([place, place, beside(dice, place, _MOST_PLACES)], dice.integer(1, 2))
    places = [x for x in places if problem.interval[0] < x < problem.interval[1]]
    if are_floats:
        places = [Fraction(float(x)) for x in places]
    places += [end for end in problem.interval if not are_floats or Fraction(float(end)) == end]
    places = sorted({x for x in places if is_decimal(x)})
    if len(places) < 2:
        return draw_places(dice, problem, are_floats)
    if dice.chance(0.4):
        first = dice.integer(0, len(places) - 2)
        return places[first:dice.integer(first + 2, len(places))]
    return places


def draw_data(visit, formula, places, are_floats=False, with_slopes=False):
    """True values but for their rounding, and an error of any size at some points or at all."""
    dice, truth = visit.dice, Truth(visit.problem, *visit.problem.solutions)
    if all(abs(truth(formula, x)) < ERROR for x in places):
        visit.allow_refusal("the floor is relative to what is shown, which is 0")

    def spoiled(quantity):
        share, size = dice.pick(0, 0.3, 0.3, 1), Fraction(4, 10 ** dice.pick(0, 1, 2, 5))
        true = (truth(quantity, x, dice.pick(LEFT, RIGHT, RIGHT)) for x in places)
        values = [Fraction(int(value * 10 ** _VALUE_PLACES), 10 ** _VALUE_PLACES) for value in true]
        values = [value + dice.chance(share) * dice.sign() * size for value in values]
        return [Fraction(float(value)) if are_floats else value for value in values]

    return Data(places, spoiled(formula), spoiled(prime(formula)) if with_slopes else None)
