"""Solves the test set with layerbound, COLNEW and solve_bvp, and writes docs/peers.md.

Usage: peers.py PROGRAM, where that is colnew_on_test_set. It needs the Python package on the path.
"""
import sys

from colnew_peer import colnew_runs
from gallery import HARD_PROBLEMS, ROOT, file_of
from own_runs import OwnSolver
from peers_page import COLNEW, ESTIMATED, PICTURE, PROVEN, SCIPY, TOLERANCE, page, summary
from peers_picture import draw
from runs import Comparison
from scipy_continuation import scipy_runs
from symbolic_problem import SymbolicProblem, read_problem

# COLNEW's search is widest at the table's tolerance, and the others start from its result.
EFFORTS = {TOLERANCE: 5_000_000, 1e-6: 1_000_000, 1e-10: 1_000_000}
EASY_EPS, EASY_EFFORT = "0.3", 100_000


def check_translation(program: str, number: int, text: str, problem: SymbolicProblem) -> None:
    """A mistake in the peers' callbacks would otherwise pass for a failure of the peers."""
    reference = OwnSolver(text, EASY_EPS).reference
    runs = {COLNEW: colnew_runs(program, number, EASY_EPS, {TOLERANCE: EASY_EFFORT}, reference),
            SCIPY: scipy_runs(problem, float(EASY_EPS), [TOLERANCE], reference)}
    for name, own in runs.items():
        if not own[TOLERANCE].meets(TOLERANCE):
            sys.exit(f"{name} disagrees on problem {number} at eps = {EASY_EPS}: {own[TOLERANCE]}")


def compare(program: str, number: int, eps: str) -> Comparison:
    path = ROOT / file_of(number)
    text, problem = path.read_text(encoding="utf-8"), read_problem(path)
    check_translation(program, number, text, problem)
    ours = OwnSolver(text, eps)
    return Comparison(number, eps, {
        ESTIMATED: {tolerance: ours.run(tolerance, estimate=True) for tolerance in EFFORTS},
        PROVEN: {tolerance: ours.run(tolerance, estimate=False) for tolerance in EFFORTS},
        COLNEW: colnew_runs(program, number, eps, EFFORTS, ours.reference),
        SCIPY: scipy_runs(problem, float(eps), list(EFFORTS), ours.reference)})


def main(program: str) -> None:
    comparisons = []
    for number, eps in HARD_PROBLEMS:
        comparisons.append(compare(program, number, eps))
        for name, runs in comparisons[-1].runs.items():
            for tolerance, run in sorted(runs.items()):
                print(f"{number:2} {name:23}{tolerance:6.0e}{run.seconds:9.1e} s{run.error:9.1e}  "
                      f"{run.note}", flush=True)
    draw(comparisons, ROOT / "docs" / PICTURE)
    (ROOT / "docs/peers.md").write_text(page(comparisons), encoding="utf-8")
    print(summary(comparisons))
    if any(run.exceeds_own_bound for c in comparisons for run in c.runs[PROVEN].values()):
        sys.exit("A true error exceeds its proven bound.")


if __name__ == "__main__":
    main(sys.argv[1])
