"""Formulas as constexpr expressions of the library. Definitions are written out."""
from .as_text import decimal_text, is_decimal
from .calculus import inlined
from .tree import prime

_PATTERNS = {"sum": "({} + {})", "product": "({} * {})", "quotient": "({} / {})",
             "negative": "(-{})", "power": "pow({}, {})", "prime": "prime({})", "named": "{}",
             "variable": "lb::x", "pi": "lb::pi"}


def exact_literal(value):
    if value < 0:
        return f"(-{exact_literal(-value)})"
    if is_decimal(value):
        return decimal_text(value) + "_exact"
    return f"({value.numerator}_exact / {value.denominator})"


class CppPrinter:
    """`ends` maps a point to the call that takes a value there, which may be none."""

    def __init__(self, constants, ends):
        self._constants = constants
        self._ends = ends

    def __call__(self, node):
        if node.kind in _PATTERNS:
            return _PATTERNS[node.kind].format(*map(self, node.parts))
        return getattr(self, "_" + node.kind)(node)

    def _number(self, node):
        return exact_literal(node.tag)

    def _unknown(self, node):
        return f'lb::unknown{"_constant" if node.tag in self._constants else ""}<"{node.tag}">'

    def _builtin(self, node):
        return f"{node.tag}({', '.join(map(self, node.parts))})"

    def _choice(self, node):
        left, right, then, otherwise = map(self, node.parts)
        return f"if_else({left} {node.tag} {right}, {then}, {otherwise})"

    def _call(self, node):
        return self(inlined(*node.parts, node.tag[1]))

    def _at(self, node):
        point, order = node.tag
        return f"{self._ends[point]}({self(prime(node.parts[0], order))})"
