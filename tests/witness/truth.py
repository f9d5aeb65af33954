"""The true value of any formula on a solution.

A one-sided limit is the value a tiny step away, with enough digits to survive the cancellation.
That treats jumps, ties and 0/0 alike, and has none of the case analysis that it is to check.
"""
import math
from fractions import Fraction

import mpmath

from .formula.calculus import Closing
from .formula.values import Evaluator, real

#: Well beyond the 40 digits of the tightest tolerance. The judges compute with as many.
DIGITS = mpmath.mp.dps = 70
#: Even its square root is below `ERROR`.
STEP = Fraction(1, 10 ** 110)
#: Of a true value, relative to 1 + its size. Thin layers cost up to 16 of the `DIGITS`.
ERROR = mpmath.mpf("1e-48")
#: The second derivative of 0/0 at a distance d cancels like 1/d^3.
_CANCELLATION = 3
#: Precisions are multiples of it, so that few sets of constants are computed.
_DIGIT_STEP = 70
LEFT, RIGHT = -1, 1


class Truth:
    def __init__(self, problem, solution):
        self.problem = problem
        self._close = Closing(solution)
        self._evaluate = Evaluator(self._closed_value)
        self._special = (*problem.interval, *problem.breaks)

    def __call__(self, formula, x, side=RIGHT):
        """The limit from that side, but at an end the inner one. `x` is a fraction."""
        return self._closed_value(self._close(formula), x, side)

    def _closed_value(self, closed, x, side=RIGHT):
        left, right = self.problem.interval
        assert left <= x <= right
        place = min(self._special, key=lambda special: abs(x - special))
        if x != place:
            side = RIGHT if x > place else LEFT
        elif x in (left, right):
            side = RIGHT if x == left else LEFT
        distance = max(abs(x - place), STEP)
        x, lost = place + side * distance, _CANCELLATION * max(0, -math.log10(distance))
        with mpmath.workdps(DIGITS + round(lost / _DIGIT_STEP) * _DIGIT_STEP):
            return self._evaluate(closed, real(x))

    def landmarks(self, low, high):
        """Pairs (x, side) in [low, high] that an even grid would miss: at breaks and in layers."""
        found = [(x, side) for x in self.problem.breaks for side in (LEFT, RIGHT)
                 if low <= x <= high and (x, side) != (low, LEFT)]
        widths = [0] + [sign * Fraction(2) ** k for k in range(-2, 6) for sign in (-1, 1)]
        inside = (place + k * width for place, width in self.problem.layers for k in widths)
        return found + [(x, RIGHT) for x in inside if low <= x <= high]

    def jumps(self, formula):
        """Triples of a break and the limits on its left and its right."""
        return [(x, self(formula, x, LEFT), self(formula, x, RIGHT)) for x in self.problem.breaks]
