"""The library itself: a few fixed cases as one C++ program, which is written, built and judged."""
from fractions import Fraction
from pathlib import Path

from .cases import draw_problem, outcome_of
from .dice import Dice
from .doors.registry import Door
from .families import FAMILIES
from .formula.as_cpp import CppPrinter, exact_literal
from .judges.values import (judge_enclosure, judge_rounded_point, judge_tolerance,
                            judge_uniqueness)
from .product import Product
from .questions import draw_points, draw_quantity, unknowns
from .visit import Visit, demand
from .writing import points_of

#: Each costs seconds of compiling. The seed of a case is its place here, from 1.
_FAMILY_NAMES = ("wall", "convection", "definitions", "coupled_ends", "unknown_constant",
                 "singular_end", "system", "beam", "kinks_and_steps", "tie_in_condition",
                 "tie_in_coefficient", "unreachable_limit")
#: The program has only double, and clothes may make a quantity large or its interval far away.
_TOLERANCE = "1e-6"

_PROGRAM = """\
// Written by tests/witness/cpp.py.
#include "witness/report.hpp"

namespace lb = layerbound;
using namespace lb::literals;

int main(int count, char** arguments) {{
    const std::string seed = count == 2 ? arguments[1] : "";
{cases}    return 2;
}}
"""
_CASE = """\
    if (seed == "{seed}") {{
        constexpr auto problem = {problem};
        return witness::report(problem, {tolerance}, {{{points}}},
                               {shown});
    }}
"""


class _Case:
    def __init__(self, seed, product=None):
        self.seed = seed
        self.family, = (one for one in FAMILIES if one.name == _FAMILY_NAMES[seed - 1])
        dice = Dice(seed)
        problem = draw_problem(dice, self.family)
        self.visit = Visit(dice, problem, product)
        # In C++ a value at an end is had by evaluating, and does not compile in `show`.
        drawn = [draw_quantity(self.visit, with_end_values=False) for _ in range(2)]
        self._shown = unknowns(problem) + [formula for formula in drawn
                                           if "at" not in formula.kinds and formula.parts]
        self._points = [point.x for point in draw_points(dice, problem) if "pi" not in point.text]

    def source(self):
        problem = self.visit.problem
        ends = dict(zip(problem.interval, ("at_left", "at_right")))
        write = CppPrinter(problem.constants, ends)
        equations = (" == ".join(map(write, pair)) for pair in problem.equations)
        calls = [f"lb::equations({', '.join(equations)})",
                 f"on({', '.join(map(exact_literal, problem.interval))})"]
        for pair in problem.conditions:
            end, *other = points_of(*pair)
            side = write if other else CppPrinter(problem.constants, {end: ""})
            calls.append(f"{'coupled' if other else ends[end]}({' == '.join(map(side, pair))})")
        calls += [f"guess({write(name)}, {write(problem.guesses[name.tag])})"
                  for name in unknowns(problem) if name.tag in problem.guesses]
        return _CASE.format(
            seed=self.seed, problem="\n            .".join(calls), tolerance=_TOLERANCE,
            shown=", ".join(map(write, self._shown)),
            points=", ".join(map(exact_literal, self._points)))

    def enter(self, visit):
        """Reads what report.hpp prints."""
        output, _ = visit.product.run(visit, [str(self.seed)])
        unique, *lines = output.splitlines()
        visit.claim(judge_uniqueness, unique == "everywhere")
        asked = [(formula, x) for formula in self._shown for x in self._points]
        demand(len(lines) == len(asked), f"{len(asked)} values gave {len(lines)} lines")
        for (formula, x), line in zip(asked, lines):
            bound, low, high, near, value = map(float.fromhex, line.split())
            visit.claim(judge_tolerance, [bound], _TOLERANCE)
            visit.claim(judge_enclosure, formula, x, low, high, bound)
            if visit.problem.holds(Fraction(near)):
                visit.claim(judge_rounded_point, formula, x, Fraction(near), value, bound)


def _seeds():
    return range(1, len(_FAMILY_NAMES) + 1)


def source():
    return _PROGRAM.format(cases="".join(_Case(seed).source() for seed in _seeds()))


def outcomes(program, patience):
    """Each case is a run of its own, so that a crash takes no other with it."""
    for seed in _seeds():
        case = _Case(seed, Product(program, Path.cwd(), patience))
        yield outcome_of(seed, case.family, Door("cpp", case.enter), case.visit)
