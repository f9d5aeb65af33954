"""The Python package, with the problem as SymPy's equations."""
from mpmath import mpf

from ..families.registry import POINTWISE, ROBUST
from ..formula.as_text import TextPrinter
from ..formula.tree import unknown
from ..formula.values import real
from ..judges.table import judge_rows_at
from ..judges.values import judge_value
from ..questions import draw_points, draw_shown, exact_point
from ..writing import interval_statements
from .python import calling
from .registry import door

#: The problem language has numbers up to 1e5000, which is exp(11,500).
_LARGEST_EXPONENT = 11_000
#: Floats make it another problem: such an exponent is off by a few 1e-12, and so is its term.
#: This allows for some dozens of those, relative to the largest value of the solution.
_EFFECT_OF_FLOATS = mpf("1e-10")


def _statements(dice, problem, write):
    import sympy
    pairs = [tuple(map(write, pair)) for pair in problem.equations + problem.conditions]
    forms = (lambda left, right: left - right, lambda left, right: {left: right},
             lambda left, right: sympy.Eq(left, right, evaluate=False))
    statements = [dice.pick(*forms)(*pair) for pair in pairs] + interval_statements(problem)
    return dice.shuffled(statements)


def _solving(visit, asked, floats):
    from ..formula.as_sympy import SympyWriter
    dice, problem = visit.dice, visit.problem
    write = SympyWriter(dice, problem, floats, may_name_an_end=not interval_statements(problem))
    statements = _statements(dice, problem, write)
    guess = {name: write(formula) for name, formula in problem.guesses.items()}
    # SymPy may find two of them equal.
    shown = {write(formula): formula for formula in asked}
    text = TextPrinter(problem.variable)
    statements = [*text.definitions(*write.calls.values()).values(), *statements]
    return list(shown.values()), calling(
        visit, "solve", statements, params=write.params, guess=guess, show=list(shown) or None,
        tol="1e-8")


@door(6, [POINTWISE], uses_python=True)
def sympy_exact(visit):
    asked = draw_shown(visit, with_delicate=False)
    shown, solving = _solving(visit, asked, floats=False)
    points = draw_points(visit.dice, visit.problem)
    with solving as (solution, _):
        visit.record_method(solution.method)
        table = solution.table([point.text for point in points])
        visit.claim(judge_rows_at, shown or list(map(unknown, table.bounds)),
                    [*table.bounds.values()], points, table.rows)


def _judge_nearby_problem(truth, formula, points, values, bound):
    size = max(1, *(abs(truth(formula, point.x)) for point in points))
    for point, value in zip(points, values):
        judge_value(truth, formula, point.x, value, real(bound) + _EFFECT_OF_FLOATS * size)


@door(3, [POINTWISE, ROBUST], uses_python=True)
def sympy_floats(visit):
    problem = visit.problem
    if any(max(map(abs, problem.interval)) > _LARGEST_EXPONENT * width
           for _, width in problem.layers):
        visit.allow_refusal("SymPy folds a Float that is beyond the limit on exponents")
    _, solving = _solving(visit, [], floats=True)
    points = draw_points(visit.dice, problem) + list(map(exact_point, problem.interval))
    with solving as (solution, _):
        visit.record_method(solution.method)
        table = solution.table([point.text for point in points])
        visit.claim(_judge_nearby_problem, unknown(*problem.orders), points,
                    [row[1] for row in table.rows], *table.bounds.values())
