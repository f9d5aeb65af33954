"""A problem with its params and guesses, any part of which may be SymPy's, as text."""
from typing import Any, Iterable, Iterator, Mapping, NamedTuple

from ._errors import InvalidInput
from ._notation import Notation, require_distinct_names
from ._numbers import typed_text
from ._sympy import Printer
from ._text import HEAD, canonical, outline_of
from ._trees import is_a, is_call, is_symbol, is_sympy, kind_of, name_of, nodes_in


class Entry(NamedTuple):
    """Of a mapping of conditions, as SymPy's dsolve takes them."""

    left: Any
    right: Any


def statements_of(problem: Any) -> list[Any]:
    if isinstance(problem, str) or is_sympy(problem):
        return [problem]
    if isinstance(problem, Mapping):
        return [Entry(*item) for item in problem.items()]
    if isinstance(problem, Iterable) and not isinstance(problem, bytes):
        return [one for part in problem for one in statements_of(part)]
    raise TypeError(f"the problem has {problem!r}, and must be text, a path or SymPy equations")


def key_text(key: Any) -> str:
    return key if isinstance(key, str) else name_of(key)


def _name(node: Any) -> str:
    return canonical(name_of(node))


def _as_far_as_text(statement: Any) -> str:
    if isinstance(statement, Entry) and isinstance(statement.left, str):
        return f"{statement.left} = {statement.right if isinstance(statement.right, str) else 0}"
    return statement if isinstance(statement, str) else ""


def _derivatives(node: Any, bound: tuple[Any, ...] = ()) -> Iterator[tuple[Any, bool, int]]:
    """The symbol of each, whether that is free, and the order."""
    if kind_of(node) == "Derivative" and is_symbol(by := node.variable_count[0][0]):
        yield by, by not in bound, _order(node)
    if kind_of(node) == "Subs":
        bound += tuple(node.variables)
    for child in getattr(node, "args", ()):
        yield from _derivatives(child, bound)


def _order(node: Any) -> int:
    counts = node.variable_count if kind_of(node) == "Derivative" else ()
    own = sum(int(count) for _, count in counts if is_a(count, "Integer"))
    return own + max(map(_order, getattr(node, "args", ())), default=0)


def _holds(node: Any, kind: str) -> bool:
    return any(is_a(part, kind) for part in nodes_in(node))


class Writer:
    """It decides on the variable once, and then writes each part."""

    def __init__(self, statements: list[Any], params: Mapping[Any, Any], guesses: Iterable[Any]
                 ) -> None:
        self._statements = statements
        self._text = outline_of("\n".join([*map(_as_far_as_text, statements),
                                           *(f"{key_text(key)} = 0" for key in params),
                                           *(f"guess {key_text(key)} = 0" for key in guesses)]))
        self._given = self._text.defined | self._text.guessed
        sides = [one.args for one in statements if kind_of(one) == "Equality"]
        self._names = self._given | {_name(left) for left, right in sides
                                     if is_symbol(left) and not right.has(left)}
        self._printers: list[Printer] = []
        self.variable = self._text.variable or self._variable_of_derivatives()
        self._called = frozenset(
            name_of(head) for head, body in [*params.items(), *sides]
            if self._parameter(head) is not None
            and self.variable in (_name(part) for part in nodes_in(body) if is_symbol(part)))

    def _variable_of_derivatives(self) -> str:
        """That of the highest one. In u'(L) the symbol has a value, and in u'(0) it is bound."""
        parts = [part for one in self._statements
                 for part in (one if isinstance(one, Entry) else [one]) if is_sympy(part)]
        found = [one for part in parts for one in _derivatives(part)
                 if _name(one[0]) not in self._names]
        if not any(is_free for _, is_free, _ in found):
            is_in_x = "x" in self._text.mentioned - self._names
            found = [one for one in found if not is_in_x and not is_a(one[0], "Dummy")]
        return _name(max(found, key=lambda one: one[1:])[0]) if found else "x"

    def _printer(self, parameter: Any = None) -> Printer:
        self._printers.append(Printer(self.variable, self._called, parameter))
        return self._printers[-1]

    def _parameter(self, head: Any) -> Any:
        """The t of f(t), if that is not the variable."""
        argument = head.args[0] if is_call(head) and len(head.args) == 1 else None
        return argument if is_symbol(argument) and _name(argument) != self.variable else None

    def _head(self, call: Any, body: Any, printer: Printer) -> str | None:
        """f(x), f(t) or k(u), if a definition can start so."""
        if len(call.args) != 1:
            return None
        argument = call.args[0]
        if is_symbol(argument) or (is_call(argument) and not _holds(body, "Derivative")):
            head = f"{name_of(call)}({printer.formula(argument)})"
            return head if HEAD.fullmatch(head) else None
        return None

    def _may_define(self, left: Any, right: Any) -> bool:
        if is_symbol(left):
            if right.has(left) or _name(left) == self.variable:
                return False
        elif not is_call(left):
            return False
        elif (point := self._parameter(left)) is not None and _name(point) in self._names:
            return False
        if _name(left) not in self._given:
            return True
        # params replace a definition, and must not drop an equation for the unknowns.
        symbols = {_name(part) for part in nodes_in(right) if is_symbol(part)}
        return not (_holds(right, "AppliedUndef") or ({_name(left)} | symbols) & self._text.guessed)

    def _definition(self, left: Any, right: Any) -> str | None:
        printer = self._printer(self._parameter(left))
        head = printer.formula(left) if is_symbol(left) else self._head(left, right, printer)
        if head is None:
            return None
        self._names.add(_name(left))
        return f"{head} = {printer.formula(right)}"

    def _relation(self, left: Any, right: Any, role: str = "a condition") -> str:
        if is_sympy(left) and isinstance(right, str):
            raise TypeError(f"{left} is given as the string {right!r}, and must be a number or "
                            "SymPy's")
        printer = self._printer()
        first, second = (printer.formula(side) if is_sympy(side) else typed_text(side, role)
                         for side in (left, right))
        # The brackets keep the reader from taking it for a definition.
        looks_defined = is_sympy(left) and HEAD.fullmatch(first)
        return f"({first}) = {second}" if looks_defined else f"{first} = {second}"

    def _line(self, statement: Any) -> str:
        kind = kind_of(statement)
        if isinstance(statement, str):
            return statement
        if isinstance(statement, Entry):
            return self._relation(statement.left, statement.right, str(statement.left))
        if kind in ("BooleanTrue", "BooleanFalse"):
            raise InvalidInput(f"SymPy has reduced an equation to {statement}")
        if kind != "Equality" and is_a(statement, "Relational"):
            raise InvalidInput(f"{statement} is no equation")
        left, right = statement.args if kind == "Equality" else (statement, 0)
        may_define = kind == "Equality" and self._may_define(left, right)
        return (may_define and self._definition(left, right)) or self._relation(left, right)

    def text(self) -> str:
        is_named = self.variable == "x" or self._text.variable is not None
        lines = [self._line(statement) for statement in self._statements]
        return "\n".join(lines + ([] if is_named else [f"variable {self.variable}"]))

    def param(self, key: Any, value: Any, is_constant: bool) -> str:
        """`is_constant` keeps the bare name, by which continuation finds it."""
        left, printer = key_text(key), self._printer(self._parameter(key))
        role = f"params[{left!r}]"
        if is_call(key) and not is_constant:
            head = self._head(key, value, printer)
            if head is None:
                raise InvalidInput(f"params has the key {key}; a function is given for any "
                                   f"argument, as {left}({self.variable})")
            left = head
        elif is_a(key, "UndefinedFunction") and not is_constant:
            left += f"({self.variable})"
        return f"{left}={printer.formula(value) if is_sympy(value) else typed_text(value, role)}"

    def guess(self, key: Any, value: Any) -> str:
        left = key_text(key)
        if not is_sympy(value):
            return f"guess {left}={typed_text(value, f'guess[{left!r}]')}"
        parameter = self._parameter(key)
        points = {} if parameter is None else {parameter: self.variable}
        return f"guess {left}={self._printer().formula_at(value, points)}"

    def require_distinct_names(self) -> None:
        require_distinct_names(self._printers)

    def notation(self, variable: str, unknowns: list[str]) -> Notation:
        """Verifies what was written against what the reader made of it."""
        notation = Notation(variable, frozenset(self._names | set(unknowns)), self._called)
        for printer in self._printers:
            if variable != self.variable and (printer.symbols or printer.functions):
                raise InvalidInput(f"the variable is {variable}, but SymPy's formulas were read "
                                   f"in {self.variable}; give them as strings")
            notation.verify(printer)
        return notation
