"""Ties and 0/0 at an end, where only the inner limit has a meaning."""
from dataclasses import replace
from fractions import Fraction

from ..formula.calculus import substituted
from ..formula.functions import absolute, cos, exp, least, most, sign, sin, sinh, sqrt
from ..formula.tree import X, apply, at, choice, named, number, prime
from ..problem import manufactured
from .parts import end_values, near, plain, size, u
from .registry import ONE_SOLUTION, family

_LIMITS_MAY_BE_REFUSED = "a limit at an end is either right or refused"
#: Rounding hides such a tie over a whole stretch, so that a case takes seconds.
_SHARE_OF_CANCELLING_TIES = 0.02


def _disguised_one(dice):
    """It is 1 all over the inside, and something else or undefined at 0."""
    if dice.chance(_SHARE_OF_CANCELLING_TIES):
        return choice(1 - cos(X), ">", 0, 1, 2)
    return dice.pick(choice(sqrt(X), ">", 0, 1, 2), choice(X, ">", 0, 1, 2), sign(X),
                     choice(X ** 2, "<=", 0, 2, 1), 1 + number(0) ** X, sign(sin(X)),
                     choice(X * (1 / sin(X)), "<", Fraction(1, 2), 2, 1),
                     choice(X ** 3, "<", X ** 2 * 2, 1, 2))


@family(2)
def limit_in_coefficient(dice):
    c = named("c", dice.pick(sin(X) / X, apply("expm1", X) / X, X / sinh(X), 1 + sqrt(X),
                             (1 - cos(X)) / X ** 2))
    return manufactured({"u": plain(dice)}, [-prime(u, 2) + c * u], end_values(), {"u": 1},
                        delicate=(c * u, prime(u, 2), named("w", c * prime(u))))


@family(2, [ONE_SOLUTION])
def tie_in_coefficient(dice):
    k, exact = named("k", _disguised_one(dice)), plain(dice) + X
    # The source comes from the equation without k, whose derivative is no part of the test.
    problem = manufactured({"u": exact}, [-prime(u, 2) + u], end_values(), {"u": 1},
                           worth_showing=(prime(u), k * u, k * prime(u)),
                           excuse=_LIMITS_MAY_BE_REFUSED)
    operator = dice.pick(-prime(k * prime(u)) + u, -prime(k * prime(u)) + u, -prime(u, 2) + k * u)
    return replace(problem, equations=[(operator, problem.equations[0][1])])


@family(4, [ONE_SOLUTION])
def tie_in_condition(dice):
    """Each limit has a slope of at most 1 in u(0), so with 3 u(0) added there is one solution."""
    start, one = size(dice), _disguised_one(dice)
    body, order, limit = dice.pick(
        (absolute(X * u), 1, abs(start)), (most(X * u, 0), 1, max(start, 0)),
        (least(X * u, 0), 1, min(start, 0)), (most(X * u, X / 4), 1, max(start, Fraction(1, 4))),
        (absolute(sin(X) * u), 1, abs(start)), (absolute(X) * u, 1, start),
        (choice(X * u, ">", 0, 1, 0) * u, 0, max(start, 0)), (sign(X * u) * u, 0, abs(start)),
        (one * u, 0, start), (number(0) ** X * u, 0, 0), (sin(X) / X * u, 0, start),
        (absolute(X * u) / X, 0, abs(start)))
    tie = named("M", body)
    exact = start * dice.pick(exp(-X), 1 + X, cos(X), 1 + X ** 2)
    return manufactured({"u": exact}, [-prime(u, 2) + dice.pick(0, 1) * u],
                        [(at(tie, 0, order) + 3 * at(u, 0), limit + 3 * start), at(u, 1)], {"u": 1},
                        guesses={"u": near(exact)} if dice.chance(0.5) else {},
                        delicate=(prime(tie, order), at(tie, 0, order)),
                        excuse=_LIMITS_MAY_BE_REFUSED)


@family(1, [])
def quotient_in_condition(dice):
    """With u = s*shape the condition is 1/s + s = total, which s and 1/s both meet."""
    shape, operator = dice.pick((X, prime(u, 2)), (sinh(X), prime(u, 2) - u),
                                (sin(X), prime(u, 2) + u))
    slope, q = dice.sign() * Fraction(dice.integer(2, 4)), named("q", dice.pick(X, sin(X)) / u)
    total = at(q, 0) + at(u, 1) / substituted(shape, 1), slope + 1 / slope
    problem = manufactured({"u": slope * shape}, [(operator, 0)], [(at(u, 0), 0), total], {"u": 1},
                           guesses={"u": slope * X} if dice.chance(0.5) else {}, delicate=(q,),
                           excuse=_LIMITS_MAY_BE_REFUSED)
    return replace(problem, solutions=[*problem.solutions, {"u": shape / slope}])


@family(1)
def limit_in_what_is_shown(dice):
    """The problem is harmless, but its solution is 0 at an end and nowhere else."""
    exact = size(dice) * dice.pick(sin(X), X * exp(X), X + X ** 2)
    delicate = (X / u, u / X, named("q", sin(X) / u), sign(u), prime(absolute(u)),
                prime(most(X * u, 0)), _disguised_one(dice) * prime(u), choice(u, ">", 0, 1, 2))
    return manufactured({"u": exact}, [-prime(u, 2) + u], [(at(u, 0), 0), at(u, 1)], {"u": 2},
                        delicate=delicate)
