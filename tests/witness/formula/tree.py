"""The nodes of a formula. Arithmetic on rational numbers is folded, and nothing else is."""
import operator
from fractions import Fraction

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Node:
    """`tag` is what the kind needs besides its parts, such as a name. Nodes never change."""

    def __init__(self, kind, *parts, tag=None):
        self.kind = kind
        self.parts = tuple(map(as_node, parts))
        self.tag = tag
        self.kinds = frozenset([kind]).union(*(part.kinds for part in self.parts))

    def is_number(self, value=None):
        return self.kind == "number" and value in (None, self.tag)

    def __add__(self, other):
        return _sum(self, as_node(other))

    def __radd__(self, other):
        return _sum(as_node(other), self)

    def __sub__(self, other):
        return self + -as_node(other)

    def __rsub__(self, other):
        return other + -self

    def __mul__(self, other):
        return _product(self, as_node(other))

    def __rmul__(self, other):
        return _product(as_node(other), self)

    def __truediv__(self, other):
        return _quotient(self, as_node(other))

    def __rtruediv__(self, other):
        return _quotient(as_node(other), self)

    def __pow__(self, other):
        return _power(self, as_node(other))

    def __neg__(self):
        if self.is_number():
            return number(-self.tag)
        return self.parts[0] if self.kind == "negative" else Node("negative", self)


def number(value):
    """A float is refused, since it is seldom the number that was meant."""
    assert not isinstance(value, float)
    return Node("number", tag=Fraction(value))


def as_node(value):
    return value if isinstance(value, Node) else number(value)


X = Node("variable")
PI = Node("pi")
#: The argument in the body of a `Function`.
PARAMETER = Node("parameter")


def _sum(a, b):
    if a.is_number() and b.is_number():
        return number(a.tag + b.tag)
    return b if a.is_number(0) else a if b.is_number(0) else Node("sum", a, b)


def _product(a, b):
    if b.is_number():
        a, b = b, a
    if a.is_number():
        if b.is_number():
            return number(a.tag * b.tag)
        if a.tag in (-1, 0, 1):
            return {-1: -b, 0: a, 1: b}[a.tag]
        if b.kind == "product" and b.parts[0].is_number():
            return a.tag * b.parts[0].tag * b.parts[1]
    return Node("product", a, b)


def _quotient(a, b):
    if a.is_number() and b.is_number():
        return number(a.tag / b.tag)
    if b.is_number(-1):
        return -a
    return a if a.is_number(0) or b.is_number(1) else Node("quotient", a, b)


def _power(a, b):
    if a.is_number() and b.is_number() and b.tag.denominator == 1:
        return number(a.tag ** b.tag)
    return number(1) if b.is_number(0) else a if b.is_number(1) else Node("power", a, b)


def apply(name, *arguments):
    """A built-in function."""
    return Node("builtin", *arguments, tag=name)


def choice(left, relation, right, then, otherwise):
    left, right, then, otherwise = map(as_node, (left, right, then, otherwise))
    if left.is_number() and right.is_number():
        return then if RELATIONS[relation](left.tag, right.tag) else otherwise
    if then.is_number(0) and otherwise.is_number(0):
        return then
    return Node("choice", left, right, then, otherwise, tag=relation)


def unknown(name):
    """A function or a constant."""
    return Node("unknown", tag=name)


def named(name, body):
    """The use of the definition `name = body`."""
    return Node("named", body, tag=name)


def prime(formula, order=1):
    for _ in range(order):
        formula = Node("prime", formula)
    return formula


def at(name, point, order=0):
    """As in u'(0). `name` is an unknown or a definition, and the value is the inner limit."""
    return Node("at", name, tag=(Fraction(point), order))


class Function:
    """The definition `name(PARAMETER) = body`."""

    def __init__(self, name, body):
        self._name = name
        self._body = body

    def __call__(self, argument, order=0):
        """With an order it is f'(argument), the derivative in the parameter."""
        return Node("call", self._body, argument, tag=(self._name, order))


_FOLDING = {"sum": _sum, "product": _product, "quotient": _quotient, "power": _power,
            "negative": operator.neg}


def rebuilt(node, parts):
    if all(map(operator.is_, parts, node.parts)):
        return node
    if node.kind in _FOLDING:
        return _FOLDING[node.kind](*parts)
    if node.kind == "choice":
        return choice(parts[0], node.tag, *parts[1:])
    return Node(node.kind, *parts, tag=node.tag)


class Rewriter:
    """Maps trees, and keeps shared parts shared. A method named after a kind replaces that kind."""

    def __init__(self):
        self._done = {}

    def __call__(self, node):
        if node not in self._done:
            self._done[node] = getattr(self, node.kind, self.otherwise)(node)
        return self._done[node]

    def otherwise(self, node):
        return rebuilt(node, [self(part) for part in node.parts])


def walk(*roots):
    """Each node once, after its parts."""
    seen = {}

    def visit(node):
        if node not in seen:
            for part in node.parts:
                visit(part)
            seen[node] = None

    for root in roots:
        visit(root)
    return list(seen)
