"""Random draws that a seed fixes for good.

Python promises the same stream in every version only for `random()`, so nothing else is used.
"""
import random
from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate


class Dice:
    def __init__(self, seed):
        self._next = random.Random(seed).random

    def chance(self, share):
        return self._next() < share

    def integer(self, low, high):
        """Both are included."""
        return low + int(self._next() * (high - low + 1))

    def pick(self, *options):
        return options[self.integer(0, len(options) - 1)]

    def weighted(self, options):
        """Each has a `weight`."""
        sums = list(accumulate(option.weight for option in options))
        return options[bisect_right(sums, self._next() * sums[-1])]

    def shuffled(self, items):
        return sorted(items, key=lambda _: self._next())

    def some(self, items, count):
        return self.shuffled(items)[:count]

    def tenths(self, low, high):
        return Fraction(self.integer(low, high), 10)

    def sign(self):
        return self.pick(-1, 1)
