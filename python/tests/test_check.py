"""`check` and `study`, on errors that are known in closed form."""
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import layerbound as lb
import numpy as np
import pytest
from scipy.integrate import solve_bvp

PARABOLAS = ["-u'' - u' = -2 - 2*x; u(0) = 0; u(1) = 1",
             "u'' + u^3 = 2 + x^6; u(0) = 0; u(1) = 1"]


def assert_encloses(peak: lb.Peak, error: Any) -> None:
    assert peak.error_at_least <= error <= peak.error_at_most
    assert peak.error_at_most <= Decimal("1.01") * peak.error_at_least


@pytest.mark.parametrize("problem", PARABOLAS)
def test_chords_of_a_parabola_err_by_a_quarter_of_the_step_squared(problem: str) -> None:
    meshes = [np.linspace(0, 1, 9), np.linspace(1, 0, 17)]
    result = lb.check(problem, [(x, x ** 2) for x in meshes])
    assert_encloses(result.runs[0], Fraction(1, 256))
    assert_encloses(result, Fraction(1, 1024))
    assert result.order == 2 and result.runs[0].order is None and result.points == 17
    assert result.at_points.error_at_most <= result.floor
    assert result.reference(0.5) == pytest.approx(0.25)


def test_floats_are_binary_and_strings_are_decimal() -> None:
    as_floats = lb.check(PARABOLAS[0], [0, 0.1, 1], [0, 0.01, 1]).at_points
    assert_encloses(as_floats, abs(Fraction(0.01) - Fraction(0.1) ** 2))
    nearly = Fraction(1, 100) + Fraction(3, 10 ** 40)
    as_text = lb.check(PARABOLAS[0], [1, "0.1", 0], [1, nearly, 0])
    assert_encloses(as_text.at_points, Decimal("3e-40"))
    assert as_text.at_points.worst_x == Decimal("0.1")


@pytest.mark.parametrize("component, show", [(0, None), (1, "u'")])
def test_a_result_of_solve_bvp_is_measured_with_its_own_cubics(component: int, show: Any) -> None:
    start = np.linspace(0, 1, 5)
    result = solve_bvp(lambda x, y: np.vstack([y[1], 2 * y[0] ** 3]),
                       lambda a, b: np.array([a[0] - 1, b[0] - 0.5]), start, np.ones((2, 5)))
    x = np.linspace(0, 1, 20001)
    exact = [1 / (1 + x), -1 / (1 + x) ** 2][component]
    assert_encloses(lb.check("u'' = 2*u^3; u(0) = 1; u(1) = 1/2", result, show=show,
                             component=component),
                    np.max(np.abs(result.sol(x)[component] - exact)))


def test_a_row_is_not_compared_with_another_quantity_in_silence() -> None:
    result = solve_bvp(lambda x, y: np.vstack([y[1], 2 + 0 * x]),
                       lambda a, b: np.array([a[0], b[0] - 1]), [0, 1], np.ones((2, 2)))
    halves: list[dict[str, Any]] = [{"show": "u'"}, {"component": 1},
                                    {"show": "u,u'", "component": 1}]
    for keywords in halves:
        with pytest.raises(lb.InvalidInput, match="give both component and one name"):
            lb.check(PARABOLAS[1], result, **keywords)
    with pytest.warns(lb.Note, match="row 1 of the result is taken for v"):
        lb.check("v' = 2; u' = v; u(0) = 0; u(1) = 1", result, component=1)
    assert_encloses(lb.check(PARABOLAS[0], result, show="u'", component=0), 1)


def test_a_note_tells_which_of_several_names_is_compared() -> None:
    with pytest.warns(lb.Note, match="only u is compared"):
        assert_encloses(lb.check(PARABOLAS[0], [0, 1], [0, 1], show="u,u'"), 0.25)


@pytest.mark.parametrize("x, u, words", [
    ([0, 1], [0, 1, 2], "shape"), ([0, 1], [0, math.inf], "index 1 has inf"),
    ([0, 0.5, 0.5, 1], [0] * 4, "strictly"), ([0, 2], [0, 0], "index 1: x = 2 is outside"),
    (["0", "0.0"], [0, 0], "again"), ([0, 1], [0, Fraction(1, 3)], r"u\[1\]"),
    ([0, 1], np.ma.array([0, 1], mask=[0, 1]), "masked")])  # type: ignore[no-untyped-call]
def test_bad_data_are_refused(x: Any, u: Any, words: str) -> None:
    with pytest.raises(lb.InvalidInput, match=words):
        lb.check(PARABOLAS[0], x, u)


def test_a_precision_that_is_too_low_raises_with_the_result() -> None:
    with pytest.raises(lb.ToleranceNotMet, match="not enclosed to 1%") as caught:
        lb.check("-u'' - u' = -1; u(0) = 0; u(1) = 1", [0, 1], [0, 1], precision="double")
    assert caught.value.best.error_at_most < 1e-12


def test_a_study_has_the_papers_figures() -> None:
    problem = "-eps*u'' - ((2 + x)*u)' + (1 + cos(x))*u = exp(1 - x); u(0) = 0; u(1) = 0"
    study = lb.study(problem, [128, 256], params={"eps": 1e-6})
    assert [row.cells for row in study] == [128, 256] and study[1].order is None
    assert study[0].order == pytest.approx(2, abs=0.05) and len(study[0].parts) == 5
    assert all(row.true_error is not None and row.true_error < row.bound for row in study)
    assert study.csv().startswith("cells,error,") and r"\begin{tabular}" in study.latex()
    with pytest.raises(lb.Unsupported, match="only for linear"):
        lb.study(PARABOLAS[1], [8])
