"""The paper's first problem for scipy's solve_bvp, with exact Jacobians."""
import time
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import solve_bvp

from runs import ENOUGH_SECONDS, Array, Reference, Run, best_of, least_seconds
from scipy_form import MOST_NODES


def solve(eps: float, tolerance: float, form: str, start: Array) -> Any:
    """The second unknown is u', eps u', or the flux eps u' + b u."""
    scale = 1.0 if form == "slope" else eps
    inside = 1.0 if form == "flux" else 0.0

    def matrix(x: Array, _y: Any = None) -> Array:
        b = 2 + x
        return np.array([
            [-inside * b / eps, np.full_like(x, 1 / scale)],
            [(np.cos(x) + inside) * scale / eps, (inside - 1) * b / eps]])

    def slope(x: Array, y: Array) -> Array:
        a = matrix(x)
        source = np.exp(1 - x) * scale / eps
        return np.array([a[0, 0] * y[0] + a[0, 1] * y[1],
                         a[1, 0] * y[0] + a[1, 1] * y[1] - source])

    ends = (np.array([[1.0, 0], [0, 0]]), np.array([[0, 0], [1.0, 0]]))
    return solve_bvp(slope, lambda a, b: np.array([a[0], b[0]]), start,
                     np.zeros((2, start.size)), fun_jac=matrix,
                     bc_jac=lambda a, b: ends, tol=tolerance,
                     max_nodes=MOST_NODES)


def start_meshes(eps: float, graded: bool) -> list[Array]:
    if not graded:
        return [np.linspace(0, 1, count) for count in (11, 1001)]
    return [np.union1d(np.linspace(0, 1, count),
                       np.concatenate([
                           -2 * eps * np.log(np.linspace(1, 1e-3, count)),
                           np.geomspace(14 * eps, 0.5, count // 4)]))
            for count in (50, 400)]


def best_run(eps: float, tolerance: float, graded: bool, reference: Reference) -> Run:
    """Of the forms and start meshes that report success."""
    runs = []
    for form in ("slope", "scaled", "flux"):
        for start in start_meshes(eps, graded):
            call = partial(solve, eps, tolerance, form, start)
            with np.errstate(all="ignore"):
                begun = time.process_time()
                result = call()
                seconds = time.process_time() - begun
                if result.success:
                    runs.append(Run(seconds if seconds > ENOUGH_SECONDS else least_seconds(call),
                                    reference.error(result.sol(reference.x)[0]),
                                    f"{form}; {result.x.size} nodes"))
    return best_of(runs, tolerance)
