"""SymPy's equations as problem text. Trees are read by class names, so nothing is imported."""
from functools import reduce
from typing import Any, Collection, Iterable

from ._errors import InvalidInput

_SAME_NAME = frozenset(
    "exp log sin cos tan sinh cosh tanh sech asin acos atan asinh acosh atanh erf erfc sign "
    "expm1 log1p log10".split())
_SPELLED = {
    "Abs": "abs({0})", "Pow": "({0})^({1})", "Pi": "pi", "Exp1": "exp(1)",
    "cot": "cos({0})/sin({0})", "sec": "1/cos({0})", "csc": "1/sin({0})",
    "coth": "1/tanh({0})", "csch": "1/sinh({0})", "Heaviside": "if({0} < 0, 0, 1)",
}
_DOUBLE_BITS = 53
# A symbol of such a name would silently become the constant, unless it is given a value.
_CONSTANT_NAMES = frozenset(("e", "pi", "π"))


def is_sympy(value: object) -> bool:
    return any(kind.__name__ == "Basic" and kind.__module__.startswith("sympy.")
               for kind in type(value).__mro__)


def _is_unknown(node: Any) -> bool:
    return any(kind.__name__ == "AppliedUndef" for kind in type(node).__mro__)


def _nodes(node: Any) -> Iterable[Any]:
    yield node
    for child in node.args:
        yield from _nodes(child)


def _order(node: Any) -> int:
    own = len(node.variables) if type(node).__name__ == "Derivative" else 0
    return own + max(map(_order, node.args), default=0)


def name_of(node: Any) -> str:
    """Of a symbol or an unknown function, applied or not. A string stays as it is."""
    name = node if isinstance(node, str) else str(getattr(node, "name", node))
    if not name.isidentifier():
        raise InvalidInput(f"{name!r} cannot be a name; use letters, digits and _")
    return name


class _Printer:
    """`variable` tells the unknown u(x) from its value u(L) at an end."""

    def __init__(self, variable: str | None) -> None:
        self._variable = variable

    def statement(self, node: Any) -> str:
        kind = type(node).__name__
        if kind in ("BooleanTrue", "BooleanFalse"):
            raise InvalidInput(f"SymPy has reduced an equation to {node}")
        left, right = node.args if kind == "Equality" else (node, None)
        return f"{self.formula(left)} = {'0' if right is None else self.formula(right)}"

    def formula(self, node: Any) -> str:
        kind = type(node).__name__
        if node.is_Symbol:
            return name_of(node)
        if node.is_Rational:
            return str(node)
        if node.is_Float:
            return repr(float(node)) if node._prec <= _DOUBLE_BITS else str(node)
        if _is_unknown(node):
            return self._unknown(node)
        if kind == "Derivative":
            return self._derivative(node)
        if kind == "Subs":
            return self._at_point(node)
        if kind == "Piecewise":
            return self._piecewise(node.args)
        return self._operation(node, [self.formula(child) for child in node.args])

    @staticmethod
    def _operation(node: Any, parts: list[str]) -> str:
        kind = type(node).__name__
        if kind in ("Add", "Mul"):
            return (" + " if kind == "Add" else "*").join(f"({part})" for part in parts)
        if kind in ("Min", "Max"):
            return reduce(lambda a, b: f"{kind.lower()}({a}, {b})", parts)
        if kind in _SAME_NAME and len(parts) == 1:
            return f"{kind}({parts[0]})"
        if kind in _SPELLED:
            return _SPELLED[kind].format(*parts)
        raise InvalidInput(f"SymPy's {node} has no counterpart in the problem language")

    def _unknown(self, node: Any, primes: str = "") -> str:
        if len(node.args) != 1:
            raise InvalidInput(f"{node} must be a function of one variable")
        point = self.formula(node.args[0])
        return name_of(node) + primes + ("" if point == self._variable else f"({point})")

    def _derivative(self, node: Any) -> str:
        if len(set(node.variables)) != 1:
            raise InvalidInput(f"{node} is a derivative in more than one variable")
        primes = "'" * len(node.variables)
        if _is_unknown(node.expr) and node.expr.args == node.variables[:1]:
            return self._unknown(node.expr, primes)
        if name_of(node.variables[0]) != self._variable:
            raise InvalidInput(f"{node} is no derivative in {self._variable}")
        return f"({self.formula(node.expr)}){primes}"

    def _at_point(self, node: Any) -> str:
        """SymPy writes u'(1) as Subs(Derivative(u(x), x), x, 1)."""
        inner = node.expr
        if type(inner).__name__ != "Derivative" or not _is_unknown(inner.expr):
            raise InvalidInput(f"only an unknown's derivative can be taken at a point, not {node}")
        primes = "'" * len(inner.variables)
        return f"{name_of(inner.expr)}{primes}({self.formula(node.point[0])})"

    def _piecewise(self, pieces: Any) -> str:
        value, condition = pieces[0].args
        if type(condition).__name__ == "BooleanTrue":
            return self.formula(value)
        if len(pieces) == 1:
            raise InvalidInput("a Piecewise needs a last piece whose condition is True")
        return self._choice(condition, self.formula(value), self._piecewise(pieces[1:]))

    def _choice(self, condition: Any, then: str, otherwise: str) -> str:
        kind = type(condition).__name__
        if kind == "And":
            return reduce(lambda inner, part: self._choice(part, inner, otherwise),
                          condition.args, then)
        if kind == "Or":
            return reduce(lambda inner, part: self._choice(part, then, inner),
                          condition.args, otherwise)
        if getattr(condition, "rel_op", "") not in ("<", "<=", ">", ">="):
            raise InvalidInput(f"the condition {condition} must use <, <=, > or >=")
        left, right = map(self.formula, condition.args)
        return f"if({left} {condition.rel_op} {right}, {then}, {otherwise})"


def formula_of(node: Any) -> str:
    """A value, a guess or something to show. There an unknown's argument is the variable."""
    points = (part.args[0] for part in _nodes(node) if _is_unknown(part) and part.args)
    return _Printer(next((name_of(x) for x in points if x.is_Symbol), None)).formula(node)


def lines_of(statements: list[Any], defined: Collection[str]) -> list[str]:
    """Strings stay as they are. The variable is that of the highest derivative."""
    nodes = [node for one in statements if is_sympy(one) for node in _nodes(one)]
    for name in {node.name for node in nodes if node.is_Symbol} & _CONSTANT_NAMES - set(defined):
        raise InvalidInput(f"the symbol {name} has no value; give it one in params")
    # A condition such as u'(L) = 0 holds a derivative too, but never one of the highest order.
    derivatives = [node for node in nodes if type(node).__name__ == "Derivative"]
    highest = max(derivatives, key=_order, default=None)
    variable = None if highest is None else name_of(highest.variables[0])
    printer = _Printer(variable)
    lines = [one if isinstance(one, str) else printer.statement(one) for one in statements]
    return lines + ([] if variable in ("x", None) else [f"variable {variable}"])
