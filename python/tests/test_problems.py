"""Each file in problems/ to 25 digits, against its exact solution in mpmath or its values."""
import re
from pathlib import Path
from typing import Any

import layerbound as lb
import mpmath
import pytest

PROBLEMS = Path(__file__).parents[2] / "problems"
NUMBER = r"(?<![\w.])\d+\.?\d*(e-?\d+)?"


def exact_value(text: str, formula: str, x: Any, params: dict[str, str]) -> Any:
    """Evaluates a formula, after those definitions of the text that need no unknown."""
    names = vars(mpmath) | {"x": x, "choose": lambda test, yes, no: yes if test else no}

    def value(source: str) -> Any:
        source = re.sub(NUMBER, lambda match: f"mpf('{match[0]}')", source)
        return eval(source.replace("^", "**").replace("if(", "choose("), names)

    for name, source in re.findall(r"(?:^|; )(\w+) = ([^;\n]*)", text, re.MULTILINE):
        names[name] = value(params.get(name, source))
    return value(formula)


def check(path: Path, tol: str, params: dict[str, str]) -> None:
    text = path.read_text()
    s = lb.solve(path, tol=tol, params=params)
    assert s.certified and float(s.bound) <= float(tol)
    with mpmath.workdps(120):
        for formula in re.findall(r"# exact.*: (.*)", text):
            for x in (s.mesh[1:] + 2 * s.mesh[:-1]) / 3:
                low, high = (mpmath.mpf(str(end)) for end in s.enclose(float(x)))
                assert low <= exact_value(text, formula, mpmath.mpf(float(x)), params) <= high
                assert high - low <= 2.1 * float(tol)
    slack = re.findall(r"# accurate to: (.*)", text)
    for name, at, value in re.findall(r"# value: (\w+)\((.*)\) = (.*)", text):
        assert abs(s[name](at) - float(value)) <= float(slack[0])


@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.bvp")), ids=lambda path: str(path.stem))
def test_a_problem_to_25_digits(path: Path) -> None:
    check(path, "1e-25", {})


@pytest.mark.parametrize("number, eps", [("09", "1e-12"), ("15", "1e-4"), ("20", "1e-8")])
def test_a_hard_setting_that_the_tests_in_double_cannot_check(number: str, eps: str) -> None:
    check(PROBLEMS / f"cash_mazzia_{number}.bvp", "1e-8", {"eps": eps})
