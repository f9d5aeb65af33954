"""The smooth built-in functions of the problem language."""
from fractions import Fraction
from typing import Callable, NamedTuple

from .tree import PI, apply


class Smooth(NamedTuple):
    slope: Callable
    #: It is smooth and of modest size from here to `REACH` above.
    start: Fraction = Fraction(0)


REACH = Fraction(3, 4)


def _builtin(name):
    return lambda *arguments: apply(name, *arguments)


exp, log, sqrt, sin, cos, sinh, cosh, tanh, sech, absolute, sign, least, most = map(
    _builtin, "exp log sqrt sin cos sinh cosh tanh sech abs sign min max".split())

SMOOTH = {
    "exp": Smooth(exp),
    "expm1": Smooth(exp),
    "log": Smooth(lambda a: 1 / a, Fraction(1)),
    "log1p": Smooth(lambda a: 1 / (1 + a)),
    "log10": Smooth(lambda a: 1 / (log(10) * a), Fraction(1)),
    "sqrt": Smooth(lambda a: 1 / (2 * sqrt(a)), Fraction(1)),
    "sin": Smooth(cos),
    "cos": Smooth(lambda a: -sin(a)),
    "tan": Smooth(lambda a: 1 / cos(a) ** 2),
    "asin": Smooth(lambda a: 1 / sqrt(1 - a ** 2), Fraction(-1, 4)),
    "acos": Smooth(lambda a: -1 / sqrt(1 - a ** 2), Fraction(-1, 4)),
    "atan": Smooth(lambda a: 1 / (1 + a ** 2)),
    "sinh": Smooth(cosh),
    "cosh": Smooth(sinh),
    "tanh": Smooth(lambda a: 1 - tanh(a) ** 2),
    "sech": Smooth(lambda a: -sech(a) * tanh(a)),
    "asinh": Smooth(lambda a: 1 / sqrt(1 + a ** 2)),
    "acosh": Smooth(lambda a: 1 / sqrt(a ** 2 - 1), Fraction(2)),
    "atanh": Smooth(lambda a: 1 / (1 - a ** 2), Fraction(-1, 4)),
    "erf": Smooth(lambda a: 2 / sqrt(PI) * exp(-a ** 2)),
    "erfc": Smooth(lambda a: -2 / sqrt(PI) * exp(-a ** 2)),
}
