"""The proven bound over the true error and over the estimate, on the test set's hard settings.

The true error is the largest gap to a far better solution, at 25 points in each cell. It needs the
Python package on the path.
"""
import statistics
from decimal import Decimal

import layerbound as lb
import numpy as np

from gallery import HARD_SETTINGS, ROOT, TOLERANCE

SAMPLES = 25
REFERENCE_TOLERANCE = "1e-16"


def middle(ends: tuple[Decimal, Decimal]) -> Decimal:
    return (ends[0] + ends[1]) / 2


def ratios(number: int, eps: str) -> tuple[float, float]:
    path = ROOT / f"problems/cash_mazzia_{number:02}.bvp"
    proven = lb.solve(path, params={"eps": eps}, tol=TOLERANCE)
    estimated = lb.solve(path, params={"eps": eps}, tol=TOLERANCE, estimate=True)
    reference = lb.solve(path, params={"eps": eps}, tol=REFERENCE_TOLERANCE, guess=proven)
    mesh = np.asarray(proven.mesh, dtype=float)
    points = np.unique(np.linspace(mesh[:-1], mesh[1:], SAMPLES))[1:-1]
    error = 0.0
    for name in proven.bounds:
        ours, better = proven[name], reference[name]
        if proven.precision == "double":
            gaps = np.abs(ours(points) - better(points))
        else:  # a float may be too coarse for the error
            gaps = np.array([abs(float(middle(ours.enclose(x)) - middle(better.enclose(x))))
                             for x in points[::3]])
        error = max(error, float(gaps.max()))
    return float(proven.bound) / error, float(proven.bound / estimated.bound)


if __name__ == "__main__":
    rows = {number: ratios(number, eps)
            for eps, numbers in HARD_SETTINGS.items() for number in numbers}
    for number, (over_error, over_estimate) in sorted(rows.items()):
        print(f"{number:2}{over_error:10.3g}{over_estimate:7.2f}")
    print("medians", *(f"{statistics.median(column):.3g}" for column in zip(*rows.values())))
