"""The Python package, with the problem as text."""
import pickle
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy

from ..data import draw_data, draw_places
from ..families.registry import ONE_SOLUTION
from ..formula.as_text import TextPrinter, decimal_text
from ..formula.tree import prime, unknown
from ..judges.check import Peak, judge_at_points, judge_interpolant
from ..judges.picture import judge_picture
from ..judges.table import judge_resolving_grid, judge_rows_at
from ..judges.values import judge_enclosure, judge_float, judge_tolerance, judge_uniqueness
from ..questions import draw_accuracy, draw_points, draw_quantity, draw_shown
from ..visit import Objection, Refused, demand
from ..writing import written
from .registry import door


@contextmanager
def calling(visit, name, *arguments, **options):
    """Yields the result of the package's function. The package's errors become refusals."""
    package = visit.product.package
    words = [*map(repr, arguments), *(f"{key}={value!r}" for key, value in options.items())]
    visit.transcript.append(f"lb.{name}({', '.join(words)})")
    try:
        try:
            result, shortfall = getattr(package, name)(*arguments, **options), None
        except package.ToleranceNotMet as missed:
            result, shortfall = missed.best, str(missed)
        yield result, shortfall
    except package.Error as error:
        raise Refused(str(error)) from None
    if shortfall:
        raise Refused(shortfall)


def _claim_quantity(visit, quantity, bound, formula, points):
    for point in points:
        given = visit.dice.pick(point.text, point.x) if "pi" not in point.text else point.text
        visit.claim(judge_enclosure, formula, point.x, *quantity.enclose(given), bound)
    visit.claim(judge_float, formula, points[0].x, quantity(points[0].text), bound)
    floats = [float(point.x) for point in points if visit.problem.holds(Fraction(float(point.x)))]
    for x, value in zip(floats, quantity(floats)):
        visit.claim(judge_float, formula, Fraction(x), float(value), bound)


def _claim_other(visit, solution, points):
    """An unknown or a derivative that need not be among what is shown."""
    name = visit.dice.pick(*visit.problem.orders)
    order = visit.dice.integer(0, visit.problem.orders[name])
    quantity = solution[name + "'" * order]
    if quantity.bound is not None:
        _claim_quantity(visit, quantity, quantity.bound, prime(unknown(name), order), points)


def _claim_derivative(visit, solution, first, points):
    """It is the derivative of the whole formula, or it is refused."""
    try:
        quantity = solution.derivative()
    except visit.product.package.Error:
        return
    if quantity.bound is not None:
        _claim_quantity(visit, quantity, quantity.bound, prime(first), points)


def _unpickled(visit, solution):
    visit.transcript.append("pickle.loads(pickle.dumps(_))")
    try:
        return pickle.loads(pickle.dumps(solution))
    except visit.product.package.Error as error:
        raise Objection(f"what was proven and pickled does not load: {error}") from None


@door(18, uses_python=True)
def python_solve(visit):
    dice, problem = visit.dice, visit.problem
    text, asked = TextPrinter(problem.variable), draw_shown(visit)
    if asked and dice.chance(0.15):
        # Names such as k*u and k*u' differ by a prime, and the second is not the first's slope.
        u, factor = unknown(dice.pick(*problem.orders)), dice.pick(*problem.coefficients, 2)
        asked = [factor * u, factor * prime(u)]
    accuracy, points = draw_accuracy(dice, asked), draw_points(dice, problem)
    show = dice.pick(list, ",".join)(map(text, asked)) or None
    statements, params = written(dice, problem, asked)
    with calling(visit, "solve", statements, params=params, show=show,
                 **accuracy) as (solution, shortfall):
        if not shortfall and dice.chance(0.15):
            solution = _unpickled(visit, solution)
        visit.record_method(solution.method)
        demand(solution.certified, "the bound is not said to be proven")
        visit.claim(judge_uniqueness, solution.unique == "everywhere")
        shown, bounds = asked or list(map(unknown, solution.bounds)), [*solution.bounds.values()]
        if "tol" in accuracy and not shortfall:
            visit.claim(judge_tolerance, [*bounds, solution.bound], accuracy["tol"])
        _claim_quantity(visit, solution, bounds[0], shown[0], points)
        for name, formula in list(zip(solution.bounds, shown))[1:]:
            _claim_quantity(visit, solution[name], solution[name].bound, formula, points[:3])
        _claim_other(visit, solution, points[:3])
        _claim_derivative(visit, solution, shown[0], points[:3])
        if dice.chance(0.2):
            table = solution.table()
            visit.claim(judge_resolving_grid, shown, [*table.bounds.values()], table.rows)
        elif dice.chance(0.1):
            visit.claim(judge_picture, shown, bounds, solution.picture().svg())
        else:
            table = solution.table([point.text for point in points])
            visit.claim(judge_rows_at, shown, [*table.bounds.values()], points, table.rows)


def _as_arguments(data, are_floats):
    if data.slopes:
        x, y, yp = (numpy.array(part, dtype=float) for part in (data.x, data.values, data.slopes))
        return [SimpleNamespace(x=x, y=y[None], yp=yp[None])]
    return [[float(cell) if are_floats else Decimal(decimal_text(cell)) for cell in column]
            for column in (data.x, data.values)]


@door(8, [ONE_SOLUTION], uses_python=True)
def python_check(visit):
    dice, problem = visit.dice, visit.problem
    formula = draw_quantity(visit) if dice.chance(0.6) else unknown(dice.pick(*problem.orders))
    are_floats = dice.chance(0.7)
    with_slopes = are_floats and dice.chance(0.6) and not visit.excuse
    places = draw_places(dice, problem, are_floats)
    data = draw_data(visit, formula, places, are_floats, with_slopes)
    statements, params = written(dice, problem, [formula])
    with calling(visit, "check", statements, *_as_arguments(data, are_floats), params=params,
                 show=TextPrinter(problem.variable)(formula)) as (found, shortfall):
        for judge, peak in ((judge_interpolant, found), (judge_at_points, found.at_points)):
            visit.claim(judge, formula, data, Peak(*(getattr(peak, key) for key in Peak._fields)),
                        None if shortfall else found.floor)
