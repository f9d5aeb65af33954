"""What the work-precision pictures share."""
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from runs import Run

# Okabe and Ito's colours, which the colour-blind can tell apart.
STYLES = [("#0072b2", "o"), ("#009e73", "s"), ("#d55e00", "^"), ("#cc79a7", "v"), ("#e69f00", "D")]
LEAST_ERROR = 1e-16  # an error of 0 has no place on a logarithmic axis


def new_figure(width: float, height: float) -> Any:
    matplotlib.rcParams.update({"svg.fonttype": "none", "font.size": 9,
                                "svg.hashsalt": "layerbound"})
    return Figure(figsize=(width, height), layout="constrained")


def draw_curve(panel: Any, name: str, style: int, runs: dict[float, Run],
               most_error: float = float("inf")) -> None:
    """Time against true error, by tolerance. A run that missed its tolerance has a hollow mark."""
    colour, marker = STYLES[style]
    points = [(min(max(run.error, LEAST_ERROR), most_error), run.seconds, run.meets(tolerance))
              for tolerance, run in sorted(runs.items()) if not run.failed]
    panel.loglog([error for error, _, _ in points], [seconds for _, seconds, _ in points],
                 color=colour, marker=marker, markersize=4, linewidth=1.2, label=name)
    for error, seconds, is_met in points:
        if not is_met:
            panel.loglog(error, seconds, color=colour, marker=marker, markersize=5,
                         markerfacecolor="white")


def save(figure: Any, path: str | Path) -> None:
    figure.savefig(path, metadata={"Date": None, "Creator": None})
