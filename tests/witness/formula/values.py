"""The value of a closed formula, in mpmath at its present precision."""
import operator
from decimal import Decimal
from fractions import Fraction

import mpmath

from .functions import SMOOTH
from .tree import RELATIONS

_OPERATIONS = {"sum": operator.add, "product": operator.mul, "quotient": operator.truediv,
               "power": operator.pow, "negative": operator.neg, "pi": lambda: +mpmath.pi}
_BUILTINS = {"abs": abs, "sign": mpmath.sign, "min": min, "max": max,
             **{name: getattr(mpmath, name) for name in SMOOTH}}


def exact(value):
    """From a fraction, a float, or a decimal or its text, which may be longer than `int` reads."""
    return Fraction(Decimal(value) if isinstance(value, str) else value)


def real(value):
    if isinstance(value, mpmath.mpf):
        return value
    value = exact(value)
    return mpmath.mpf(value.numerator) / value.denominator


class Evaluator:
    """`limit(closed, point)` gives a value at an end. Constants are kept between calls."""

    def __init__(self, limit=None):
        self._limit = limit
        self._constants = {}

    def __call__(self, closed, x=None):
        constants = self._constants.setdefault(mpmath.mp.prec, {})
        varying = {}

        def value(node):
            known = varying if node.kind != "limit" and "variable" in node.kinds else constants
            if node not in known:
                known[node] = compute(node)
            return known[node]

        def compute(node):
            if node.kind in _OPERATIONS:
                return _OPERATIONS[node.kind](*map(value, node.parts))
            if node.kind == "builtin":
                return _BUILTINS[node.tag](*map(value, node.parts))
            if node.kind == "choice":
                left, right, then, otherwise = node.parts
                return value(then if RELATIONS[node.tag](value(left), value(right)) else otherwise)
            if node.kind == "limit":
                return self._limit(node.parts[0], node.tag)
            return real({"number": node.tag, "variable": x}[node.kind])

        return value(closed)
