"""Values, bounds and enclosures at points."""
from mpmath import mpf, nstr

from ..formula.as_text import TextPrinter
from ..formula.values import real
from ..truth import ERROR
from ..visit import demand

#: An enclosure is twice the bound wide. Twice that again allows for rounding its ends outward.
_WIDEST_IN_BOUNDS = 4
#: Relative to the value, for an enclosure that is printed in double or beside a bound of 0.
_OUTWARD_ROUNDING = mpf(2) ** -50
#: A float result is rounded, which the bound does not cover. This is four units in the last place.
_FLOAT_ROUNDING = mpf(2) ** -50
#: A formula adds its own rounding. Its terms may be a thousand times its size, or 1000 if it is 0.
_FORMULA_ROUNDING = mpf(2) ** -40


def described(truth, formula, x):
    return f"{TextPrinter(truth.problem.variable)(formula)} at {nstr(real(x), 40)}"


def is_within(true, claimed, bound):
    return abs(true - real(claimed)) <= real(bound) + ERROR * (1 + abs(true))


def judge_value(truth, formula, x, claimed, bound):
    left, right = truth.problem.interval
    true = truth(formula, min(max(x, left), right))  # a decimal may be just beyond an end like 1/3
    demand(is_within(true, claimed, bound),
           f"{described(truth, formula, x)} is {nstr(true, 25)}, not {claimed} within "
           f"{nstr(real(bound), 3)}")


def judge_float(truth, formula, x, claimed, bound):
    demand(abs(claimed) < float("inf"), f"{described(truth, formula, x)} is given as {claimed}")
    rounding = (_FLOAT_ROUNDING * abs(claimed) if formula.kind == "unknown"
                else _FORMULA_ROUNDING * (1 + abs(claimed)))
    judge_value(truth, formula, x, claimed, real(bound) + rounding)


def judge_rounded_point(truth, formula, x, near, claimed, bound):
    """docs/proof.md lets a call in C++ take the rounding of a jump's point for that point."""
    at_x, at_near = truth(formula, x), truth(formula, near)
    has_jumped = abs(at_x - at_near) > _FORMULA_ROUNDING * (1 + abs(claimed))
    is_at_x = abs(claimed - at_x) < abs(claimed - at_near)
    judge_float(truth, formula, x if has_jumped and is_at_x else near, claimed, bound)


def judge_enclosure(truth, formula, x, low, high, bound):
    true, width = truth(formula, x), real(high) - real(low)
    demand(is_within(true, (real(low) + real(high)) / 2, width / 2),
           f"{described(truth, formula, x)} is {nstr(true, 25)}, not in [{low}, {high}]")
    demand(width <= _WIDEST_IN_BOUNDS * real(bound) + _OUTWARD_ROUNDING * abs(true) + ERROR,
           f"{described(truth, formula, x)} is enclosed in [{low}, {high}] for a bound of {bound}")


def judge_tolerance(truth, bounds, tolerance):
    demand(all(real(bound) <= real(tolerance) for bound in bounds),
           f"the tolerance {tolerance} is said to be met with the bounds {bounds}")


def judge_uniqueness(truth, is_unique_everywhere):
    demand(not is_unique_everywhere or len(truth.problem.solutions) == 1,
           "the solution is said to be the only one, and there are several")
