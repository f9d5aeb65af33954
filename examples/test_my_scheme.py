"""Verifies a finite-difference code of one's own in pytest, with no exact solution to hand."""
import layerbound as lb
import numpy as np
import pytest
from numpy.typing import NDArray

EPS = 0.05
PROBLEM = "-eps*u'' + (1 + x)*u' + u = exp(x); u(0) = 0; u(1) = 0"


def central_differences(cells: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The code under test."""
    x = np.linspace(0, 1, cells + 1)
    inner = x[1:-1]
    diffusion, convection = EPS * cells ** 2, (1 + inner) * cells / 2
    matrix = (np.diag(np.full(cells - 1, 2 * diffusion + 1))
              + np.diag(-diffusion + convection[:-1], 1)
              + np.diag(-diffusion - convection[1:], -1))
    u = np.zeros(cells + 1)
    u[1:-1] = np.linalg.solve(matrix, np.exp(inner))
    return x, u


def test_it_is_accurate_at_its_points() -> None:
    result = lb.check(PROBLEM, *central_differences(800), params={"eps": EPS})
    assert result.at_points.error_at_most < 1e-4


def test_it_has_second_order() -> None:
    runs = [central_differences(cells) for cells in (200, 400, 800)]
    result = lb.check(PROBLEM, runs, params={"eps": EPS})
    for run in result.runs[1:]:
        assert run.at_points.order == pytest.approx(2, abs=0.05)
