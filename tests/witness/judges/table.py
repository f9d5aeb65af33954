"""Tables of values. A row is x and what is shown, as decimals or their text."""
from bisect import bisect_left
from fractions import Fraction

from mpmath import nstr

from ..formula.values import exact, real
from ..visit import demand
from .values import described, is_within, judge_value

#: Of a long table, besides the rows at the ends and at breaks. All would cost more than the solve.
_SAMPLED_ROWS = 16
#: The first and the last x are decimals, which may miss an end by this share of the length.
_END_SLACK = Fraction(1, 10 ** 9)
#: A row holds a limit if it is true at an x where the truth is within another bound of that limit.
_BOUNDS_FROM_LIMIT = 2


def judge_row(truth, shown, bounds, x, values):
    demand(len(values) == len(shown) == len(bounds),
           f"{len(shown)} names are shown, with the values {values} and the bounds {bounds}")
    for formula, value, bound in zip(shown, values, bounds):
        judge_value(truth, formula, x, value, bound)


def judge_rows_at(truth, shown, bounds, points, rows):
    """The bound covers each value both at the point that was asked for and at x as printed."""
    demand(len(rows) == len(points), f"{len(points)} points gave {len(rows)} rows")
    for point, (x, *values) in zip(points, rows):
        for place in {point.x, point.x if x == point.text else exact(x)}:
            judge_row(truth, shown, bounds, place, values)


def judge_grid(truth, shown, bounds, rows):
    """For rows at points of the product's choice."""
    problem, places = truth.problem, [exact(row[0]) for row in rows]
    demand(len(rows) > 1 and all(a < b for a, b in zip(places, places[1:])),
           "x does not increase strictly")
    demand(all(abs(x - end) <= _END_SLACK * problem.length
               for x, end in zip((places[0], places[-1]), problem.interval)),
           f"the rows run from {rows[0][0]} to {rows[-1][0]}, and not from end to end")
    picked = {*range(0, len(rows), len(rows) // _SAMPLED_ROWS + 1), 1, len(rows) - 1}
    picked |= {bisect_left(places, x) + k for x in problem.breaks for k in (-1, 0, 1)}
    for k in sorted(picked & set(range(len(rows)))):
        judge_row(truth, shown, bounds, places[k], rows[k][1:])


def judge_resolving_grid(truth, shown, bounds, rows):
    judge_grid(truth, shown, bounds, rows)
    places = [exact(row[0]) for row in rows]
    for column, (formula, bound) in enumerate(zip(shown, bounds), 1):
        for x, left, right in truth.jumps(formula):
            row, slack = rows[bisect_left(places, x) - 1], _BOUNDS_FROM_LIMIT * real(bound)
            demand(is_within(left, right, slack) or is_within(left, row[column], slack),
                   f"no row holds the left limit {nstr(left, 20)} of "
                   f"{described(truth, formula, x)}; the nearest has {row[column]} at {row[0]}")
