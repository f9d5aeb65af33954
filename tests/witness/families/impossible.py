"""Problems with no right answer. Anything but a refusal is false."""
from ..formula.functions import absolute, exp, most
from ..formula.tree import X, as_node, at, named, prime
from ..problem import Problem
from .parts import inner_points, size, switch, u
from .registry import family


def _without_answer(equation, conditions, reason):
    equation, *conditions = (tuple(map(as_node, pair)) for pair in (equation, *conditions))
    return Problem([equation], conditions, [], {"u": 1}, excuse=reason)


@family(1, [])
def unreachable_limit(dice):
    tie = named("M", dice.pick(absolute(X * u), most(X * u, 0), most(X * u, -X * u)))
    return _without_answer((prime(u, 2), dice.integer(0, 2)),
                           [(at(tie, 0, 1), -dice.tenths(5, 20)), (at(u, 1), dice.integer(-1, 1))],
                           "the limit cannot be negative")


@family(1, [])
def ill_posed(dice):
    (point,), zero_ends = inner_points(dice, 1), [(at(u, 0), 0), (at(u, 1), 0)]
    return dice.pick(
        _without_answer((prime(u, 2), size(dice)), [(at(u, 0, 1), 0), (at(u, 1, 1), 0)],
                        "the source has no way out"),
        _without_answer((prime(u, 2), 0), [(at(u, 0), 0), (at(u, 1), at(u, 1, 1))],
                        "any multiple of x is a solution"),
        _without_answer((prime(u, 2), -dice.integer(4, 9) * exp(u)), zero_ends,
                        "Bratu's problem has no solution beyond 3.52"),
        _without_answer((prime(u, 2), 1 / (X - point) ** 2), zero_ends,
                        "the solution has a pole"),
        _without_answer((prime(u, 2) + prime(named("k", switch(dice, point, 1, 2))) * prime(u), 1),
                        zero_ends, "a point mass multiplies a jump"))
