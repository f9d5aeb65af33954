"""From the arguments that `solve`, `check` and `study` share to the runtime's text."""
import os
from typing import Any, Callable, Iterable, Mapping

from . import _native
from ._errors import Error, InvalidInput
from ._numbers import Value, typed_text
from ._solution import Solution
from ._sympy import formula_of, is_sympy, lines_of, name_of

Problem = str | os.PathLike[str] | Iterable[Any]
Params = Mapping[Any, Value]
Guess = Solution | Params
Show = str | Iterable[Any]
Progress = Callable[[str], object]


def _names_a_file(text: str) -> bool:
    looks_like_problem = ("=" in text or "'" in text) and not text.endswith(".bvp")
    return not looks_like_problem or ("\n" not in text and os.path.isfile(text))


def _statements(problem: Any) -> list[Any]:
    """A mapping holds conditions, as SymPy's dsolve takes them."""
    if isinstance(problem, str) or is_sympy(problem):
        return [problem]
    if isinstance(problem, Mapping):
        return [f"{typed_text(key, 'a condition')} = {typed_text(value, str(key))}"
                if not is_sympy(key) else key - _as_sympy(key, value)
                for key, value in problem.items()]
    if isinstance(problem, Iterable) and not isinstance(problem, bytes):
        return [one for part in problem for one in _statements(part)]
    raise TypeError(f"the problem has {problem!r}, and must be text, a path or SymPy equations")


def _as_sympy(key: Any, value: Any) -> Any:
    if isinstance(value, str):
        raise TypeError(f"{key} is given as the string {value!r}, and must be a number or SymPy's")
    return value


def _setting(name: Any, value: Any, role: str) -> str:
    left = name if isinstance(name, str) else name_of(name)
    return f"{left}={typed_text(value, f'{role}[{left!r}]')}"


def read_problem(problem: Problem, params: Params | None, guess: Guess | None = None
                 ) -> _native.Problem:
    settings = [_setting(name, value, "params") for name, value in (params or {}).items()]
    if isinstance(guess, Mapping):
        settings += ["guess " + _setting(name, value, "guess") for name, value in guess.items()]
    elif guess is not None and not isinstance(guess, Solution):
        raise TypeError(f"guess is {guess!r}, and must be a Solution, or formulas by name")
    if isinstance(problem, os.PathLike) or (isinstance(problem, str) and _names_a_file(problem)):
        with open(problem, "rb") as file:
            text = file.read(_native.Problem.most_bytes() + 1)
        try:
            return _native.Problem(text, settings)
        except Error as error:
            raise type(error)(f"{os.fspath(problem)}: {error}") from None
    defined = [setting.partition("=")[0] for setting in settings]
    lines = lines_of(_statements(problem), defined)
    return _native.Problem("\n".join(lines).encode(errors="replace"), settings)


def options_of(from_: Params | None = None, **given: Value | None) -> dict[str, str]:
    options = {key: typed_text(value, key) for key, value in given.items() if value is not None}
    if from_ is not None:
        if not isinstance(from_, Mapping) or len(from_) != 1:
            raise InvalidInput(f"from_ is {from_!r}, and must be one name with a value, "
                               "such as {'eps': 1}")
        options["from_"] = _setting(*next(iter(from_.items())), "from_")
    return options


def shown_names(show: Show | None) -> list[str]:
    """A string may list several, as on the command line."""
    if show is None:
        return []
    if is_sympy(show):
        return [formula_of(show)]
    if not isinstance(show, str):
        return [name for part in show for name in shown_names(part)]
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
