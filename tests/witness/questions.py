"""What a user may ask about a problem: what to show, where, and how well."""
from fractions import Fraction
from typing import NamedTuple

from .formula.as_text import TextPrinter, decimal_text, is_decimal, rounded
from .formula.functions import exp, sin
from .formula.tree import PI, X, at, number, prime, unknown
from .formula.values import Evaluator

#: Places of the fraction that stands in for an irrational point. No judge has as many digits.
_STAND_IN_PLACES = 65


class Point(NamedTuple):
    text: str
    x: Fraction


def unknowns(problem):
    return [unknown(name) for name in (*problem.orders, *problem.constants)]


def _end_value(dice, problem, name):
    u, end = unknown(name), dice.pick(*problem.interval)
    value = at(u, end, dice.integer(0, problem.orders[name]))
    forms = [value, value, at(u, end) - u, value * u + X,
             at(u, problem.interval[1]) - 2 * at(u, problem.interval[0])]
    forms += [at(k, end) * at(u, end, 1) for k in problem.coefficients]
    forms += [at(q, end) for q in problem.worth_showing if q.kind == "named"]
    return dice.pick(*forms)


def draw_quantity(visit, with_end_values=True, with_delicate=True):
    dice, problem = visit.dice, visit.problem
    name = dice.pick(*problem.orders)
    u = unknown(name)
    if with_delicate and problem.delicate and dice.chance(0.4):
        visit.allow_refusal("what is shown needs a limit at an end")
        return dice.pick(*problem.delicate)
    if with_end_values and dice.chance(0.25):
        return _end_value(dice, problem, name)
    if with_end_values and dice.chance(0.02):
        visit.allow_refusal("a value at an inner point is shown")
        return at(u, problem.interval[0] + problem.length / 5) - dice.pick(0, u)
    if problem.worth_showing and dice.chance(0.4):
        return dice.pick(*problem.worth_showing)
    return dice.pick(dice.pick(*unknowns(problem)), prime(u, dice.integer(1, problem.orders[name])),
                     dice.pick(u * prime(u), sin(u) + X, prime(X * u), exp(-u ** 2), 2 * u - 1))


def draw_shown(visit, **options):
    """An empty list asks for the default, which is all unknowns."""
    count = visit.dice.pick(0, 0, 1, 1, 1, 2, 3)
    text = TextPrinter()
    drawn = [draw_quantity(visit, **options) for _ in range(count)]
    return list({text(formula): formula for formula in drawn}.values())


def exact_point(x):
    return Point(TextPrinter()(number(x)), x)


def inner_decimal(dice, problem):
    return rounded(problem.interval[0] + problem.length * dice.integer(1, 996) / 997, 5)


def beside(dice, place, most_places):
    """A decimal that is close to `place`, on either side."""
    places = dice.integer(4, most_places)
    return rounded(place, places + 2) + Fraction(dice.sign(), 10 ** places)


def in_layer(dice, place, width):
    return rounded(place + dice.sign() * width * dice.tenths(1, 40), 9)


def draw_points(dice, problem):
    left, right = problem.interval
    places = [left, right, inner_decimal(dice, problem), left + problem.length * Fraction(3, 7),
              beside(dice, dice.pick(left, right), 30)]
    for place in problem.breaks:
        places += [place, beside(dice, place, 30)]
    places += [in_layer(dice, *layer) for layer in problem.layers for _ in range(3)]
    points = [exact_point(x) for x in dict.fromkeys(places) if problem.holds(x)]
    # A formula that is a jump only once it is worked out.
    points += [Point(f"2*({decimal_text(x / 2)})", x) for x in problem.breaks[:1] if is_decimal(x)]
    if dice.chance(0.3):
        formula = left + problem.length * PI / 5
        stand_in = int(Evaluator()(formula) * 10 ** _STAND_IN_PLACES)
        points.append(Point(TextPrinter()(formula), Fraction(stand_in, 10 ** _STAND_IN_PLACES)))
    return dice.shuffled(points)


def draw_accuracy(dice, shown):
    """Options by their names in Python. Most ask for what double can do, which is cheap."""
    if dice.chance(0.06):
        return {"tol": dice.pick("1e-20", "1e-20", "1e-40")}
    if dice.chance(0.03):
        return {"tol": "1e-12", "precision": dice.pick("quad", "50")}
    # A formula may be 0 throughout, and then no relative tolerance can be met.
    if not shown and dice.chance(0.2):
        return {"rtol": dice.pick("1e-4", "1e-8")}
    return {"tol": dice.pick("1e-3", "1e-6", "1e-8", "1e-8", "1e-10")}
