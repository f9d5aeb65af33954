"""`layerbound solve`, with each of its outputs, and `layerbound verify` on what it saves."""
import csv
import json
import re

from ..formula.as_text import TextPrinter
from ..judges.picture import judge_picture
from ..judges.table import judge_grid, judge_resolving_grid, judge_rows_at
from ..judges.values import judge_tolerance, judge_uniqueness
from ..questions import draw_accuracy, draw_points, draw_shown, unknowns
from ..visit import Objection, Refused, demand
from ..writing import written
from .registry import door


class _Run:
    """One call of the command, with random --show and accuracy."""

    def __init__(self, visit, points, *flags):
        self._visit = visit
        self._asked = draw_shown(visit)
        self._accuracy = draw_accuracy(visit.dice, self._asked)
        arguments = ["solve", *written(visit.dice, visit.problem, self._asked).arguments, *flags]
        if self._asked:
            arguments += ["--show", ",".join(map(TextPrinter(visit.problem.variable), self._asked))]
        if points:
            arguments += ["--at", ",".join(point.text for point in points)]
        for name, value in self._accuracy.items():
            arguments += [f"--{name}", value]
        self.output, self._shortfall = visit.product.run(visit, arguments)

    def shown(self, names):
        """The default is all unknowns, in an order of the product's choice."""
        if self._asked:
            return self._asked
        by_name = {formula.tag: formula for formula in unknowns(self._visit.problem)}
        demand(sorted(names) == sorted(by_name), f"the unknowns are said to be {names}")
        return [by_name[name] for name in names]

    def finish(self, bounds, method, is_proven, is_unique_everywhere):
        self._visit.record_method(method)
        demand(is_proven, "the bound is not said to be proven")
        self._visit.claim(judge_uniqueness, is_unique_everywhere)
        if self._shortfall:
            raise Refused(self._shortfall)
        if "tol" in self._accuracy:
            self._visit.claim(judge_tolerance, bounds, self._accuracy["tol"])


class _JsonRun(_Run):
    def __init__(self, visit, points, *flags):
        super().__init__(visit, points, "--json", *flags)
        self.read(self.output)

    def read(self, output):
        self._answer = json.loads(output)
        names = list(self._answer["bounds"])
        self.formulas, self.bounds = self.shown(names), list(self._answer["bounds"].values())
        self.rows = [[row[key] for key in (self._visit.problem.variable, *names)]
                     for row in self._answer["values"]]

    def close(self):
        answer = self._answer
        self.finish([*self.bounds, answer["bound"]], answer["method"], answer["certified"],
                    answer["unique"] == "everywhere")


@door(20)
def command_json(visit):
    points = draw_points(visit.dice, visit.problem) if visit.dice.chance(0.85) else []
    run = _JsonRun(visit, points)
    if points:
        visit.claim(judge_rows_at, run.formulas, run.bounds, points, run.rows)
    else:
        visit.claim(judge_grid, run.formulas, run.bounds, run.rows)
    run.close()


@door(10)
def command_text(visit):
    points = draw_points(visit.dice, visit.problem)
    run = _Run(visit, points)
    summary, table = run.output.split("\nSolution\n")[1].split("\n\n")[:2]
    (_, *names), *rows = (re.split(r" {2,}", line.strip()) for line in table.splitlines())
    largest, status = re.search(r"^  bound +(\S+), (\w+)", summary, re.MULTILINE).groups()
    bounds = re.findall(r"^ +(\S+) for ", summary, re.MULTILINE) or [largest]
    # A point that was typed as a formula is printed as one, though perhaps cut short.
    rows = [[x if re.fullmatch(r"[-+.e\d]+", x) else point.text, *values]
            for point, (x, *values) in zip(points, rows)]
    visit.claim(judge_rows_at, run.shown(names), bounds, points, rows)
    run.finish([*bounds, largest], re.search(r"method +(.*)", summary)[1], status == "proven",
               "no other near it" not in summary)


@door(8)
def command_csv(visit):
    points = draw_points(visit.dice, visit.problem) if visit.dice.chance(0.3) else []
    run = _JsonRun(visit, points, "--csv", "table.csv")
    _, *rows = csv.reader(visit.product.take("table.csv").splitlines())
    if points:
        visit.claim(judge_rows_at, run.formulas, run.bounds, points, rows)
    else:
        visit.claim(judge_resolving_grid, run.formulas, run.bounds, rows)
    run.close()


@door(7)
def command_plot(visit):
    run = _JsonRun(visit, [], "--plot", "picture.svg")
    visit.claim(judge_picture, run.formulas, run.bounds, visit.product.take("picture.svg"))
    run.close()


@door(6)
def command_verify(visit):
    run = _JsonRun(visit, [], "--save", "saved.json")
    run.close()
    points = draw_points(visit.dice, visit.problem)
    at = ",".join(point.text for point in points)
    try:
        output, _ = visit.product.run(visit, ["verify", "saved.json", "--json", "--at", at])
    except Refused as refusal:
        raise Objection(f"what was proven and saved does not verify: {refusal}") from None
    finally:
        visit.product.take("saved.json")
    run.read(output)
    visit.claim(judge_rows_at, run.formulas, run.bounds, points, run.rows)
    run.close()
