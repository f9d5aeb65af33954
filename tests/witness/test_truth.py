"""The witness's own mathematics, checked without the product."""
from fractions import Fraction

import mpmath
import pytest

from .cases import Case, draw_problem
from .clothes import Clothes, dressed
from .dice import Dice
from .families import FAMILIES
from .formula.as_text import TextPrinter
from .formula.calculus import derivative
from .formula.functions import SMOOTH, absolute, sin, sqrt
from .formula.tree import X, apply, at, choice, named, number, prime, unknown
from .formula.values import Evaluator, real
from .problem import manufactured
from .truth import ERROR, LEFT, Truth

u = unknown("u")
THIRD = Fraction(1, 3)


def line():
    problem = manufactured({"u": X - 2}, [prime(u, 2)], [at(u, 0), at(u, 1)], {"u": 2},
                           breaks=(THIRD,))
    return Truth(problem, *problem.solutions)


@pytest.mark.parametrize("name", SMOOTH)
def test_slopes_agree_with_differences(name):
    x = real(SMOOTH[name].start + THIRD)
    assert abs(Evaluator()(derivative(apply(name, X)), x)
               - mpmath.diff(getattr(mpmath, name), x)) < ERROR


@pytest.mark.parametrize("formula, limit", [
    (prime(absolute(X * u)), 2), (number(0) ** X, 0), (choice(sqrt(X), ">", 0, 1, 2), 1),
    (prime(sin(X) / X, 2), -THIRD), (sqrt(X), 0), (at(named("M", X / (u + 2)), 0), 1)])
def test_an_end_has_its_inner_limit(formula, limit):
    assert abs(line()(formula, Fraction(0)) - real(limit)) < ERROR


def test_a_jump_has_two_sides():
    step = choice(X, "<=", THIRD, 1, 2)
    assert (line()(step, THIRD, LEFT), line()(step, THIRD)) == (1, 2)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_each_solution_solves_its_problem_in_any_clothes(family):
    for seed in range(6):
        problem = draw_problem(Dice(seed), family)
        x = problem.interval[0] + problem.length * Fraction(3, 11)
        for truth in (Truth(problem, solution) for solution in problem.solutions):
            for left, right in problem.equations + problem.conditions:
                assert abs(truth(left - right, x)) < ERROR * (1 + abs(truth(left, x)))


def test_clothes_move_the_solution():
    clothes = Clothes(Fraction(-1), Fraction(-2), Fraction(3), "t", {"u": "T"})
    problem = dressed(line().problem, clothes)
    assert (problem.interval, problem.breaks) == ((-3, -1), (Fraction(-5, 3),))
    assert Truth(problem, *problem.solutions)(unknown("T"), Fraction(-2)) == -4.5


def test_text_has_the_brackets_that_it_needs():
    formula = -(X + 1) * prime(X * u) - (u - X) / (2 * X) + (-X) ** 2 - X ** THIRD
    assert TextPrinter()(formula) == "(-(x + 1))*(x*u)' - (u - x)/(2*x) + (-x)^2 - x^(1/3)"


def test_every_family_has_its_turn():
    assert {Case(seed).family for seed in range(3000)} == set(FAMILIES)
