"""A formula in the unknowns, at a jump, a kink or an end."""
from decimal import Decimal

import layerbound as lb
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
