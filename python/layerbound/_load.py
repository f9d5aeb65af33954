"""`load`."""
import os

from . import _native
from ._errors import Error, InvalidInput
from ._request import Progress
from ._solution import Solution
from ._statements import Writer
from ._text import decoded


def load(path: str | os.PathLike[str], *, progress: Progress | None = None) -> Solution:
    """Reads what `Solution.save`, the command or a C++ program wrote, and proves it again.

    Nothing in the file is trusted. Raises InvalidInput if it is no saved solution, and Unsupported
    if the proof fails or gives less than the file claims.
    """
    name, limit = os.fspath(path), _native.most_saved_bytes()
    content = bytearray()
    with open(name, "rb") as file:
        while block := file.read(1 << 20):
            content += block
            if len(content) > limit:
                raise InvalidInput(f"{name} is past the limit of {limit} bytes")
    try:
        own = _native.verify(bytes(content), False, progress)
    except Error as error:
        raise type(error)(f"{name}: {error}") from None
    problem = own.problem
    writer = Writer([decoded(text) for text in (problem.text, *problem.settings)], {}, {})
    return Solution(own, writer.notation(problem.variable, problem.unknowns))
