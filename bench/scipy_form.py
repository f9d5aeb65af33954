"""A problem as the first-order system that solve_bvp takes, vectorised and with exact Jacobians."""
import time
from typing import Any, Callable

import numpy as np
import sympy as sp
from scipy.integrate import solve_bvp

from runs import Array
from symbolic_problem import EPS, X, Formula, SymbolicProblem

MOST_NODES = 100_000


class OutOfTime(Exception):
    pass


def vectorised(formulas: Formula, y: list[Formula]) -> Callable[[Array, Any, float], Array]:
    """A function of (x, y, eps) with a row for each formula, even for a constant one."""
    rows = sp.lambdify([X, y, EPS], list(formulas), "numpy", cse=True)

    def evaluate(x: Array, values: Any, eps: float) -> Array:
        out = np.empty((len(formulas), x.size))
        for k, row in enumerate(rows(x, values, eps)):
            out[k] = row
        return out

    return evaluate


class FirstOrderForm:
    """Its unknowns y are the k-th derivatives times eps^(k power).

    solve_bvp controls the residual, so that scaling changes what it can solve.
    """

    def __init__(self, problem: SymbolicProblem, power: float) -> None:
        y = problem.z
        exponents = [k * sp.Rational(power) for order in problem.orders for k in range(order)]
        scales = [EPS**exponent for exponent in exponents]
        slopes = y[1:] + [None]
        for end, highest in zip(np.cumsum(problem.orders), problem.f):
            slopes[end - 1] = highest
        unscaled = {own: own / scale for own, scale in zip(y, scales)}
        f = sp.Matrix([scale * slope.xreplace(unscaled) for scale, slope in zip(scales, slopes)])
        conditions = problem.conditions
        self.ends = float(conditions[0].place), float(conditions[-1].place)
        self.exponents = np.array(exponents, dtype=float)[:, np.newaxis]
        self._f = vectorised(f, y)
        self._jacobian = vectorised(f.jacobian(y), y)
        self._guess = vectorised([s * guess for s, guess in zip(scales, problem.guess_for_z)], [])
        self._values = sp.lambdify(EPS, [scales[c.component] * c.value for c in conditions])
        self._picks = np.zeros((2, len(y), len(y)))  # from y at each end, for each condition
        for row, c in enumerate(conditions):
            self._picks[int(c.place != conditions[0].place), row, c.component] = 1

    def guess(self, x: Array, eps: float) -> Array:
        return self._guess(x, [], eps)

    def solve(self, eps: float, tolerance: float, x: Array, y: Array, deadline: float) -> Any:
        """solve_bvp's result, or None if it fails or `time.process_time` passes the deadline."""
        def jacobian(x: Array, y: Array) -> Array:
            if time.process_time() > deadline:
                raise OutOfTime
            return self._jacobian(x, y, eps).reshape(len(y), len(y), x.size)

        left, right = self._picks
        try:
            with np.errstate(all="ignore"):
                values = np.array(self._values(eps), dtype=float)
                result = solve_bvp(lambda x, y: self._f(x, y, eps),
                                   lambda a, b: left @ a + right @ b - values, x, y,
                                   fun_jac=jacobian, bc_jac=lambda a, b: (left, right),
                                   tol=tolerance, max_nodes=MOST_NODES)
        except OutOfTime:
            return None
        except ValueError:  # its spline refuses nodes that rounding has merged
            return None
        return result if result.success else None
