"""Work and precision of layerbound, COLNEW and solve_bvp, in one run.

Usage: work_precision.py PROGRAM PICTURE.svg
"""
import subprocess
import sys
from collections import defaultdict

import numpy as np

from curves import draw_curve, new_figure, save
from runs import Reference, Run, best_of
from scipy_peer import best_run

Runs = dict[tuple[str, float, float], Run]
SCIPY = ["solve_bvp", "solve_bvp (graded)"]
SOLVERS = ["solve", "solve_certified", "COLNEW", *SCIPY]


def measure(program: str) -> Runs:
    output = subprocess.run([program], check=True, capture_output=True,
                            text=True).stdout
    runs: Runs = {}
    reference: dict[float, list[list[float]]] = defaultdict(list)
    for line in output.splitlines():
        name, eps, *rest = line.split(",")
        if name == "reference":
            reference[float(eps)].append([float(rest[0]), float(rest[1])])
        else:
            runs[name, float(eps), float(rest[0])] = Run(
                float(rest[1]), float(rest[2]), rest[3])
    for value, points in reference.items():
        for name in SCIPY:
            for tolerance in (1e-4, 1e-6, 1e-8):
                runs[name, value, tolerance] = best_run(
                    value, tolerance, name != "solve_bvp", Reference(*np.array(points).T))
    return runs


def report(runs: Runs) -> None:
    print(f"{'solver':25}{'eps':>7}{'asked':>7}{'seconds':>10}{'error':>9}")
    for (name, eps, asked), run in sorted(runs.items()):
        figures = "" if run.failed else f"{run.seconds:10.2e}{run.error:9.1e}"
        missed = "" if run.failed or run.meets(asked) else "; above the tolerance"
        print(f"{name:25}{eps:7.0e}{asked:7.0e}{figures}  {run.note}{missed}")
    for eps in sorted({eps for _, eps, _ in runs}, reverse=True):
        for ours in ("solve", "solve_certified"):
            compare(runs, ours, eps, "COLNEW with continuation", ["COLNEW"], 1e-10)
    compare(runs, "solve_certified", 1e-6, "solve_bvp from its better start", SCIPY, 1e-6)


def compare(runs: Runs, ours: str, eps: float, peer: str, variants: list[str],
            tolerance: float) -> None:
    """Ours at 1e-10 against the best of the peer's variants at the given tolerance."""
    own = runs[ours, eps, 1e-10]
    if not own.meets(1e-10):
        sys.exit(f"{ours} has the error {own.error:.1e} at eps = {eps:.0e}, "
                 "so its time means nothing")
    best = best_of((runs[name, eps, tolerance] for name in variants), tolerance)
    verdict = "the peer fails" if best.failed else f"{best.seconds / own.seconds:.2f}x"
    print(f"eps = {eps:.0e}: {ours} at 1e-10 against {peer} at {tolerance:.0e}: {verdict}")


def draw(runs: Runs, path: str) -> None:
    values = sorted({eps for _, eps, _ in runs}, reverse=True)
    figure = new_figure(11, 3.8)
    panels = figure.subplots(1, len(values), sharex=True, sharey=True)
    for panel, value in zip(panels, values):
        failures = []
        for style, name in enumerate(SOLVERS):
            own = {key[2]: run for key, run in runs.items() if key[:2] == (name, value)}
            draw_curve(panel, name, style, own)
            if failed := sum(run.failed for run in own.values()):
                failures.append(f"{name}: {failed} failed")
        panel.set_title(f"ε = {value:.0e}")
        panel.set_xlabel("\n".join(["true error", *failures]))
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    panels[0].legend(fontsize=8)
    save(figure, path)


if __name__ == "__main__":
    measured = measure(sys.argv[1])
    report(measured)
    draw(measured, sys.argv[2])
