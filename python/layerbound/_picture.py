"""Pictures of results: as SVG, which needs nothing, and with matplotlib."""
import copyreg
import html
import os
from pathlib import Path
from typing import Any

import numpy as np

from . import _native
from ._errors import InvalidInput


def _picture_of(parts: tuple[Any, ...]) -> _native.Picture:
    return _native.Picture(parts)


copyreg.pickle(_native.Picture, lambda own: (_picture_of, (own.parts(),)))


class Picture:
    """What the command's --plot draws. A notebook shows it."""

    __module__ = "layerbound"

    def __init__(self, own: _native.Picture) -> None:
        self._own = own

    def svg(self) -> str:
        """The text of an SVG file."""
        return self._own.svg()

    def savefig(self, path: str | os.PathLike[str]) -> None:
        """Writes an SVG file."""
        if Path(path).suffix.lower() != ".svg":
            raise InvalidInput(f"{os.fspath(path)!r} must end in .svg; other formats need "
                               "matplotlib, and plot().savefig")
        Path(path).write_text(self.svg(), encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg()


def _label_axis(axis: Any, own: _native.Axis) -> None:
    """Logarithms are drawn as such, since the numbers may be beyond a float's range."""
    from matplotlib.ticker import FuncFormatter, MaxNLocator
    axis.set_label_text(own.label)
    if own.is_logarithmic:
        axis.set_major_locator(MaxNLocator(6, integer=True))
        axis.set_major_formatter(FuncFormatter(lambda power, _: f"$10^{{{power:.3g}}}$"))


def _draw_panel(axes: Any, panel: _native.Panel) -> None:
    for trace in panel.traces:
        x, y = np.array(trace.points).reshape(-1, 2).T
        axes.plot(x, y, color=trace.colour, label=trace.label or None, markersize=3,
                  linestyle="-" if trace.has_line else "", marker="o" if trace.has_dots else "")
    axes.set_title(panel.title)
    _label_axis(axes.xaxis, panel.x)
    _label_axis(axes.yaxis, panel.y)
    for limit, own in ((axes.set_xlim, panel.x), (axes.set_ylim, panel.y)):
        if own.range is not None:
            limit(*own.range)
    if any(trace.label for trace in panel.traces):
        axes.legend()


def _rows(panels: list[_native.Panel]) -> list[list[_native.Panel]]:
    rows: list[list[_native.Panel]] = []
    for panel in panels:
        if rows and len(rows[-1]) == 1 and not rows[-1][0].wide and not panel.wide:
            rows[-1].append(panel)
        else:
            rows.append([panel])
    return rows


class Drawable:
    """A result with a picture."""

    def picture(self) -> Picture:
        """The picture as SVG."""
        raise NotImplementedError

    def plot(self) -> Any:
        """Draws a matplotlib figure and returns it. Without matplotlib it returns `picture()`."""
        picture = self.picture()
        try:
            from matplotlib import pyplot
        except ImportError:
            return picture
        rows = _rows(picture._own.panels)
        figure = pyplot.figure(figsize=(9, 2.8 * len(rows)), constrained_layout=True)
        figure.suptitle(picture._own.title)
        grid = figure.add_gridspec(len(rows), 2)
        for i, row in enumerate(rows):
            for j, panel in enumerate(row):
                _draw_panel(figure.add_subplot(grid[i, j] if len(row) > 1 else grid[i, :]), panel)
        return figure

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>\n{self.picture().svg()}"
