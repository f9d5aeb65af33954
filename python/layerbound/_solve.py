"""`solve`."""
from . import _native
from ._errors import finish
from ._numbers import Value
from ._request import (Guess, Params, Problem, Progress, Show, earlier_solution, options_of,
                       read_problem, shown_names)
from ._solution import Solution


def solve(problem: Problem, *, params: Params | None = None, tol: Value | None = None,
          rtol: Value | None = None, show: Show | None = None, guess: Guess | None = None,
          from_: Params | None = None, precision: str | int | None = None, estimate: bool = False,
          max_cells: Value | None = None, cells: Value | None = None, method: str | None = None,
          order: int | None = None, mesh: str | None = None, sigma: Value | None = None,
          q: Value | None = None, gamma: Value | None = None, progress: Progress | None = None
          ) -> Solution:
    """Solves a boundary value problem, and proves how far off the answer can be.

    problem: text, a path, or a list of SymPy equations and conditions.
    params: values for the problem's names. A float means the decimal that it prints as, here and
        in the tolerances.
    tol, rtol: the largest error allowed, absolute (1e-10) or relative. Meeting either is enough.
    show: the unknowns and derivatives that the tolerance holds for, such as "T,T'".
    guess: an earlier solution, or formulas by name, such as {"u": "1 + x"}.
    from_: one name with a value, from which continuation leads to the problem's own.
    precision: "double", "quad" or a number of digits. By default it rises as needed.
    estimate: skips the proof.
    max_cells: how far the mesh may grow.
    order: the degree, or the number of levels of extrapolation.
    cells, method, mesh, sigma, q, gamma: for linear convection-diffusion only, as in the command.
    progress: is called with a line of text now and then. What it raises ends the work.

    Raises InvalidInput, Unsupported, NoConvergence, or ToleranceNotMet with the best solution.
    """
    read, notation = read_problem(problem, params, guess, from_)
    options = options_of(notation, from_, tol=tol, rtol=rtol, precision=precision,
                         max_cells=max_cells, cells=cells, method=method, order=order, mesh=mesh,
                         sigma=sigma, q=q, gamma=gamma)
    own, shortfall = _native.solve(read, options, shown_names(notation, show), estimate,
                                   earlier_solution(guess), progress)
    solution = Solution(own, notation)
    finish(solution, solution.notes, shortfall)
    return solution
