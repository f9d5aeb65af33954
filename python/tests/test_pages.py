"""Pictures, and the code in the manual."""
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import layerbound as lb
import matplotlib
import pytest

matplotlib.use("Agg")
ROOT = Path(__file__).parents[2]
PROBLEM = "-1e-4*u'' - u' = if(x < 0.5, 1, 2); u(0) = 0; u(1) = 0"


def test_a_notebook_gets_the_bound_and_the_picture() -> None:
    s = lb.solve(PROBLEM)
    page = ElementTree.fromstring(f"<div>{s._repr_html_()}</div>")
    assert f"bound {s.bound:e}, proven" in str(page[0].text)
    assert "Close-up of the layer at x = 0" in "".join(page[1].itertext())


def test_each_result_is_drawn_with_matplotlib(tmp_path: Path) -> None:
    for result, title in ((lb.solve(PROBLEM), "Solution"),
                          (lb.check(PROBLEM, [0, 1], [0, 0]), "Error of the data"),
                          (lb.study(PROBLEM, [16, 32]), "Error and bound")):
        figure = result.plot()
        assert figure.axes[0].get_title().startswith(title) and figure.axes[0].lines
        figure.savefig(tmp_path / "picture.png", dpi=20)


def test_without_matplotlib_a_plot_is_svg(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    modules: dict[str, Any] = sys.modules
    monkeypatch.setitem(modules, "matplotlib", None)
    picture = lb.solve(PROBLEM).plot()
    picture.savefig(tmp_path / "u.svg")
    assert ElementTree.parse(tmp_path / "u.svg").getroot().tag.endswith("svg")
    with pytest.raises(lb.InvalidInput, match="must end in .svg"):
        picture.savefig(tmp_path / "u.png")


def test_only_numpy_is_imported() -> None:
    code = (f"import sys, layerbound; layerbound.solve({PROBLEM!r}); "
            "assert not {'sympy', 'scipy', 'mpmath', 'matplotlib'} & set(sys.modules)")
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_code_of_a_page_runs(page: str, tmp_path: Path,
                                 monkeypatch: pytest.MonkeyPatch) -> None:
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    if not blocks and page == "README.md":
        pytest.skip("it has no Python")
    assert blocks
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(blocks), page, "exec"), {})


def test_a_saved_file_is_read_as_its_page_says() -> None:
    page = (ROOT / "docs/saved-format.md").read_text("utf-8")
    names: dict[str, Any] = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], names)
    path, x = ROOT / "tests/data/saved/general.json", Fraction(1, 3)
    assert abs(names["value"](path, x) - 1 / (1 + x)) <= lb.load(path).bounds["u"] < 1e-6
