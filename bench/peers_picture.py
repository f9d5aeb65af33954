"""Time against true error, with a small panel for each problem of the test set."""
import math
from pathlib import Path
from typing import Any

from matplotlib.ticker import NullLocator

from curves import STYLES, draw_curve, new_figure, save
from runs import Comparison, Run

COLUMNS = 6
MOST_ERROR = 1e-3  # larger errors are drawn here, so that the others stay apart
ERROR_TICKS = {1e-14: "1e-14", 1e-10: "1e-10", 1e-6: "1e-6"}
TIME_TICKS = {1e-4: "0.1 ms", 1e-2: "10 ms", 1: "1 s"}
LONGEST, TOP = 10, 300  # in seconds; the band between them is for failures


def mark_failures(panel: Any, style: int, runs: dict[float, Run]) -> None:
    """A cross for each failed tolerance, in a row of the solver's own in the band at the top."""
    failed = [tolerance for tolerance, run in runs.items() if run.failed]
    if failed:
        panel.plot(failed, [0.95 - 0.08 * (style % 2)] * len(failed), "x", color=STYLES[style][0],
                   markersize=5, markeredgewidth=1.5, transform=panel.get_xaxis_transform())


def draw(comparisons: list[Comparison], path: Path) -> None:
    rows = math.ceil((len(comparisons) + 1) / COLUMNS)
    figure = new_figure(10, 1.55 * rows)
    panels = list(figure.subplots(rows, COLUMNS, sharex=True, sharey=True).flat)
    for panel, comparison in zip(panels, comparisons):
        for style, (name, runs) in enumerate(comparison.runs.items()):
            draw_curve(panel, name, style, runs, MOST_ERROR)
            mark_failures(panel, style, runs)
        panel.set_title(f"{comparison.number}: ε = {comparison.eps}", fontsize=9, pad=3)
        panel.axhspan(LONGEST, TOP, color="#efefef", linewidth=0)
        panel.grid(color="#e4e4e4")
        panel.tick_params(left=False, bottom=False, pad=0, labelsize=8)
    first = panels[0]
    for axis, ticks in ((first.xaxis, ERROR_TICKS), (first.yaxis, TIME_TICKS)):
        axis.set_ticks(list(ticks), list(ticks.values()))
        axis.set_minor_locator(NullLocator())
    first.set_ylim(top=TOP)
    for panel in panels[:len(comparisons)][-COLUMNS:]:
        panel.tick_params(labelbottom=True)
    for panel in panels[len(comparisons):]:
        panel.remove()
    first.plot([], [], "o", color="black", markerfacecolor="white", markersize=5,
               label="claims success, misses the tolerance")
    first.plot([], [], "x", color="black", label="fails at this tolerance")
    figure.legend(*first.get_legend_handles_labels(), loc="lower right", frameon=False,
                  bbox_to_anchor=(0.9, 0.045))
    figure.supxlabel("true error", fontsize=10)
    figure.supylabel("processor time", fontsize=10)
    save(figure, path)
