"""`check`."""
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from . import _native
from ._errors import InvalidInput, finish
from ._numbers import as_array, exact_decimal, fits_double
from ._picture import Drawable, Picture
from ._request import (Guess, Params, Problem, Progress, Show, earlier_solution, options_of,
                       read_problem, shown_names)
from ._solution import Points, Solution


@dataclass(frozen=True)
class Peak:
    """The largest error lies between two proven numbers, and is at least the first at worst_x."""

    __module__ = "layerbound"

    error_at_least: Decimal
    error_at_most: Decimal
    worst_x: Decimal
    order: float | None  #: of convergence, from the run before


@dataclass(frozen=True)
class Run(Peak):
    """The error of one set of data, anywhere between its first point and its last."""

    __module__ = "layerbound"

    points: int
    at_points: Peak  #: the same at the data's points alone


@dataclass(frozen=True)
class Check(Run, Drawable):
    """What `check` returns. As a `Run` it is the last of `runs`."""

    __module__ = "layerbound"

    runs: list[Run] = field(repr=False)
    floor: Decimal  #: each enclosure is at most 1% wide, plus this
    reference: Solution = field(repr=False)  #: the proven solution that the data were compared with
    _own: _native.CheckResult | Picture = field(repr=False, compare=False)

    def picture(self) -> Picture:
        """The error along the interval and toward the layer, and its convergence."""
        if isinstance(self._own, Picture):
            return self._own
        return Picture(self._own.picture([f"{run.points} points" for run in self.runs]))

    def __getstate__(self) -> dict[str, Any]:
        """A pickle has the picture in place of the data."""
        return {**vars(self), "_own": self.picture()}


def _peak(own: _native.ErrorPeak) -> Peak:
    return Peak(Decimal(own.at_least), Decimal(own.at_most), Decimal(own.x),
                float(own.order) if own.order else None)


def _decimal_data(name: str, x: Any, u: Any) -> _native.Data:
    rows = sorted((exact_decimal(x[k], f"x[{k}]"), k, exact_decimal(u[k], f"u[{k}]"))
                  for k in range(len(x)))
    for (before, _, _), (point, k, _) in zip(rows, rows[1:]):
        if point == before:
            raise InvalidInput(f"{name}: index {k} has the point {point} again")
    return _native.Data.of_decimals(name, [
        (f"{point:e}", f"{value:e}", k, int(point.as_tuple().exponent))
        for point, k, value in rows])


def _is_result(run: Any) -> bool:
    return all(hasattr(run, part) for part in ("x", "y", "yp"))


def _require_best_row(run: Any, component: int, reference: Solution) -> None:
    """The rows of a result have no names, so only their values can show a wrong pairing."""
    points = np.clip(run.x, reference.mesh[0], reference.mesh[-1])
    gaps = np.max(np.abs(run.y - reference(points)), axis=1)
    if 2 * gaps.min() < gaps[component]:
        raise InvalidInput(f"row {component} of the result would be compared with "
                           f"{next(iter(reference.bounds))}, but row {gaps.argmin()} is nearer to "
                           "that; give both component and one name in show")


def _data(name: str, run: Any, component: int) -> _native.Data:
    if _is_result(run):
        if not 0 <= component < len(run.y):
            raise InvalidInput(f"component is {component}, but the result has {len(run.y)}")
        if run.y.dtype.kind == "c":
            raise InvalidInput(f"{name}: the result is complex, and must be real")
        for part in map(as_array, (run.x, run.y, run.yp)):
            if not fits_double(part):
                raise InvalidInput(f"{name}: the result holds {part.dtype}, and must hold doubles")
        return _native.Data.of_doubles(name, run.x, run.y[component], run.yp[component])
    if not isinstance(run, (tuple, list)) or len(run) != 2:
        raise TypeError("check needs x and u, a result of solve_bvp, or a list of such results "
                        "or of pairs (x, u)")
    x, u = map(as_array, run)
    if x.ndim != 1 or x.shape != u.shape or len(x) < 2:
        raise InvalidInput(f"{name}: x has the shape {x.shape} and u {u.shape}; they must be "
                           "flat and equally long, with two points or more")
    if fits_double(x) and fits_double(u):
        return _native.Data.of_doubles(name, x, u, [])
    return _decimal_data(name, x, u)


def check(problem: Problem | Solution, x: Any, u: Points | None = None, *,
          params: Params | None = None, show: Show | None = None, component: int | None = None,
          guess: Guess | None = None, from_: Params | None = None,
          precision: str | int | None = None, progress: Progress | None = None) -> Check:
    """Encloses the true error of another code's solution, to 1% and with proof.

    problem: as for `solve`, or a solution. That is the reference, and a better one is found from it
        if it is estimated, lacks what is shown, or is not accurate enough for the data.
    x, u: points and values, which are joined by straight lines. A float means its binary value.
        In their place x may be a result of scipy's solve_bvp, whose cubic interpolant is measured.
        For the order of convergence, x is a list of such results or of pairs (x, u).
    show: what the values are, such as "T'". The first unknown by default.
    component: the row of a solve_bvp result that holds them. The first by default.

    The others are as for `solve`. A nonlinear problem may have several solutions, and `guess`
    picks the one to compare with.
    """
    runs: Any = [(x, u)] if u is not None else x if isinstance(x, (list, tuple)) else [x]
    data = [_data(f"run {k}" if len(runs) > 1 else "the data", run, component or 0)
            for k, run in enumerate(runs)]
    truth: _native.Problem | _native.Solution
    if isinstance(problem, Solution):
        for keyword, given in (("params", params), ("guess", guess), ("from_", from_)):
            if given:
                raise InvalidInput(f"{keyword} is {given!r}, but a solution is given, which has "
                                   "its own; give the problem in its place")
        truth, notation = problem._own, problem._notation
    else:
        truth, notation = read_problem(problem, params, guess, from_)
    names = shown_names(notation, show)
    own = _native.check(truth, data, options_of(notation, from_, precision=precision), names,
                        earlier_solution(guess), progress)
    reference, notes = Solution(own.reference, notation), own.notes
    compared = next(iter(reference.bounds))
    if len(names) > 1:
        notes.append(f"show has {len(names)} names, and only {compared} is compared")
    is_paired = (len(names) == 1 and component is not None
                 or not component and compared == own.reference.problem.unknowns[0])
    if not is_paired and _is_result(runs[-1]) and len(runs[-1].y) > 1:
        _require_best_row(runs[-1], component or 0, reference)
        notes.append(f"row {component or 0} of the result is taken for {compared}; give both "
                     "component and one name in show to say so")
    found = [Run(**vars(_peak(one.everywhere)), points=one.points, at_points=_peak(one.at_points))
             for one in own.findings]
    result = Check(**vars(found[-1]), runs=found, floor=Decimal(own.floor),
                   reference=reference, _own=own)
    finish(result, notes, own.shortfall)
    return result
