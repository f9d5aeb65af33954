"""The variable and the names of one problem, by which all that comes with it is put into text."""
from dataclasses import dataclass
from typing import Any, Iterable

from ._errors import InvalidInput
from ._numbers import exact_text, typed_text
from ._sympy import Printer
from ._text import canonical
from ._trees import is_a, is_sympy, name_of


def _require_distinct(named: Iterable[Any], is_one_formula: bool) -> None:
    """The text has only names. Between formulas, one spelling is taken for one thing."""
    seen: dict[str, Any] = {}
    for one in named:
        other = seen.setdefault(canonical(name_of(one)), one)
        if other != one and (is_one_formula or name_of(other) != name_of(one)
                             or is_a(one, "Dummy") or is_a(other, "Dummy")):
            raise InvalidInput(f"{one} and {other} differ for SymPy, but have one name here; "
                               "use one of them, or rename one")


def require_distinct_names(printers: list[Printer]) -> None:
    for printer in printers:
        _require_distinct(printer.symbols | printer.functions, True)
    _require_distinct((one for printer in printers for one in printer.symbols | printer.functions
                       if one != printer.parameter), False)


@dataclass(frozen=True)
class Notation:
    variable: str
    names: frozenset[str]  #: what is defined or unknown
    called: frozenset[str]  #: as for a `Printer`

    def verify(self, printer: Printer) -> None:
        """That the reader gives each printed name the meaning that it has for SymPy."""
        for symbol in printer.symbols - {printer.parameter}:
            name = canonical(symbol.name)
            if name in ("e", "pi") and name not in self.names and name != self.variable:
                raise InvalidInput(f"the symbol {symbol} has no value; give it one in params, "
                                   "or use SymPy's constant")
        for function in printer.functions:
            if canonical(name_of(function)) not in self.names:
                raise InvalidInput(f"the function {function} is not SymPy's own, and is neither "
                                   "defined nor an unknown")
        for name in printer.built_in & self.names:
            raise InvalidInput(f"the problem's own {name} hides SymPy's function; rename it")

    def _printed(self, printer: Printer, node: Any) -> str:
        text = printer.formula(node)
        require_distinct_names([printer])
        self.verify(printer)
        return text

    def formula(self, node: Any) -> str:
        return self._printed(Printer(self.variable, self.called), node)

    def value(self, value: Any, role: str) -> str:
        """A float means the decimal that it prints as."""
        return self.formula(value) if is_sympy(value) else typed_text(value, role)

    def point(self, value: Any) -> str:
        """A float means its binary value."""
        def exact(number: Any) -> str:
            return exact_text(number, "the point")

        if is_sympy(value):
            return self._printed(Printer(self.variable, self.called, float_text=exact), value)
        return exact(value)
