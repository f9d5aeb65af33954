"""Derivatives, and the closed form that a formula takes on a solution."""
from .functions import SMOOTH, log, sign
from .tree import PARAMETER, X, Node, Rewriter, as_node, choice, number


class _Slope(Rewriter):
    """Piece by piece, so the point mass of a jump is left out."""

    def __init__(self, variable):
        super().__init__()
        self._variable = variable

    def __call__(self, node):
        if node is self._variable:
            return number(1)
        if node.kind == "limit" or self._variable.kind not in node.kinds:
            return number(0)
        return super().__call__(node)

    def otherwise(self, node):
        raise NotImplementedError(f"no rule differentiates a node of the kind {node.kind}")

    def sum(self, node):
        return self(node.parts[0]) + self(node.parts[1])

    def negative(self, node):
        return -self(node.parts[0])

    def product(self, node):
        a, b = node.parts
        return self(a) * b + a * self(b)

    def quotient(self, node):
        a, b = node.parts
        return self(a) / b - a * self(b) / b ** 2

    def power(self, node):
        a, b = node.parts
        if a.is_number(0):
            return a
        return b * a ** (b - 1) * self(a) + node * log(a) * self(b)

    def choice(self, node):
        left, right, then, otherwise = node.parts
        return choice(left, node.tag, right, self(then), self(otherwise))

    def builtin(self, node):
        a = node.parts[0]
        if node.tag in ("min", "max"):
            b = node.parts[1]
            return choice(a, "<" if node.tag == "min" else ">", b, self(a), self(b))
        if node.tag == "sign":
            return number(0)
        return (sign if node.tag == "abs" else SMOOTH[node.tag].slope)(a) * self(a)


def derivative(closed, order=1, variable=X):
    slope = _Slope(variable)
    for _ in range(order):
        closed = slope(closed)
    return closed


class _Substitution(Rewriter):
    def __init__(self, leaf, value):
        super().__init__()
        self._leaf = leaf
        self._value = as_node(value)

    def __call__(self, node):
        if node is self._leaf:
            return self._value
        return super().__call__(node) if self._leaf.kind in node.kinds else node


def substituted(formula, value, leaf=X):
    return _Substitution(leaf, value)(formula)


def inlined(body, argument, order):
    """A call of a function, or of its derivative of that order."""
    return substituted(derivative(body, order, PARAMETER), argument, PARAMETER)


class Closing(Rewriter):
    """Puts a solution in, and works out definitions and primes. What is left is a formula in x."""

    def __init__(self, solution):
        super().__init__()
        self._solution = solution

    def unknown(self, node):
        return self(as_node(self._solution[node.tag]))

    def named(self, node):
        return self(node.parts[0])

    def prime(self, node):
        return derivative(self(node.parts[0]))

    def call(self, node):
        return inlined(*map(self, node.parts), node.tag[1])

    def at(self, node):
        point, order = node.tag
        return self.value_at(derivative(self(node.parts[0]), order), point)

    def value_at(self, closed, point):
        return Node("limit", closed, tag=point)


class PrintableClosing(Closing):
    """For the right sides of a problem. It is right only where no limit has to be taken."""

    def value_at(self, closed, point):
        return substituted(closed, point)
