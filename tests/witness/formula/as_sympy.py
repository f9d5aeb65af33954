"""Formulas as SymPy's trees. Importing this takes half a second, so it is done on demand."""
import sympy
from sympy.codegen import cfunctions

from .calculus import inlined
from .tree import RELATIONS, Rewriter

_SPELLED = {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max, "expm1": cfunctions.expm1,
            "log1p": cfunctions.log1p, "log10": cfunctions.log10}


def _rational(value):
    return sympy.Rational(value.numerator, value.denominator)


class SympyWriter(Rewriter):
    """Definitions are written out, but a function may stay a name for a line of text to define.

    With `floats`, numbers that are not whole become Floats, as they would be typed. The dice
    choose among spellings that mean the same.
    """

    def __init__(self, dice, problem, floats, may_name_an_end):
        super().__init__()
        self._dice = dice
        self._x = sympy.Symbol(problem.variable)
        self._constants = problem.constants
        self._floats = floats
        #: The values of the symbols that stand for numbers.
        self.params = {}
        self._ends = {}
        if may_name_an_end and dice.chance(0.25):
            end = dice.pick(*problem.interval)
            self._ends[end] = self._parameter("L", end)
        #: The calls of functions that need a definition, by name.
        self.calls = {}

    def _parameter(self, name, value):
        self.params[sympy.Symbol(name)] = value
        return sympy.Symbol(name)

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
        if then.is_Number and otherwise.is_Number and self._dice.chance(0.5):
            excess = left - right if ">" in node.tag else right - left
            return otherwise + (then - otherwise) * sympy.Heaviside(excess, int("=" in node.tag))
        return sympy.Piecewise((then, RELATIONS[node.tag](left, right)), (otherwise, True))

    def named(self, node):
        body, = node.parts
        if body.is_number() and self._dice.chance(0.5):
            return self._parameter(node.tag, body.tag)
        return self(body)

    def prime(self, node):
        return sympy.Derivative(self(node.parts[0]), self._x)

    def call(self, node):
        name, order = node.tag
        # SymPy could neither differentiate nor substitute an x that is hidden in a name.
        if "variable" in node.parts[0].kinds or self._dice.chance(0.3):
            return self(inlined(*node.parts, order))
        self.calls[name] = node
        dummy, argument = sympy.Dummy("p"), self(node.parts[1])
        return sympy.Function(name)(dummy).diff(dummy, order).subs(dummy, argument)

    def at(self, node):
        point, order = node.tag
        inner = self(node.parts[0]).doit().diff(self._x, order)
        return inner.subs(self._x, self._ends.get(point, _rational(point)))
