"""Coefficients that jump or kink."""
from fractions import Fraction

from ..formula.calculus import substituted
from ..formula.functions import absolute, least, most, sign
from ..formula.tree import PARAMETER, X, Function, at, choice, named, number, prime
from ..problem import manufactured
from .parts import (end_conditions, end_values, inner_points, plain, positive, size, smooth, switch,
                    u)
from .registry import family


def _joined(dice, points, pieces):
    if not points:
        return pieces[0]
    return switch(dice, points[0], pieces[0], _joined(dice, points[1:], pieces[1:]))


@family(4)
def wall(dice):
    """The conductivity jumps. The flux is the slope of one smooth potential, so it does not."""
    points = inner_points(dice, dice.integer(1, 3))
    levels = dice.some((1, 2, 5, Fraction(1, 2), Fraction(4, 5)), len(points) + 1)
    potential = plain(dice) + X
    pieces = [potential / levels[0]]
    for point, level in zip(points, levels[1:]):
        pieces.append(potential / level + substituted(pieces[-1] - potential / level, point))
    k = named("k", _joined(dice, points, [number(level) for level in levels]))
    flux = named("q", -k * prime(u))
    operator = dice.pick(prime(flux), -prime(k * prime(u))) + dice.pick(0, 1, k) * u
    right = dice.pick(at(u, 1), at(flux, 1), at(k, 1) * at(u, 1, 1) + at(u, 1))
    return manufactured({"u": _joined(dice, points, pieces)}, [operator], [at(u, 0), right],
                        {"u": 1}, breaks=points, coefficients=(k,),
                        worth_showing=(prime(u), prime(u), flux, k * prime(u), k * u))


@family(2)
def jumping_flow(dice):
    """In (b*u)' the flux is continuous where b jumps, and in b*u' the slope is."""
    (point,), eps, direction = inner_points(dice, 1), Fraction(1, dice.pick(2, 10)), dice.sign()
    before, after = (direction * level for level in dice.some((1, 2, 3), 2))
    b, exact = named("b", switch(dice, point, before, after)), plain(dice)
    convection = b * prime(u)
    if dice.chance(0.6):
        convection = prime(b * u)
        bend = (before - after) * substituted(exact, point) / eps
        exact = exact + switch(dice, point, 0, bend * (X - point))
    return manufactured({"u": exact}, [-eps * prime(u, 2) - convection + positive(dice) * u],
                        end_values(), {"u": 1}, breaks=(point,), coefficients=(b,),
                        worth_showing=(b * u, eps * prime(u) + b * u))


@family(2)
def kinks_and_steps(dice):
    kink, jump = points = inner_points(dice, 2)
    step = Function("step", choice(X, "<", PARAMETER, 1, 0))
    k = named("k", 1 + dice.pick(absolute(X - kink), most(X, kink), least(2 * X, X + kink),
                                 switch(dice, kink, kink, X)))
    c = named("c", 2 + dice.pick(sign(X - jump), step(jump), switch(dice, jump, X, -1)))
    exact = smooth(dice) + size(dice) * dice.pick(0, absolute(X - kink) ** 3,
                                                  most(X - jump, 0) ** 2)
    diffusion = dice.pick(prime(k * prime(u)), k * prime(u, 2), c * prime(u, 2),
                          k * prime(u, 2) + prime(k) * prime(u))
    return manufactured({"u": exact}, [-diffusion + c * u], end_conditions(dice), {"u": 2},
                        breaks=points, coefficients=(k, c),
                        worth_showing=(c * u, prime(k * u), k * prime(u), step(jump) + u))
