"""What `check` says of the error of data.

The lower end is settled by the error at worst_x. The upper end must withstand a search.
"""
from typing import NamedTuple

from mpmath import mpf, nstr

from ..formula.values import exact, real
from ..truth import ERROR, LEFT, RIGHT
from ..visit import demand

#: The manual's width of an enclosure, besides the floor.
_PROMISED_WIDTH = mpf("0.01")
_SAMPLES_PER_CELL = 4
#: Each halves the distance to a smooth peak, so these find its height to about 1e-4.
_HALVINGS = 5


class Peak(NamedTuple):
    """Decimals or their text, under the product's names. An error from 0 may have no worst x."""

    error_at_least: object
    error_at_most: object
    worst_x: object


def _error(truth, formula, data, x, side=RIGHT):
    return abs(truth(formula, x, side) - real(data(x, side)))


def _largest_found(truth, formula, data):
    low, high = data.x[0], data.x[-1]
    samples = [(a + (b - a) * k / _SAMPLES_PER_CELL, RIGHT) for a, b in zip(data.x, data.x[1:])
               for k in range(_SAMPLES_PER_CELL)] + [(high, RIGHT)] + truth.landmarks(low, high)
    best = max((_error(truth, formula, data, x, side), x) for x, side in samples)
    step = min((b - a for a, b in zip(data.x, data.x[1:]) if a <= best[1] <= b)) / _SAMPLES_PER_CELL
    for _ in range(_HALVINGS):
        step /= 2
        best = max([best] + [(_error(truth, formula, data, x), x)
                             for x in (best[1] - step, best[1] + step) if low <= x <= high])
    return best


def _judge_peak(what, peak, floor, largest, at_worst_x):
    least, most = real(peak.error_at_least), real(peak.error_at_most)
    error, x = largest
    demand(error <= most + ERROR * (1 + error),
           f"{what} is {nstr(error, 8)} at {nstr(real(x), 20)}, not at most {peak.error_at_most}")
    demand(at_worst_x >= least - ERROR * (1 + least),
           f"{what} is {nstr(at_worst_x, 8)} at the worst x, {peak.worst_x}, "
           f"and not at least {peak.error_at_least}")
    demand(floor is None or most <= least * (1 + _PROMISED_WIDTH) + real(floor),
           f"{what} is enclosed from {peak.error_at_least} to {peak.error_at_most}, not to 1%")


def judge_interpolant(truth, formula, data, peak, floor):
    """`floor` is None if the product admits that it missed the width."""
    x = data.x[0] if peak.worst_x is None else exact(peak.worst_x)
    # A float is printed with fewer digits than it has, which may put it just beyond the data.
    if float(data.x[0]) <= float(x) <= float(data.x[-1]):
        x = min(max(x, data.x[0]), data.x[-1])
    demand(data.x[0] <= x <= data.x[-1], f"the worst x, {peak.worst_x}, is outside the data")
    # The supremum on the left of a jump is reached only in the limit, so the jump stands for it.
    sides = [RIGHT] if x == data.x[0] else [LEFT, RIGHT]
    _judge_peak("the error", peak, floor, _largest_found(truth, formula, data),
                max(_error(truth, formula, data, x, side) for side in sides))


def judge_at_points(truth, formula, data, peak, floor):
    errors = {x: _error(truth, formula, data, x) for x in data.x}
    printed = data.x[0] if peak.worst_x is None else exact(peak.worst_x)
    meant = min(data.x, key=lambda x: abs(x - printed))
    at_worst_x = errors[meant]
    # A binary point may be printed as a shorter decimal beside it. The error must hold there too.
    if float(meant) != float(printed):
        demand(data.x[0] <= printed <= data.x[-1], f"the point {peak.worst_x} is outside the data")
        at_worst_x = min(at_worst_x, _error(truth, formula, data, printed))
    _judge_peak("the error at the points", peak, floor,
                max((error, x) for x, error in errors.items()), at_worst_x)
