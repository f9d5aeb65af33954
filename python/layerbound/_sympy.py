"""One of SymPy's expressions as a formula. What is not fully understood is refused."""
from fractions import Fraction
from functools import reduce
from typing import Any, Callable, Collection

from ._errors import InvalidInput
from ._floats import shortest_text
from ._numbers import ratio_text
from ._text import canonical
from ._trees import is_a, is_call, is_symbol, kind_of, name_of, nodes_in

_SMOOTH = {
    **{name: name + "({0})" for name in "exp log sin cos tan sinh cosh tanh sech asin acos atan "
       "asinh acosh atanh erf erfc expm1 log1p log10".split()},
    "cot": "cos({0})/sin({0})", "sec": "1/cos({0})", "csc": "1/sin({0})",
    "coth": "1/tanh({0})", "csch": "1/sinh({0})",
}
#: By class and number of arguments. A formula is put in brackets wherever it is an operand.
_SPELLED = {
    **{(kind, 1): text for kind, text in _SMOOTH.items()},
    ("Pi", 0): "pi", ("Exp1", 0): "exp(1)", ("Abs", 1): "abs({0})", ("sign", 1): "sign({0})",
    ("UnevaluatedExpr", 1): "{0}", ("Pow", 2): "({0})^({1})", ("log", 2): "log({0})/log({1})",
}
_DIFFERENTIABLE = {*_SMOOTH, "Add", "Mul", "Pow", "Pi", "Exp1", "Derivative", "Subs", "Tuple"}
_MOST_PRIMES = 1000


def _is_slope_of_call(node: Any) -> bool:
    """f'(a), which SymPy writes as Derivative(f(a), a) for a symbol or a call a."""
    return (kind_of(node) == "Derivative" and is_call(node.expr)
            and all((by,) == node.expr.args for by, _ in node.variable_count))


class Printer:
    """`variable` tells the unknown u(x) from its value u(L) at an end.

    The functions in `called` keep even that argument, since their bare names would be ambiguous.
    It notes the names that it prints, since only the whole problem tells what they will mean.
    """

    def __init__(self, variable: str, called: Collection[str], parameter: Any = None,
                 float_text: Callable[[Any], str] = shortest_text) -> None:
        self._variable = variable
        self._called = called
        self._float_text = float_text
        self._points: dict[Any, str] = {}  # what the Subs around a node put for its symbols
        self.parameter = parameter  #: the symbol that stands for a definition's argument
        self.symbols: set[Any] = set()
        self.functions: set[Any] = set()  #: the undefined ones
        self.built_in: set[str] = set()

    def formula(self, node: Any) -> str:
        kind = kind_of(node)
        if self._points and node in self._points:
            return self._points[node]
        if is_symbol(node):
            self.symbols.add(node)
            return name_of(node)
        if is_a(node, "Rational"):
            return ratio_text(Fraction(int(node.p), int(node.q)))
        if is_a(node, "Float"):
            return self._float_text(node)
        if is_call(node):
            return self._call(node)
        if kind == "Derivative":
            return self._derivative(node)
        if kind == "Subs":
            return self._subs(node)
        if kind == "Piecewise":
            return self._piecewise(node)
        if kind == "Heaviside":
            return self._step(*map(self.formula, node.args))
        return self._operation(node)

    def formula_at(self, node: Any, points: dict[Any, str]) -> str:
        outer = self._points
        self._points = outer | points
        text = self.formula(node)
        self._points = outer
        return text

    def _operation(self, node: Any) -> str:
        kind = kind_of(node)
        parts = map(self.formula, getattr(node, "args", ()))
        if kind in ("Add", "Mul"):
            return (" + " if kind == "Add" else "*").join(f"({part})" for part in parts)
        if kind in ("Min", "Max"):
            return reduce(lambda a, b: f"{kind.lower()}({a}, {b})", parts)
        if kind and (spelled := _SPELLED.get((kind, len(getattr(node, "args", ()))))):
            if spelled.startswith(kind + "("):
                self.built_in.add(kind)
            return spelled.format(*parts)
        whose = "SymPy's" if kind else f"the class {type(node).__name__} is not SymPy's own, so"
        raise InvalidInput(f"{whose} {node} has no counterpart in the problem language")

    @staticmethod
    def _step(at: str, tie: str = "1/2") -> str:
        if tie in ("0", "1"):
            return f"if({at} {'<=' if tie == '0' else '<'} 0, 0, 1)"
        return f"if({at} < 0, 0, if({at} > 0, 1, {tie}))"

    def _call(self, node: Any, primes: str = "") -> str:
        if len(node.args) != 1:
            raise InvalidInput(f"{node} must be a function of one variable")
        self.functions.add(node.func)
        point = self.formula(node.args[0])
        is_bare = canonical(point) == self._variable and name_of(node) not in self._called
        return name_of(node) + primes + ("" if is_bare else f"({point})")

    def _derivative(self, node: Any) -> str:
        variables, counts = zip(*node.variable_count)
        if len(set(variables)) != 1:
            raise InvalidInput(f"{node} is a derivative in more than one variable")
        if not all(is_a(count, "Integer") and 0 <= count <= _MOST_PRIMES for count in counts):
            raise InvalidInput(f"the order of {node} must be a small whole number")
        by, primes = variables[0], "'" * int(sum(counts))
        if _is_slope_of_call(node):
            return self._call(node.expr, primes)
        if not is_symbol(by):
            raise InvalidInput(f"{node} is no derivative in {self._variable}; only a function of "
                               f"{by} alone can be differentiated in that")
        free = node.expr.free_symbols
        is_bound = any(symbol in self._points or symbol == self.parameter for symbol in {by, *free})
        if canonical(by.name) == self._variable and not is_bound:
            self.symbols.add(by)
            if self.parameter is None or by in free:  # else a prime would be in the parameter
                return f"({self.formula(node.expr)}){primes}"
        # For a parameter L, the derivative of u(x) in L is no 0 as it is to SymPy.
        holds_variable = any(canonical(str(symbol)) == self._variable
                             for symbol in free - {by, *self._points})
        if by not in free or (holds_variable and by not in self._points):
            raise InvalidInput(f"{node} is no derivative in {self._variable}")
        return self.formula(self._worked_out(node))

    def _worked_out(self, node: Any) -> Any:
        """By the rules of calculus, since in the language only a name takes a point."""
        refusal = InvalidInput(f"{node} cannot be taken at a point; give {node.expr} a name, as a "
                               "function, and take the derivative of that")
        by = node.variable_count[0][0]
        one = by ** 0  # SymPy's
        exact = {}  # or SymPy would round their products
        for part in nodes_in(node):
            if is_a(part, "Float"):
                try:
                    ratio = Fraction(self._float_text(part))
                except ValueError:
                    raise refusal from None
                exact[part] = one * ratio.numerator / ratio.denominator
            elif not (is_symbol(part) or is_call(part) or is_a(part, "Rational")
                      or kind_of(part) in _DIFFERENTIABLE):
                raise refusal
        self.formula(node.expr)  # refuses what SymPy would work out by a guess
        result = node.xreplace(exact).doit()
        # A symbol that dropped out as a constant may be defined as a formula.
        dropped = node.expr.free_symbols - result.free_symbols - {by}
        if dropped or any(kind_of(part) == "Derivative" and not _is_slope_of_call(part)
                          for part in nodes_in(result)):
            raise refusal
        return result

    def _subs(self, node: Any) -> str:
        """SymPy writes u'(1) as Subs(Derivative(u(x), x), x, 1)."""
        points: dict[Any, str] = {}
        for k, (old, new) in enumerate(zip(node.variables, node.point)):
            if not (is_symbol(old) or (_is_slope_of_call(node.expr)
                                       and node.expr.expr.args == (old,))):
                raise InvalidInput(f"{node} must put its values for symbols, and {old} is none")
            if new.has(*node.variables[k + 1:]):
                raise InvalidInput(f"{node} depends on the order of its substitutions")
            points.setdefault(old, self.formula(new))  # of nested ones, the inner comes first
        return self.formula_at(node.expr, points)

    def _piecewise(self, node: Any) -> str:
        *pieces, (last, always) = (piece.args for piece in node.args)
        if kind_of(always) != "BooleanTrue":
            raise InvalidInput(f"{node} needs a last piece whose condition is True")
        text = self.formula(last)
        for value, condition in reversed(pieces):
            text = self._choice(condition, self.formula(value), text)
        return text

    def _choice(self, condition: Any, then: str, otherwise: str) -> str:
        kind, parts = kind_of(condition), condition.args
        if kind in ("BooleanTrue", "BooleanFalse"):
            return then if kind == "BooleanTrue" else otherwise
        if kind == "And":
            return reduce(lambda inner, part: self._choice(part, inner, otherwise), parts, then)
        if kind == "Or":
            return reduce(lambda inner, part: self._choice(part, then, inner), parts, otherwise)
        if kind == "Not":
            return self._choice(parts[0], otherwise, then)
        if kind == "ITE":
            return self._choice(parts[0], self._choice(parts[1], then, otherwise),
                                self._choice(parts[2], then, otherwise))
        if not (kind and is_a(condition, "Relational")):
            raise InvalidInput(f"the condition {condition} must be made of comparisons")
        left, right = map(self.formula, parts)
        if kind in ("Equality", "Unequality"):
            same, apart = (then, otherwise) if kind == "Equality" else (otherwise, then)
            return f"if({left} < {right}, {apart}, if({left} > {right}, {apart}, {same}))"
        return f"if({left} {condition.rel_op} {right}, {then}, {otherwise})"
