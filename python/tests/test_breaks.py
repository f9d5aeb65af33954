"""A formula in the unknowns, at a jump, a kink or an end."""
from decimal import Decimal

import layerbound as lb
import numpy as np
import pytest


@pytest.mark.parametrize("problem, show, point, exact", [
    # The layer is far thinner than any rounding of the interval's length.
    ("eps = 1e-50; k = if(x < eps, 1, 2); eps*u' = -k*u; u(0) = 1; interval 0, 1",
     "k*u", "eps", 2 / Decimal(1).exp()),
    ("k = if(x < 0.3, 1, if(x < 0.3 + 1e-50, 2, 3)); u' = u; u(0) = 1; interval 0, 1",
     "k*u", "0.3", 2 * Decimal("0.3").exp()),
    ("k = if(x < 0.5, 1, if(x < 1, 2, 5)); (k*u')' = 0; u(0) = 0; u'(1) = 1",
     "u'", "1", Decimal(1)),
    ("k = if(x <= 0, 7, if(x <= 0.5, 1, 2)); (k*u')' = 0; u'(0) = 1; u(1) = 0",
     "u'", "0", Decimal(1)),
])
def test_a_value_is_that_from_the_right_or_from_inside(
        problem: str, show: str, point: str, exact: Decimal) -> None:
    low, high = lb.solve(problem, show=[show], tol=1e-6).enclose(point)
    assert low <= exact <= high
    assert high - low < Decimal("3e-6")


def test_a_point_at_a_kink_is_not_moved() -> None:
    s = lb.solve("u' = abs(x - 1000); u(999) = 1; interval 999, 1001", show=["u'"])
    assert abs(s(1000.0)) <= s.bound < 1e-13


@pytest.mark.parametrize("place, is_left", [("0.7", True), ("0.4", False), ("0.5", False)])
def test_a_float_next_to_a_jump_means_its_binary_value(place: str, is_left: bool) -> None:
    assert (Decimal(float(place)) < Decimal(place)) == is_left
    s = lb.solve(f"k = if(x < {place}, 1, 2); (k*u')' = 0; u(0) = 0; u(1) = 1 + {place}", show="u'")
    assert s(float(place)) == pytest.approx(2 if is_left else 1)
    assert s(place) == pytest.approx(1)


def test_an_earlier_solution_is_a_guess_whatever_it_shows() -> None:
    bratu = "u'' + 32/cosh(2)^2*exp(u) = 0; u(0) = 0; u(1) = 0"
    upper = lb.solve(bratu, guess={"u": "10*x*(1 - x)"}, show="u'(0)")
    low, high = lb.solve(bratu, guess=upper, show="u'(1)").enclose(0)
    square = Decimal(4).exp()
    assert low <= -8 * (square - 1) / (square + 1) <= high


def test_cubics_are_checked_at_negative_x() -> None:
    class Result:
        x = np.array([-2.0, -1.5, -1.0])
        y = np.full((1, 3), 5.0)
        yp = np.zeros((1, 3))

    found = lb.check("u'' = u - 1; u(-2) = 1; u(-1) = 1", Result())
    assert found.error_at_least <= 4 <= found.error_at_most < Decimal("4.04")


@pytest.mark.parametrize("test, left", [("0.5 - x < 0.5", -1), ("1 - cos(x) > 0", 0)])
def test_rounding_does_not_choose_a_piece(test: str, left: int) -> None:
    s = lb.solve(f"k = if({test}, 1, 2); (k*u')' = 0; u({left}) = 0; u(1) = 1 - {left}/2",
                 show="u'")
    assert s(np.array([0, 1e-20, 1e-9])) == pytest.approx(1)


def test_a_power_of_0_has_its_inner_value_at_an_end() -> None:
    assert lb.solve("u'' = 0; u(0) = 2; u(1) = 3", show="0^x*u")(0.0) == pytest.approx(0)


@pytest.mark.parametrize("test", ["exp(x) < sqrt(e)", "sin(pi*x/3) < 0.5", "min(x, 0.5) < 0.5"])
def test_a_call_is_never_the_middle_of_two_pieces(test: str) -> None:
    s = lb.solve(f"u'' = 0; u(0) = 0; u(1) = 1; Q = if({test}, 1, 2)", show="Q")
    assert s(0.5) == 2


@pytest.mark.parametrize("test", ["x + 0.5 < 0.5", "(x + 1)/3 < 1/3"])
def test_a_jump_that_rounding_moves_off_0_is_still_placed(test: str) -> None:
    problem = f"k = if({test}, 1, 2); (k*u')' = 0; u(-1) = 0; u(1) = 1.5"
    solution = lb.solve(problem, show="u'")
    assert "Close-up" not in solution.picture().svg()
    found = lb.check(problem, [0, 1], [0.5, 0.75], show="u'")
    assert found.error_at_least <= Decimal("0.25") <= found.error_at_most < Decimal("0.253")


@pytest.mark.parametrize("source, place", [("1/(x - 0.7)^2", "0.7"), ("(x - 0.5)^(-3)", "0.5"),
                                           ("u/(exp(x)*cos(2*x))", "0.785398")])
def test_a_pole_inside_is_named_at_any_tolerance(source: str, place: str) -> None:
    with pytest.raises(lb.Error, match=f"not finite near x = {place};"):
        lb.solve(f"u'' = {source}; u(0) = 0; u(1) = 1", tol="1e-40")


@pytest.mark.parametrize("source", ["if(x < 0.5, 2*(x - 0.7)/(x - 0.7), 2)", "2*exp(x)/exp(x)"])
def test_a_divisor_without_a_zero_in_use_is_no_pole(source: str) -> None:
    solution = lb.solve(f"u'' = {source}; u(0) = 0; u(1) = 1", tol="1e-20")
    low, high = solution.enclose("0.5")
    assert low <= Decimal("0.25") <= high
