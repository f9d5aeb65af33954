"""The command line of the witness."""
import argparse
import os
import shlex
import sys
import textwrap
from pathlib import Path

from . import cpp
from .cases import FALSE, REFUSED
from .tally import Tally
from .workers import outcomes

#: About ten seconds on one core.
_DEFAULT_CASES = 200
#: An ordinary case takes a hundredth of a second, and the slowest a few under a sanitizer.
_DEFAULT_PATIENCE = 60
_CALL = (sys.executable, "-B", str(Path(__file__).parent))


def _options():
    parser = argparse.ArgumentParser(
        prog="witness", description="Judges what layerbound prints against truth from mpmath. "
        "LAYERBOUND_CASES and LAYERBOUND_SEED give the number of cases and the first seed. "
        "The Python package comes from PYTHONPATH.")
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("--command", type=os.path.abspath, help="the path of the program layerbound")
    task.add_argument("--write-cpp", type=Path, metavar="SOURCE",
                      help="write a C++ program that solves some fixed cases")
    task.add_argument("--cpp", type=os.path.abspath, metavar="PROGRAM",
                      help="judge that program")
    parser.add_argument("--only-command", action="store_true",
                        help="leave out the Python package, as for a build with a sanitizer")
    parser.add_argument("--jobs", type=int, default=1, help="how many cases run at once")
    parser.add_argument("--patience", type=float, default=_DEFAULT_PATIENCE, metavar="SECONDS",
                        help="after which a case counts as a hang")
    parser.add_argument("--refusals", action="store_true",
                        help="also print the refusals that the manual allows")
    return parser.parse_args()


def _reproduction(seed, options):
    words = ["LAYERBOUND_CASES=1", f"LAYERBOUND_SEED={seed}"]
    if not options.only_command and "PYTHONPATH" in os.environ:
        words.append("PYTHONPATH=" + shlex.quote(os.environ["PYTHONPATH"]))
    call = [*_CALL, "--command", options.command]
    return " ".join([*words, shlex.join(call + ["--only-command"] * options.only_command)])


def _conclude(found, reproduction, with_all_refusals):
    """Prints what went wrong and the tally, and returns the exit status."""
    tally = Tally()
    for outcome in found:
        tally.add(outcome)
        is_notable_refusal = outcome.verdict == REFUSED and (outcome.is_owed or with_all_refusals)
        if outcome.verdict == FALSE or is_notable_refusal:
            print(f"{outcome.verdict.upper()}: seed {outcome.seed}, {outcome.family} through "
                  f"{outcome.door}")
            print(textwrap.indent(f"{outcome.story}\n{reproduction(outcome.seed)}", "    "),
                  flush=True)
    print(tally)
    for failure in tally.failures():
        print("FAILED:", failure)
    return 1 if tally.failures() else 0


def main():
    options = _options()
    if options.write_cpp:
        options.write_cpp.write_text(cpp.source(), encoding="utf-8")
        return 0
    if options.cpp:
        return _conclude(cpp.outcomes(options.cpp, options.patience),
                         lambda _: shlex.join([*_CALL, "--cpp", options.cpp]), options.refusals)
    first = int(os.environ.get("LAYERBOUND_SEED", 1))
    count = int(os.environ.get("LAYERBOUND_CASES", _DEFAULT_CASES))
    if count < 1 or options.jobs < 1:
        sys.exit("witness: LAYERBOUND_CASES and --jobs must be at least 1")
    return _conclude(outcomes(range(first, first + count), options),
                     lambda seed: _reproduction(seed, options), options.refusals)
