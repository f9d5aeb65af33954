"""solve_bvp on a problem of the test set, with continuation in eps, at the best of its settings."""
import math
import time
from dataclasses import dataclass
from typing import Iterator

import numpy as np

from runs import Array, Reference, Run, best_for, best_of
from scipy_form import FirstOrderForm
from symbolic_problem import SymbolicProblem

# Its tolerance is on the residual, so a far looser one than that on the error may do.
ASKED = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10]
# Most successes take a fifth of the first limit. The second is for the most promising settings.
TRIAL_SECONDS, LAST_TRIAL_SECONDS = 0.4, 2.0
MOST_STEPS = 30  # more would use up the time of a trial


@dataclass(frozen=True)
class Settings:
    power: float  # see FirstOrderForm
    first_nodes: int  # of the even mesh that it starts from
    first_eps: float = 0  # where continuation starts, if it is above eps
    factor: float = 1  # by which each step lowers eps
    on_the_way: float = 0  # the tolerance of those steps
    stride: int = 1  # 2 drops every second node after a step, since solve_bvp only adds nodes


# Those that most often succeed come first, since a success limits the time of later trials.
SETTINGS = [
    Settings(0.5, 101, 1e-3, 10, 1e-2, 1), Settings(1, 11, 0.1, 10, 1e-3, 2),
    Settings(0.5, 11, 0.1, 10, 1e-3, 2), Settings(0, 11, 0.1, 10, 1e-2, 1),
    Settings(1, 101, 1e-2, 100, 1e-6, 2), Settings(1, 101, 1e-2, 10, 1e-4, 1),
    Settings(0, 11, 0.1, 3, 1e-3, 2), Settings(0.5, 11, 1, 2, 1e-2, 2),
    Settings(1, 11, 0.2, 1.1, 1e-3, 2), Settings(0.5, 1001),
]


@dataclass
class Trial:
    settings: Settings
    asked: float
    run: Run


def approach(form: FirstOrderForm, eps: float, settings: Settings, deadline: float
             ) -> tuple[Array, Array] | None:
    """The mesh and the values from which the last step starts."""
    now = max(settings.first_eps, eps)
    x = np.linspace(*form.ends, settings.first_nodes)
    y = form.guess(x, now)
    while now > eps:
        result = form.solve(now, settings.on_the_way, x, y, deadline)
        if result is None:
            return None
        lower = now / settings.factor
        lower = eps if lower < eps or math.isclose(lower, eps) else lower
        kept = np.append(np.arange(0, result.x.size - 1, settings.stride), -1)
        x, y, now = result.x[kept], result.y[:, kept] * (lower / now)**form.exponents, lower
    return x, y


def ever_tighter(form: FirstOrderForm, eps: float, settings: Settings, reference: Reference,
                 seconds: float) -> Iterator[Trial]:
    """Until one fails. They share one approach, and the time of each includes it."""
    begun = time.process_time()
    start = approach(form, eps, settings, begun + seconds)
    shared = time.process_time() - begun
    if start is None:
        return
    for asked in ASKED:
        begun = time.process_time() - shared
        result = form.solve(eps, asked, *start, begun + seconds)
        taken = time.process_time() - begun
        if result is None:
            return
        yield Trial(settings, asked, Run(taken, reference.error(result.sol(reference.x)[0]),
                                         f"{settings}; asked for {asked}"))


def scipy_runs(problem: SymbolicProblem, eps: float, tolerances: list[float], reference: Reference
               ) -> dict[float, Run]:
    """The best for each tolerance."""
    forms = {power: FirstOrderForm(problem, power) for power in {s.power for s in SETTINGS}}
    tightest = min(tolerances)
    trials: list[Trial] = []

    def attempt(settings: Settings, seconds: float) -> None:
        for trial in ever_tighter(forms[settings.power], eps, settings, reference, seconds):
            trials.append(trial)
            if trial.run.meets(tightest):
                return

    def best(tolerance: float) -> Run:
        return best_for(((trial.asked, trial.run) for trial in trials), tolerance)

    for settings in (s for s in SETTINGS if s.first_eps / s.factor**MOST_STEPS < eps):
        to_beat = best(tightest)
        attempt(settings, to_beat.seconds if to_beat.meets(tightest) else TRIAL_SECONDS)
    if not best(tightest).meets(tightest):
        closest = best_of((trial.run for trial in trials), tightest)
        attempt(next((t.settings for t in trials if t.run is closest), SETTINGS[0]),
                LAST_TRIAL_SECONDS)
    # Once more, since a single time may be too long.
    winners = [best(tolerance) for tolerance in tolerances]
    for settings in {t.settings for t in trials if any(t.run is run for run in winners)}:
        attempt(settings, min(TRIAL_SECONDS, 2 * max(r.seconds for r in winners if not r.failed)))
    return {tolerance: best(tolerance) for tolerance in tolerances}
