"""Work and precision of layerbound, COLNEW and solve_bvp, in one run.

Usage: work_precision.py PROGRAM PICTURE.svg
"""
import subprocess
import sys
from collections import defaultdict

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from scipy_peer import Run, best_run

Runs = dict[tuple[str, float, float], Run]
STYLES = {"solve": ("#0072b2", "o"), "solve_certified": ("#009e73", "s"),
          "COLNEW": ("#d55e00", "^"), "solve_bvp": ("#cc79a7", "v"),
          "solve_bvp (graded)": ("#e69f00", "D")}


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
        x, u = np.array(points).T
        for name in ("solve_bvp", "solve_bvp (graded)"):
            for tolerance in (1e-4, 1e-6, 1e-8):
                runs[name, value, tolerance] = best_run(
                    value, tolerance, name != "solve_bvp", x, u)
    return runs


def report(runs: Runs) -> None:
    print(f"{'solver':25}{'eps':>7}{'asked':>7}{'seconds':>10}{'error':>9}")
    for (name, eps, asked), run in sorted(runs.items()):
        figures = "" if run.failed else f"{run.seconds:10.2e}{run.error:9.1e}"
        missed = "" if run.error <= asked else "; above the tolerance"
        print(f"{name:25}{eps:7.0e}{asked:7.0e}{figures}  {run.note}{missed}")
    pairs = [(("solve", eps, 1e-10), ("COLNEW", eps, 1e-10))
             for eps in (1e-2, 1e-4, 1e-6, 1e-8, 1e-10)]
    pairs += [(("solve_certified", 1e-6, 1e-10), (peer, 1e-6, 1e-6))
              for peer in ("solve_bvp", "solve_bvp (graded)")]
    for ours, peer in pairs:
        if not runs[ours].error <= ours[2]:
            sys.exit(f"{ours[0]} has the error {runs[ours].error:.1e} at "
                     f"eps = {ours[1]:.0e}, so its time means nothing")
        ratio = runs[peer].seconds / runs[ours].seconds
        verdict = "the peer fails" if runs[peer].failed else f"{ratio:.1f}x"
        print(f"eps = {ours[1]:.0e}: {ours[0]} at {ours[2]:.0e} against "
              f"{peer[0]} at {peer[2]:.0e}: {verdict}")


def draw(runs: Runs, path: str) -> None:
    matplotlib.rcParams.update({"svg.fonttype": "none", "font.size": 9,
                                "svg.hashsalt": "layerbound"})
    values = sorted({eps for _, eps, _ in runs}, reverse=True)
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    panels = figure.subplots(1, len(values), sharex=True, sharey=True)
    for panel, value in zip(panels, values):
        failures = []
        for name, (colour, marker) in STYLES.items():
            own = [run for key, run in sorted(runs.items())
                   if key[:2] == (name, value)]
            good = [run for run in own if not run.failed]
            panel.loglog([run.error for run in good],
                         [run.seconds for run in good], color=colour,
                         marker=marker, markersize=4, label=name)
            if len(good) < len(own):
                failures.append(f"{name}: {len(own) - len(good)} failed")
        panel.set_title(f"ε = {value:.0e}")
        panel.set_xlabel("\n".join(["true error", *failures]))
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    panels[0].legend(fontsize=8)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    measured = measure(sys.argv[1])
    report(measured)
    draw(measured, sys.argv[2])
