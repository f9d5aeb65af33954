"""Formulas in the problem language, with no more brackets than its grammar needs."""
from decimal import Decimal
from fractions import Fraction

from .tree import number, walk

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def is_decimal(value):
    return 10 ** value.denominator.bit_length() % value.denominator == 0


def decimal_text(value):
    """Exact, for a fraction that `is_decimal`."""
    assert is_decimal(value)
    places = 0
    while value.denominator != 1:
        value, places = value * 10, places + 1
    return str(Decimal(f"{value.numerator}e-{places}")).lower()


def rounded(value, places):
    return Fraction(round(value * 10 ** places), 10 ** places)


class TextPrinter:
    def __init__(self, variable="x", power="^"):
        self._variable_name = variable
        self._power_sign = power
        self._parameter_name = None

    def __call__(self, node, place=_SUM):
        text, binding = getattr(self, "_" + node.kind)(node)
        return text if binding >= place else f"({text})"

    def definitions(self, *formulas):
        """By name, the statements that these formulas need, each after those that it uses."""
        lines = {}
        for node in walk(*formulas):
            if node.kind == "named":
                lines[node.tag] = f"{node.tag} = {self(node.parts[0])}"
            elif node.kind == "call":
                lines[node.tag[0]] = self._function(node)
        return lines

    def _function(self, call):
        """The parameter takes the variable's name where it can, as most authors would have it."""
        body = call.parts[0]
        self._parameter_name = "p" if "variable" in body.kinds else self._variable_name
        return f"{call.tag[0]}({self._parameter_name}) = {self(body)}"

    def _number(self, node):
        if is_decimal(node.tag):
            return decimal_text(node.tag), _SUM if node.tag < 0 else _ATOM
        return str(node.tag), _SUM if node.tag < 0 else _PRODUCT

    def _name(self, node):
        return {"variable": self._variable_name, "parameter": self._parameter_name,
                "pi": "pi"}.get(node.kind, node.tag), _ATOM

    _variable = _pi = _parameter = _unknown = _named = _name

    def _sum(self, node):
        a, b = map(self, node.parts)
        # What starts with a minus is a sum whose first term is negative.
        return (f"{a} - {b[1:]}" if b.startswith("-") else f"{a} + {b}"), _SUM

    def _negative(self, node):
        return "-" + self(node.parts[0], _PRODUCT), _SUM

    def _product(self, node):
        a, b = node.parts
        if a.is_number() and a.tag < 0:
            return f"-{self(-a, _PRODUCT)}*{self(b, _PRODUCT)}", _SUM
        return f"{self(a, _PRODUCT)}*{self(b, _PRODUCT)}", _PRODUCT

    def _quotient(self, node):
        return f"{self(node.parts[0], _PRODUCT)}/{self(node.parts[1], _POWER)}", _PRODUCT

    def _power(self, node):
        return self._power_sign.join(self(part, _ATOM) for part in node.parts), _POWER

    def _builtin(self, node):
        return f"{node.tag}({', '.join(map(self, node.parts))})", _ATOM

    def _choice(self, node):
        left, right, then, otherwise = map(self, node.parts)
        return f"if({left} {node.tag} {right}, {then}, {otherwise})", _ATOM

    def _prime(self, node):
        inner = node.parts[0]
        is_bare = inner.kind in ("unknown", "named", "prime", "builtin", "call")
        return (f"{self(inner)}'" if is_bare else f"({self(inner)})'"), _ATOM

    def _at(self, node):
        point, order = node.tag
        return self(node.parts[0]) + "'" * order + f"({self(number(point))})", _ATOM

    def _call(self, node):
        name, order = node.tag
        return name + "'" * order + f"({self(node.parts[1])})", _ATOM
