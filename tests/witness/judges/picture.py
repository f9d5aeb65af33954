"""The drawn curves."""
from fractions import Fraction

from mpmath import nstr

from ..formula.values import real
from ..truth import RIGHT
from ..visit import demand
from .svg import read_views
from .values import described

#: A chord may leave the curve by little more than the width of the pen, which is 1.7.
_PIXELS = 3
#: Sideways. Corners are rounded to a tenth of a pixel, and left out within half of one.
_STEP_PIXELS = Fraction(7, 10)
#: A lower jump cannot be told from a slope.
_VISIBLE_JUMP_PIXELS = 3 * _PIXELS
_SAMPLED_CORNERS = 8
#: Chords are worst where they are long.
_LONGEST_CHORDS = 3
#: How finely the truth is searched beside a spot that is not on the curve at its own x.
_SEARCH_POINTS = 16


def _height(view, value):
    return (value - real(view.y.origin)) / real(view.y.per_pixel)


def _is_near_truth(truth, formula, view, spot, slack):
    left, right = truth.problem.interval
    low, x, high = (min(max(view.x.value(spot[0] + k * _PIXELS), left), right) for k in (-1, 0, 1))
    beside = [(low + (high - low) * k / _SEARCH_POINTS, RIGHT) for k in range(_SEARCH_POINTS + 1)]
    heights = []
    for place, side in [(x, RIGHT), *truth.landmarks(low, high), *beside]:
        heights.append(_height(view, truth(formula, place, side)))
        if min(heights) - slack <= real(spot[1]) <= max(heights) + slack:
            return True
    return False


def _judge_curve(truth, formula, view, slack):
    curve = view.curve
    chords = sorted(zip(curve, curve[1:]), key=lambda chord: -abs(chord[0][0] - chord[1][0]))
    spots = curve[::len(curve) // _SAMPLED_CORNERS + 1] + curve[-1:]
    spots += [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in chords[:_LONGEST_CHORDS]]
    for spot in spots:
        demand(_is_near_truth(truth, formula, view, spot, slack),
               f"'{view.title}' draws {described(truth, formula, view.x.value(spot[0]))} "
               f"as {nstr(real(view.y.value(spot[1])), 6)}")


def _span(view):
    across = [corner[0] for corner in view.curve]
    return min(across), max(across)


def _judge_steps(truth, formula, view, slack):
    first, last = _span(view)
    for x, *limits in truth.jumps(formula):
        left, right = (_height(view, limit) for limit in limits)
        if abs(left - right) < _VISIBLE_JUMP_PIXELS or not first < view.x.pixel(x) < last:
            continue
        step = [real(down) for across, down in view.curve
                if abs(across - view.x.pixel(x)) <= _STEP_PIXELS]
        demand(all(any(abs(down - limit) <= slack for down in step) for limit in (left, right)),
               f"'{view.title}' draws no step for {described(truth, formula, x)}")
        heights = [corner[1] for corner in view.curve]
        is_mostly_jump = 2 * abs(left - right) > real(max(heights) - min(heights))
        demand(not (view.title.startswith("Close-up") and is_mostly_jump) or truth.problem.layers,
               f"'{view.title}' is a jump, that of {described(truth, formula, x)}")


def judge_picture(truth, shown, bounds, svg):
    groups = read_views(svg, truth.problem.variable)
    demand(len(groups) == len(shown), f"{len(shown)} names are shown, and {len(groups)} drawn")
    for formula, bound, views in zip(shown, bounds, groups):
        demand(views[0].x and all(abs(pixel - views[0].x.pixel(end)) <= _PIXELS for pixel, end
                                  in zip(_span(views[0]), truth.problem.interval)),
               f"the curve of '{views[0].title}' does not run from end to end")
        for view in views:
            if view.x and view.y:
                slack = _PIXELS + real(bound) / abs(real(view.y.per_pixel))
                _judge_curve(truth, formula, view, slack)
                _judge_steps(truth, formula, view, slack)
