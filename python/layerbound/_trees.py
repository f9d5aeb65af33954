"""Looks at SymPy's trees by their classes' names, so that nothing is imported."""
from typing import Any, Iterator

from ._errors import InvalidInput


def _own_name(cls: type) -> str:
    """Empty for a user's class, which may be called `sin` and mean something else."""
    return cls.__name__ if str(cls.__module__).startswith("sympy.") else ""


def is_a(node: object, name: str) -> bool:
    return any(_own_name(cls) == name for cls in type(node).__mro__)


def is_sympy(value: object) -> bool:
    return is_a(value, "Basic")


def is_symbol(node: object) -> bool:
    return is_a(node, "Symbol")


def is_call(node: object) -> bool:
    """Of a function that SymPy knows nothing about, such as u(x)."""
    return is_a(node, "AppliedUndef")


def kind_of(node: object) -> str:
    return "" if is_call(node) else _own_name(type(node))


def nodes_in(node: Any) -> Iterator[Any]:
    yield node
    for child in getattr(node, "args", ()):
        yield from nodes_in(child)


def name_of(node: Any) -> str:
    """Of a symbol or an undefined function, applied or not."""
    name = str(getattr(node, "name", node))
    if not name.isidentifier():
        raise InvalidInput(f"{name!r} cannot be a name; use letters, digits and _")
    return name
