"""What Python must know of a problem's text before the runtime reads it."""
import json
import re
from dataclasses import dataclass, field

NAME = r"[^\W\d]\w*"
#: The left of a definition.
HEAD = re.compile(rf"\s*({NAME})\s*(?:\(\s*{NAME}\s*\)\s*)?")
_SPELLINGS = {**dict.fromkeys("εϵ𝜀𝜖", "eps"), **dict.fromkeys("π𝜋", "pi"),
              "𝑢": "u", "𝑥": "x", "ln": "log"}


def canonical(name: str) -> str:
    """The name that a spelling stands for."""
    return _SPELLINGS.get(name, name)


def decoded(text: bytes) -> str:
    """As in JSON, a byte-order mark or the zero bytes tell the encoding."""
    return text.decode(json.detect_encoding(text), errors="replace")


@dataclass
class Outline:
    variable: str | None = None  #: if a statement names it
    defined: set[str] = field(default_factory=set)
    guessed: set[str] = field(default_factory=set)
    mentioned: set[str] = field(default_factory=set)


def outline_of(text: str) -> Outline:
    found = Outline()
    text = re.sub("[\r\u2028\u2029]", "\n", text)
    text = re.sub("#.*|[\ufeff\u200b\x1a]", "", text)
    found.mentioned = set(map(canonical, re.findall(rf"\b{NAME}", text)))
    for statement in re.split("[;\n]", text):
        left, *others = re.split("(?<![<>])=", statement)
        if named := re.fullmatch(rf"\s*variable\s+({NAME})\s*", statement):
            found.variable = canonical(named[1])
        elif len(others) == 1:
            left, is_guess = re.subn(rf"^\s*guess\s+(?={NAME})", "", left)
            if head := HEAD.fullmatch(left):
                (found.guessed if is_guess else found.defined).add(canonical(head[1]))
    return found
