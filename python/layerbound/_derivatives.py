"""Finds the derivative of a formula among a solution's names, which are kept as they were typed."""
import re
from typing import Callable, NamedTuple

from ._text import NAME

_MARKS = str.maketrans({**dict.fromkeys("′’‘´ʹ", "'"), **dict.fromkeys('"″”“', "''"), "‴": "'''",
                        **dict.fromkeys("−–‐‑", "-"), **dict.fromkeys("·×⋅∙∗", "*")})
# These match a formula whose outer brackets are filled with _.
_GROUP = r"\(_*\)"
_OPERAND = rf"(?:{NAME}'*(?:{_GROUP})?|{_GROUP})"
_FACTOR = rf"(?:{_OPERAND}'*|[\d.]+(?:[eEdD][-+]?\d+)?)"
_SCALED = re.compile(rf"([-+]?(?:(?:{_FACTOR}(?:\*\*|[*/^]))*{_FACTOR}\*[-+]?)?){_OPERAND}'*")


class _Form(NamedTuple):
    """Constant factors, times a derivative of a formula."""

    factors: tuple[str, ...]
    formula: str
    order: int


def _masked(text: str) -> str:
    letters, depth = [], 0
    for letter in text:
        depth -= letter == ")"
        letters.append("_" if depth > 0 else letter)
        depth += letter == "("
    return "".join(letters)


def _form(name: str, variable: str, is_constant: Callable[[str], bool]) -> _Form:
    text, order = re.sub(r"\s", "", name.translate(_MARKS)), 0
    factors: tuple[str, ...] = ()
    while "#" not in text:
        outer = _masked(text)
        if re.fullmatch(_GROUP, outer):
            text = text[1:-1]
        elif outer.endswith("'") and re.fullmatch(rf"{_OPERAND}'*", outer):
            text, order = text[:-1], order + 1
        elif plain := re.fullmatch(rf"({NAME}'*)\({variable}\)", text):
            text = plain[1]
        elif ((scaled := _SCALED.fullmatch(outer)) and (factor := text[:scaled.end(1)])
              and is_constant(factor + "1")):
            text, factors = text[len(factor):], (*factors, factor)
        else:
            break
    return _Form(factors, text, order)


def derivative_among(names: list[str], name: str, order: int, variable: str,
                     is_constant: Callable[[str], bool]) -> str | None:
    """For k*u that is (k*u)', and k*u' only if k is a constant."""
    form = _form(name, variable, is_constant)
    wanted = form._replace(order=form.order + order)
    return next((one for one in names if _form(one, variable, is_constant) == wanted), None)


def primed(name: str, order: int) -> str:
    return (name if re.fullmatch(rf"{NAME}'*", name) else f"({name})") + "'" * order
