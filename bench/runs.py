"""What a solver's run cost and how far off it was, and the choice among runs."""
import math
import time
from dataclasses import dataclass
from typing import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
MOST_REPEATS = 20
ENOUGH_SECONDS = 0.1  # longer runs vary little


@dataclass
class Run:
    seconds: float
    error: float
    note: str = ""
    exceeds_own_bound: bool = False

    @property
    def failed(self) -> bool:
        return not math.isfinite(self.error)

    def meets(self, tolerance: float) -> bool:
        return self.error <= tolerance


FAILED = Run(math.nan, math.nan, "failed")


@dataclass
class Reference:
    """Values of the first unknown that are far better than the tolerance."""

    x: Array
    u: Array

    def error(self, values: Array) -> float:
        """It is NaN if any value is."""
        return float(np.max(np.abs(values - self.u)))


@dataclass
class Comparison:
    """On one problem of the test set."""

    number: int
    eps: str
    runs: dict[str, dict[float, Run]]  # by solver and tolerance


def best_of(runs: Iterable[Run], tolerance: float) -> Run:
    """The fastest that meets the tolerance, or else the one that comes closest."""
    return min((run for run in runs if not run.failed), default=FAILED,
               key=lambda run: (max(run.error, tolerance), run.seconds))


def best_for(asked_and_runs: Iterable[tuple[float, Run]], tolerance: float) -> Run:
    """A run that was asked for a looser tolerance counts only if it truly meets this one."""
    return best_of((run for asked, run in asked_and_runs
                    if asked <= tolerance or run.meets(tolerance)), tolerance)


def least_seconds(call: Callable[[], object]) -> float:
    """Processor time, so that the machine's load matters little."""
    times: list[float] = []
    while len(times) < MOST_REPEATS and sum(times) < ENOUGH_SECONDS:
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)
