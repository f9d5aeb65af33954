"""Times a million points of a solution against scipy's interpolant of the same problem."""
import timeit
from typing import Any, Callable

import layerbound as lb
import numpy as np
from scipy.integrate import solve_bvp

POINTS = 1_000_000
PROBLEMS: dict[str, tuple[str, Callable[[Any, Any], Any]]] = {
    "linear": ("-u''/100 - (2 + x)*u' = exp(x); u(0) = 0; u(1) = 0",
               lambda x, y: -100 * ((2 + x) * y[1] + np.exp(x))),
    "nonlinear": ("u'' + exp(u) = 0; u(0) = 0; u(1) = 0",
                  lambda x, y: -np.exp(y[0])),
}


def milliseconds(function: Callable[[Any], Any], x: Any) -> float:
    return 1000 * min(timeit.repeat(lambda: function(x), number=1, repeat=7))


def main() -> None:
    grids = {"sorted": np.linspace(0, 1, POINTS),
             "random": np.random.default_rng(0).random(POINTS)}
    for name, (text, curvature) in PROBLEMS.items():
        ours = lb.solve(text, tol=1e-10)
        theirs = solve_bvp(lambda x, y: np.vstack([y[1], curvature(x, y)]),
                           lambda a, b: np.array([a[0], b[0]]),
                           np.linspace(0, 1, 101), np.zeros((2, 101)),
                           tol=1e-6, max_nodes=100_000).sol
        for order, x in grids.items():
            assert np.max(np.abs(ours(x) - theirs(x)[0])) < 1e-6
            print(f"{name}, {order}: {milliseconds(ours, x):.1f} ms, "
                  f"scipy {milliseconds(theirs, x):.1f} ms")


if __name__ == "__main__":
    main()
