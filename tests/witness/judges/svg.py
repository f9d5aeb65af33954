"""Reads the curves of a picture as its viewer would: by the ticks and the labels of the axes."""
import re
from fractions import Fraction
from typing import NamedTuple
from xml.etree import ElementTree

_FRAME = re.compile(r"M(\S+) (\S+)H(\S+)V(\S+)H\S+Z")
_SCALED = re.compile(r"(.*) / (1e-?\d+)")
_SHIFTED = re.compile(r"\(?(.*) ([−+]) ([\d.e-]+)\)?")


class Axis(NamedTuple):
    """value = origin + pixel * per_pixel."""

    origin: Fraction
    per_pixel: Fraction

    def value(self, pixel):
        return self.origin + pixel * self.per_pixel

    def pixel(self, value):
        return (value - self.origin) / self.per_pixel


class View(NamedTuple):
    title: str
    #: Either is None where its label gives the offset only roughly, so that it cannot be read.
    x: Axis
    y: Axis
    #: The corners of the curve, in pixels.
    curve: list


def _axis(label, name, pixels, ticks):
    if "₀" in label or len(ticks) < 2:
        return None
    unit, offset = Fraction(1), Fraction(0)
    if label != name and (scaled := _SCALED.fullmatch(label)):
        label, unit = scaled[1], Fraction(scaled[2])
    if label != name:
        if not (shifted := _SHIFTED.fullmatch(label)):
            return None
        offset = Fraction(shifted[3]) * (1 if shifted[2] == "−" else -1)
    first, last = (offset + unit * Fraction(ticks[k].replace("−", "-")) for k in (0, -1))
    per_pixel = (last - first) / (Fraction(pixels[-1]) - Fraction(pixels[0]))
    return Axis(first - Fraction(pixels[0]) * per_pixel, per_pixel)


def _view(title, variable, name, elements, k):
    """The frame is element k. Before it are the ticks and the grid, after it labels and curve."""
    grid = elements[k - 1].get("d")
    across, down = re.findall(r"M([\d.]+) [\d.]+V", grid), re.findall(r"M[\d.]+ ([\d.]+)H", grid)
    ticks = [tick.text for tick in elements[k - 1 - len(across) - len(down):k - 1]]
    return View(title, _axis(elements[k + 1].text, variable, across, ticks[:len(across)]),
                _axis(elements[k + 2].text, name, down, ticks[len(across):]),
                [tuple(map(Fraction, corner.split(",")))
                 for corner in elements[k + 3].get("points").split()])


def read_views(svg, variable):
    """For each quantity, a list of its whole view and its close-ups."""
    elements, headings, groups = list(ElementTree.fromstring(svg)), [], []
    for k, element in enumerate(elements):
        if element.get("font-size") == "13":
            headings.append([element.text, None])
        elif (element.text or "").startswith("computed solution "):
            headings[-1][1] = element.text.removeprefix("computed solution ")
        elif _FRAME.fullmatch(element.get("d", "")):
            title, name = headings.pop(0)
            if name is not None:
                if not title.startswith("Close-up"):
                    groups.append([])
                groups[-1].append(_view(title, variable, name, elements, k))
    return groups
