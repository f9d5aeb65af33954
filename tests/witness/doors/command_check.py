"""`layerbound check`."""
import json
import re

from ..data import draw_data, draw_places
from ..families.registry import ONE_SOLUTION
from ..formula.as_text import TextPrinter, decimal_text
from ..formula.tree import unknown
from ..judges.check import Peak, judge_at_points, judge_interpolant
from ..questions import draw_quantity
from ..visit import Refused
from ..writing import written
from .registry import door


def _single_column(visit, text):
    """The columns by their names, the one that is meant, and the flags that say so."""
    dice, problem = visit.dice, visit.problem
    if len(problem.orders) == 1 and not problem.constants and dice.chance(0.4):
        formula, flags = unknown(*problem.orders), []
    else:
        formula = draw_quantity(visit)
        flags = ["--show", text(formula)]
    return {"value": formula}, "value", flags


def _named_columns(visit):
    dice, problem = visit.dice, visit.problem
    names = dice.shuffled(problem.orders)
    name = dice.pick(*names)
    by_name = ["--columns", f"{problem.variable},{name}"]
    by_number = ["--columns", f"1,{names.index(name) + 2}"]
    show = ["--show", name]
    if problem.variable in (name.lower() for name in names):
        visit.allow_refusal("names of columns match in any letter case")
    return ({name: unknown(name) for name in names}, name,
            dice.pick(show, by_name, by_name + show, by_number + show))


def _write(visit, columns):
    places = next(iter(columns.values())).x
    rows = [",".join(map(decimal_text, row))
            for row in zip(places, *(data.values for data in columns.values()))]
    lines = [",".join([visit.problem.variable, *columns]),
             *(visit.dice.shuffled(rows) if visit.dice.chance(0.2) else rows)]
    (visit.product.folder / "data.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    visit.transcript.append(f"printf '%s\\n' {' '.join(lines)} > data.csv")


def _from_json(output):
    answer = json.loads(output)
    return (*(Peak(*map(part.get, Peak._fields)) for part in (answer, answer["at_points"])),
            answer["floor"])


def _peak_in_text(output, label):
    line = re.search(rf"^  {label} +(.*)", output, re.MULTILINE)[1]
    if line.startswith("at most "):
        return Peak("0", line.split()[2], None)
    return Peak(*re.match(r"from (\S+) to (\S+), at \S+ = (\S+)", line).groups())


def _from_text(output):
    return (_peak_in_text(output, "error"), _peak_in_text(output, "at points"),
            re.search(r"floor of (\S+\d)", output)[1])


@door(14, [ONE_SOLUTION])
def command_check(visit):
    dice, problem = visit.dice, visit.problem
    formulas, meant, flags = (_named_columns(visit) if len(problem.orders) > 1 and dice.chance(0.8)
                              else _single_column(visit, TextPrinter(problem.variable)))
    places = draw_places(dice, problem)
    columns = {name: draw_data(visit, formula, places) for name, formula in formulas.items()}
    _write(visit, columns)
    read, form = dice.pick((_from_json, ["--json"]), (_from_json, ["--json"]), (_from_text, []))
    output, shortfall = visit.product.run(
        visit, ["check", *written(dice, problem, [formulas[meant]]).arguments,
                "--data", "data.csv", *flags, *form])
    everywhere, at_points, floor = read(output)
    for judge, peak in ((judge_interpolant, everywhere), (judge_at_points, at_points)):
        visit.claim(judge, formulas[meant], columns[meant], peak, None if shortfall else floor)
    if shortfall:
        raise Refused(shortfall)
