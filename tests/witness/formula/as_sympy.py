"""Formulas as SymPy's trees. Importing this takes half a second, so it is done on demand."""
import sympy
from sympy.codegen import cfunctions

from .tree import RELATIONS, Rewriter

_SPELLED = {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max, "expm1": cfunctions.expm1,
            "log1p": cfunctions.log1p, "log10": cfunctions.log10}


def _rational(value):
    return sympy.Rational(value.numerator, value.denominator)


class SympyWriter(Rewriter):
    """Definitions are written out. A function with an argument stays a name, for text to define.

    With `floats`, numbers that are not whole become Floats, as they would be typed. `ends` maps
    points to the symbols that stand for them.
    """

    def __init__(self, variable, constants, floats=False, ends=None):
        super().__init__()
        self._x = sympy.Symbol(variable)
        self._constants = constants
        self._floats = floats
        self._ends = ends or {}
        #: The calls of functions that need a definition, by name.
        self.calls = {}

    def otherwise(self, node):
        raise NotImplementedError(f"SymPy has no spelling for a node of the kind {node.kind}")

    def number(self, node):
        is_float = self._floats and node.tag.denominator != 1
        return sympy.Float(float(node.tag)) if is_float else _rational(node.tag)

    def variable(self, node):
        return self._x

    def unknown(self, node):
        if node.tag in self._constants:
            return sympy.Symbol(node.tag)
        return sympy.Function(node.tag)(self._x)

    def pi(self, node):
        return sympy.pi

    def sum(self, node):
        return sympy.Add(*map(self, node.parts))

    def product(self, node):
        return sympy.Mul(*map(self, node.parts))

    def quotient(self, node):
        return self(node.parts[0]) / self(node.parts[1])

    def power(self, node):
        return sympy.Pow(*map(self, node.parts))

    def negative(self, node):
        return -self(node.parts[0])

    def builtin(self, node):
        return (_SPELLED.get(node.tag) or getattr(sympy, node.tag))(*map(self, node.parts))

    def choice(self, node):
        left, right, then, otherwise = map(self, node.parts)
        return sympy.Piecewise((then, RELATIONS[node.tag](left, right)), (otherwise, True))

    def named(self, node):
        return self(node.parts[0])

    def prime(self, node):
        return sympy.Derivative(self(node.parts[0]), self._x)

    def call(self, node):
        name, order = node.tag
        self.calls[name] = node
        dummy, argument = sympy.Dummy("p"), self(node.parts[1])
        return sympy.Function(name)(dummy).diff(dummy, order).subs(dummy, argument)

    def at(self, node):
        point, order = node.tag
        inner = self(node.parts[0]).doit().diff(self._x, order)
        return inner.subs(self._x, self._ends.get(point, _rational(point)))
