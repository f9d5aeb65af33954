"""From the arguments that `solve`, `check` and `study` share to the runtime's text."""
import os
from typing import Any, Callable, Iterable, Mapping

from . import _native
from ._errors import Error, InvalidInput
from ._notation import Notation
from ._numbers import Value
from ._solution import Solution
from ._statements import Writer, key_text, statements_of
from ._text import decoded
from ._trees import is_sympy

Problem = str | os.PathLike[str] | Iterable[Any]
Params = Mapping[Any, Value]
Guess = Solution | Params
Show = str | Iterable[Any]
Progress = Callable[[str], object]


def _names_a_file(text: str) -> bool:
    looks_like_problem = ("=" in text or "'" in text) and not text.endswith(".bvp")
    return not looks_like_problem or ("\n" not in text and os.path.isfile(text))


def read_problem(problem: Problem, params: Params | None, guess: Guess | None = None,
                 from_: Params | None = None) -> tuple[_native.Problem, Notation]:
    if not (guess is None or isinstance(guess, (Mapping, Solution))):
        raise TypeError(f"guess is {guess!r}, and must be a Solution, or formulas by name")
    params, guesses = params or {}, guess if isinstance(guess, Mapping) else {}
    path = content = None
    if isinstance(problem, os.PathLike) or (isinstance(problem, str) and _names_a_file(problem)):
        path = os.fspath(problem)
        with open(path, "rb") as file:
            content = file.read(_native.Problem.most_bytes() + 1)
    statements = statements_of(problem if content is None else decoded(content))
    writer = Writer(statements, params, guesses)
    moving = set(map(key_text, from_)) if isinstance(from_, Mapping) else set()
    settings = [writer.param(key, value, key_text(key) in moving) for key, value in params.items()]
    settings += [writer.guess(key, value) for key, value in guesses.items()]
    text = writer.text().encode(errors="replace") if content is None else content
    writer.require_distinct_names()
    try:
        read = _native.Problem(text, settings)
    except Error as error:
        if path is None:
            raise
        raise type(error)(f"{path}: {error}") from None
    return read, writer.notation(read.variable, read.unknowns)


def options_of(notation: Notation, from_: Params | None = None, **given: Value | None
               ) -> dict[str, str]:
    options = {key: notation.value(value, key) for key, value in given.items() if value is not None}
    if from_ is not None:
        if not isinstance(from_, Mapping) or len(from_) != 1:
            raise InvalidInput(f"from_ is {from_!r}, and must be one name with a value, "
                               "such as {'eps': 1}")
        (key, value), = from_.items()
        name = key_text(key)
        options["from_"] = f"{name}={notation.value(value, f'from_[{name!r}]')}"
    return options


def shown_names(notation: Notation, show: Show | None) -> list[str]:
    """A string may list several, as on the command line."""
    if show is None:
        return []
    if is_sympy(show):
        return [notation.formula(show)]
    if not isinstance(show, str):
        return [name for part in show for name in shown_names(notation, part)]
    names, depth = [""], 0
    for letter in show:
        depth += (letter == "(") - (letter == ")")
        if letter == "," and depth <= 0:
            names.append("")
        else:
            names[-1] += letter
    return [name.strip() for name in names]


def earlier_solution(guess: Guess | None) -> _native.Solution | None:
    return guess._own if isinstance(guess, Solution) else None
