"""Random ingredients on [0, 1]."""
from fractions import Fraction

from ..formula.functions import REACH, SMOOTH, cos, exp, sin
from ..formula.tree import PI, X, apply, at, choice, number, unknown

u, v, a = map(unknown, "uva")


def size(dice):
    """Of either sign, and not near 0."""
    return dice.sign() * dice.tenths(5, 20)


def plain(dice, x=X):
    """A function whose derivatives of any order stay short."""
    rate = dice.tenths(5, 30)
    shape = dice.pick(sin(rate * x + 1), cos(rate * x), exp(-rate * x), sin(PI * x), x ** 3 - 2 * x)
    return size(dice) * shape + dice.tenths(-10, 10)


def smooth(dice, x=X):
    """Any function of the language has its turn."""
    if dice.chance(0.4):
        return plain(dice, x) + dice.tenths(-10, 10) * x
    name = dice.pick(*SMOOTH)
    other = dice.pick(x, x ** 2, number(1), 1 / (2 + x), number(2) ** x, (1 + x) ** Fraction(3, 2))
    return size(dice) * apply(name, SMOOTH[name].start + REACH * x) + size(dice) * other


def positive(dice, x=X):
    """From 1/2 to 4, and never constant."""
    return dice.tenths(15, 30) + dice.pick(x, -x, x ** 2, sin(2 * x), cos(3 * x), exp(-x))


def inner_points(dice, count):
    """Some are binary, some only decimal and some neither, since each kind rounds differently."""
    points = (Fraction(1, 2), Fraction(1, 4), Fraction(2, 5), Fraction(7, 10), Fraction(1, 3),
              Fraction(6, 7))
    return tuple(sorted(dice.some(points, count)))


def switch(dice, point, before, after):
    """Any relation will do, since the value at the point itself has no say."""
    relation = dice.pick("<", "<", "<=", ">", ">=")
    return choice(X, relation, point, *((before, after) if "<" in relation else (after, before)))


def end_condition(dice, name, end):
    """A value, a slope or a mixture, with the sign that keeps a maximum principle."""
    outward = at(name, end, 1) * (1 if end else -1)
    return dice.pick(at(name, end), at(name, end), at(name, end, 1),
                     dice.tenths(5, 30) * at(name, end) + outward)


def end_conditions(dice, name=u):
    return [end_condition(dice, name, end) for end in (0, 1)]


def end_values(name=u):
    return [at(name, 0), at(name, 1)]


def near(exact):
    """A guess from which Newton's method can reach no other solution."""
    return exact + Fraction(1, 100)
