"""`study`."""
from dataclasses import dataclass
from decimal import Decimal
from typing import Iterable, Iterator

from . import _native
from ._errors import finish
from ._numbers import Value
from ._picture import Drawable, Picture
from ._request import Params, Problem, Progress, options_of, read_problem

_DIGITS = 6
_PARTS = ("psi", "dpsi", "bu", "psi_b", "gamma_delta")


@dataclass(frozen=True)
class StudyRow:
    """One mesh of a study."""

    __module__ = "layerbound"

    cells: int
    error: Decimal  #: against the same method on a mesh four times finer
    order: float | None  #: from this row's error and the next one's
    true_error: Decimal | None  #: against a proven solution; a note says why it is missing
    bound: Decimal  #: estimated from samples, and not proven
    efficiency: float  #: error / bound
    parts: dict[str, Decimal]  #: of Linss and Radojev's bound, for their scheme only
    iterations: int  #: of de Boor's algorithm, or 0


def _decimal(number: _native.Number, up: bool = False) -> Decimal:
    return Decimal(number.text(_DIGITS, up))


def _row(own: _native.StudyLine) -> StudyRow:
    return StudyRow(own.cells, _decimal(own.error), None if own.order is None else float(own.order),
                    None if own.true_error is None else _decimal(own.true_error),
                    _decimal(own.bound, up=True), float(own.efficiency),
                    dict(zip(_PARTS, map(_decimal, own.parts))), own.iterations)


class Study(Drawable):
    """What `study` returns: a sequence of rows."""

    __module__ = "layerbound"

    def __init__(self, own: _native.StudyResult, problem: _native.Problem) -> None:
        self._csv = own.csv()
        self._latex = own.latex(problem)
        self._picture = Picture(own.picture(problem))
        self.rows = [_row(line) for line in own.lines]
        self.method = own.method
        self.mesh = own.mesh
        self.precision = own.precision

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[StudyRow]:
        return iter(self.rows)

    def __getitem__(self, index: int) -> StudyRow:
        return self.rows[index]

    def csv(self) -> str:
        """The table as the text of a CSV file."""
        return self._csv

    def latex(self) -> str:
        """The table as a `tabular` that needs no package."""
        return self._latex

    def picture(self) -> Picture:
        """The errors, the bound and its parts against the cells."""
        return self._picture

    def __repr__(self) -> str:
        return f"<Study of {self.method} on {len(self)} {self.mesh} meshes>"


def study(problem: Problem, cells: Iterable[Value], *, params: Params | None = None,
          mesh: str | None = None, method: str | None = None, order: int | None = None,
          sigma: Value | None = None, q: Value | None = None, gamma: Value | None = None,
          precision: str | int | None = None, progress: Progress | None = None) -> Study:
    """Tabulates error and bound as the mesh grows, for linear convection-diffusion.

    cells: the sizes of the meshes.
    mesh: "uniform", "shishkin", "bakhvalov" (the default) or "adaptive".

    The others are as for `solve`.
    """
    read, notation = read_problem(problem, params)
    counts = cells.split(",") if isinstance(cells, str) else cells
    options = options_of(notation, mesh=mesh, method=method, order=order, sigma=sigma, q=q,
                         gamma=gamma, precision=precision)
    own = _native.study(read, [notation.value(count, "cells").strip() for count in counts], options,
                        progress)
    result = Study(own, read)
    finish(result, own.notes, own.shortfall)
    return result
