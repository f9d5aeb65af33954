"""No judge may be unable to object. Each gets a true claim, and then slightly false ones."""
from dataclasses import replace
from fractions import Fraction

import pytest

from .cases import FALSE, JUDGED, REFUSED, Outcome
from .data import Data
from .formula.tree import X, at, choice, prime, unknown
from .judges.check import Peak, judge_at_points, judge_interpolant
from .judges.picture import judge_picture
from .judges.table import judge_resolving_grid, judge_rows_at
from .judges.values import (judge_enclosure, judge_float, judge_tolerance, judge_uniqueness,
                            judge_value)
from .problem import manufactured
from .questions import Point
from .tally import Tally
from .truth import Truth
from .visit import Objection, Visit

u, HALF = unknown("u"), Fraction(1, 2)
PROBLEM = manufactured({"u": X ** 2}, [prime(u, 2)], [at(u, 0), at(u, 1)], {"u": 2}, breaks=(HALF,))
TRUTH = Truth(PROBLEM, *PROBLEM.solutions)
STEP = choice(X, "<=", HALF, 0, 1)


def decides(judge, fixed, true, *false):
    judge(TRUTH, *fixed, *true)
    for claim in false:
        with pytest.raises(Objection):
            judge(TRUTH, *fixed, *claim)


def test_values():
    decides(judge_value, [u, HALF], ["0.2500001", "1e-7"], ["0.2500001", "0.999e-7"],
            ["0.25" + "0" * 38 + "2", "1e-41"])
    decides(judge_value, [STEP, HALF], ["1", "0"], ["0", "0.9"])
    decides(judge_float, [u, HALF], [0.25 + 2 ** -54, 0], [0.25 + 1e-15, 0], [float("nan"), 1])
    decides(judge_enclosure, [u, HALF], ["0.24", "0.25", "0.01"], ["0.24", "0.2499999", "0.01"],
            ["0.2", "0.3", "0.01"], ["0.26", "0.24", "0.01"])
    decides(judge_tolerance, [], [["1e-8"], "1e-8"], [["1e-9", "1.01e-8"], "1e-8"])


def test_a_value_holds_at_the_formula_and_at_its_decimal():
    decides(judge_rows_at, [[STEP], ["1e-9"], [Point("1/2", HALF)]], [[["0.5", "1"]]],
            [[["0.4999999", "1"]]], [[["0.4999999", "0"]]], [[]], [[["0.5"]]])


def test_a_resolving_table():
    rows = [["0", "0"], ["0.4", "0.4"], ["0.4999999999", "0.5"], ["0.5", "1.5"], ["1", "2"]]
    decides(judge_resolving_grid, [[STEP + X], ["1e-9"]], [rows], [rows[:2] + rows[3:]],
            [rows[:-1]], [rows[:2] + rows[1:]], [rows[:2] + [["0.49999", "0.5"]] + rows[3:]])


def test_check():
    chord = Data([Fraction(0), Fraction(9, 10)], [Fraction(0), Fraction(81, 100)])

    def claims(*peaks):
        return [[Peak(*peak.split()), "1e-22"] for peak in peaks]

    decides(judge_interpolant, [u, chord],
            *claims("0.2024 0.2026 0.45", "0.2020 0.2024 0.45", "0.2026 0.2027 0.45",
                    "0.2024 0.2026 0.43", "0.2 0.2026 0.45", "0 0 -0.45"))
    on_jump = Data([Fraction(0), HALF, Fraction(1)], [Fraction(0), Fraction(1), Fraction(1)])
    decides(judge_interpolant, [STEP, on_jump], *claims("0.999 1 0.5", "0 0 0.5", "0.999 1 0.51"))
    decides(judge_at_points, [STEP, on_jump], *claims("0 0 0.5", "1 1 0.5", "0 0 1.3"))
    decides(judge_at_points, [u, on_jump],
            *claims("0.749 0.75 0.5", "0.749 0.7499 0.5", "0.749 0.75 0.4", "0.749 0.75 1"))
    cubic = replace(chord, slopes=[Fraction(0), Fraction(9, 5)])
    decides(judge_interpolant, [u, cubic], *claims("0 1e-23 0.3", "0.2024 0.2026 0.45"))


def picture(*curves):
    """One pixel is 1/100 in both directions. Any curve after the first is a close-up."""
    titles = ["Solution"] + ["Close-up of the layer near x = 0.5"] * len(curves)
    return ["<svg>" + "".join(
        f'<text font-size="13">{title}</text><text>computed solution u</text>'
        '<text>0</text><text>1</text><text>0</text><text>1</text>'
        '<path d="M0 0V104M100 0V104M0 100H100M0 0H100"/><path d="M0 0H100V100H0Z"/>'
        f'<text>x</text><text>u</text><polyline points="{curve}"/>'
        for title, curve in zip(titles, curves)) + "</svg>"]


def test_pictures():
    decides(judge_picture, [[u], ["1e-9"]], picture("0,100 25,93.8 50,75 75,43.8 100,0"),
            picture("0,100 100,0"), picture("0,100 25,93.8 50,75 75,43.8"),
            picture("0,100 25,88 50,75 75,43.8 100,0"))
    step = "0,100 50,100 50,0 100,0"
    decides(judge_picture, [[STEP], ["1e-9"]], picture(step), picture("0,100 48,100 50,0 100,0"),
            picture(step, "40,100 50,100 50,0 60,0"))


def test_a_problem_without_a_solution_must_be_refused():
    visit = Visit(None, replace(PROBLEM, solutions=[]), None)
    visit.hear([])
    visit.claim(judge_uniqueness, False)
    with pytest.raises(Objection):
        visit.hear([])


def test_one_of_two_solutions_is_not_the_only_one():
    twice = Truth(replace(PROBLEM, solutions=PROBLEM.solutions * 2), *PROBLEM.solutions)
    judge_uniqueness(twice, False)
    with pytest.raises(Objection):
        judge_uniqueness(twice, True)


@pytest.mark.parametrize("verdicts, is_owed, passes", [
    ([JUDGED] * 99 + [FALSE], True, False), ([JUDGED] * 90 + [REFUSED] * 10, True, False),
    ([JUDGED] * 99 + [REFUSED], True, True), ([REFUSED] * 10, False, True)])
def test_refusing_is_no_way_to_pass(verdicts, is_owed, passes):
    tally = Tally()
    for verdict in verdicts:
        tally.add(Outcome(1, "family", "door", verdict, is_owed))
    assert (not tally.failures()) == passes
