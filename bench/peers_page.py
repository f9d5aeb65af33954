"""The text of docs/peers.md."""
import statistics

import scipy

from gallery import file_of, processor
from own_runs import REFERENCE_TOLERANCE
from peers_picture import MOST_ERROR
from runs import Comparison, Run
from scipy_continuation import LAST_TRIAL_SECONDS, SETTINGS, TRIAL_SECONDS
from scipy_form import MOST_NODES

ESTIMATED, PROVEN = "layerbound (estimated)", "layerbound (proven)"
COLNEW, SCIPY = "COLNEW", "solve_bvp"
SOLVERS = [ESTIMATED, PROVEN, COLNEW, SCIPY]
TOLERANCE = 1e-8
PICTURE = "images/peers.svg"


def short(number: float) -> str:
    return f"{number:.0e}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def two_digits(number: float) -> str:
    return f"{float(f'{number:.2g}'):,g}"


def cells(run: Run) -> str:
    if run.failed:
        return "Fails | "
    mark = "" if run.meets(TOLERANCE) else " †"
    return f"{two_digits(1000 * run.seconds)} | {short(run.error)}{mark}"


def table(comparisons: list[Comparison]) -> str:
    heads = "".join(f" {name}, ms | Error |" for name in SOLVERS)
    rows = [f"| [{c.number}](../{file_of(c.number)}) | {c.eps} | "
            + " | ".join(cells(c.runs[name][TOLERANCE]) for name in SOLVERS) + " |"
            for c in comparisons]
    return "\n".join([f"| Problem | ε |{heads}", "|---|---|" + "--:|--:|" * len(SOLVERS), *rows])


def count_line(comparisons: list[Comparison], name: str) -> str:
    runs = [c.runs[name][TOLERANCE] for c in comparisons]
    met, failed = sum(run.meets(TOLERANCE) for run in runs), sum(run.failed for run in runs)
    missed = len(runs) - met - failed
    return (f"- **{name}** meets it on {met}"
            + (f", claims success but misses it on {missed}" if missed else "")
            + (f", and fails on {failed}." if failed else "."))


def ratio_line(comparisons: list[Comparison], peer: str, ours: str) -> str:
    pairs = [(c.runs[peer][TOLERANCE], c.runs[ours][TOLERANCE]) for c in comparisons]
    ratios = [theirs.seconds / own.seconds for theirs, own in pairs
              if theirs.meets(TOLERANCE) and own.meets(TOLERANCE)]
    if not ratios:
        return f"- {peer} and {ours} solve no problem in common."
    mean = statistics.geometric_mean(ratios)
    faster, slower = (ours, peer) if mean >= 1 else (peer, ours)
    wins = sum((ratio >= 1) == (mean >= 1) for ratio in ratios)
    return (f"- {faster} is **{two_digits(max(mean, 1 / mean))}** times as fast as {slower}, "
            f"and the faster on {wins} of {len(ratios)}.")


def bound_line(comparisons: list[Comparison], name: str, kind: str) -> str:
    numbers = [str(c.number) for c in comparisons
               if any(run.exceeds_own_bound for run in c.runs[name].values())]
    if numbers:
        return f"The true error exceeds the {kind} bound on problem {', '.join(numbers)}."
    return f"No true error exceeds its {kind} bound."


def summary(comparisons: list[Comparison]) -> str:
    return "\n".join([
        f"Of {len(comparisons)} problems, at a tolerance of {short(TOLERANCE)}:", "",
        *(count_line(comparisons, name) for name in SOLVERS), "",
        "In the geometric mean over the problems on which both meet it:", "",
        *(ratio_line(comparisons, peer, ours)
          for peer in (COLNEW, SCIPY) for ours in (ESTIMATED, PROVEN)), "",
        bound_line(comparisons, PROVEN, "proven") + " "
        + bound_line(comparisons, ESTIMATED, "estimated")])


def page(comparisons: list[Comparison]) -> str:
    tolerances = ", ".join(map(short, sorted(comparisons[0].runs[PROVEN], reverse=True)))
    return f"""\
# Beside COLNEW and scipy

Cash and Mazzia's test problems at [the gallery's](gallery.md) hard settings. layerbound has its
default options, and reads each problem as text. Each peer has continuation in ε, and for each
problem the best settings that a search found with the true solution at hand.
Times are processor time on one core of an {processor()}. `./dev peers` writes this page.

{summary(comparisons)}

![Time against true error for each problem and solver]({PICTURE})

Each curve joins the tolerances {tolerances}. Lower and farther left is better. Errors above
{short(MOST_ERROR)} are drawn there, and the grey band has a cross at each tolerance that fails.

## At a tolerance of {short(TOLERANCE)}

† marks a run that claims success but misses the tolerance. The solution of problem 9 reaches 1e12,
where doubles are 1e-4 apart, so no code that works in `double` can meet it there.

{table(comparisons)}

## Method

**The error** is absolute, and that of the first unknown. It is the largest gap to a layerbound
solution that is proven to {short(REFERENCE_TOLERANCE)}, at some thousands of doubles \
that subdivide its mesh.

**layerbound** is called through its Python package. Its time is the least of up to 20 calls, and
includes reading the text, the choice of precision, and a bound for every unknown.

**Both peers** have exact Jacobians, which SymPy derives from the problem files, and each run checks
their callbacks against layerbound at an easy ε. Shown is the fastest trial that truly meets the
tolerance, even if it was asked for a looser one. If none does, it is the most accurate that claims
to. The time includes all steps of the continuation, but not the search. A failure means that no
trial succeeded within the limits below, and a wider search may find better settings.

- **COLNEW** is Scilab's, with compiled callbacks, in mixed-order form, and with its flag for linear
  problems. The search covers k, the first mesh, a start from 0 or from a polynomial through the end
  values, the components under control, the tolerance asked, a cold start or the first ε, the factor
  of each step, and the tolerance on the way. It draws settings at random, and then changes one at a
  time. It is widest at {short(TOLERANCE)}, and the other tolerances start from that result. A trial
  may evaluate the equations 600,000 times. The work space is allocated outside the timing.
- **`solve_bvp`** is scipy {scipy.__version__}'s, with vectorised callbacks. It has \
{len(SETTINGS)} combinations of a scaling of
  the derivatives, a first mesh and a way to continue, each with every tolerance from 1e-2 to 1e-10
  for the last step. A trial may take {MOST_NODES:,} nodes and {TRIAL_SECONDS:g} s, and the most \
promising one {LAST_TRIAL_SECONDS:g} s.
"""
