"""layerbound on a problem of the test set, and the reference that all solvers are measured by."""
import math
import warnings
from functools import partial

import layerbound as lb
import numpy as np

from runs import FAILED, Array, Reference, Run, least_seconds

REFERENCE_TOLERANCE = 1e-16
# Even points: the peers' cells are far smaller than the reference's, and their errors oscillate.
LEAST_POINTS, LEAST_POINTS_A_CELL = 2000, 8
# A long cell may begin at the edge of a layer, where a peer's error is largest.
NEAR_NODES = np.geomspace(1e-12, 1e-2, 6)
# Where a float rounds by more than this, layerbound's error is taken from its decimals.
MOST_ROUNDING = 1e-14

warnings.simplefilter("ignore", lb.Note)  # problem 9 is advised to use rtol, at every call


def points_in(mesh: Array) -> Array:
    """The ends are left out, since as floats they may lie outside the interval."""
    count = max(LEAST_POINTS_A_CELL, math.ceil(LEAST_POINTS / (mesh.size - 1)))
    fractions = np.concatenate([np.arange(count) / count, NEAR_NODES, 1 - NEAR_NODES])
    x: Array = np.unique(mesh[:-1] + np.outer(fractions, np.diff(mesh)))
    return np.extract((mesh[0] < x) & (x < mesh[-1]), x)


class OwnSolver:
    def __init__(self, text: str, eps: str) -> None:
        self._solve = partial(lb.solve, text, params={"eps": eps})
        self._exact = self._solve(tol=REFERENCE_TOLERANCE, guess=self._solve(tol=1e-6))
        x = points_in(self._exact.mesh)
        self.reference = Reference(x, self._exact(x))
        self._rounding = float(np.spacing(np.max(np.abs(self.reference.u))))

    def run(self, tolerance: float, estimate: bool) -> Run:
        solve = partial(self._solve, tol=tolerance, estimate=estimate)
        solutions: list[lb.Solution] = []
        try:
            seconds = least_seconds(lambda: solutions.append(solve()))
        except lb.Error:
            return FAILED
        solution = solutions[0]
        if not (estimate or solution.certified):
            return FAILED
        error, bound = self._error_and_bound(solution)
        return Run(seconds, error, f"{solution.precision}; bound {bound:.1e}",
                   not error <= bound + REFERENCE_TOLERANCE)

    def _error_and_bound(self, solution: lb.Solution) -> tuple[float, float]:
        """The bound covers the rounding of the values that are compared."""
        x, first = self.reference.x, next(iter(solution.bounds))
        if self._rounding <= MOST_ROUNDING:
            return self.reference.error(solution(x)), float(solution.bounds[first]) + self._rounding
        own, exact = solution.table(x), self._exact.table(x)
        gaps = [float(abs(a[1] - b[1])) for a, b in zip(own.rows, exact.rows)]
        return float(np.max(gaps)), float(own.bounds[first])
